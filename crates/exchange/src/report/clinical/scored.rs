//! What the therapist saw and scored.

use regrasp_session::{FieldKind, Forms, Score, Task, TestedHand};
use serde_json::Value;

use super::words::{self, NOT_RECORDED};
use crate::SessionRecord;
use crate::report::pdf::flow::{AFTER_LABEL, ALERT, BODY, Flow, LINE, QUIET};

const MOST_FAULTS: usize = 4;
const MOST_TRIALS: usize = 8;
const BEFORE_AND_AFTER: [(&str, &str); 6] = [
    ("pain", "Pain, 0-10"),
    ("fatigue", "Fatigue, 0-10"),
    ("redness", "Redness"),
    ("blisters", "Blisters"),
    ("swelling", "Swelling"),
    ("numbness", "Numbness"),
];

pub(super) fn safety(flow: &mut Flow, record: &SessionRecord) {
    flow.heading("Safety", 3.0 * LINE);
    screening(flow, record);
    match record.forms.get("adverse_events") {
        Some(events) => flow.entry("Adverse events", events, ALERT, 10),
        None => flow.entry("Adverse events", "none recorded", BODY, 1),
    };

    let events = |kind| record.events.iter().filter(move |event| event.kind == kind);
    let faults: Vec<_> = events("fault").collect();
    let summary = match faults.len() {
        0 => "none".into(),
        count if count > MOST_FAULTS => format!("{count}; the first {MOST_FAULTS} follow"),
        count => count.to_string(),
    };
    flow.entry("Device faults", &summary, if faults.is_empty() { BODY } else { ALERT }, 1);
    for fault in faults.iter().take(MOST_FAULTS) {
        // The rest is the remedy, which was for the moment.
        let cause = fault.detail.split_inclusive(". ").next().unwrap_or_default();
        flow.entry("", &format!("At {}: {cause}", words::clock(record, fault.sample)), BODY, 2);
    }
    let reason = |detail: &str| Some(serde_json::from_str::<Value>(detail).ok()?.get("reason")?.as_str()?.to_owned());
    let mut reasons: Vec<String> = events("arming").filter_map(|arming| reason(&arming.detail)).collect();
    reasons.dedup();
    flow.entry("Reason for arming", &reasons.join("\n"), BODY, 3);
    before_and_after(flow, record);
}

fn screening(flow: &mut Flow, record: &SessionRecord) {
    let questions = || Forms::FIELDS.iter().filter(|field| field.group == "Screening" && field.kind != FieldKind::Text);
    let answered = |answer: Option<&str>| {
        let fields = questions().filter(|field| record.forms.get(field.key).map(String::as_str) == answer);
        fields.map(|field| field.label.to_lowercase()).collect::<Vec<_>>()
    };
    let (flags, unanswered) = (answered(Some("yes")), answered(None));
    let mut text = if flags.is_empty() { "no flag".into() } else { flags.join(", ") };
    if unanswered.len() == questions().count() {
        text = NOT_RECORDED.into();
    } else if !unanswered.is_empty() {
        text += &format!(" (not answered: {})", unanswered.join(", "));
    }
    flow.entry("Screening", &text, if flags.is_empty() { BODY } else { ALERT }, 3);
    if let Some(reason) = record.forms.get(Forms::SCREENING_REASON) {
        flow.entry("Motor used because", reason, BODY, 3);
    }
}

fn before_and_after(flow: &mut Flow, record: &SessionRecord) {
    let answers = |when| BEFORE_AND_AFTER.map(|(key, _)| record.forms.get(&format!("{key}_{when}")));
    let rows = [("Before", answers("before")), ("After", answers("after"))];
    if rows.iter().flat_map(|(_, answers)| answers).all(Option::is_none) {
        flow.entry("Skin and comfort", NOT_RECORDED, BODY, 1);
        return;
    }
    flow.take(LINE / 2.0, 4.0 * LINE);
    let starts = [0.0, AFTER_LABEL, 0.36, 0.51, 0.635, 0.755, 0.88];
    let names = BEFORE_AND_AFTER.map(|(_, name)| (name, QUIET));
    flow.row(&starts, &[&[("Skin and comfort", QUIET)], &names[..]].concat());
    for (when, answers) in rows {
        let cells = answers.map(|answer| answer.map_or("–", String::as_str));
        let cells = cells.map(|cell| (cell, if cell == "yes" { ALERT } else { BODY }));
        flow.row(&starts, &[&[(when, QUIET)], &cells[..]].concat());
    }
}

pub(super) fn scores(flow: &mut Flow, record: &SessionRecord) {
    flow.heading("Scores and tasks", 3.0 * LINE);
    let scale =
        |key: &str, before: &str, after: &str| record.forms.get(key).map(|score| format!("{before} {score}{after}"));
    let joined = |parts: &[Option<String>]| {
        let text = parts.iter().flatten().map(String::as_str).collect::<Vec<_>>().join(", ");
        if text.is_empty() { NOT_RECORDED.into() } else { text }
    };
    let scales =
        [scale("fm_ue", "Fugl-Meyer upper extremity", " of 66"), scale("arat", "Action Research Arm Test", " of 57")];
    flow.entry("Without the orthosis", &joined(&scales), BODY, 2);
    let tone = [
        ("ashworth_fingers", "finger flexors"),
        ("ashworth_wrist", "wrist flexors"),
        ("ashworth_elbow", "elbow flexors"),
    ];
    flow.entry("Modified Ashworth", &joined(&tone.map(|(key, muscles)| scale(key, muscles, ""))), BODY, 2);
    if record.scores.is_empty() {
        flow.entry("Functional tasks", NOT_RECORDED, BODY, 1);
        return;
    }
    let trial = |score: &Score| {
        let (task, object) = match score.task {
            Task::BoxAndBlock => ("Box and Block", "block"),
            Task::PickAndPlace => ("Pick and place", "object"),
        };
        [
            task.into(),
            if score.hand == TestedHand::Affected { "affected" } else { "unaffected" }.into(),
            if score.assisted { "assisted" } else { "not assisted" }.into(),
            format!("{} in {:.0} s", words::counted(score.count as usize, object), score.duration_s),
        ]
    };
    let rows: Vec<_> = record.scores.iter().take(MOST_TRIALS).map(trial).collect();
    flow.take(LINE / 2.0, 3.0 * LINE);
    flow.table([(0.0, "Task"), (AFTER_LABEL, "Hand"), (0.42, "Orthosis"), (0.62, "Result")], &rows);
    if record.scores.len() > MOST_TRIALS {
        flow.paragraph(&format!("Regrasp has {} more.", record.scores.len() - MOST_TRIALS), QUIET, 1);
    }
}
