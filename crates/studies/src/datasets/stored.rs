//! A recording of a stored session, as plain arrays.

use ndarray::Array2;
use regrasp_exchange::{RecordingRecord, SessionRecord};
use regrasp_session::Condition;
use regrasp_signal::{CHANNELS, Cue, Format, Intent, Recording};

/// The store's position of a fully pulled orthosis.
const FULL_TRAVEL: f32 = 1000.0;

/// The samples of one recording that arrived and were not excluded. The gaps between them are closed.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct StoredRecording {
    pub(crate) participant: String,
    pub(crate) session: i64,
    pub(crate) condition: Option<Condition>,
    pub(crate) format: Format,
    /// By sample and channel.
    pub(crate) values: Array2<f32>,
    /// For each sample, the cue as corrected.
    pub(crate) labels: Vec<Option<Intent>>,
    /// For each sample, the orthosis's position from 0 (released) to 1. All zero without an orthosis.
    pub(crate) motor_positions: Vec<f32>,
}

impl StoredRecording {
    /// The recordings of a session that were kept and have samples, in order.
    pub(super) fn all_of(session: &SessionRecord) -> Vec<Self> {
        let kept = session.recordings.iter().filter(|recording| recording.discarded.is_none());
        kept.filter_map(|recording| Self::new(session, recording)).collect()
    }

    fn new(session: &SessionRecord, recording: &RecordingRecord) -> Option<Self> {
        let channels = session.channels.len();
        if channels == 0 {
            return None;
        }
        let (numbers, rows): (Vec<u64>, Vec<&[f32]>) =
            kept_samples(recording, channels).filter(|(number, _)| recording.span.contains(number)).unzip();
        if rows.is_empty() {
            return None;
        }
        Some(Self {
            participant: session.participant.clone(),
            session: session.id,
            condition: recording.condition,
            format: session.format,
            values: Array2::from_shape_fn((rows.len(), channels), |(row, channel)| rows[row][channel]),
            labels: numbers.iter().map(|&number| Cue::intent_at(&recording.cues, number)).collect(),
            motor_positions: numbers.iter().map(|&number| motor_position(session, number)).collect(),
        })
    }

    pub(crate) fn is_cued(&self) -> bool {
        self.labels.iter().any(Option::is_some)
    }

    /// The same as a Myo's recording, if it has eight channels.
    pub(crate) fn myo_recording(&self) -> Option<Recording> {
        if self.values.ncols() != CHANNELS {
            return None;
        }
        let (samples, _) = self.values.as_slice()?.as_chunks();
        let cues = Cue::from_labels(self.labels.iter().copied());
        Some(Recording::evenly_timed(self.format, samples.to_vec(), cues))
    }
}

/// The number and the values of each sample that arrived and was not excluded. There must be a channel.
pub(crate) fn kept_samples(recording: &RecordingRecord, channels: usize) -> impl Iterator<Item = (u64, &[f32])> {
    recording
        .stretches
        .iter()
        .flat_map(move |stretch| (stretch.first_sample..).zip(stretch.values.chunks_exact(channels)))
        .filter(|(number, _)| !recording.excluded.iter().any(|excluded| excluded.contains(number)))
}

/// The last position that the orthosis reported up to this sample.
fn motor_position(session: &SessionRecord, sample: u64) -> f32 {
    let reported = session.motor.partition_point(|report| report.sample <= sample);
    session.motor[..reported].last().map_or(0.0, |report| f32::from(report.position) / FULL_TRAVEL)
}
