//! What Regrasp measured: the model's check, the use of the orthosis, and the signal.

use std::ops::Range;

use regrasp_session::{ConditionResult, Purpose};
use regrasp_signal::{Intent, LabelledFrames, Patterns, Recording, Sample, Stream};

use super::plots::{self, Plotted};
use super::words::{self, counted};
use crate::report::pdf::backend::Backend;
use crate::report::pdf::flow::{ALERT, BODY, Flow, LINE, SMALL, WIDTH};
use crate::{Channel, RecordingRecord, SessionRecord};

const MOST_CHECKS: usize = 8;
/// A longer plot would leave a cue too narrow to read.
const LONGEST_PLOT_S: f64 = 90.0;
const BARS_HEIGHT: f32 = 80.0;
const ACTIVITY_HEIGHT: f32 = 170.0;

pub(super) fn control(flow: &mut Flow, record: &SessionRecord) {
    flow.heading("Control of the orthosis", 4.0 * LINE);
    let Some(model) = record.models.last() else {
        flow.entry("Model", "none was made in this session", BODY, 1);
        return;
    };
    match &model.check {
        None => flow.entry("Check", "the model was not checked", ALERT, 1),
        Some(check) if check.is_good => {
            flow.entry("Check", "good, on recordings that the model had not learned from", BODY, 1)
        }
        Some(_) => flow.entry("Check", "poor: too few clean cues, or too many wrong moves", ALERT, 1),
    };
    let (classifier, seed) = (&model.classifier, model.seed);
    let making =
        format!("{classifier}, {:.0} s of synthetic EMG, seed {seed}, hash {:.12}", model.synthetic_s, model.hash);
    flow.entry("Model", &making, BODY, 2);
    let Some(check) = &model.check else { return };

    let row = |ConditionResult { condition, measures, delay_s, .. }: &ConditionResult| {
        [
            words::condition(*condition),
            format!("{:.0}%", 100.0 * measures.accuracy),
            format!("{} of {}", measures.clean_cues, measures.movement_cues),
            measures.wrong_moves.to_string(),
            delay_s.map_or("–".into(), |delay_s| format!("{delay_s:.1} s")),
        ]
    };
    let rows: Vec<_> = check.results.iter().take(MOST_CHECKS).map(row).collect();
    flow.is_shortened |= check.results.len() > MOST_CHECKS;
    flow.take(LINE / 2.0, (rows.len() + 4) as f32 * LINE);
    flow.table(
        [(0.0, "Condition"), (0.36, "Accuracy"), (0.51, "Clean cues"), (0.67, "Wrong moves"), (0.85, "Delay")],
        &rows,
    );
    let mut key = "Accuracy: the share of time in which the recognised intent was the cue. Clean: the right movement \
        within 2 s, and no other. Delay: the median time from cue to movement, reaction included."
        .to_owned();
    if !record.amendments.is_empty() {
        key += " As measured in the session, before any later correction.";
    }
    flow.paragraph(&key, SMALL, 3);
}

pub(super) fn assistance(flow: &mut Flow, record: &SessionRecord) -> Plotted {
    let (mut armed_s, mut openings_s, mut cued) = (Vec::<Range<f64>>::new(), Vec::new(), 0);
    let (mut is_armed, mut target) = (false, 0);
    for command in &record.commands {
        let time_s = record.format.seconds(command.sample);
        match (command.command.as_str(), armed_s.last_mut()) {
            ("arm", _) if !is_armed => armed_s.push(time_s..record.duration_s.max(time_s)),
            ("stop", Some(span)) if is_armed => span.end = time_s.max(span.start),
            ("move", _) if target == 0 && command.position > Some(0) => {
                openings_s.extend((command.cause == "model").then_some(time_s));
                cued += usize::from(command.cause == "cue");
            }
            _ => {}
        }
        (is_armed, target) = (command.command != "stop", command.position.unwrap_or(0));
    }
    flow.heading("Use of the orthosis", 3.0 * LINE + if openings_s.is_empty() { 0.0 } else { BARS_HEIGHT + LINE });
    if armed_s.is_empty() {
        flow.entry("Motor armed", "never", BODY, 1);
        return Ok(());
    }
    let time = words::duration(armed_s.iter().map(|span| span.end - span.start).sum());
    flow.entry("Motor armed", &(time + if record.simulated_orthosis { " (simulated orthosis)" } else { "" }), BODY, 1);
    let mut openings = format!("{} driven by EMG, {cued} following the cue", openings_s.len());
    let marked = record.events.iter().filter(|event| event.kind == "marked_wrong").count();
    if marked > 0 {
        openings += &format!("; {} marked as wrong", counted(marked, "move"));
    }
    flow.entry("Hand openings", &openings, BODY, 1);
    if let Some(limits) = record.limits {
        let [travel, speed] = [limits.max_position, limits.max_speed_per_s].map(|position| f64::from(position) / 10.0);
        let mut text =
            format!("travel {travel}%, speed {speed}% a second, force {}", words::newtons(limits.max_force_dn));
        if let Some(peak_dn) = record.motor.iter().filter_map(|state| state.force_dn).max() {
            text += &format!(" (highest measured: {})", words::newtons(peak_dn));
        }
        flow.entry("Limits at the end", &text, BODY, 2);
    }
    if openings_s.is_empty() {
        return Ok(());
    }
    let caption = "Hand openings driven by EMG, in each minute. Grey: the motor was armed.";
    plot(flow, BARS_HEIGHT, caption, |backend| plots::openings(backend, &openings_s, &armed_s, record.duration_s))
}

pub(super) fn signal(flow: &mut Flow, record: &SessionRecord) -> Plotted {
    let channels = record.channels.len();
    let kept = || record.recordings.iter().filter(|recording| recording.discarded.is_none());
    let with_samples = kept().filter(|recording| recording.rows(channels).next().is_some());
    let shown = with_samples.min_by_key(|one| (one.purpose != Some(Purpose::Support), one.cues.is_empty()));
    flow.heading("Signal", 4.0 * LINE + shown.map_or(0.0, |_| ACTIVITY_HEIGHT));

    let length: u64 = kept().map(RecordingRecord::length).fold(0, u64::saturating_add);
    let arrived: usize = kept().map(|recording| recording.rows(channels).count()).sum();
    let recordings = format!(
        "{} kept ({}), {} discarded; {:.1}% of samples lost",
        kept().count(),
        words::duration(record.format.seconds(length)),
        record.recordings.len() - kept().count(),
        100.0 * length.saturating_sub(arrived as u64) as f64 / length.max(1) as f64
    );
    flow.entry("Recordings", &recordings, BODY, 2);
    let cues = |intent| kept().flat_map(cued_intents).filter(|&cued| cued == intent).count();
    let cues = match Intent::ALL.map(cues) {
        [0, 0, 0] => "no cues".into(),
        [relax, open, close] => format!("cues: {open} open, {close} close, {relax} relax"),
    };
    let stream = if record.format.stream == Stream::Raw { "raw" } else { "rectified" };
    let format = format!("{}, {stream}, at {} Hz; {cues}", counted(channels, "channel"), record.format.rate_hz);
    flow.entry("Content", &format, BODY, 2);

    let Some(recording) = shown else { return Ok(()) };
    let length = recording.length().min(record.format.samples(LONGEST_PLOT_S));
    let caption = format!(
        "Activity of {} in {}{}, all on one scale.",
        if channels > plots::MOST_CHANNELS { "the first channels" } else { "each channel" },
        if length < recording.length() { format!("the first {LONGEST_PLOT_S} s of ") } else { String::new() },
        match recording.purpose {
            Some(Purpose::Support) => "the support set".into(),
            _ => format!("recording {}", recording.number),
        }
    );
    plot(flow, ACTIVITY_HEIGHT, &caption, |backend| plots::activity(backend, record, recording, length))?;
    let Some(patterns) = patterns(record, recording) else { return Ok(()) };
    let caption =
        "Typical rectified level of each pod under each cue. The more the cues differ, the easier control is.";
    plot(flow, BARS_HEIGHT, caption, |backend| plots::patterns(backend, &patterns))
}

/// The intent of each cue. One that an exclusion has cut in two is still one.
fn cued_intents(recording: &RecordingRecord) -> impl Iterator<Item = Intent> {
    let resumes = |start| recording.excluded.iter().any(|stretch| stretch.end == start);
    recording
        .cues
        .chunk_by(move |one, next| one.intent == next.intent && resumes(next.start))
        .map(|parts| parts[0].intent)
}

/// None unless the recording is a Myo's and cues all three intents.
fn patterns(record: &SessionRecord, recording: &RecordingRecord) -> Option<Patterns> {
    record.channels.iter().all(|channel| channel.unit == Channel::COUNT).then_some(())?;
    let sample = |(index, row): (u64, &[f32])| Some((index, Sample::try_from(row).ok()?));
    let samples: Vec<_> = recording.rows(record.channels.len()).map(sample).collect::<Option<_>>()?;
    Patterns::of(&LabelledFrames::from(&Recording::closed_up(record.format, &samples, &recording.own_cues())))
}

fn plot(flow: &mut Flow, height: f32, caption: &str, draw: impl FnOnce(Backend) -> Plotted) -> Plotted {
    let Some(corner) = flow.take(height, height + LINE) else { return Ok(()) };
    draw(Backend { canvas: &mut flow.canvas, corner, size: (WIDTH, height) })?;
    flow.paragraph(caption, SMALL, 1);
    Ok(())
}
