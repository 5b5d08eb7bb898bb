//! Signal to train the Transformer on, with a target for each of its two heads.

use regrasp_signal::{Cue, Intent};

use super::arm::normal;
use crate::Random;
use crate::examples::Take;

/// Relaxing for less than this many frames is a pause between two efforts, and no cue.
pub(crate) const LONGEST_PAUSE: usize = 40;

/// A take labelled by its cues, and what a movement may rest on.
pub(crate) struct TargetedTake {
    pub(crate) take: Take,
    /// For each frame, the effort that was cued or was still being made.
    pub(crate) efforts: Vec<Option<Intent>>,
}

impl TargetedTake {
    /// A take whose cues were answered at once.
    pub(crate) fn immediate(take: Take) -> Self {
        Self { efforts: take.labels.clone(), take }
    }

    /// Turns labels of what was done into the cues that asked for it, about `reaction_frames` earlier.
    pub(crate) fn cued_ahead(mut self, reaction_frames: f32, random: &mut Random) -> Self {
        let done = Cue::from_labels(self.take.labels.iter().copied());
        let is_pause = |cue: Cue| cue.end - cue.start < LONGEST_PAUSE as u64;
        for pair in done.windows(2).filter(|pair| !is_pause(pair[1])) {
            let (before, start) = ((pair[0].end - pair[0].start) as usize, pair[1].start as usize);
            let reaction = (reaction_frames * (0.35 * normal(random)).exp()) as usize;
            let lead = if is_pause(pair[0]) { before } else { reaction.min(before / 2) };
            self.take.labels[start - lead..start].fill(Some(pair[1].intent));
            // A movement is welcome from the moment that it is cued.
            if pair[1].intent != Intent::Relax {
                self.efforts[start - lead..start].fill(Some(pair[1].intent));
            }
        }
        self
    }
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;
    use regrasp_signal::Intent::{Open, Relax};

    use super::*;

    #[test]
    fn cues_lead_the_effort_and_a_movement_is_welcome_from_the_cue_to_the_efforts_end() {
        let labels: Vec<_> = [Relax, Open, Relax].into_iter().flat_map(|intent| [Some(intent); 200]).collect();
        let take = Take::new(vec![[0.0; 8]; labels.len()], labels);
        let targeted = TargetedTake::immediate(take).cued_ahead(25.0, &mut Random::seed_from_u64(1));
        let [cue, effort] = [targeted.take.labels, targeted.efforts].map(|labels| Cue::from_labels(labels)[1]);
        assert!(cue.start < 200 && cue.end < 400, "{cue:?}");
        assert_eq!((effort.start, effort.end), (cue.start, 400));
    }
}
