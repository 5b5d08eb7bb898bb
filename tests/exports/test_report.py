"""The report, as Poppler reads it."""

import json

import judges


def fill(store, **answers):
    for field, value in answers.items():
        store.sql("INSERT OR REPLACE INTO form_entries VALUES (1, ?, ?)", field, value)


def test_it_gives_the_stored_results_and_answers(simulated):
    fill(simulated, redness_after="yes", contracture="yes", adverse_events="Cramp", notes_before="Устал. Ελληνικά.")
    simulated.sql("INSERT INTO events VALUES (1, 65, 13000, 'fault', ?)", "The motor stalled. Check the tendon.")
    text = " ".join(judges.pdf_pages(simulated.report(1)))

    ((check, model),) = simulated.sql("SELECT check_result, hash FROM models ORDER BY number DESC LIMIT 1")
    measures = json.loads(check)["results"][0]["measures"]
    ((openings,),) = simulated.sql("SELECT count(*) FROM commands WHERE cause = 'model' AND position > 0")
    for words in [
        "Participant DEMO",
        f"motor off {measures['accuracy']:.0%} {measures['clean_cues']} of {measures['movement_cues']}",
        f"Hand openings {openings} driven by EMG",
        model[:12],
        "Fugl-Meyer upper extremity 31 of 66",
        "Box and Block affected assisted 7 blocks in 60 s",
        "Screening contracture",
        "Adverse events Cramp",
        "At 1:05: The motor stalled.",
        "After 3 – yes",
        "5 kept",
        "Arm moving, motor off",
        "reach, lift, turn of the palm, bend of the wrist, carry",
        "longest hold 30 s",
        "Устал. Ελληνικά.",
    ]:
        assert words in text
    assert "Shortened" not in text


def test_it_keeps_a_redone_check_and_tells_of_voids_releases_and_dead_pods(simulated):
    ((check,),) = simulated.sql("SELECT check_result FROM models ORDER BY number DESC LIMIT 1")
    result = json.loads(check)["results"][0]
    poor = result | {"recording": 9, "measures": result["measures"] | {"clean_cues": 1, "wrong_moves": 3}}
    for kind, detail in [("check_redone", json.dumps(poor)), ("pod_left_out", "3"), ("check_void", "Band off. Redo.")]:
        simulated.sql("INSERT INTO events VALUES (1, 300, 60000, ?, ?)", kind, detail)
    first_closing = "SELECT min(rowid) FROM commands WHERE position = 0"
    simulated.sql(f"UPDATE commands SET cause = 'flat_pod' WHERE rowid = ({first_closing})")
    text = " ".join(judges.pdf_pages(simulated.report(1)))
    for words in [
        "(recording 9): 1 of 4 cues clean, 3 wrong moves",
        "Check voided At 5:00: Band off.",
        "no longer held at the end",
        "1 time for a flat pod",
        "pod 3 from 5:00",
    ]:
        assert words in text
    assert "earlier, poor" in simulated.run("review", 1).stdout


def test_no_amount_of_text_makes_a_third_page_or_crowds_out_a_short_note(simulated):
    long = {"adverse_events": "word " * 2000, "screening_reason": "a\n" * 5000, "therapist": "W" * 10_000}
    fill(
        simulated,
        **long,
        notes_before="手を開く。" * 2000,
        notes_after="مرحبا \x00\u202e" * 1000,
        armband_position="Short",
    )
    for second in range(50):
        simulated.sql("INSERT INTO events VALUES (1, 0, ?, 'fault', ?)", 200 * second, "Fault " * 50)
        simulated.sql("INSERT INTO scores VALUES (1, 0, 'pick_and_place', 'affected', 0, 30, 1)")
    pages = judges.pdf_pages(simulated.report(1))
    assert len(pages) == 2 and all("Shortened to fit" in page and "DEMO" in page for page in pages)
    assert "Armband position Short" in pages[1] and "signature" in pages[1]


def test_a_session_that_ended_before_any_recording_is_reported(simulated):
    for table in ["cues", "recordings", "models", "commands"]:
        simulated.sql(f"DELETE FROM {table}")
    simulated.sql("UPDATE sessions SET status = 'failed', end_cause = 'The armband was lost.'")
    (page,) = judges.pdf_pages(simulated.report(1))
    assert "Ended early The armband was lost." in page and "Motor armed never" in page
