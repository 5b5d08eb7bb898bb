//! A stored session as something to learn from: its support set, and the query set that follows.

use std::ops::Range;

use regrasp_session::Purpose;
use regrasp_signal::{CHANNELS, Intent, LabelledFrames, Recording, Sample};
use regrasp_store::{Outline, OutlinedRecording};

use super::ReviewError;
use super::results::cued;
use crate::Clinic;

/// The recording that holds the support set, and the stretch of it that does.
///
/// That is the whole of a recording made for the purpose, or else the first round, with the rest that follows it.
pub(super) fn support_set(outline: &Outline) -> Option<(&OutlinedRecording, Range<u64>)> {
    let made_for_it = cued(outline).find(|recording| recording.purpose == Some(Purpose::Support));
    if let Some(recording) = made_for_it.filter(|_| cued(outline).count() > 1) {
        return Some((recording, recording.span.clone()));
    }
    cued(outline).find_map(|recording| {
        let first_of = |intent| recording.cues.iter().position(|cue| cue.intent == intent);
        let last = Intent::ALL.into_iter().map(first_of).try_fold(0, |last, place| Some(place?.max(last)))?;
        let rest = recording.cues.get(last + 1).filter(|cue| cue.intent == Intent::Relax);
        Some((recording, recording.span.start..rest.unwrap_or(&recording.cues[last]).end))
    })
}

impl Clinic {
    /// The envelope of the support set, labelled by its cues as amended.
    pub(super) async fn support_frames(&self, id: i64, outline: &Outline) -> Result<LabelledFrames, ReviewError> {
        check_channels(id, outline)?;
        let Some((recording, span)) = support_set(outline) else { return Err(ReviewError::NoSupportSet(id)) };
        let cues = outline.amendments.without_exclusions(&recording.cues);
        Ok(LabelledFrames::from(&Recording::closed_up(
            outline.format,
            &self.armband_samples(id, outline, span).await?,
            &cues,
        )))
    }

    /// The samples that arrived within `span`, each with its index.
    pub(super) async fn armband_samples(
        &self,
        id: i64,
        outline: &Outline,
        span: Range<u64>,
    ) -> Result<Vec<(u64, Sample)>, ReviewError> {
        check_channels(id, outline)?;
        let mut samples = Vec::new();
        let keep = |index, values: &[f32]| samples.extend(values.first_chunk().map(|&sample| (index, sample)));
        self.store.visit_samples(id, span, keep).await?;
        Ok(samples)
    }
}

fn check_channels(session: i64, outline: &Outline) -> Result<(), ReviewError> {
    match outline.channels.len() {
        CHANNELS => Ok(()),
        channels => Err(ReviewError::NotEightChannels { session, channels }),
    }
}
