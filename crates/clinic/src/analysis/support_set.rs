//! A stored session as something to learn from: its support set, and the query set that follows.

use std::ops::Range;

use regrasp_record::{RecordingRecord, SessionRecord};
use regrasp_session::Purpose;
use regrasp_signal::{CHANNELS, Cue, Intent, LabelledFrames, Recording, Sample};

use super::ReviewError;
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
    /// The envelope of the support set, labelled by its cues as amended.
    pub(super) async fn support_frames(&self, record: &SessionRecord) -> Result<LabelledFrames, ReviewError> {
        check_channels(record)?;
        let (recording, span) = support_set(record).ok_or(ReviewError::NoSupportSet(record.id))?;
        let samples = self.armband_samples(record, span).await?;
        Ok(LabelledFrames::from(&Recording::closed_up(record.format, &samples, &recording.cues)))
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
