//! `regrasp timeline`.

use std::io::{self, BufWriter, Write};
use std::ops::Range;
use std::time::Duration;

use regrasp_clinic::{Change, Clinic, Review, ReviewError, Trace};
use tokio::time::{Instant, sleep_until};

use super::time;
use crate::Failure;
use crate::flags::{StoreFlag, with_clinic};

/// Print a session's signals as CSV: the least and greatest EMG, the cue, probabilities, motor and marks of each step
#[derive(clap::Args)]
#[command(after_help = "Example:\n  regrasp timeline 3 --from 1:00 --to 1:30 --step 0.1")]
pub(crate) struct Args {
    /// The session, as `regrasp sessions` numbers it
    id: i64,
    /// Where to start, as in 83.5 or 1:23.5
    #[arg(long, value_name = "TIME", default_value = "0", value_parser = time::parse)]
    from: f64,
    /// Where to stop [default: the end]
    #[arg(long, value_name = "TIME", value_parser = time::parse)]
    to: Option<f64>,
    /// The length of a row, rounded to whole samples; 0 gives every sample
    #[arg(long, value_name = "TIME", default_value = "1", value_parser = time::parse)]
    step: f64,
    /// Play it back: print each row when its time comes
    #[arg(long)]
    play: bool,
    #[command(flatten)]
    store: StoreFlag,
}

pub(super) async fn run(args: Args) -> Result<(), Failure> {
    with_clinic(&args.store, async |clinic| print(clinic, &args).await).await
}

async fn print(clinic: &Clinic, args: &Args) -> Result<(), Failure> {
    let (review, timeline) = (clinic.review(args.id).await?, clinic.timeline(args.id).await?);
    let to_s = args.to.unwrap_or(review.length_s);
    if args.from >= to_s.min(review.length_s) {
        return Err(ReviewError::OutsideSession { length_s: review.length_s }.into());
    }
    let (mut out, marks, started) = (BufWriter::new(io::stdout()), marks(&review), Instant::now());
    let mut trace = timeline.trace(args.from, to_s, args.step).await?;
    let channels: String = (0..trace.low.len()).map(|channel| format!(",emg{channel}_min,emg{channel}_max")).collect();
    writeln!(out, "time_s,cue,excluded,lost{channels},p_relax,p_open,p_close,position,marks")?;

    let format = review.format;
    let (mut start, step) = (format.samples(trace.start_s), format.samples(trace.step_s));
    while !trace.lost.is_empty() && start < format.samples(to_s.min(review.length_s)) {
        for column in 0..trace.lost.len() {
            let span_s = format.seconds(start)..format.seconds(start + step);
            if args.play {
                out.flush()?;
                sleep_until(started + Duration::from_secs_f64((span_s.start - args.from).max(0.0))).await;
            }
            writeln!(out, "{}", row(&review, &marks, &trace, column, span_s).join(","))?;
            start += step;
        }
        trace = timeline.trace(format.seconds(start), to_s, args.step).await?;
    }
    Ok(out.flush()?)
}

/// Commands, events and notes in order of time, by kind alone: typed text stays out of the CSV.
fn marks(review: &Review) -> Vec<(f64, String)> {
    let commands = review.commands.iter().map(|command| (command.time_s, command.command.as_str()));
    let events = review.events.iter().map(|event| (event.time_s, event.kind.as_str()));
    let notes =
        review.amendments.iter().filter(|amendment| amendment.change == Change::Note && !amendment.is_withdrawn);
    let notes = notes.filter_map(|note| Some((note.span_s?.0, "note")));
    let word = |kind: &str| kind.replace(|letter: char| !letter.is_ascii_alphanumeric(), "_");
    let mut marks: Vec<_> = commands.chain(events).chain(notes).map(|(time_s, kind)| (time_s, word(kind))).collect();
    marks.sort_by(|one, other| one.0.total_cmp(&other.0));
    marks
}

fn row(review: &Review, marks: &[(f64, String)], trace: &Trace, column: usize, span_s: Range<f64>) -> Vec<String> {
    let mut cues = review.recordings.iter().flat_map(|recording| &recording.cues);
    let cue = cues.find(|cue| (cue.start_s..cue.end_s).contains(&span_s.start));
    let exclusions = review.amendments.iter().filter(|it| it.change == Change::Exclusion && !it.is_withdrawn);
    let is_excluded = exclusions.filter_map(|it| it.span_s).any(|(from, to)| from < span_s.end && span_s.start < to);
    let later = &marks[marks.partition_point(|(time_s, _)| *time_s < span_s.start)..];
    let marks = later.iter().take_while(|(time_s, _)| *time_s < span_s.end).map(|(_, kind)| kind.as_str());

    let mut cells = vec![span_s.start.to_string(), cell(cue.map(|cue| cue.intent))];
    cells.extend([is_excluded, trace.lost[column]].map(|flag| u8::from(flag).to_string()));
    cells.extend(trace.low.iter().zip(&trace.high).flat_map(|(low, high)| [cell(low[column]), cell(high[column])]));
    cells.extend(trace.probabilities.iter().map(|lane| cell(lane[column].map(|share| format!("{share:.4}")))));
    cells.extend([cell(trace.position[column]), marks.collect::<Vec<_>>().join(" ")]);
    cells
}

fn cell(value: Option<impl ToString>) -> String {
    value.map_or(String::new(), |value| value.to_string())
}
