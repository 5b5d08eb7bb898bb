//! A stored session as something to learn from: its support set, and the query set that follows.

use std::ops::Range;

use regrasp_record::{RecordingRecord, SessionRecord};
use regrasp_session::Purpose;
use regrasp_signal::{CHANNELS, Cue, Intent, LabelledFrames, Recording, Sample};

use super::error::ReviewError;
use super::results::cued;
use crate::Clinic;

/// The recording that holds the support set, and the stretch of it that does.
///
/// That is the whole of a recording made for the purpose, or else the first round, with the rest that follows it.
pub(super) fn support_set(record: &SessionRecord) -> Option<(&RecordingRecord, Range<u64>)> {
    let cued = cued(record);
    let made_for_it = cued.iter().find(|(recording, _)| recording.purpose == Some(Purpose::Support));
    if let Some((recording, _)) = made_for_it.filter(|_| cued.len() > 1) {
        return Some((recording, recording.span.clone()));
    }
    cued.iter().find_map(|(recording, cues)| Some((*recording, recording.span.start..end_of_first_round(cues)?)))
}

/// The stretches that the first model learned from: the support set, with any rehearsal and moving made in one go.
pub(super) fn calibration(record: &SessionRecord) -> Vec<(&RecordingRecord, Range<u64>)> {
    let Some(support) = support_set(record) else { return Vec::new() };
    let is_beside =
        |recording: &RecordingRecord| matches!(recording.purpose, Some(Purpose::Rehearsal | Purpose::Moving));
    let first_in_one_go = (cued(record).into_iter())
        .map(|(recording, _)| recording)
        .take_while(|recording| is_beside(recording) || recording.number == support.0.number);
    let mut stretches: Vec<_> = first_in_one_go
        .filter(|one| is_beside(one))
        .map(|one| (one, one.span.clone()))
        .chain([support.clone()])
        .collect();
    stretches.sort_by_key(|(recording, _)| recording.number);
    stretches
}

/// The end of the cue by which every intent has been asked for, or of the rest that follows it.
fn end_of_first_round(cues: &[Cue]) -> Option<u64> {
    let mut last = 0;
    for intent in Intent::ALL {
        last = last.max(cues.iter().position(|cue| cue.intent == intent)?);
    }
    let rest = cues.get(last + 1).filter(|cue| cue.intent == Intent::Relax);
    Some(rest.unwrap_or(&cues[last]).end)
}

impl Clinic {
    /// The envelope of these stretches, one after another, labelled by their cues as amended.
    pub(super) async fn labelled_frames(
        &self,
        record: &SessionRecord,
        stretches: &[(&RecordingRecord, Range<u64>)],
    ) -> Result<LabelledFrames, ReviewError> {
        check_channels(record)?;
        if stretches.is_empty() {
            return Err(ReviewError::NoSupportSet(record.id));
        }
        let mut joined = LabelledFrames { stream: record.format.stream, frames: Vec::new(), labels: Vec::new() };
        for (recording, span) in stretches {
            let samples = self.armband_samples(record, span.clone()).await?;
            let part = LabelledFrames::from(&Recording::closed_up(record.format, &samples, &recording.cues));
            joined.frames.extend(part.frames);
            joined.labels.extend(part.labels);
        }
        Ok(joined)
    }

    /// The samples that arrived within `span`, each with its index.
    pub(super) async fn armband_samples(
        &self,
        record: &SessionRecord,
        span: Range<u64>,
    ) -> Result<Vec<(u64, Sample)>, ReviewError> {
        check_channels(record)?;
        let mut samples = Vec::new();
        let keep = |index, values: &[f32]| samples.extend(values.first_chunk().map(|&sample| (index, sample)));
        self.store.visit_samples(record.id, span, keep).await?;
        Ok(samples)
    }
}

fn check_channels(record: &SessionRecord) -> Result<(), ReviewError> {
    match record.channels.len() {
        CHANNELS => Ok(()),
        channels => Err(ReviewError::NotEightChannels { session: record.id, channels }),
    }
}
