//! `regrasp sessions` with filters, and `regrasp participant`.

use serde_json::{Value, json};

use crate::common::Folder;
use crate::{SIMULATED, after_a_session};

/// Session 1 is P1's practice, 2 is P2's, and 3 is P1's with EMG that counts as their own.
fn three_sessions() -> Folder {
    let folder = after_a_session();
    for code in ["P2", "P1"] {
        folder.output(&format!("{SIMULATED} --participant {code} --protocol quick --classifier lda"));
    }
    folder.sql(
        "UPDATE sessions SET started_at = ('2025-0' || (id + 1) || '-15T23:59:59Z');
         UPDATE sessions SET status = 'failed' WHERE id = 2;
         UPDATE recordings SET arm = 'off_table' WHERE session_id > 1 AND purpose = 'support';
         UPDATE recordings SET discarded = 'Slipped' WHERE session_id = 2 AND purpose = 'support';
         UPDATE sessions SET source = 'armband' WHERE id = 3;
         INSERT INTO form_entries VALUES (3, 'fm_ue', '31'), (1, 'fm_ue', '66');
         INSERT INTO scores VALUES (3, 0, 'box_and_block', 'affected', 1, 60, 17), (3, 0, 'box_and_block', 'unaffected', 0, 60, 58)",
    );
    folder
}

#[test]
fn sessions_are_found_by_participant_date_condition_and_status() {
    let folder = three_sessions();
    for (flags, expected) in [
        ("--participant p1", json!([1, 3])),
        ("--participant P", json!([])),
        ("--from 2025-03-15 --until 2025-03-15", json!([2])),
        ("--from 2025-03-16", json!([3])),
        ("--until 2025-03", json!([1, 2])),
        ("--until 2024", json!([])),
        ("--status failed", json!([2])),
        ("--condition arm_off_table_motor_off", json!([3])),
        ("--condition arm_moving_motor_off", json!([1, 2, 3])),
        ("--participant P2 --status complete", json!([])),
    ] {
        let found = folder.json(&format!("sessions {flags}"));
        assert_eq!(
            found.as_array().unwrap().iter().map(|session| session["id"].clone()).collect::<Value>(),
            expected,
            "{flags}"
        );
    }
    for (flags, remedy) in [
        ("--from 15/03/2025", "2026-03-14"),
        ("--until 2025-13", "2026-03"),
        ("--condition on", "arm_on_table_motor_on"),
    ] {
        let refused = folder.command(&format!("sessions {flags}")).output().unwrap();
        assert!(!refused.status.success() && String::from_utf8_lossy(&refused.stderr).contains(remedy), "{flags}");
    }
}

#[test]
fn a_participants_figures_leave_practice_out() {
    let folder = three_sessions();
    let [visit] = &folder.json("participant p1").as_array().unwrap().clone()[..] else { panic!("not one visit") };
    assert_eq!((&visit["session"]["id"], &visit["fm_ue"]), (&json!(3), &json!(31)));
    assert_eq!(visit["quality"], folder.json("review 3")["results"][0]["quality"]);
    let table = folder.output("participant P1");
    assert!(table.split_whitespace().collect::<Vec<_>>().ends_with(&["31", "-", "-", "-", "17"]), "{table}");
    assert_eq!(folder.json("participant P1 --practice")[0]["fm_ue"], 66);
    folder.refuses("participant P9", &["no participant", "P9"]);
}
