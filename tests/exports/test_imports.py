"""Files that other programs wrote, compared value by value with what those programs read."""

import csv
import gzip
import json
import shutil

import judges
import numpy as np
import openpyxl
import pyedflib
import pytest
import scipy.io
from product import inspect, public, regrasp

ROWS = 1200
EMG = np.random.default_rng(1).integers(-100, 100, (ROWS, 8))
CUES = np.arange(ROWS) // 400
TIMES = np.arange(ROWS) / 200
NAMES = [f"EMG {pod}" for pod in range(1, 9)]


def stored(store, path, *flags):
    ((samples, cues),) = judges.read_stored(store, store.add(path, *flags))
    return samples, cues


def assert_reads_as(store, path, expected, rate_hz, *flags):
    """It is stored as `expected`, and so is a gzipped copy or the content of a gzip file."""
    np.testing.assert_allclose(stored(store, path, *flags)[0], expected, rtol=1e-6, atol=1e-9)
    assert inspect(path, *flags)["rate_hz"] == rate_hz
    copy, count = store.folder / "copy", len(store.sessions())
    copy.write_bytes(
        gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else gzip.compress(path.read_bytes(), 1)
    )
    store.add(copy, *flags)
    assert len(store.sessions()) == count


@pytest.mark.parametrize(
    ("pattern", "columns", "rate_hz", "flags"),
    [
        ("formats/myhand/*.csv", slice(5, 13), 100, []),
        ("formats/myo-data-capture/*.csv", slice(1, 9), 200, []),
        ("formats/pyomyo/thumb*.csv", slice(0, 8), 200, []),
        ("formats/pyomyo/dual*.csv", slice(0, 16), 50, ["--rate", 50]),
        ("eeg/*.csv.gz", slice(1, 6), 256, []),
    ],
)
def test_public_tables(store, pattern, columns, rate_hz, flags):
    paths = sorted(public("").glob(pattern))
    assert paths
    for path in paths:
        with (gzip.open if path.suffix == ".gz" else open)(path, "rt", newline="") as file:
            header, *rows = csv.reader(file)
        whole = [row[columns] for row in rows if len(row) == len(header) and all(row[columns])]
        assert_reads_as(store, path, np.array(whole, dtype=float), rate_hz, *flags)


def test_public_glove_files(store):
    for path in [public(f"glove/S{number}_A1_E1.mat") for number in [1, 2, 3, 4, 7, 8]]:
        variables = scipy.io.loadmat(path)
        found = inspect(path)
        assert (found["channels"], found["samples"], found["rate_hz"]) == (10, len(variables["emg"]), 100)
        np.testing.assert_allclose(found["channel_means"], variables["emg"].mean(axis=0), rtol=1e-6)
    assert_reads_as(store, path, variables["emg"], 100)
    glove = [str(place) for place, column in enumerate(found["columns"], 1) if column["name"].startswith("glove")]
    samples, cues = stored(store, path, "--columns", ",".join(glove), "--cues", "relax=0,open=1,close=2")
    np.testing.assert_allclose(samples, variables["glove"], rtol=1e-6)
    movements = variables["restimulus"][:, 0].astype(int)
    np.testing.assert_array_equal(cues, np.where(movements < 3, movements, judges.NO_CUE))


@pytest.mark.parametrize("name", ["test_generator.bdf", "test_subsecond.edf", "test_utf8.edf"])
def test_public_edf_files(store, name):
    path = public(f"formats/edf/{name}")
    with pyedflib.EdfReader(str(path)) as file:
        signals = [file.readSignal(channel) for channel in range(file.signals_in_file)]
        rate_hz = max(file.getSampleFrequencies())
    rows = max(map(len, signals))
    held = [signal[np.arange(rows) * len(signal) // rows] for signal in signals]
    assert_reads_as(store, path, np.stack(held, axis=1), rate_hz)

    # EDF has 16 bits, and these values are not whole numbers.
    exported, _ = judges.read_with_pyedflib(next(store.export(1, "edf").glob("*.edf")))
    np.testing.assert_allclose(exported, np.stack(held, axis=1), atol=np.abs(held).max() / 30_000)


def test_the_public_libemg_folder(store):
    folder = public("formats/libemg")
    metadata = json.loads((folder / "metadata.json").read_text())
    classes = {name.split("/")[-1]: entry["class_name"] for name, entry in metadata.items() if name.endswith(".csv")}
    intents = {"No_Motion": 0, "Hand_Open": 1, "Hand_Close": 2}
    clips = [(np.loadtxt(path, delimiter=","), classes[path.name]) for path in sorted(folder.glob("*.csv"))]
    cues = [np.full(len(samples), intents.get(name, judges.NO_CUE)) for samples, name in clips]
    expected = (np.concatenate([samples for samples, _ in clips]), np.concatenate(cues))

    packed = store.folder / "packed"
    packed.mkdir()
    for path in folder.iterdir():
        (packed / f"{path.name}.gz").write_bytes(gzip.compress(path.read_bytes()))
    judges.assert_same([stored(store, folder), stored(store, packed)], [expected] * 2)


def workbook(path, above=(), margin=0, spell=lambda value: value):
    book = openpyxl.Workbook()
    book.active.append(["Read me", "The samples are on the next sheet"])
    sheet = book.create_sheet("Samples")
    rows = [[spell(time), judges.INTENTS[cue], *map(spell, emg)] for time, cue, emg in zip(TIMES, CUES, EMG.tolist())]
    for row in [*above, ["Time (s)", "Cue", *NAMES], *rows]:
        sheet.append([None] * margin + row)
    book.save(path)


def edf(path, kind, unit="", size=1):
    limits = {"digital_min": -128, "digital_max": 127, "physical_min": -128 * size, "physical_max": 127 * size}
    with pyedflib.EdfWriter(str(path), 8, kind) as file:
        file.setSignalHeaders([{"label": name, "dimension": unit, "sample_frequency": 200} | limits for name in NAMES])
        file.writeSamples(list(np.ascontiguousarray(EMG.T, dtype=np.int32)), digital=True)
        for number, text in enumerate(["Rest", "Hand open", "Fist"]):
            file.writeAnnotation(2 * number, 2, text)


def mat(path, variables, **options):
    scipy.io.savemat(path, variables, appendmat=False, **options)


WRITERS = {
    "xlsx": workbook,
    "xlsx with a title and a margin": lambda path: workbook(path, [["Visit 2"], []], margin=2),
    "xlsx with numbers as text": lambda path: workbook(path, spell=lambda value: str(value).replace(".", ",")),
    "mat": lambda path: mat(path, {"emg": EMG, "label": CUES, "fs": 200}),
    "mat, compressed": lambda path: mat(path, {"t": TIMES, "data": EMG.astype("i1"), "gt": CUES}, do_compression=True),
    "mat, transposed": lambda path: mat(path, {"EMG": EMG.T / 128, "cue": CUES, "time_ms": TIMES * 1000, "who": "S1"}),
    "mat, struct": lambda path: mat(path, {"trial": {"emg": EMG.astype("f4"), "gt": CUES, "srate": 200.0}}),
    "mat, one matrix": lambda path: mat(path, {"data": np.column_stack([TIMES, EMG, CUES])}),
    "mat, a variable per channel": lambda path: mat(path, {f"emg{n}": EMG[:, n] for n in range(8)} | {"gt": CUES}),
    "edf": lambda path: edf(path, pyedflib.FILETYPE_EDFPLUS),
    "edf in microvolts": lambda path: edf(path, pyedflib.FILETYPE_EDFPLUS, "uV", 7.5),
    "bdf": lambda path: edf(path, pyedflib.FILETYPE_BDFPLUS),
}


@pytest.mark.parametrize("form", WRITERS)
def test_one_recording_in_every_form(store, form):
    path = store.folder / "recording"
    WRITERS[form](path)
    judges.assert_same([stored(store, path)], [(EMG, CUES)])
    assert (inspect(path)["rate_hz"], inspect(path)["stream"]) == (200, "raw")


def test_every_command_shares_the_reader(store):
    model, path = store.folder / "model", store.folder / "recording"
    decisions = []
    for form in ["xlsx", "mat", "bdf"]:
        WRITERS[form](path)
        regrasp("train", path, "--out", model, "--classifier", "lda", "--synth", "none")
        decisions.append(regrasp("predict", model, path).stdout)
    assert decisions == [decisions[0]] * 3 and decisions[0].count("\n") == 1 + ROWS // 4

    shutil.copy(public("formats/myhand/p7_131.csv"), path)
    replayed = next(store.export(store.add(path), "edf").glob("*.edf"))
    devices = ["--armband", f"replay:{replayed}", "--orthosis", "sim", "--speed", 60]
    store.run("session", "--participant", "P1", "--protocol", "quick", "--classifier", "lda", *devices)
    assert [session["samples"] for session in store.sessions()] == [6118, 6118]


def test_a_file_is_stored_once_for_a_participant_and_a_failure_stores_nothing(store):
    path = store.folder / "recording"
    WRITERS["mat"](path)
    first = store.add(path)
    WRITERS["xlsx"](path)
    assert "already" in store.run("import", path, "--participant", "p1").stderr
    assert f"session {first}, of participant P1" in store.run("import", path, "--participant", "P2").stderr

    bundle = store.export(first, "bundle")
    for whole in [path, bundle]:
        whole.write_bytes(whole.read_bytes()[:-100])
        assert "truncated or damaged" in store.refusal("import", whole, "--participant", "P3")
    assert [session["participant"] for session in store.sessions()] == ["P1", "P2"]
    assert store.sql("SELECT code FROM participants") == [("P1",), ("P2",)]
