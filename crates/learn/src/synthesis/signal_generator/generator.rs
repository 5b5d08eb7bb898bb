//! A trained generator, and how it writes signals.

use ndarray::{Array2, Array3, ArrayView2, Axis};
use rand::SeedableRng;
use rand::seq::SliceRandom;

use super::class_statistics::ClassStatistics;
use super::design::{self, Design};
use super::prompt::{INPUTS, OUTPUTS, PromptSummary, Token};
use super::training::TrainingClips;
use crate::monitor::Progress;
use crate::nn::{Cache, Network};
use crate::synthesis::arm::normal;
use crate::{LearnError, Monitor, Random, Step};

/// How many real prompts are kept to start signals from.
const REAL_PROMPTS: usize = 256;
/// In the signals and their caches together: half a gigabyte.
const MAX_VALUES: usize = 1 << 27;

/// A decoder-only Transformer that has learned one class.
#[derive(Debug, Clone)]
pub struct SignalGenerator {
    network: Network,
    statistics: ClassStatistics,
    /// Its context is how many of a prompt's newest samples are attended to. The rest count through its summary.
    design: Design,
    /// Spread evenly over the clips. Each is half a generation long.
    real_prompts: Vec<Array2<f32>>,
}

impl SignalGenerator {
    /// The fewest samples that a clip must have to be learned from.
    pub const SHORTEST_CLIP: usize = design::SHORTEST_CLIP;
    /// The size of the largest value that it takes: far beyond any signal, with a square that is still finite.
    pub const LARGEST_VALUE: f32 = design::LARGEST_VALUE;

    /// Learns from unbroken clips, each by sample and channel.
    pub fn learn(
        clips: &[ArrayView2<f32>],
        design: &Design,
        seed: u64,
        monitor: &dyn Monitor,
    ) -> Result<Self, LearnError> {
        design.validate()?;
        let training = TrainingClips::new(clips, design)?;
        let statistics = ClassStatistics::of(&training.clips, training.prompt_length);
        let progress = Progress::new(monitor).part(Step::Training, 0.0, 1.0);
        let network = training.train(&statistics, design, &mut Random::seed_from_u64(seed), progress)?;
        Ok(Self {
            network,
            statistics,
            design: Design { context: training.context, ..*design },
            real_prompts: training.real_prompts(REAL_PROMPTS),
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
        self.check_memory(signals, samples)?;
        let random = &mut Random::seed_from_u64(seed);
        let progress = Progress::new(monitor).part(Step::Synthesising, 0.0, 1.0);
        let (prompt_length, channels) = self.real_prompts[0].dim();
        let Design { context, drift, variety, .. } = self.design;

        // By signal, sample and channel: a real prompt, and then whole generations.
        let new_samples = samples.next_multiple_of(prompt_length);
        let mut generated = Array3::zeros((signals, prompt_length + new_samples, channels));
        let mut real_prompts: Vec<_> = self.real_prompts.iter().collect();
        real_prompts.shuffle(random);
        // The loudness and level that each signal is held near.
        let mut targets = Vec::new();
        for (mut signal, real_prompt) in generated.outer_iter_mut().zip(real_prompts.iter().cycle()) {
            signal.slice_axis_mut(Axis(0), (..prompt_length).into()).assign(real_prompt);
            targets.push(self.statistics.summarise(real_prompt.view()).varied(variety as f32, random));
        }

        for start in (prompt_length..prompt_length + new_samples).step_by(prompt_length) {
            let prompts = generated.slice_axis(Axis(1), (start - prompt_length..start).into());
            let prompts: Vec<_> = prompts.outer_iter().map(|prompt| self.statistics.summarise(prompt)).collect();
            let mut cache = Cache::new(&self.network, signals);
            // The samples before `start` exist already, and only fill the attention's cache.
            for next in start + 1 - context..start + prompt_length {
                progress.report(next.max(start) - prompt_length, new_samples)?;
                self.advance(&mut generated, &prompts, &mut cache, next, (next >= start).then_some(&mut *random));
            }
            let mut newest = generated.slice_axis_mut(Axis(1), (start - 1..start + prompt_length).into());
            for (samples, target) in newest.outer_iter_mut().zip(&targets) {
                self.statistics.correct_drift(samples, target, drift as f32);
            }
        }
        let wanted = generated.slice_axis(Axis(1), (prompt_length..prompt_length + samples).into());
        Ok(wanted.outer_iter().map(|signal| self.statistics.as_recorded(signal)).collect())
    }

    fn check_memory(&self, signals: usize, samples: usize) -> Result<(), LearnError> {
        let (prompt_length, channels) = self.real_prompts[0].dim();
        let Design { width, blocks, context, .. } = self.design;
        let signal_values = samples.saturating_add(2 * prompt_length).saturating_mul(channels);
        let keys_and_values = 2 * blocks * context * width;
        if signal_values.saturating_add(keys_and_values).saturating_mul(signals.max(1)) > MAX_VALUES {
            return Err(LearnError::Unfit("so much signal would not fit in memory; ask for less at once".into()));
        }
        Ok(())
    }

    /// Shows the network the token before the sample `next` of each signal. With `random`, it also draws that sample.
    fn advance(
        &self,
        generated: &mut Array3<f32>,
        prompts: &[PromptSummary],
        cache: &mut Cache,
        next: usize,
        random: Option<&mut Random>,
    ) {
        let channels = generated.len_of(Axis(2));
        let past = generated.slice_axis(Axis(1), (..next).into());
        // By signal and channel.
        let tokens: Vec<Vec<Token>> =
            past.outer_iter().zip(prompts).map(|(past, prompt)| prompt.tokens(past)).collect();
        // The network's inputs and outputs lie in groups, with a column for each channel in every group.
        let inputs = Array2::from_shape_fn((tokens.len(), INPUTS * channels), |(signal, column)| {
            tokens[signal][column % channels].inputs[column / channels]
        });
        let outputs = cache.step(&self.network, inputs.view());
        let Some(random) = random else { return };
        for (signal, tokens) in tokens.iter().enumerate() {
            let shared = normal(random);
            for (channel, token) in tokens.iter().enumerate() {
                let outputs: [f32; OUTPUTS] =
                    std::array::from_fn(|group| outputs[[signal, group * channels + channel]]);
                generated[[signal, next, channel]] = token.draw(outputs, normal(random), shared);
            }
        }
    }
}
