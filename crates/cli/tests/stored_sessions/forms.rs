//! `regrasp amend form`.

use serde_json::json;

use crate::after_a_session;

#[test]
fn a_form_that_a_slip_closed_is_completed_afterwards_with_an_audit_entry() {
    let folder = after_a_session();
    folder.output("amend form 1 pain_after=3 adverse_events=Cramp --by AB --reason Slip");
    folder.output("amend form 1 pain_after=04 adverse_events=Cramp --by CD --reason Misheard");

    let review = folder.json("review 1");
    assert_eq!((&review["forms"]["pain_after"], &review["forms"]["adverse_events"]), (&json!("4"), &json!("Cramp")));
    assert_eq!(
        folder.sql("SELECT number, author, field, old_value, new_value, reason FROM form_corrections"),
        ["1|AB|pain_after||3|Slip", "2|AB|adverse_events||Cramp|Slip", "3|CD|pain_after|3|4|Misheard"]
    );
    assert_eq!(review["form_corrections"][2]["old_value"], "3");
    assert!(folder.output("review 1").contains("Misheard"));
    assert_eq!(folder.json("participant P1 --practice")[0]["pain"], 4);
}

#[test]
fn one_answer_that_cannot_be_right_stores_none() {
    let folder = after_a_session();
    let refuses = |answers, words| folder.refuses(&format!("amend form {answers} --by AB --reason Slip"), words);
    refuses("1 fatigue_after=2 pain_after=11", &["Pain", "0 to 10"]);
    refuses("1 fatigue_after=2 ashworth_wrist=5", &["wrist", "1+"]);
    refuses("1 fatigue_after=2 mood=good", &["mood", "--help"]);
    refuses("1 fatigue_after=", &["already"]);
    refuses("9 fatigue_after=2", &["no session 9"]);
    folder.refuses("amend form 1 fatigue_after=2 --by= --reason Slip", &["initials"]);
    folder.refuses("amend form 1 fatigue_after=2 --by AB --reason=", &["reason"]);
    assert_eq!(folder.sql("SELECT count(*) FROM form_corrections"), ["0"]);
    assert_eq!(folder.json("review 1")["forms"].get("fatigue_after"), None);
}
