//! Runs a model over a recording that it did not learn from.

use std::sync::Arc;

use regrasp_learn::{Decoder, Model, Sensitivity, evaluate};
use regrasp_session::{Check, ConditionResult};
use regrasp_signal::{Cue, FRAME_RATE_HZ, Intent, LabelledFrames};

use super::recordings::Kept;

/// People are still reacting for this long after a cue.
const REACTION_FRAMES: u64 = FRAME_RATE_HZ as u64;

#[derive(Debug, Clone)]
pub(super) struct Judged {
    pub(super) number: u32,
    pub(super) result: ConditionResult,
    /// For each close cue, whether it was mostly recognised as open.
    misread_closings: Vec<bool>,
}

impl Judged {
    pub(super) fn of(model: &Arc<Model>, kept: &Kept) -> Self {
        let frames = &*kept.frames;
        let result = ConditionResult::new(kept.condition, evaluate(model, frames, Sensitivity::default()));
        Self {
            number: kept.number,
            result: ConditionResult { recording: Some(kept.number), ..result },
            misread_closings: misread_closings(model, frames),
        }
    }

    /// Whether this shows that `earlier` no longer holds. Failing in a new condition says nothing of the others.
    pub(super) fn contradicts(&self, earlier: &Check) -> bool {
        let measures = &self.result.measures;
        let had_passed = earlier.in_condition(self.result.condition).is_some_and(|judged| judged.is_good);
        // One slow answer in a round of two cues is too common to mean anything.
        let tolerated =
            if measures.movement_cues >= Check::LEAST_MOVEMENT_CUES { measures.movement_cues / 2 } else { 0 };
        let fails_badly = measures.movement_cues > 0 && measures.clean_cues <= tolerated;
        are_reversed([self]) || had_passed && fails_badly
    }
}

/// Whether half the attempts to close were taken for attempts to open, as they are when the band is back to front.
pub(super) fn are_reversed<'a>(results: impl IntoIterator<Item = &'a Judged>) -> bool {
    let closings: Vec<_> = results.into_iter().flat_map(|judged| &judged.misread_closings).collect();
    !closings.is_empty() && 2 * closings.iter().filter(|&&&is_misread| is_misread).count() >= closings.len()
}

fn misread_closings(model: &Arc<Model>, recording: &LabelledFrames) -> Vec<bool> {
    let mut decoder = Decoder::new(Arc::clone(model), Sensitivity::default());
    let intents: Vec<_> = recording.frames.iter().map(|frame| decoder.push(frame).intent).collect();
    let mut closing = Cue::from_labels(recording.labels.iter().copied());
    closing.retain(|cue| cue.intent == Intent::Close);
    let is_read_as_open = |cue: &Cue| {
        let settled = &intents[(cue.start + REACTION_FRAMES).min(cue.end) as usize..cue.end as usize];
        2 * settled.iter().filter(|&&intent| intent == Intent::Open).count() > settled.len()
    };
    closing.iter().map(is_read_as_open).collect()
}
