"""Runs the built `regrasp` on a store of the test's own."""

import json
import os
import sqlite3
import subprocess
from contextlib import closing
from pathlib import Path

import pytest

BINARY = Path(os.environ["REGRASP_BINARIES"]) / "regrasp"
PUBLIC_DATA = Path(__file__).absolute().parents[3] / "shared" / "data"
# In every piece of text that the tests type.
TYPED = "confidential"


def public(name):
    """A file of the public recordings, which are kept beside the repository."""
    path = PUBLIC_DATA / name
    if not path.exists():
        assert "CI" not in os.environ, f"CI needs {path}"
        pytest.skip(f"{path} is absent")
    return path


def regrasp(*arguments, succeeds=True):
    done = subprocess.run([BINARY, *map(str, arguments)], capture_output=True, text=True, timeout=600, check=False)
    assert done.returncode == (0 if succeeds else 1), done.stderr
    return done


def inspect(path, *flags):
    return json.loads(regrasp("inspect", path, "--json", *flags).stdout)


class Store:
    """A store in a new folder, beside which its exports are written."""

    def __init__(self, folder):
        folder.mkdir(exist_ok=True)
        self.folder, self.path, self.outputs = folder, folder / "store.db", 0

    def run(self, *arguments):
        return regrasp(*arguments, "--store", self.path)

    def refusal(self, *arguments):
        (line,) = regrasp(*arguments, "--store", self.path, succeeds=False).stderr.splitlines()
        return line

    def sessions(self):
        return json.loads(self.run("sessions", "--json").stdout)

    def add(self, path, *flags, participant="P1"):
        """Imports `path`, and gives the session's id."""
        return json.loads(self.run("import", path, "--participant", participant, "--json", *flags).stdout)["id"]

    def export(self, session, form, *flags):
        return self.write(form, "export", session, "--format", form, *flags)

    def report(self, session):
        return self.write("report.pdf", "report", session)

    def write(self, name, *arguments):
        self.outputs += 1
        out = self.folder / f"{self.outputs}-{name}"
        self.run(*arguments, "--out", out)
        return out

    def sql(self, statement, *values):
        with closing(sqlite3.connect(self.path)) as connection, connection:
            return connection.execute(statement, values).fetchall()
