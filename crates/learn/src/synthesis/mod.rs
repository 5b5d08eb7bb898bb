//! Synthetic EMG of one participant: their own pieces and the generator's continuations, spliced and varied.

pub(crate) mod arm;
pub(crate) mod generator;
mod moving;
mod pieces;
pub mod signal_generator;
mod splice;
pub(crate) mod targets;

use regrasp_signal::Cue;

pub(crate) use self::splice::next_intent;

use self::generator::Generator;
use self::pieces::Pieces;
use self::splice::{Variation, splice};
use self::targets::TargetedTake;
use crate::examples::{Examples, Take};
use crate::monitor::Progress;
use crate::segments::Segments;
use crate::{LearnError, Random, Synthesis};

/// Synthetic signal counts this many times as much as the real, whatever its length.
const SYNTHETIC_PER_REAL: f32 = 3.0;
/// Training takes are about as long as a recording, so that the features' running estimates start afresh as often.
const TRAINING_TAKE_FRAMES: usize = 2500;
const TRAINING_TAKES: usize = 12;
/// A spliced effort builds up under its own label, which accounts for the rest of the participant's reaction time.
const CUED_AHEAD_SHARE: f32 = 0.3;

/// Makes one kind of synthetic EMG from one participant's examples.
pub(crate) struct Synthesiser<'a> {
    synthesis: Synthesis,
    segments: &'a Segments,
    real: Pieces,
    generated: Option<Pieces>,
}

impl<'a> Synthesiser<'a> {
    /// Cuts the examples into pieces and, if `synthesis` uses the generator, makes that many `completions`.
    pub(crate) fn new(
        segments: &'a Segments,
        synthesis: Synthesis,
        (generator, completions): (&Generator, usize),
        random: &mut Random,
        progress: Progress,
    ) -> Result<Self, LearnError> {
        let real = Pieces::of(&segments.answered);
        let generated = match synthesis {
            Synthesis::Default | Synthesis::Prompted => {
                Some(real.continued(completions, generator, random, progress)?)
            }
            Synthesis::None | Synthesis::Augment => None,
        };
        Ok(Self { synthesis, segments, real, generated })
    }

    /// What to fit discriminants and trees on: the real takes as answered, then any synthetic take.
    pub(crate) fn examples(&self, spliced_frames: usize, random: &mut Random) -> Examples {
        let mut examples = self.segments.answered.clone();
        examples.takes.extend(self.take(&Variation::MILD, spliced_frames, 1.0, random));
        examples
    }

    /// What to train the network on: the real takes, then any synthetic ones.
    pub(crate) fn training_takes(&self, random: &mut Random) -> Vec<TargetedTake> {
        let [cued, answered] =
            [&self.segments.cued, &self.segments.answered].map(|examples| self.segments.with_movements(examples));
        let real =
            |(cued, answered): (&Take, &Take)| TargetedTake { take: cued.clone(), efforts: answered.labels.clone() };
        let mut takes: Vec<_> = cued.takes.iter().zip(&answered.takes).map(real).collect();
        let variation = if self.segments.shows_movement() { &Variation::HARD } else { &Variation::HARD_AND_WIDE };
        let lead_frames = CUED_AHEAD_SHARE * self.reaction_frames();
        // A chain holds every completion already.
        let count = if self.synthesis == Synthesis::Prompted { 1 } else { TRAINING_TAKES };
        for _ in 0..count {
            let take = self.take(variation, TRAINING_TAKE_FRAMES, 1.0 / count as f32, random);
            takes.extend(take.map(|take| TargetedTake::immediate(take).cued_ahead(lead_frames, random)));
        }
        takes
    }

    /// A take with this `share` of the synthetic signal's weight.
    fn take(&self, variation: &Variation, frames: usize, share: f32, random: &mut Random) -> Option<Take> {
        let take = match self.synthesis {
            Synthesis::None => return None,
            Synthesis::Prompted => self.generated.as_ref()?.chained(random),
            Synthesis::Default | Synthesis::Augment => {
                let mut take = splice((&self.real, self.generated.as_ref()), variation, frames, random);
                if let Some(contact_spread) = variation.contact_spread {
                    moving::add_everyday_life(&mut take, &self.real, &self.segments.movements, contact_spread, random);
                }
                take
            }
        };
        Some(Take { weight: share * SYNTHETIC_PER_REAL * self.real.weight() / take.frames.len() as f32, ..take })
    }

    /// The mean number of frames between a change of cue and its answer.
    fn reaction_frames(&self) -> f32 {
        let labelled = |examples: &Examples| examples.takes.iter().flat_map(Take::labelled).count();
        let changes = |take: &Take| Cue::from_labels(take.labels.iter().copied()).len().saturating_sub(1);
        let changes: usize = self.segments.cued.takes.iter().map(changes).sum();
        (labelled(&self.segments.cued) - labelled(&self.segments.answered)) as f32 / changes.max(1) as f32
    }
}
