//! What people wrote, in the room that is left.

use super::words;
use crate::report::pdf::flow::{BODY, Flow, LINE};
use crate::{AmendmentRecord, SessionRecord};

const FORM_NOTES: [(&str, &str); 3] =
    [("notes_before", "Before"), ("notes_after", "After"), ("armband_position", "Armband position")];

pub(super) fn write(flow: &mut Flow, record: &SessionRecord) {
    let forms = FORM_NOTES.iter().filter_map(|&(key, label)| Some((label, record.forms.get(key)?.clone())));
    let discarded = record
        .recordings
        .iter()
        .filter_map(|recording| Some(format!("Recording {}: {}", recording.number, recording.discarded.as_ref()?)));
    let is_withdrawn = |number| record.amendments.iter().any(|later| later.withdraws == Some(number));
    let standing = record.amendments.iter().filter(|one| one.withdraws.is_none() && !is_withdrawn(one.number));
    let lists = [
        ("Discarded", discarded.collect::<Vec<_>>().join("\n")),
        ("Skipped", skipped_steps(record).join("\n")),
        ("Added in review", standing.map(|one| amendment(record, one)).collect::<Vec<_>>().join("\n")),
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
    let (mut step, mut skipped) = ("", Vec::new());
    for event in &record.events {
        match event.kind.as_str() {
            "step" => step = &event.detail,
            "skipped" => {
                let (name, time) = (step.replace('_', " "), words::clock(record, event.sample));
                skipped.push(format!("The {name} step, at {time}: {}", event.detail));
            }
            _ => {}
        }
    }
    skipped
}

fn amendment(record: &SessionRecord, amendment: &AmendmentRecord) -> String {
    let place = match amendment.start_sample.zip(amendment.end_sample) {
        Some((start, end)) => format!(" at {}–{}", words::clock(record, start), words::clock(record, end)),
        None => String::new(),
    };
    let what = match (amendment.kind.as_str(), amendment.intent) {
        (_, Some(intent)) => format!("Cue corrected to {intent}"),
        ("exclusion", _) => "Excluded".into(),
        _ => "Note".into(),
    };
    format!("{what}{place} ({}, {:.10}): {}", amendment.author, amendment.made_at, amendment.text)
}
