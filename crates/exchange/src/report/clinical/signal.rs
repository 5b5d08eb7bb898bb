//! What was recorded, with plots of the support set.

use regrasp_record::{Channel, Event, RecordingRecord, SessionRecord};
use regrasp_session::{ArmMovement, Purpose};
use regrasp_signal::{Intent, LabelledFrames, Patterns, Recording, Sample, Stream};

use super::plots::{self, BARS_HEIGHT, plot};
use super::words::{self, counted};
use crate::report::pdf::chart::Plotted;
use crate::report::pdf::flow::{ALERT, BODY, Flow, LINE};

/// A longer plot would leave a cue too narrow to read.
const LONGEST_PLOT_S: f64 = 90.0;
const ACTIVITY_HEIGHT: f32 = 170.0;

pub(super) fn write(flow: &mut Flow, record: &SessionRecord) -> Plotted {
    let channels = record.channels.len();
    let with_samples = kept(record).filter(|recording| recording.rows(channels).next().is_some());
    let shown = with_samples.min_by_key(|one| (one.purpose != Some(Purpose::Support), one.cues.is_empty()));
    flow.heading("Signal", 4.0 * LINE + shown.map_or(0.0, |_| ACTIVITY_HEIGHT));
    flow.entry("Recordings", &recordings(record), BODY, 2);
    flow.entry("Content", &content(record), BODY, 2);
    flow.entry("Arm movements led", &arm_movements(record), BODY, 2);
    flow.entry("Left out", &pods_left_out(record), ALERT, 2);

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

fn kept(record: &SessionRecord) -> impl Iterator<Item = &RecordingRecord> {
    record.recordings.iter().filter(|recording| recording.discarded.is_none())
}

fn recordings(record: &SessionRecord) -> String {
    let length: u64 = kept(record).map(RecordingRecord::length).fold(0, u64::saturating_add);
    let arrived: usize = kept(record).map(|recording| recording.rows(record.channels.len()).count()).sum();
    format!(
        "{} kept ({}), {} discarded; {:.1}% of samples lost",
        kept(record).count(),
        words::duration(record.format.seconds(length)),
        record.recordings.len() - kept(record).count(),
        100.0 * length.saturating_sub(arrived as u64) as f64 / length.max(1) as f64
    )
}

fn content(record: &SessionRecord) -> String {
    let count = |intent| kept(record).flat_map(cued_intents).filter(|&cued| cued == intent).count();
    let cues = match Intent::ALL.map(count) {
        [0, 0, 0] => "no cues".into(),
        [relax, open, close] => format!("cues: {open} open, {close} close, {relax} relax"),
    };
    let stream = if record.format.stream == Stream::Raw { "raw" } else { "rectified" };
    format!("{}, {stream}, at {} Hz; {cues}", counted(record.channels.len(), "channel"), record.format.rate_hz)
}

/// Those of the kept recordings, and those that none of them led. Empty if the arm was never moved.
fn arm_movements(record: &SessionRecord) -> String {
    let mut movements = record.arm_movements();
    movements.retain(|sample, _| kept(record).any(|recording| recording.span.contains(sample)));
    let (led, left_out): (Vec<_>, Vec<_>) =
        ArmMovement::ALL.into_iter().partition(|movement| movements.values().any(|led| led == movement));
    let list = |movements: &[ArmMovement]| {
        movements.iter().map(|&one| words::arm_movement(one)).collect::<Vec<_>>().join(", ")
    };
    if led.is_empty() || left_out.is_empty() {
        list(&led)
    } else {
        format!("{}; left out: {}", list(&led), list(&left_out))
    }
}

fn pods_left_out(record: &SessionRecord) -> String {
    let pods = record.events.iter().filter_map(|event| match event.typed() {
        Event::PodLeftOut(pod) => Some(format!("pod {pod} from {}", words::clock(record, event.sample))),
        _ => None,
    });
    pods.collect::<Vec<_>>().join(", ")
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
