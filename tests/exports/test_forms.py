"""Forms that are completed after their session, on every way out of the store."""

import json

import judges
from product import TYPED, Store


def correct(store: Store, *answers: str) -> None:
    store.run("amend", "form", 1, *answers, "--by", f"AB {TYPED}", "--reason", f"A {TYPED} slip")


def test_the_report_gives_the_new_answer_and_keeps_the_old(simulated: Store) -> None:
    correct(simulated, "pain_after=5", "adverse_events=Cramp", "fm_ue=")
    report = " ".join(judges.pdf_pages(simulated.report(1)))
    for words in ["3 changes after the session", "Adverse events Cramp†", "After 5†", "from “3” to “5”"]:
        assert words in report
    assert "31 of 66" not in report and "from “31” to no answer" in report


def test_a_bundle_carries_the_audit_trail_and_privacy_reaches_it(simulated: Store, other_store: Store) -> None:
    correct(simulated, "pain_after=5", f"notes_after=Also {TYPED}")
    other_store.add(simulated.export(1, "bundle"), participant="DEMO")
    trail = "SELECT * FROM form_corrections"
    assert other_store.sql(trail) == simulated.sql(trail) != []

    assert TYPED.encode() not in simulated.export(1, "bundle", "--omit-text").read_bytes()
    exported = (other_store.export(1, "csv", "--omit-text", "--shift-dates") / "session.json").read_text()
    assert TYPED not in exported
    pain, notes = json.loads(exported)["form_corrections"]
    assert (pain["field"], pain["old_value"], pain["new_value"]) == ("pain_after", "3", "5")
    assert pain["made_at"].startswith("1910")
    assert (notes["old_value"], notes["new_value"], notes["author"]) == ("(left out)",) * 3
