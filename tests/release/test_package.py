"""The Debian package, unpacked away from the checkout."""

import json
import subprocess

import pytest
from surface import HERE, regrasp


def run(*command):
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout.strip()


@pytest.fixture(scope="module")
def package(tmp_path_factory):
    return run(HERE.parents[1] / "packaging/debian/build", tmp_path_factory.mktemp("package"))


@pytest.fixture(scope="module")
def usr(package, tmp_path_factory):
    root = tmp_path_factory.mktemp("root")
    run("dpkg-deb", "--extract", package, root)
    return root / "usr"


def test_it_declares_its_libraries_and_owns_nothing_outside_usr(package, usr):
    depends = run("dpkg-deb", "--field", package, "Depends")
    assert all(name in depends for name in ("libc6", "libwebkit2gtk-4.1", "libasound2", "libdbus-1"))
    assert [entry.name for entry in usr.parent.iterdir()] == ["usr"]
    assert all(path.stat().st_mode & 0o006 == 0o004 for path in usr.rglob("*"))


def test_its_command_line_runs_a_session_on_what_is_built_in(usr, tmp_path):
    line = "session --participant DEMO --protocol quick --armband sim --orthosis sim --arm --speed 1000 --json"
    session = json.loads(regrasp(line, tmp_path, usr / "bin/regrasp"))
    assert session["status"] == "complete" and session["check"]["is_good"]


def test_its_menu_entry_names_a_program_and_an_icon_that_it_has(usr):
    entry = usr / "share/applications/regrasp.desktop"
    assert run("desktop-file-validate", entry) == ""
    keys = dict(line.split("=", 1) for line in entry.read_text().splitlines()[1:])
    assert "--store" in run(usr / "bin" / keys["Exec"], "--help")
    assert (usr / f"share/icons/hicolor/scalable/apps/{keys['Icon']}.svg").exists()
    assert (usr / "lib/udev/rules.d/70-regrasp.rules").exists()


def test_bash_completes_a_flags_values(usr):
    script = 'source "$0"; COMP_WORDS=(regrasp train --classifier tr) COMP_CWORD=3; _regrasp regrasp tr --classifier'
    completions = usr / "share/bash-completion/completions/regrasp"
    assert run("bash", "-c", f'{script}; echo "${{COMPREPLY[*]}}"', completions) == "transformer"


def test_it_credits_data_voice_fonts_and_libraries(usr):
    credits = (usr / "share/doc/regrasp/copyright").read_text()
    assert all(
        words in credits for words in ("Aljaž", "LJ Speech", "OPEN FONT LICENSE", "Bitstream Vera Fonts", "burn v")
    )
