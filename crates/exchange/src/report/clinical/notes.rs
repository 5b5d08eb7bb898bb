//! What people wrote, in the room that is left.

use regrasp_record::{Amendment, Change, Event, FormCorrection, SessionRecord};
use regrasp_session::Field;

use super::{answers, words};
use crate::report::pdf::flow::{BODY, Flow, LINE};

const FORM_NOTES: [(&str, &str); 3] =
    [("notes_before", "Before"), ("notes_after", "After"), ("armband_position", "Armband position")];

pub(super) fn write(flow: &mut Flow, record: &SessionRecord) {
    let forms = FORM_NOTES.iter().filter_map(|&(key, label)| Some((label, answers::shown(record, key)?)));
    let discarded = record
        .recordings
        .iter()
        .filter_map(|recording| Some(format!("Recording {}: {}", recording.number, recording.discarded.as_ref()?)));
    let reviewed = record.reviewed();
    let lists = [
        ("Discarded", discarded.collect::<Vec<_>>().join("\n")),
        ("Skipped", skipped_steps(record).join("\n")),
        ("Forms reopened", reopened(record).join("\n")),
        ("Forms changed later", record.form_corrections.iter().map(correction).collect::<Vec<_>>().join("\n")),
        ("Added in review", reviewed.standing().map(|one| amendment(record, one)).collect::<Vec<_>>().join("\n")),
        ("Reading the file", record.imported.as_ref().map_or(String::new(), |import| import.notes.clone())),
    ];
    let notes: Vec<(&str, String)> = forms.chain(lists).filter(|(_, text)| !text.trim().is_empty()).collect();
    if notes.is_empty() {
        return;
    }

    // Short notes are kept whole, and the long ones share the rest equally.
    let room = flow.lines_left();
    let needs: Vec<usize> = notes.iter().map(|(_, text)| flow.entry_lines(text, room)).collect();
    let fits = |&most: &usize| needs.iter().map(|&need| need.min(most)).sum::<usize>() <= room;
    let most_lines = (1..=room).take_while(fits).last().unwrap_or(1);
    flow.heading("Notes", LINE);
    for (label, text) in &notes {
        flow.entry(label, text, BODY, most_lines);
    }
}

fn skipped_steps(record: &SessionRecord) -> Vec<String> {
    let mut step = "";
    let mut skipped = Vec::new();
    for event in &record.events {
        match event.typed() {
            Event::Step(entered) => step = entered,
            Event::Skipped(reason) => {
                let (name, time) = (step.replace('_', " "), words::clock(record, event.sample));
                skipped.push(format!("The {name} step, at {time}: {reason}"));
            }
            _ => {}
        }
    }
    skipped
}

fn question(key: &str) -> String {
    Field::named(key).map_or(key.into(), |field| format!("{}, {}", field.group, field.label))
}

/// The answers that were changed during the session, after their form had been left.
fn reopened(record: &SessionRecord) -> Vec<String> {
    let changes = record.events.iter().filter_map(|event| {
        let Event::FormChanged(change) = event.typed() else { return None };
        let was = change.was.filter(|was| !was.is_empty()).map_or(String::new(), |was| format!(", from “{was}”"));
        Some(format!("{}, at {}{was}", question(&change.field), words::clock(record, event.sample)))
    });
    changes.collect()
}

fn correction(correction: &FormCorrection) -> String {
    let FormCorrection { made_at, author, field, old_value, new_value, reason, .. } = correction;
    let question = question(field);
    let [old, new] =
        [old_value, new_value].map(|value| if value.is_empty() { "no answer".into() } else { format!("“{value}”") });
    format!("{question} ({author}, {made_at:.10}): from {old} to {new}. {reason}")
}

fn amendment(record: &SessionRecord, amendment: &Amendment) -> String {
    let place = match &amendment.span {
        Some(span) => format!(" at {}–{}", words::clock(record, span.start), words::clock(record, span.end)),
        None => String::new(),
    };
    let what = match amendment.change {
        Change::Cue { intent } => format!("Cue corrected to {intent}"),
        Change::Exclusion => "Excluded".into(),
        Change::Note | Change::Withdrawal { .. } => "Note".into(),
    };
    format!("{what}{place} ({}, {:.10}): {}", amendment.author, amendment.made_at, amendment.text)
}
