//! Synthetic EMG of one participant: their own pieces and the generator's continuations, spliced and varied.

pub(crate) mod arm;
pub(crate) mod generator;
mod pieces;
mod realign;
pub mod signal_generator;
mod splice;
pub(crate) mod targets;

use regrasp_signal::Cue;

pub(crate) use self::realign::realign;
pub(crate) use self::splice::next_intent;

use self::generator::Generator;
use self::pieces::Pieces;
use self::splice::{Variation, splice};
use self::targets::TargetedTake;
use crate::examples::{Examples, Take};
use crate::monitor::Progress;
use crate::{LearnError, Random, Synthesis};

/// A participant may answer a cue 0.3 s before it is given.
pub(crate) const ANTICIPATION_FRAMES: usize = 15;
/// Synthetic signal counts this many times as much as the real, whatever its length.
const SYNTHETIC_PER_REAL: f32 = 3.0;
/// Training takes are about as long as a recording, so that the features' running estimates start afresh as often.
const TRAINING_TAKE_FRAMES: usize = 4000;
const TRAINING_TAKES: usize = 12;
/// A spliced effort builds up under its own label, which accounts for the rest of the participant's reaction time.
const CUED_AHEAD_SHARE: f32 = 0.3;

/// Makes one kind of synthetic EMG from one participant's examples.
pub(crate) struct Synthesiser<'a> {
    synthesis: Synthesis,
    cued: &'a Examples,
    /// The same without labels between a cue and its answer, where a frame is partly both intents.
    answered: Examples,
    real: Pieces,
    generated: Option<Pieces>,
}

impl<'a> Synthesiser<'a> {
    /// Cuts the examples into pieces and, if `synthesis` uses the generator, makes that many `completions`.
    pub(crate) fn new(
        cued: &'a Examples,
        synthesis: Synthesis,
        (generator, completions): (&Generator, usize),
        random: &mut Random,
        progress: Progress,
    ) -> Result<Self, LearnError> {
        let mut answered = realign(cued, ANTICIPATION_FRAMES);
        for (take, cued) in answered.takes.iter_mut().zip(&cued.takes) {
            take.labels.iter_mut().zip(&cued.labels).for_each(|(label, cue)| *label = label.filter(|_| label == cue));
        }
        let real = Pieces::of(&answered);
        let generated = match synthesis {
            Synthesis::Default | Synthesis::Prompted => {
                Some(real.continued(completions, generator, random, progress)?)
            }
            Synthesis::None | Synthesis::Augment => None,
        };
        Ok(Self { synthesis, cued, answered, real, generated })
    }

    /// What to fit discriminants and trees on: the real takes as answered, then any synthetic take.
    pub(crate) fn examples(&self, spliced_frames: usize, random: &mut Random) -> Examples {
        let mut examples = self.answered.clone();
        examples.takes.extend(self.take(&Variation::MILD, spliced_frames, 1.0, random));
        examples
    }

    /// What to train the network on: the real takes, then any synthetic ones.
    pub(crate) fn training_takes(&self, random: &mut Random) -> Vec<TargetedTake> {
        let real =
            |(cued, answered): (&Take, &Take)| TargetedTake { take: cued.clone(), efforts: answered.labels.clone() };
        let mut training_takes: Vec<_> = self.cued.takes.iter().zip(&self.answered.takes).map(real).collect();
        let lead_frames = CUED_AHEAD_SHARE * self.reaction_frames();
        // A chain holds every completion already.
        let count = if self.synthesis == Synthesis::Prompted { 1 } else { TRAINING_TAKES };
        for _ in 0..count {
            let take = self.take(&Variation::HARD, TRAINING_TAKE_FRAMES, 1.0 / count as f32, random);
            training_takes.extend(take.map(|take| TargetedTake::immediate(take).cued_ahead(lead_frames, random)));
        }
        training_takes
    }

    /// A take with this `share` of the synthetic signal's weight.
    fn take(&self, variation: &Variation, frames: usize, share: f32, random: &mut Random) -> Option<Take> {
        let take = match self.synthesis {
            Synthesis::None => return None,
            Synthesis::Prompted => self.generated.as_ref()?.chained(random),
            Synthesis::Default | Synthesis::Augment => {
                splice((&self.real, self.generated.as_ref()), variation, frames, random)
            }
        };
        Some(Take { weight: share * SYNTHETIC_PER_REAL * self.real.weight() / take.frames.len() as f32, ..take })
    }

    /// The mean number of frames between a change of cue and its answer.
    fn reaction_frames(&self) -> f32 {
        let labelled = |examples: &Examples| examples.takes.iter().flat_map(Take::labelled).count();
        let changes = |take: &Take| Cue::from_labels(take.labels.iter().copied()).len().saturating_sub(1);
        let changes: usize = self.cued.takes.iter().map(changes).sum();
        (labelled(self.cued) - labelled(&self.answered)) as f32 / changes.max(1) as f32
    }
}
