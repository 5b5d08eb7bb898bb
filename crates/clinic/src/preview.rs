//! A little real EMG of each intent beside the synthetic EMG that the generator makes from it.

use regrasp_learn::{COMPLETION_FRAMES, PROMPT_FRAMES, Prompt, Weights};
use regrasp_signal::{Cue, Frame, Intent, LabelledFrames};
use serde::Serialize;
use ts_rs::TS;

/// Envelope frames of relax, open and close, in that order.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct Preview {
    /// The end of a cue of each.
    pub real: Vec<Vec<Frame>>,
    /// The generator's continuation of each.
    pub synthetic: Vec<Vec<Frame>>,
}

impl Preview {
    /// None unless each intent has a cue long enough to prompt with.
    pub(crate) fn of(support: &LabelledFrames, seed: u64) -> Option<Self> {
        let cues = Cue::from_labels(support.labels.iter().copied());
        let prompt = |intent| {
            let cue = cues.iter().filter(|cue| cue.intent == intent).max_by_key(|cue| cue.end - cue.start)?;
            let frames = *support.frames.get(cue.start as usize..cue.end as usize)?.last_chunk::<PROMPT_FRAMES>()?;
            Some(Prompt { intent, frames })
        };
        let prompts: Vec<_> = Intent::ALL.into_iter().map(prompt).collect::<Option<_>>()?;
        Some(Self {
            real: prompts
                .iter()
                .map(|prompt| prompt.frames.iter().rev().take(COMPLETION_FRAMES).rev().copied().collect())
                .collect(),
            synthetic: Weights::shipped().generator().complete(&prompts, seed),
        })
    }
}
