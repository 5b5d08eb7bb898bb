"""Writes this release's folder, which every later release must pass unchanged. docs/architecture.md has the command."""

import json
import shutil
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

from surface import BINARIES, HERE, fields, flags, intents, regrasp, session_contents

SESSION = "session --armband sim --orthosis sim --arm --reason test --speed 1000"
PROTOCOL = """format = 1
name = "corto"
cue_s = 3
round = ["open", "relax", "close", "relax"]

[words]
relax = "Relaje"
open = "Abra"
close = "Cierre"

[[stage]]
title = "Todo"
minutes = 1
steps = [
  { kind = "intake" },
  { kind = "signal_check" },
  { kind = "fit" },
  { kind = "record", purpose = "support" },
  { kind = "rest", seconds = 5 },
  { kind = "personalise" },
  { kind = "record", purpose = "check", rounds = 1, arm = "off_table", motor = "on" },
  { kind = "review" },
  { kind = "practice", seconds = 5 },
  { kind = "live", seconds = 10, task = "box_and_block" },
  { kind = "doffing" },
]
"""
CLINIC = [f"{SESSION} --protocol conditions.toml --classifier lda --participant P{n // 2} --seed {n}" for n in range(6)]
# Run in this order, in a copy of the release's folder.
COMMANDS = [
    f"{SESSION} --participant S2 --protocol protocol.toml --store store.db --json",
    "sessions --store store.db --json",
    "review 1 --store store.db --json",
    "participant S1 --practice --store store.db --json",
    "compare 1 --classifier lda --store store.db --json",
    "timeline 1 --store store.db",
    "likeness 1 --store store.db",
    "likeness 1 --traces --store store.db",
    "inspect round.csv --json",
    "import round.csv --participant S3 --store store.db --json",
    "train round.csv --classifier metaemg --weights own.weights --out new.model",
    "predict new.model round.csv",
    "backup --store store.db",
    "erase S2 --yes --store store.db --json",
    "doctor --json",
    *CLINIC,
    *(f"study {name} --size tiny --json" for name in ("metaemg", "bird", "olsson", "seqemg")),
]


def make_files(work):
    """Gives the names of the files to keep. All come from the simulated wearer."""
    (work / "protocol.toml").write_text(PROTOCOL)
    shutil.copy(HERE.parent / "conditions.toml", work)
    regrasp(f"{SESSION} --participant S1 --protocol protocol.toml --store store.db", work)
    for amendment in ["note 1 Tired", "exclude 1 --from 23 --to 24 --reason Cough"]:
        regrasp(f"amend {amendment} --by AB --store store.db", work)
    with closing(sqlite3.connect(work / "store.db")) as store:
        # Only the window enters forms and scores.
        store.executescript("""UPDATE sessions SET protocol_file = 'protocol.toml';
            INSERT INTO form_entries VALUES (1, 'fm_ue', '31'), (1, 'notes_after', 'Sin dolor');
            INSERT INTO scores VALUES (1, 50, 'box_and_block', 'affected', 1, 60, 7); VACUUM""")
    regrasp("export 1 --format bundle --out session.regrasp --store store.db", work)
    regrasp("export 1 --format csv --out exported --store store.db", work)
    shutil.copy(min((work / "exported").glob("*.csv")), work / "round.csv")

    for line in [*CLINIC, "meta-train --size tiny --out own.weights"]:
        regrasp(line, work)
    classifiers = [line.split()[-1] for line in flags("train") if "--classifier" in line and "VALUE" not in line]
    for name in classifiers:
        weights = "--weights own.weights" if name == "metaemg" else ""
        regrasp(f"train round.csv --classifier {name} {weights} --out {name}.model", work)
    models = [f"{name}.model" for name in classifiers]
    return ["protocol.toml", "conditions.toml", "store.db", "session.regrasp", "round.csv", "own.weights", *models]


def main():
    release = HERE / regrasp("--version", HERE).split()[1]
    release.mkdir()
    with tempfile.TemporaryDirectory() as made, tempfile.TemporaryDirectory() as tried:
        for name in make_files(Path(made)):
            shutil.copyfile(Path(made) / name, release / name)
        shutil.copytree(release, tried, dirs_exist_ok=True)
        promises = {
            "flags": flags(),
            "desktop_flags": flags(program=BINARIES / "regrasp-desktop"),
            "session": session_contents("store.db", tried),
            "intents": {model.name: intents(model.name, tried) for model in sorted(release.glob("*.model"))},
            "fields": {line: fields(line, tried) for line in COMMANDS},
        }
    (release / "promises.json").write_text(json.dumps(promises, indent=1) + "\n")


if __name__ == "__main__":
    main()
