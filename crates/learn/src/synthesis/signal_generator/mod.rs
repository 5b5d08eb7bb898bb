//! A generator for one class of a signal with any number of channels, after Bird and others (2021).
//!
//! It is the product generator's network and likelihood, with one sample for each token. It writes in generations,
//! each prompted by the latter half of the one before, so it can go on for ever.

mod envelope;
mod habits;
mod prompt;
#[cfg(test)]
mod tests;
mod training;

use ndarray::{Array2, Array3, ArrayView2, Axis};
use rand::SeedableRng;
use rand::seq::SliceRandom;

pub use envelope::peak_envelope;
pub use training::Design;

use self::habits::Habits;
use self::prompt::{INPUTS, OUTPUTS, Prompt, Token};
use crate::monitor::Progress;
use crate::nn::{Cache, Network};
use crate::synthesis::arm::normal;
use crate::{LearnError, Monitor, Random, Step};

/// Real prompts that are kept to start signals from.
const OPENINGS: usize = 256;
/// In the signals and their caches together: half a gigabyte.
const MOST_VALUES: usize = 1 << 27;

/// A decoder-only Transformer that has learned one class.
#[derive(Debug, Clone)]
pub struct SignalGenerator {
    network: Network,
    habits: Habits,
    /// Its context is how many of a prompt's newest samples are attended to. The rest count through its summary.
    design: Design,
    /// Spread evenly over the clips. Each is half a generation long.
    openings: Vec<Array2<f32>>,
}

impl SignalGenerator {
    /// The fewest samples that a clip must have to be learned from.
    pub const SHORTEST_CLIP: usize = 64;
    /// The size of the largest value that it takes: far beyond any signal, with a square that is still finite.
    pub const LARGEST_VALUE: f32 = 1e15;

    /// Learns from unbroken clips, each by sample and channel.
    pub fn learn(
        clips: &[ArrayView2<f32>],
        design: &Design,
        seed: u64,
        monitor: &dyn Monitor,
    ) -> Result<Self, LearnError> {
        design.check().map_err(LearnError::Unfit)?;
        let lessons = training::Lessons::new(clips, design)?;
        let random = &mut Random::seed_from_u64(seed);
        let habits = Habits::of(&lessons.clips, lessons.half);
        let progress = Progress::new(monitor).part(Step::Training, 0.0, 1.0);
        let network = lessons.teach(&habits, design, random, progress)?;
        Ok(Self {
            network,
            habits,
            design: Design { context: lessons.context, ..*design },
            openings: lessons.openings(OPENINGS),
        })
    }

    /// Makes `signals` separate signals of so many `samples`, each by sample and channel.
    ///
    /// Each goes on from a real prompt, which is not part of it.
    pub fn generate(
        &self,
        signals: usize,
        samples: usize,
        seed: u64,
        monitor: &dyn Monitor,
    ) -> Result<Vec<Array2<f32>>, LearnError> {
        let random = &mut Random::seed_from_u64(seed);
        let progress = Progress::new(monitor).part(Step::Synthesising, 0.0, 1.0);
        let (half, channels) = self.openings[0].dim();
        let Design { width, blocks, context, drift, variety, .. } = self.design;
        let each =
            samples.saturating_add(2 * half).saturating_mul(channels).saturating_add(2 * blocks * context * width);
        if each.saturating_mul(signals.max(1)) > MOST_VALUES {
            return Err(LearnError::Unfit("so much signal would not fit in memory; ask for less at once".into()));
        }
        let whole = samples.next_multiple_of(half);
        let mut made = Array3::zeros((signals, half + whole, channels));
        let mut openings: Vec<_> = self.openings.iter().collect();
        openings.shuffle(random);
        for (mut signal, opening) in made.outer_iter_mut().zip(openings.iter().cycle()) {
            signal.slice_axis_mut(Axis(0), (..half).into()).assign(opening);
        }
        let aim = |opening: &&Array2<f32>| self.habits.prompt(opening.view()).varied(variety as f32, random);
        let aims: Vec<_> = openings.iter().cycle().take(signals).map(aim).collect();
        for start in (half..half + whole).step_by(half) {
            let prompt =
                |signal: ArrayView2<f32>| self.habits.prompt(signal.slice_axis(Axis(0), (start - half..start).into()));
            let prompts: Vec<_> = made.outer_iter().map(prompt).collect();
            let mut cache = Cache::new(&self.network, signals);
            for next in start + 1 - context..start + half {
                progress.report(next.max(start) - half, whole)?;
                self.step(&mut made, &prompts, &mut cache, next, (next >= start).then_some(&mut *random));
            }
            let mut newest = made.slice_axis_mut(Axis(1), (start - 1..start + half).into());
            for (samples, aim) in newest.outer_iter_mut().zip(&aims) {
                self.habits.steady(samples, aim, drift as f32);
            }
        }
        let made = made.slice_axis(Axis(1), (half..half + samples).into());
        Ok(made.outer_iter().map(|signal| self.habits.as_recorded(signal)).collect())
    }

    /// Shows the network the samples before `next`. With `random`, it also draws that sample.
    fn step(
        &self,
        made: &mut Array3<f32>,
        prompts: &[Prompt],
        cache: &mut Cache,
        next: usize,
        random: Option<&mut Random>,
    ) {
        let channels = made.len_of(Axis(2));
        let token =
            |(signal, prompt): (ArrayView2<f32>, &Prompt)| prompt.tokens(signal.slice_axis(Axis(0), (..next).into()));
        let tokens: Vec<Vec<Token>> = made.outer_iter().zip(prompts).map(token).collect();
        let input = |(signal, at): (usize, usize)| tokens[signal][at % channels].inputs[at / channels];
        let outputs = cache.step(&self.network, Array2::from_shape_fn((tokens.len(), INPUTS * channels), input).view());
        let Some(random) = random else { return };
        for (signal, tokens) in tokens.iter().enumerate() {
            let shared = normal(random);
            for (channel, token) in tokens.iter().enumerate() {
                let outputs: [f32; OUTPUTS] =
                    std::array::from_fn(|group| outputs[[signal, group * channels + channel]]);
                made[[signal, next, channel]] = token.draw(outputs, normal(random), shared);
            }
        }
    }
}
