"""What was written for, or stored by, each release still works."""

import json
import shutil

import pytest
from surface import BINARIES, HERE, fields, flags, intents, regrasp, session_contents

RELEASES = [promises.parent for promises in sorted(HERE.glob("*/promises.json"))]


@pytest.fixture(params=RELEASES, ids=lambda release: release.name)
def promised(request, tmp_path):
    shutil.copytree(request.param, tmp_path, dirs_exist_ok=True)
    return json.loads((tmp_path / "promises.json").read_text())


def assert_holds(now, then, path=""):
    """Every value of `then` is still there. New fields may stand beside them."""
    if isinstance(then, dict):
        for name, value in then.items():
            assert_holds(now[name], value, f"{path}.{name}")
    elif isinstance(then, list):
        for place, (one, other) in enumerate(zip(now, then, strict=True)):
            assert_holds(one, other, f"{path}[{place}]")
    else:
        assert now == (pytest.approx(then) if isinstance(then, float) else then), path


def test_this_version_has_made_its_promises():
    assert HERE / regrasp("--version", HERE).split()[1] in RELEASES


def test_every_command_and_flag_is_still_there(promised):
    assert set(promised["flags"]) - set(flags()) == set()
    assert set(promised["desktop_flags"]) - set(flags(program=BINARIES / "regrasp-desktop")) == set()


def test_every_command_line_still_runs_and_gives_its_fields(promised, tmp_path):
    for line, then in promised["fields"].items():
        assert set(then) - set(fields(line, tmp_path)) == set(), line


def test_the_store_opens_whole_and_its_model_decides_as_it_did(promised, tmp_path):
    assert_holds(session_contents("store.db", tmp_path), promised["session"])
    regrasp("verify 1 --store store.db", tmp_path)


def test_the_bundle_holds_the_same_session(promised, tmp_path):
    regrasp("import session.regrasp --participant S1 --store other.db", tmp_path)
    assert_holds(session_contents("other.db", tmp_path), promised["session"])


def test_each_model_gives_its_decisions(promised, tmp_path):
    for model, then in promised["intents"].items():
        # Another processor may round a near tie the other way.
        changed = sum(one != other for one, other in zip(intents(model, tmp_path), then, strict=True))
        assert set(then) == set("roc") and changed <= len(then) / 200, model
