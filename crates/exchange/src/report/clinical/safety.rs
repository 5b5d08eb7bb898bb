//! Screening, adverse events, faults, and the skin before and after.

use regrasp_record::{Event, Fault, FaultKind, MotorUse, SessionRecord};
use regrasp_session::{FieldKind, Forms};

use super::answers;
use super::words::{self, NOT_RECORDED};
use crate::report::pdf::flow::{AFTER_LABEL, ALERT, BODY, Flow, LINE, QUIET};

const MOST_FAULTS: usize = 4;
const BEFORE_AND_AFTER: [(&str, &str); 6] = [
    ("pain", "Pain, 0-10"),
    ("fatigue", "Fatigue, 0-10"),
    ("redness", "Redness"),
    ("blisters", "Blisters"),
    ("swelling", "Swelling"),
    ("numbness", "Numbness"),
];

pub(super) fn write(flow: &mut Flow, record: &SessionRecord, motor: &MotorUse) {
    flow.heading("Safety", 3.0 * LINE);
    screening(flow, record);
    if let Some(reason) = answers::shown(record, Forms::SCREENING_REASON) {
        flow.entry(if motor.armed.is_empty() { "Reason given" } else { "Motor used because" }, &reason, BODY, 3);
    }
    match answers::shown(record, "adverse_events") {
        Some(events) => flow.entry("Adverse events", &events, ALERT, 10),
        None => flow.entry("Adverse events", "none recorded", BODY, 1),
    };
    if record.imported.is_none() {
        faults(flow, record, &motor.faults);
    }
    let reasons = record.events.iter().filter_map(|event| match event.typed() {
        Event::Arming(arming) => arming.reason,
        _ => None,
    });
    let mut reasons: Vec<String> = reasons.collect();
    reasons.dedup();
    flow.entry("Reason for arming", &reasons.join("\n"), BODY, 3);
    before_and_after(flow, record);
}

/// Those that may have left the hand pulled come first, so that no number of lesser faults can push them out.
fn faults(flow: &mut Flow, record: &SessionRecord, faults: &[Fault]) {
    let mut listed: Vec<&Fault> = faults.iter().collect();
    listed.sort_by_key(|fault| !fault.kind.may_leave_hand_pulled());
    let summary = match faults.len() {
        0 => "none".into(),
        count if count > MOST_FAULTS => format!("{count}, of which {MOST_FAULTS} follow"),
        count => count.to_string(),
    };
    flow.entry("Device faults", &summary, if faults.is_empty() { BODY } else { ALERT }, 1);
    for fault in listed.into_iter().take(MOST_FAULTS) {
        let label = if fault.kind == FaultKind::NotReleased { "Hand not released" } else { "" };
        let text = format!("At {}: {}", words::clock(record, fault.sample), fault.cause);
        flow.entry(label, &text, if fault.kind.may_leave_hand_pulled() { ALERT } else { BODY }, 2);
    }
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
}

fn before_and_after(flow: &mut Flow, record: &SessionRecord) {
    let answers = |when| BEFORE_AND_AFTER.map(|(key, _)| answers::shown(record, &format!("{key}_{when}")));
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
        let cells = answers.each_ref().map(|answer| answer.as_deref().unwrap_or("–"));
        let cells = cells.map(|cell| (cell, if cell.starts_with("yes") { ALERT } else { BODY }));
        flow.row(&starts, &[&[(when, QUIET)], &cells[..]].concat());
    }
}
