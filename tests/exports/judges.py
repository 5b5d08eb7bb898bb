"""Reads what Regrasp writes, with none of its code."""

import csv
import json
import subprocess
import zlib

import mne
import numpy as np
import pyedflib

INTENTS = ["relax", "open", "close"]
NO_CUE = -1


def read_csv(path):
    """The samples of an exported CSV file, and the cue of each."""
    with path.open(newline="") as file:
        header, *rows = csv.reader(file)
    assert header[:2] == ["time_elapsed", "gt"] and header[-2:] == ["stream", "source_v1"]
    return np.array([row[2:-2] for row in rows], dtype=np.float32), np.array([int(row[1] or NO_CUE) for row in rows])


def labelled(samples, marks, rate_hz):
    """The samples that no mark calls filler, and the cue of each. A mark is an onset, a duration and a text."""
    cues, is_real = np.full(len(samples), NO_CUE), np.ones(len(samples), dtype=bool)
    for onset, duration, text in marks:
        span = slice(round(float(onset) * rate_hz), round((float(onset) + float(duration)) * rate_hz))
        if text in INTENTS:
            cues[span] = INTENTS.index(text)
        elif text in ("BAD_ACQ_SKIP", "BAD_PADDING"):
            is_real[span] = False
    return samples[is_real], cues[is_real]


def read_with_pyedflib(path):
    with pyedflib.EdfReader(str(path)) as file:
        assert file.filetype == pyedflib.FILETYPE_EDFPLUS
        samples = np.stack([file.readSignal(channel) for channel in range(file.signals_in_file)], axis=1)
        return labelled(samples, zip(*file.readAnnotations()), file.getSampleFrequency(0))


def read_with_mne(path):
    raw = mne.io.read_raw_edf(path, verbose="error")
    marks = [(mark["onset"], mark["duration"], mark["description"]) for mark in raw.annotations]
    return labelled(raw.get_data().T, marks, raw.info["sfreq"])


def read_bids_run(path):
    """The samples of a run, cued by its events table and timed by its sidecar."""
    rate_hz = json.loads(path.with_suffix(".json").read_text())["SamplingFrequency"]
    events = path.with_name(path.name.replace("_emg.edf", "_events.tsv"))
    marks = [line.split("\t")[:3] for line in events.read_text().splitlines()[1:]] if events.exists() else []
    return labelled(mne.io.read_raw_edf(path, verbose="error").get_data().T, marks, rate_hz)


def read_stored(store, session):
    """The samples and cues of each recording, from the store's own tables."""
    samples = {}
    query = "SELECT first_sample, count, encoding, data FROM samples WHERE session_id = ?"
    for first, count, encoding, data in store.sql(query, session):
        values = np.frombuffer(zlib.decompress(data), {"i8": "i1", "i16": "<i2", "f32": "<f4"}[encoding])
        samples.update(enumerate(values.reshape(count, -1), first))
    query = "SELECT number, start_sample, end_sample FROM recordings WHERE session_id = ? ORDER BY number"
    for number, start, end in store.sql(query, session):
        indices = np.array([index for index in range(start, end) if index in samples])
        cues = np.full(len(indices), NO_CUE)
        query = "SELECT start_sample, end_sample, intent FROM cues WHERE session_id = ? AND recording = ?"
        for first, after, intent in store.sql(query, session, number):
            cues[(first <= indices) & (indices < after)] = INTENTS.index(intent)
        yield np.array([samples[index] for index in indices]), cues


def assert_same(read, expected):
    """Both are lists of recordings, each as samples and cues."""
    read, expected = list(read), list(expected)
    assert len(read) == len(expected) > 0
    for (samples, cues), (expected_samples, expected_cues) in zip(read, expected):
        np.testing.assert_array_equal(samples, expected_samples)
        np.testing.assert_array_equal(cues, expected_cues)


def assert_valid_bids(dataset):
    done = subprocess.run(["bids-validator-deno", "--json", dataset], capture_output=True, text=True, check=False)
    assert done.stdout, done.stderr
    result = json.loads(done.stdout)
    assert [issue for issue in result["issues"]["issues"] if issue["severity"] == "error"] == []
    assert done.returncode == 0 and result["summary"]["dataTypes"] == ["emg"]


def pdf_pages(path):
    """The words on each page. Poppler must find nothing to complain of."""
    done = subprocess.run(["pdftotext", "-layout", path, "-"], capture_output=True, text=True, check=True)
    drawn = subprocess.run(["pdftoppm", "-r", "20", path], capture_output=True, check=True)
    assert not done.stderr and not drawn.stderr
    return [" ".join(page.split()) for page in done.stdout.split("\f")[:-1]]
