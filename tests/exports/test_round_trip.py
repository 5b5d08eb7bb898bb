"""A stroke survivor's recording, in and out."""

import csv

import judges
import numpy as np
from product import Store, inspect, public, regrasp


def test_the_stroke_recording_comes_back_from_every_format_and_is_reported(store, tmp_path):
    path = public("formats/myhand/p7_131.csv")
    with path.open(newline="") as file:
        rows = list(csv.DictReader(file))
    samples = np.array([[int(row[f"emg{pod}"]) for pod in range(8)] for row in rows])
    original = [(samples, np.array([int(row["gt"]) for row in rows]))]

    session = store.add(path, participant="P7")
    (listed,) = store.sessions()
    assert (listed["participant"], listed["source"], listed["samples"]) == ("P7", "import", len(rows))
    assert (listed["simulated"], listed["recordings"][0]["condition"]) == (False, "unknown")

    exports = {form: store.export(session, form) for form in ["csv", "edf", "bids", "bundle"]}
    judges.assert_same(map(judges.read_csv, exports["csv"].glob("*.csv")), original)
    judges.assert_same(map(judges.read_with_pyedflib, exports["edf"].glob("*.edf")), original)
    judges.assert_same(map(judges.read_with_mne, exports["edf"].glob("*.edf")), original)
    judges.assert_same(map(judges.read_bids_run, exports["bids"].rglob("*.edf")), original)
    judges.assert_valid_bids(exports["bids"])
    for form, export in exports.items():
        elsewhere = Store(tmp_path / form)
        judges.assert_same(judges.read_stored(elsewhere, elsewhere.add(export)), original)
        assert store.add(export, participant="P7") == session

    models = []
    for file in [path, *exports["csv"].glob("*.csv"), *exports["edf"].glob("*.edf")]:
        assert (inspect(file)["stream"], inspect(file)["rate_hz"]) == ("envelope", 100)
        regrasp("train", file, "--out", tmp_path / "model", "--classifier", "lda", "--synth", "none")
        models.append((tmp_path / "model").read_bytes())
    assert models == [models[0]] * 3

    (page,) = judges.pdf_pages(store.report(session))
    assert "P7" in page and "8 channels, rectified, at 100 Hz; cues: 3 open, 3 close, 7 relax" in page
    assert "SIMULATED" not in page
