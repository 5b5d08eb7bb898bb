"""What other programs see of `regrasp`: its flags, its output's fields, and what it makes of stored files."""

import csv
import hashlib
import json
import os
import re
import subprocess
from pathlib import Path

BINARIES = Path(os.environ["REGRASP_BINARIES"])
HERE = Path(__file__).absolute().parent


def regrasp(line, folder, program=BINARIES / "regrasp"):
    """Runs it in `folder`, which also holds the default store. The system's bus and sound are out of its reach."""
    env = {
        "XDG_DATA_HOME": folder,
        "DBUS_SYSTEM_BUS_ADDRESS": f"unix:path={folder}/no-bus",
        "ALSA_CONFIG_PATH": "/dev/null",
    }
    done = subprocess.run([program, *line.split()], cwd=folder, env=env, capture_output=True, text=True, check=False)
    # The doctor fails wherever it finds something to mend.
    assert done.returncode == 0 or line.startswith("doctor"), f"{line}: {done.stderr}"
    return done.stdout


def flags(command="", program=BINARIES / "regrasp"):
    """Each command, each of its flags, and each value that a flag or an argument lists."""
    text = regrasp(f"{command} --help", HERE, program)
    found = [command]
    for entry in re.split(r"\n {2,6}(?:-\w, )?(?=--\w|<\w|\[[A-Z])", text)[1:]:
        name, value = re.match(r"(\S+)( <)?", entry).groups()
        name = f"{command} {name if name.startswith('--') else 'ARGUMENT'}"
        listed = re.search(r"\[possible\s+values:([^]]*)]", entry)
        found += [f"{name} VALUE" if value else name]
        found += [f"{name} {choice.strip()}" for choice in listed[1].split(",")] if listed else []
    commands = re.search(r"Commands:\n(.*?)\n\n", text, re.DOTALL)
    for name in re.findall(r"^  ([a-z-]+)", commands[1], re.MULTILINE) if commands else []:
        found += flags(f"{command} {name}", program) if name != "help" else []
    return sorted({line.strip() for line in found} - {""})


def fields(line, folder):
    """The path and type of each value in a command's JSON, or the place and name of each column of its CSV."""
    text = regrasp(line, folder)
    if "--json" in line:
        return sorted(set(_paths(json.loads(text), "")))
    is_csv = line.startswith(("predict", "timeline", "likeness"))
    return [f"{place} {name}" for place, name in enumerate(text.partition("\n")[0].split(","))] if is_csv else []


def _paths(value, path):
    if isinstance(value, dict):
        # A study's report is for people.
        for name in value.keys() - {"report"}:
            yield f"{path}.{name}"
            yield from _paths(value[name], f"{path}.{name}")
    elif isinstance(value, list):
        for item in value:
            yield from _paths(item, f"{path}[]")
    elif value is not None:
        yield f"{path}: {'bool' if isinstance(value, bool) else 'text' if isinstance(value, str) else 'number'}"


def session_contents(store, folder):
    """The review of session 1, and a hash of each column of its timeline at every sample."""
    columns = zip(*csv.reader(regrasp(f"timeline 1 --step 0 --store {store}", folder).splitlines()))
    hashes = {name: hashlib.sha256(",".join(cells).encode()).hexdigest()[:16] for name, *cells in columns}
    return {"review": json.loads(regrasp(f"review 1 --json --store {store}", folder)), "timeline": hashes}


def intents(model, folder):
    """The first letter of each decision of a model on round.csv."""
    return "".join(
        row["intent"][0] for row in csv.DictReader(regrasp(f"predict {model} round.csv", folder).splitlines())
    )
