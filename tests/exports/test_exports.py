"""A whole session, exported."""

import json
from datetime import datetime

import judges
import numpy as np
import pyedflib
import pytest
from product import TYPED, Store

FORMS = ["csv", "edf", "bids", "bundle"]


def content(export):
    return b"".join(path.read_bytes() for path in [export, *export.rglob("*")] if path.is_file())


def manifest(export):
    return json.loads(next(export.rglob("session.json")).read_text())


def every_row(store, session):
    """Each table's rows of one session, without the ids that are the store's own."""
    tables = store.sql(
        "SELECT s.name FROM sqlite_schema s, pragma_table_info(s.name) c "
        "WHERE c.name = 'session_id' AND s.type = 'table'"
    )
    rows = {name: store.sql(f"SELECT * FROM {name} WHERE session_id = ?", session) for (name,) in tables}
    rows = {name: [row[1:] for row in found] for name, found in rows.items()}
    (row,) = store.sql("SELECT * FROM sessions WHERE id = ?", session)
    (participant,) = store.sql("SELECT * FROM participants WHERE id = ?", row[1])
    return rows | {"sessions": row[2:], "participants": participant[1:]}


def test_other_readers_find_the_stored_samples_and_cues_around_a_gap(simulated):
    stored = list(judges.read_stored(simulated, 1))
    csv, edf, bids = (simulated.export(1, form) for form in FORMS[:3])
    assert manifest(csv)["recordings"][0]["gaps"]
    judges.assert_same(map(judges.read_csv, sorted(csv.glob("*.csv"))), stored)
    judges.assert_same(map(judges.read_with_pyedflib, sorted(edf.glob("*.edf"))), stored)
    judges.assert_same(map(judges.read_with_mne, sorted(edf.glob("*.edf"))), stored)
    runs = sorted(bids.rglob("*.edf"), key=lambda path: path.name.split("run-")[1])
    judges.assert_same(map(judges.read_bids_run, runs), stored)
    judges.assert_valid_bids(bids)


def test_the_movements_of_the_arm_are_exported_with_their_cues(as_recorded, store):
    store.add(as_recorded.export(1, "bundle"))
    bids, movements = store.export(1, "bids"), ["reach", "lift", "turn_palm", "bend_wrist", "carry"]
    header, *rows = (line.split("\t") for line in next(bids.rglob("*moving*events.tsv")).read_text().splitlines())
    assert header[-1] == "arm_movement" and [row[-1] for row in rows if row[2] == "relax"] == movements
    assert [led["movement"] for led in manifest(bids)["arm_movements"]] == movements * 3


def test_a_private_dataset_of_several_participants_is_valid(simulated):
    bundle, dataset = simulated.export(1, "bundle"), simulated.folder / "study"
    for code in ["DEMO", "../=S 2", "患者"]:
        session = simulated.add(bundle, participant=code)
        simulated.run("export", session, "--format", "bids", "--out", dataset, "--omit-text", "--shift-dates")
    assert len(list(dataset.glob("sub-*"))) == 3
    judges.assert_valid_bids(dataset)
    with pyedflib.EdfReader(str(next(dataset.rglob("*.edf")))) as file:
        assert file.getStartdatetime().year == 1985


def test_a_bundle_moves_every_row_once(simulated, other_store):
    bundle = simulated.export(1, "bundle")
    other_store.add(next(simulated.export(1, "csv").glob("*.csv")), participant="EARLIER")
    session = other_store.add(bundle, participant="DEMO")
    rows = every_row(simulated, 1)
    assert all(rows[table] for table in ["samples", "models", "decisions", "commands", "events", "scores", "gaps"])
    assert every_row(other_store, session) == rows
    assert other_store.export(session, "bundle").read_bytes() == bundle.read_bytes()

    for same in [bundle, simulated.export(1, "bundle", "--omit-text", "--shift-dates")]:
        assert (other_store.add(same, participant="demo"), simulated.add(same, participant="DEMO")) == (session, 1)
    assert (len(simulated.sessions()), len(other_store.sessions())) == (1, 2)


def test_a_moved_model_gives_the_stored_decisions(as_recorded, other_store):
    session = other_store.add(as_recorded.export(1, "bundle", "--omit-text", "--shift-dates"))
    ((decisions,),) = as_recorded.sql("SELECT sum(count) FROM decisions")
    assert f"All {decisions} decisions" in other_store.run("verify", session).stdout


@pytest.mark.parametrize("form", FORMS)
def test_simulated_data_stays_marked(simulated, other_store, form):
    export = simulated.export(1, form)
    for path in [export] if form == "bundle" else [*export.rglob("*.csv"), *export.rglob("*.edf")]:
        assert b"simulated" in path.read_bytes()[:256]
    session = other_store.add(export)
    assert other_store.sessions()[0]["simulated"]
    assert manifest(other_store.export(session, "csv"))["source"] == "simulated"
    assert all("SIMULATED DATA" in page for page in judges.pdf_pages(other_store.report(session)))


@pytest.mark.parametrize("form", FORMS)
def test_typed_text_and_true_dates_can_be_left_out(simulated, form):
    simulated.sql("UPDATE sessions SET armband = ?1, protocol_file = ?1, end_cause = ?1", f"replay:/{TYPED}.csv")
    started = datetime.fromisoformat(simulated.sessions()[0]["started_at"])
    days = [started.strftime(spelling).upper().encode() for spelling in ["%Y-%m-%d", "%d.%m.%y", "%d-%b-%Y"]]
    for flags in [[], ["--omit-text"], ["--shift-dates"]]:
        written = content(simulated.export(1, form, *flags))
        assert (TYPED.encode() in written) == ("--omit-text" not in flags)
        assert any(day in written for day in days) == ("--shift-dates" not in flags)


def test_what_was_not_typed_and_the_time_between_visits_are_kept(simulated, tmp_path):
    simulated.sql("UPDATE participants SET created_at = '2026-02-20T18:00:00Z'")
    simulated.sql("UPDATE sessions SET started_at = '2026-03-02T09:30:00Z'")
    elsewhere = Store(tmp_path / "elsewhere")
    elsewhere.add(simulated.export(1, "bundle", "--omit-text", "--shift-dates"))
    said, whole = manifest(elsewhere.export(1, "csv")), manifest(simulated.export(1, "csv"))
    assert (said["started_at"], said["dates_shifted"]) == ("1910-01-11T09:30:00Z", True)
    assert said["forms"] == {"fm_ue": "31", "pain_after": "3", "therapist": "(left out)", "notes_after": "(left out)"}
    assert [recording["discarded"] for recording in said["recordings"]] == ["(left out)"] * 2 + [None] * 5
    for key in ["protocol", "limits", "models", "scores", "commands", "motor", "checks", "arm_movements"]:
        assert said[key] and said[key] == whole[key]


def test_exports_follow_corrections_and_a_bundle_carries_them(simulated, other_store):
    ((start,),) = simulated.sql("SELECT start_sample FROM recordings WHERE number = 1")
    amendments = [
        ("cue", start + 100, start + 200, "close", None),
        ("exclusion", start + 300, start + 400, None, None),
        ("cue", start + 500, start + 600, "open", None),
        ("withdrawal", None, None, None, 3),
    ]
    for number, amendment in enumerate(amendments, 1):
        values = (number, "2026-03-14T09:30:00Z", TYPED, *amendment, f"Amendment {number}")
        simulated.sql("INSERT INTO amendments VALUES (1, ?, ?, ?, ?, ?, ?, ?, ?, ?)", *values)
    samples, cues = next(judges.read_stored(simulated, 1))
    assert np.all(cues[100:600] == 0)
    cues[100:200], cues[300:400] = 2, judges.NO_CUE

    other_store.add(simulated.export(1, "bundle"), participant="DEMO")
    assert every_row(other_store, 1) == every_row(simulated, 1)
    csv, edf, bids = (other_store.export(1, form, "--omit-text") for form in FORMS[:3])
    read = [judges.read_csv(min(csv.glob("*.csv"))), judges.read_with_mne(min(edf.glob("*.edf")))]
    judges.assert_same(read, [(samples, cues)] * 2)
    assert "1.5\t0.5\tBAD_EXCLUDED" in next(bids.rglob("*run-01_events.tsv")).read_text()
    assert [amendment["kind"] for amendment in manifest(csv)["amendments"]] == [kind for kind, *_ in amendments]
    assert TYPED.encode() not in content(csv) and b"Amendment" not in content(csv)

    report = " ".join(judges.pdf_pages(other_store.report(1)))
    assert "Cue corrected to close" in report and "Amendment 2" in report and "Amendment 3" not in report


def test_a_replay_of_simulated_data_stays_marked(simulated, other_store):
    replayed = min(simulated.export(1, "csv").glob("*support*.csv"))
    devices = ["--armband", f"replay:{replayed}", "--orthosis", "sim", "--speed", 1000, "--classifier", "lda"]
    other_store.run("session", "--participant", "P1", "--protocol", "quick", *devices)
    assert manifest(other_store.export(1, "csv", "--omit-text"))["source"] == "simulated"


def test_a_refused_export_names_the_remedy_and_writes_nothing(simulated):
    out = simulated.folder / "out"
    assert "regrasp sessions" in simulated.refusal("export", 2, "--format", "csv", "--out", out)
    assert "never overwrites" in simulated.refusal("export", 1, "--format", "bundle", "--out", simulated.path)
    simulated.sql("INSERT INTO samples VALUES (1, 9999999, 10, 0, 'i8', x'00')")
    assert "backup" in simulated.refusal("report", 1, "--out", out)
    assert list(simulated.folder.iterdir()) == [simulated.path]
