//! A stored recording, laid out for a method.

use ndarray::Array2;
use regrasp_exchange::{RecordingRecord, SessionRecord};
use regrasp_session::Condition;
use regrasp_signal::{CHANNELS, Cue, Format, Intent, Recording};

/// The samples of one recording that arrived and were not excluded, closed up.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Take {
    pub(crate) participant: String,
    pub(crate) session: i64,
    pub(crate) condition: Option<Condition>,
    pub(crate) format: Format,
    /// By sample and channel.
    pub(crate) values: Array2<f32>,
    /// For each sample, the cue as corrected.
    pub(crate) labels: Vec<Option<Intent>>,
    /// For each sample, the orthosis's position from 0 (released) to 1. All zero without an orthosis.
    pub(crate) positions: Vec<f32>,
}

impl Take {
    /// The recordings of a session that were kept and have samples, in order.
    pub(crate) fn all_of(session: &SessionRecord) -> Vec<Self> {
        let kept = session.recordings.iter().filter(|recording| recording.discarded.is_none());
        kept.filter_map(|recording| Self::new(session, recording)).collect()
    }

    fn new(session: &SessionRecord, recording: &RecordingRecord) -> Option<Self> {
        let channels = Some(session.channels.len()).filter(|&channels| channels > 0)?;
        let rows = recording.stretches.iter().flat_map(|s| (s.first_sample..).zip(s.values.chunks_exact(channels)));
        let counts = |index: &u64| {
            recording.span.contains(index) && !recording.excluded.iter().any(|stretch| stretch.contains(index))
        };
        let (indices, rows): (Vec<u64>, Vec<&[f32]>) = rows.filter(|(index, _)| counts(index)).unzip();
        let position = |&index: &u64| {
            let reported = &session.motor[..session.motor.partition_point(|report| report.sample <= index)];
            reported.last().map_or(0.0, |report| f32::from(report.position) / 1000.0)
        };
        (!rows.is_empty()).then(|| Self {
            participant: session.participant.clone(),
            session: session.id,
            condition: recording.condition,
            format: session.format,
            values: Array2::from_shape_fn((rows.len(), channels), |(row, channel)| rows[row][channel]),
            labels: indices.iter().map(|&index| Cue::intent_at(&recording.cues, index)).collect(),
            positions: indices.iter().map(position).collect(),
        })
    }

    pub(crate) fn is_cued(&self) -> bool {
        self.labels.iter().any(Option::is_some)
    }

    /// The take as a Myo's recording, if it has eight channels.
    pub(crate) fn recording(&self) -> Option<Recording> {
        let samples = self.values.as_slice().filter(|_| self.values.ncols() == CHANNELS)?.as_chunks().0.to_vec();
        Some(Recording::evenly_timed(self.format, samples, Cue::from_labels(self.labels.iter().copied())))
    }
}
