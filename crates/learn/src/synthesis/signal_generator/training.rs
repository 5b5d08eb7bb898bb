//! The size of a generator, and its training on pieces of real clips.

use ndarray::{Array2, Array3, ArrayView2, Axis};
use rand::Rng;
use serde::{Deserialize, Serialize};

use super::SignalGenerator;
use super::habits::Habits;
use super::prompt::{self, HISTORY, INPUTS, OUTPUTS, TERMS};
use crate::monitor::Progress;
use crate::nn::{Network, Shape, Trainer, tensor};
use crate::{LearnError, Random};

/// A batch with more values than this in its layers would take gigabytes.
const MOST_ACTIVATIONS: usize = 1 << 24;
/// Training ends after so many passes over the signal, once it has had [`FEWEST_STEPS`].
const MOST_PASSES: usize = 20;
const FEWEST_STEPS: usize = 60;

/// The size of a generator and of its training.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Design {
    /// Values in a token's state. A multiple of `heads`.
    pub width: usize,
    /// Attention heads.
    pub heads: usize,
    /// Transformer blocks.
    pub blocks: usize,
    /// Tokens that each one attends to.
    pub context: usize,
    /// Samples in a generation, of which the first half is its prompt. Short clips get shorter generations.
    pub generation: usize,
    /// How much a generation keeps of its change in loudness and level since the real prompt, from 0 to 1.
    pub drift: f64,
    /// The log spread of the gains by which a signal is made louder or quieter than its real prompt, from 0 to 1.
    pub variety: f64,
    /// Updates of the weights. A short signal gets fewer, or it would be learned by heart.
    pub steps: usize,
    /// Pieces of `context` samples in each update.
    pub batch: usize,
    /// The peak of the learning rate.
    pub learning_rate: f64,
}

impl Design {
    /// Says which value cannot be used, and what it may be.
    pub fn check(&self) -> Result<(), String> {
        let Self { width, heads, blocks, context, generation, drift, variety, steps, batch, learning_rate } = *self;
        let ranges = [
            ("width", width, 4, 768),
            ("heads", heads, 1, 16),
            ("blocks", blocks, 1, 12),
            ("context", context, 1, 512),
            ("generation", generation, SignalGenerator::SHORTEST_CLIP, 16_384),
            ("steps", steps, 1, 1_000_000),
            ("batch", batch, 1, 1024),
        ];
        if let Some((name, value, least, most)) = ranges.iter().find(|range| !(range.2..=range.3).contains(&range.1)) {
            Err(format!("the generator's {name} is {value}, and must be from {least} to {most}"))
        } else if !width.is_multiple_of(heads) {
            Err(format!("the generator's width is {width}, and must be a multiple of its {heads} heads"))
        } else if ![drift, variety].iter().all(|share| (0.0..=1.0).contains(share)) {
            Err(format!("the generator's drift and variety are {drift} and {variety}, and must be from 0 to 1"))
        } else if !(1e-6..=0.1).contains(&learning_rate) {
            Err(format!("the generator's learning_rate is {learning_rate}, and must be from 0.000001 to 0.1"))
        } else if batch * context * blocks * (width + heads * context) > MOST_ACTIVATIONS {
            Err("the generator would not fit in memory; lower its batch, context, blocks or width".into())
        } else {
            Ok(())
        }
    }
}

/// The clips that are long enough to learn from, and the lengths that suit them.
pub(super) struct Lessons<'a> {
    pub(super) clips: Vec<ArrayView2<'a, f32>>,
    /// Samples in a prompt, and in what follows it.
    pub(super) half: usize,
    pub(super) context: usize,
    /// For each clip, how many prompts it and those before it hold.
    prompts: Vec<usize>,
}

impl<'a> Lessons<'a> {
    pub(super) fn new(clips: &'a [ArrayView2<f32>], design: &Design) -> Result<Self, LearnError> {
        let unfit = |text: &str| Err(LearnError::Unfit(text.into()));
        let shortest = SignalGenerator::SHORTEST_CLIP;
        let mut clips: Vec<_> = clips.iter().map(ArrayView2::view).filter(|clip| clip.nrows() >= shortest).collect();
        if clips.is_empty() {
            return unfit(&format!("no stretch of the signal has {shortest} samples in a row; record for longer"));
        }
        if clips.iter().any(|clip| clip.ncols() == 0 || clip.ncols() != clips[0].ncols()) {
            return unfit("the clips have no channels, or differ in their number; use recordings of one device");
        }
        if design.batch * design.context * OUTPUTS * clips[0].ncols() > MOST_ACTIVATIONS {
            return unfit("the generator would not fit in memory with so many channels; lower its batch or context");
        }
        if !clips.iter().flatten().all(|value| value.abs() <= SignalGenerator::LARGEST_VALUE) {
            return unfit("the signal has a value that is not a finite level; repair the file or record again");
        }
        if clips.iter().all(|clip| clip.rows().into_iter().all(|row| row == clip.row(0))) {
            return unfit("the signal is flat on every channel; check the electrodes, and record again");
        }
        let mut lengths: Vec<_> = clips.iter().map(ArrayView2::nrows).collect();
        lengths.sort_unstable();
        let half = design.generation.min(lengths[lengths.len() / 2]) / 2;
        let context = design.context.min(half + 1 - HISTORY);
        clips.retain(|clip| clip.nrows() >= half + context);
        let running = |sum: &mut usize, clip: &ArrayView2<f32>| {
            *sum += clip.nrows() + 1 - half - context;
            Some(*sum)
        };
        Ok(Self { prompts: clips.iter().scan(0, running).collect(), clips, half, context })
    }

    fn prompt_count(&self) -> usize {
        self.prompts[self.prompts.len() - 1]
    }

    /// A clip from the start of the prompt with this number.
    fn starting_at(&self, prompt: usize) -> ArrayView2<'_, f32> {
        let clip = self.prompts.partition_point(|&so_far| so_far <= prompt);
        let earlier = clip.checked_sub(1).map_or(0, |before| self.prompts[before]);
        self.clips[clip].slice_axis(Axis(0), (prompt - earlier..).into())
    }

    pub(super) fn openings(&self, count: usize) -> Vec<Array2<f32>> {
        let opening = |at| {
            self.starting_at(at * self.prompt_count() / count).slice_axis(Axis(0), (..self.half).into()).to_owned()
        };
        (0..count).map(opening).collect()
    }

    pub(super) fn teach(
        &self,
        habits: &Habits,
        design: &Design,
        random: &mut Random,
        progress: Progress,
    ) -> Result<Network, LearnError> {
        let (&Design { width, heads, blocks, steps, .. }, channels) = (design, self.clips[0].ncols());
        let (inputs, outputs) = (INPUTS * channels, OUTPUTS * channels);
        let shape = Shape { inputs, width, heads, blocks, window: self.context, outputs };
        let steps = steps.min(FEWEST_STEPS.max(MOST_PASSES * self.prompt_count() / (design.batch * self.context)));
        let mut trainer = Trainer::new(&Network::new(shape, random));
        for step in 0..steps {
            progress.report(step, steps)?;
            let [tokens, terms, targets] = self.batch(habits, design.batch, random);
            let loss = prompt::loss(trainer.forward(&tokens), tensor(&terms), tensor(&targets));
            if !trainer.descend(loss, Trainer::schedule(design.learning_rate, step, steps)).is_finite() {
                return Err(LearnError::Unfit("the generator's training diverged; lower its learning_rate".into()));
            }
        }
        Ok(trainer.finish())
    }

    /// The inputs, terms and targets of pieces that each lie somewhere in the half generation after a prompt.
    fn batch(&self, habits: &Habits, pieces: usize, random: &mut Random) -> [Array3<f32>; 3] {
        let channels = self.clips[0].ncols();
        let [mut inputs, mut terms, mut targets] =
            [INPUTS, TERMS, 1].map(|groups| Array3::zeros((pieces, self.context, groups * channels)));
        for piece in 0..pieces {
            let clip = self.starting_at(random.random_range(0..self.prompt_count()));
            let prompt = habits.prompt(clip.slice_axis(Axis(0), (..self.half).into()));
            let start = random.random_range(self.half..=clip.nrows().min(2 * self.half) - self.context);
            for (step, next) in (start..start + self.context).enumerate() {
                for (channel, token) in prompt.tokens(clip.slice_axis(Axis(0), (..next).into())).into_iter().enumerate()
                {
                    let at = |group: usize| [piece, step, group * channels + channel];
                    token.inputs.iter().enumerate().for_each(|(group, &input)| inputs[at(group)] = input);
                    token.terms.iter().enumerate().for_each(|(group, &term)| terms[at(group)] = term);
                    targets[at(0)] = token.target(clip[[next, channel]]);
                }
            }
        }
        [inputs, terms, targets]
    }
}
