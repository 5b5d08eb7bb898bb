//! Screening, adverse events, faults, and the skin before and after.

use regrasp_record::{Event, Fault, FaultKind, MotorUse, SessionRecord};
use regrasp_session::{Answer, Field, Forms};

use super::answers;
use super::words::{self, NOT_RECORDED};
use crate::report::pdf::flow::{AFTER_LABEL, ALERT, BODY, Flow, LINE, QUIET};

const MOST_FAULTS: usize = 4;
/// Required questions that the opening of the report answers.
const IN_THE_OPENING: [&str; 2] = ["consent", "affected_side"];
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
    let forms = record.answers();
    let is_screening = |field: &&Field| field.is_required && !IN_THE_OPENING.contains(&field.key);
    let questions = || Forms::FIELDS.iter().filter(is_screening);
    let unanswered = questions().filter(|field| forms.answer(field.key).is_none());
    let unanswered: Vec<_> = unanswered.map(|field| field.label.to_lowercase()).collect();
    let flags = forms.flags();

    let mut text = if flags.is_empty() { "no flag".into() } else { flags.join(", ").to_lowercase() };
    if flags.is_empty() && unanswered.len() == questions().count() {
        text = NOT_RECORDED.into();
    } else if !unanswered.is_empty() {
        text += &format!(" (not answered: {})", unanswered.join(", "));
    }
    text += questions().map(|field| answers::mark(record, field.key)).max().unwrap_or_default();
    flow.entry("Screening", &text, if flags.is_empty() { BODY } else { ALERT }, 4);

    // These include the flags of earlier visits, which this one's forms do not hold.
    let overruled = record.events.iter().rev().find_map(|event| match event.typed() {
        Event::Flags(flags) => Some(flags),
        _ => None,
    });
    flow.entry("Flags", overruled.unwrap_or_default(), ALERT, 3);
}

fn before_and_after(flow: &mut Flow, record: &SessionRecord) {
    let keys = |when| BEFORE_AND_AFTER.map(|(key, _)| format!("{key}_{when}"));
    let rows = [("Before", keys("before")), ("After", keys("after"))];
    if rows.iter().flat_map(|(_, keys)| keys).all(|key| !record.forms.contains_key(key)) {
        flow.entry("Skin and comfort", NOT_RECORDED, BODY, 1);
        return;
    }
    flow.take(LINE / 2.0, 4.0 * LINE);
    let starts = [0.0, AFTER_LABEL, 0.36, 0.51, 0.635, 0.755, 0.88];
    let names = BEFORE_AND_AFTER.map(|(_, name)| (name, QUIET));
    flow.row(&starts, &[&[("Skin and comfort", QUIET)], &names[..]].concat());
    let forms = record.answers();
    for (when, keys) in rows {
        let cells = keys.map(|key| {
            let pen = if forms.answer(&key) == Some(Answer::YesNo(true)) { ALERT } else { BODY };
            (answers::shown(record, &key).unwrap_or("–".into()), pen)
        });
        let cells = cells.each_ref().map(|(text, pen)| (text.as_str(), *pen));
        flow.row(&starts, &[&[(when, QUIET)], &cells[..]].concat());
    }
}
