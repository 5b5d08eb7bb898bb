//! `regrasp review`.

use std::io;

use regrasp_clinic::{Change, Checks, Review};
use regrasp_signal::Intent;

use super::sessions;
use super::{results, time};
use crate::flags::{StoreFlag, with_clinic};
use crate::table::{Table, or_dash};
use crate::{Failure, print_json, tell};

/// The events that a reader must not miss. The JSON has them all.
const NOTABLE_EVENTS: &[&str] = &[
    "fault",
    "armband_lost",
    "no_sound",
    "resumed",
    "skipped",
    "marked_wrong",
    "band_turned",
    "released",
    "check_void",
    "pod_left_out",
    "flags",
    "form_changed",
];

/// Show what happened in a session, and how well its decisions followed its cues
#[derive(clap::Args)]
pub(crate) struct Args {
    /// The session, as `regrasp sessions` numbers it
    id: i64,
    /// Print JSON, with every cue, command and event
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    store: StoreFlag,
}

pub(super) async fn run(args: Args) -> Result<(), Failure> {
    let review = with_clinic(&args.store, async |clinic| clinic.review(args.id).await).await?;
    if args.json {
        return print_json(&review);
    }
    sessions::print_table(std::slice::from_ref(&review.session))?;
    print_recordings(&review)?;
    print_results(&review)?;
    print_checks(&review.checks)?;
    print_motor_use(&review)?;
    print_events_and_forms(&review)?;
    print_amendments(&review)?;
    print_form_corrections(&review)?;
    if review.results.is_empty() {
        tell(format_args!("note: No model decided during its cues. Try one with `regrasp compare {}`.", args.id));
    }
    Ok(())
}

fn print_recordings(review: &Review) -> io::Result<()> {
    let mut table = Table::new(["RECORDING", "PURPOSE", "CONDITION", "FROM", "TO", "CUES", "DISCARDED"]);
    for recording in &review.recordings {
        table.push([
            recording.number.to_string(),
            or_dash(recording.purpose),
            or_dash(recording.condition),
            time::show(recording.start_s),
            time::show(recording.end_s),
            recording.cues.len().to_string(),
            or_dash(recording.discarded.as_ref()),
        ]);
    }
    table.print_if_any()
}

fn print_results(review: &Review) -> io::Result<()> {
    let mut measures = Table::new(["STORED DECISIONS"].into_iter().chain(results::HEADING));
    let mut confusion = Table::new(["SAMPLES", "CUED", "AS RELAX", "AS OPEN", "AS CLOSE"]);
    for row in &review.results {
        let mut name = results::name(row.scope, review);
        measures.push([name.clone()].into_iter().chain(results::cells(&row.quality)));
        for (cued, counts) in Intent::ALL.into_iter().zip(row.quality.confusion) {
            let labels = [std::mem::take(&mut name), cued.to_string()];
            confusion.push(labels.into_iter().chain(counts.map(|count| count.to_string())));
        }
    }
    measures.print_if_any()?;
    confusion.print_if_any()
}

fn print_checks(checks: &Checks) -> io::Result<()> {
    let mut table =
        Table::new(["CHECK", "RECORDING", "CONDITION", "CLEAN CUES", "WRONG MOVES", "DROPS", "CHOSE THE MODEL"]);
    let earlier = checks.earlier_poor.iter().map(|result| ("earlier, poor", result));
    let last = checks.last.iter().flat_map(|check| &check.results);
    let last = last.map(|result| (if checks.is_void { "last, void" } else { "last" }, result));
    for (which, result) in earlier.chain(last) {
        let measures = &result.measures;
        table.push([
            which.into(),
            or_dash(result.recording),
            result.condition.to_string(),
            format!("{} of {}", measures.clean_cues, measures.movement_cues),
            measures.wrong_moves.to_string(),
            or_dash(measures.drops),
            if result.chose_model { "yes" } else { "no" }.into(),
        ]);
    }
    table.print_if_any()
}

fn print_motor_use(review: &Review) -> io::Result<()> {
    let motor = &review.motor_use;
    let mut figures =
        Table::new(["MOTOR ARMED", "OPENINGS BY EMG", "BY CUE", "BY THERAPIST", "FURTHEST", "GREATEST FORCE"]);
    if !motor.armed.is_empty() {
        let tenths = |value: u16| f64::from(value) / 10.0;
        figures.push([
            time::show(motor.armed_s()),
            motor.openings.by_model_s.len().to_string(),
            motor.openings.by_cue.to_string(),
            motor.openings.by_operator.to_string(),
            or_dash(motor.furthest_position.map(|position| format!("{}%", tenths(position)))),
            or_dash(motor.greatest_force_dn.map(|force_dn| format!("{} N", tenths(force_dn)))),
        ]);
    }
    // The others are among the events, with their remedies.
    let mut unreleased = Table::new(["AT", "THE HAND MAY HAVE STAYED PULLED"]);
    for fault in motor.faults.iter().filter(|fault| fault.kind.may_leave_hand_pulled()) {
        unreleased.push([time::show(review.format.seconds(fault.sample)), fault.cause.clone()]);
    }
    figures.print_if_any()?;
    unreleased.print_if_any()
}

fn print_events_and_forms(review: &Review) -> io::Result<()> {
    let mut events = Table::new(["AT", "EVENT", "DETAIL"]);
    for event in review.events.iter().filter(|event| NOTABLE_EVENTS.contains(&event.kind.as_str())) {
        events.push([time::show(event.time_s), event.kind.clone(), event.detail.clone()]);
    }
    let mut answers = Table::new(["FORM", "QUESTION", "ANSWER"]);
    for (group, question, answer) in &review.answers {
        answers.push([group, question, answer.as_str()].map(String::from));
    }
    let mut import = Table::new(["IMPORTED FROM", "THE READER'S NOTE"]);
    if let Some((file, notes)) = &review.import {
        notes.split('\n').for_each(|note| import.push([file.clone(), note.into()]));
    }
    let mut scores = Table::new(["TASK", "HAND", "ORTHOSIS", "COUNT", "TIME"]);
    for score in &review.scores {
        let words = [score.task.into(), score.hand.into(), if score.assisted { "assisted" } else { "unassisted" }];
        scores.push(words.map(String::from).into_iter().chain([score.count.to_string(), time::show(score.duration_s)]));
    }
    [events, answers, scores, import].iter().try_for_each(Table::print_if_any)
}

fn print_amendments(review: &Review) -> io::Result<()> {
    let mut table = Table::new(["AMENDMENT", "MADE", "BY", "CHANGE", "FROM", "TO", "TEXT"]);
    for amendment in &review.amendments {
        let change = match amendment.change {
            Change::Note => "note".into(),
            Change::Exclusion => "exclusion".into(),
            Change::Cue { intent } => format!("cue is {intent}"),
            Change::Withdrawal { of } => format!("withdraws {of}"),
        };
        table.push([
            amendment.number.to_string(),
            amendment.made_at.clone(),
            amendment.author.clone(),
            if amendment.is_withdrawn { change + " (withdrawn)" } else { change },
            or_dash(amendment.span_s.map(|(start_s, _)| time::show(start_s))),
            or_dash(amendment.span_s.map(|(_, end_s)| time::show(end_s))),
            amendment.text.clone(),
        ]);
    }
    table.print_if_any()
}

fn print_form_corrections(review: &Review) -> io::Result<()> {
    let mut table = Table::new(["CORRECTION", "MADE", "BY", "FIELD", "WAS", "IS", "REASON"]);
    for correction in &review.form_corrections {
        let answer = |value: &String| or_dash(Some(value).filter(|value| !value.is_empty()));
        table.push([
            correction.number.to_string(),
            correction.made_at.clone(),
            correction.author.clone(),
            correction.field.clone(),
            answer(&correction.old_value),
            answer(&correction.new_value),
            correction.reason.clone(),
        ]);
    }
    table.print_if_any()
}
