//! What identifies a report: its opening, and the foot of every page.

use regrasp_record::{Event, Origin, SessionRecord};

use super::answers::{self, CORRECTED};
use super::words::{self, NOT_RECORDED, counted};
use crate::report::pdf::canvas::{Colour, Pen};
use crate::report::pdf::flow::{AFTER_LABEL, ALERT, BODY, BOTTOM, Flow, LEFT, QUIET, RULE, SMALL, STRONG, WIDTH};

pub(super) const TITLE: &str = "Hand orthosis session report";
const BANNER: Colour = (253, 236, 234);

pub(super) fn opening(flow: &mut Flow, record: &SessionRecord) {
    flow.title(TITLE);
    if let Some(warning) = words::warning(record)
        && let Some((x, y)) = flow.take(26.0, 26.0)
    {
        flow.canvas.fill((x, y), (x + WIDTH, y + 20.0), BANNER);
        flow.canvas.text(warning, (x + 8.0, y + 13.5), Pen { size: 10.0, ..ALERT });
    }
    let is_import = record.imported.is_some();
    let is_dated = record.imported.as_ref().is_none_or(|import| import.imported_at != record.started_at);
    flow.entry("Participant", &record.participant, STRONG, 2);
    let source = match (record.origin, &record.side) {
        (Origin::Real, Some(side)) => format!("armband, {side} arm"),
        (origin, _) => origin.to_string(),
    };
    let session = match is_import {
        true => format!("{}, imported from a file", record.id),
        false => format!("{}, {} protocol", record.id, record.protocol),
    };
    let (date, length) = (words::date(&record.started_at), words::duration(record.duration_s));
    let mut facts = vec![
        [(if is_dated { "Date" } else { "Imported on" }, date), ("Session", session)],
        [("Length", format!("{length}, {}", record.status)), ("EMG", source)],
    ];
    if !is_import {
        let pair = |label, key| (label, answers::shown(record, key).unwrap_or(NOT_RECORDED.into()));
        facts.push([pair("Affected side", "affected_side"), pair("Therapist", "therapist")]);
        facts.push([pair("Months since stroke", "months_since_stroke"), pair("Consent", "consent")]);
    }
    for [left, right] in &facts {
        let cells = [(left.0, QUIET), (&*left.1, BODY), (right.0, QUIET), (&*right.1, BODY)];
        flow.row(&[0.0, AFTER_LABEL, 0.58, 0.7], &cells);
    }
    if let Some(cause) = record.end_cause.as_ref().filter(|cause| !cause.is_empty()) {
        flow.entry("Ended early", cause, ALERT, 3);
    }
    let resumptions = record.events.iter().filter_map(|event| {
        let Event::Resumed(cause) = event.typed() else { return None };
        Some(format!("At {}, and resumed. {cause}", words::clock(record, event.sample)))
    });
    flow.entry("Interrupted", &resumptions.collect::<Vec<_>>().join("\n"), BODY, 3);
    if !record.form_corrections.is_empty() {
        let changes = counted(record.form_corrections.len(), "change");
        flow.entry(
            "Forms",
            &format!("{changes} after the session, marked {CORRECTED} and listed under Notes"),
            BODY,
            1,
        );
    }
}

/// Signs off the last page, and names the session on each, as pages get separated in a chart.
pub(super) fn closing(flow: &mut Flow, record: &SessionRecord) {
    for (label, start, end) in [("Therapist's signature", 0.0, 0.62), ("Date", 0.68, 1.0)] {
        let (x, y) = (LEFT + start * WIDTH, BOTTOM + 26.0);
        flow.canvas.text(label, (x, y), QUIET);
        let line_x = x + flow.canvas.width(label, QUIET) + 6.0;
        flow.canvas.line([(line_x, y + 1.0), (LEFT + end * WIDTH, y + 1.0)], 0.5, QUIET.colour);
    }
    let remarks = [
        flow.is_shortened.then_some("Shortened to fit; Regrasp has the full text."),
        flow.canvas.fonts.is_incomplete.then_some("\u{fffd} stands for a letter that no installed font has."),
    ];
    let remarks = remarks.into_iter().flatten().collect::<Vec<_>>().join(" ");
    let notice =
        format!("Regrasp {:.20} is research software and claims no regulatory conformity.", record.app_version);
    let identity = format!("{} · session {} · {}", record.participant, record.id, words::date(&record.started_at));
    let identity = flow.wrap(&identity, SMALL, WIDTH - 60.0, 1).concat();
    let pages = flow.canvas.page_count();
    for page in 0..pages {
        let (canvas, y) = (&mut flow.canvas, BOTTOM + 36.0);
        canvas.page = page;
        canvas.line([(LEFT, y), (LEFT + WIDTH, y)], 0.6, RULE);
        let number = format!("Page {} of {pages}", page + 1);
        let warning = words::warning(record).unwrap_or_default();
        let lines = [(&*identity, &*number, SMALL), (&notice, "", SMALL), (&remarks, "", SMALL)];
        for ((left, right, pen), line_y) in lines.into_iter().zip([y + 10.0, y + 19.0, y + 28.0]) {
            canvas.text(left, (LEFT, line_y), pen);
            let right_x = LEFT + WIDTH - canvas.width(right, pen);
            canvas.text(right, (right_x, line_y), pen);
        }
        if page > 0 {
            canvas.text(warning, (LEFT, 38.0), ALERT);
        }
    }
}
