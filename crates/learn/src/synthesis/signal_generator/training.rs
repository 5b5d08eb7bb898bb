//! Trains a generator on pieces of real clips.

use ndarray::{Array2, Array3, ArrayView2, Axis};
use rand::Rng;

use super::class_statistics::ClassStatistics;
use super::design::{Design, LARGEST_VALUE, MAX_ACTIVATIONS, SHORTEST_CLIP};
use super::prompt::{self, HISTORY, INPUTS, OUTPUTS, TERMS};
use crate::monitor::Progress;
use crate::nn::{Network, Shape, Trainer, tensor};
use crate::{LearnError, Random};

/// Training ends after so many passes over the signal, once it has had [`MIN_STEPS`].
const MAX_PASSES: usize = 20;
const MIN_STEPS: usize = 60;

/// The clips that are long enough to learn from, and the lengths that suit them.
pub(super) struct TrainingClips<'a> {
    pub(super) clips: Vec<ArrayView2<'a, f32>>,
    /// Samples in a prompt, and in what follows it.
    pub(super) prompt_length: usize,
    pub(super) context: usize,
    /// A prompt can start at almost any sample. For each clip, this counts the starts in it and in those before it.
    prompts: Vec<usize>,
}

impl<'a> TrainingClips<'a> {
    pub(super) fn new(clips: &'a [ArrayView2<f32>], design: &Design) -> Result<Self, LearnError> {
        let unfit = |text: &str| Err(LearnError::Unfit(text.into()));

        let mut clips: Vec<_> =
            clips.iter().map(ArrayView2::view).filter(|clip| clip.nrows() >= SHORTEST_CLIP).collect();
        if clips.is_empty() {
            return unfit(&format!("no stretch of the signal has {SHORTEST_CLIP} samples in a row; record for longer"));
        }
        if clips.iter().any(|clip| clip.ncols() == 0 || clip.ncols() != clips[0].ncols()) {
            return unfit("the clips have no channels, or differ in their number; use recordings of one device");
        }
        if design.batch * design.context * OUTPUTS * clips[0].ncols() > MAX_ACTIVATIONS {
            return unfit("the generator would not fit in memory with so many channels; lower its batch or context");
        }
        if !clips.iter().flatten().all(|value| value.abs() <= LARGEST_VALUE) {
            return unfit("the signal has a value that is not a finite level; repair the file or record again");
        }
        if clips.iter().all(|clip| clip.rows().into_iter().all(|row| row == clip.row(0))) {
            return unfit("the signal is flat on every channel; check the electrodes, and record again");
        }
        let mut lengths: Vec<_> = clips.iter().map(ArrayView2::nrows).collect();
        lengths.sort_unstable();
        let median_length = lengths[lengths.len() / 2];
        let prompt_length = design.generation.min(median_length) / 2;
        let context = design.context.min(prompt_length + 1 - HISTORY);
        clips.retain(|clip| clip.nrows() >= prompt_length + context);
        let running = |sum: &mut usize, clip: &ArrayView2<f32>| {
            *sum += clip.nrows() + 1 - prompt_length - context;
            Some(*sum)
        };
        Ok(Self { prompts: clips.iter().scan(0, running).collect(), clips, prompt_length, context })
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

    /// So many prompts, spread evenly over the clips.
    pub(super) fn real_prompts(&self, count: usize) -> Vec<Array2<f32>> {
        let real_prompt = |at| {
            self.starting_at(at * self.prompt_count() / count)
                .slice_axis(Axis(0), (..self.prompt_length).into())
                .to_owned()
        };
        (0..count).map(real_prompt).collect()
    }

    pub(super) fn train(
        &self,
        statistics: &ClassStatistics,
        design: &Design,
        random: &mut Random,
        progress: Progress,
    ) -> Result<Network, LearnError> {
        let &Design { width, heads, blocks, steps, .. } = design;
        let channels = self.clips[0].ncols();
        let inputs = INPUTS * channels;
        let outputs = OUTPUTS * channels;
        let shape = Shape { inputs, width, heads, blocks, window: self.context, outputs };
        let steps_for_all_passes = MAX_PASSES * self.prompt_count() / (design.batch * self.context);
        let steps = steps.min(steps_for_all_passes.max(MIN_STEPS));
        let mut trainer = Trainer::new(&Network::new(shape, random));
        for step in 0..steps {
            progress.report(step, steps)?;
            let [tokens, terms, targets] = self.batch(statistics, design.batch, random);
            let loss = prompt::loss(trainer.forward(&tokens), tensor(&terms), tensor(&targets));
            if !trainer.descend(loss, Trainer::schedule(design.learning_rate, step, steps)).is_finite() {
                return Err(LearnError::Unfit("the generator's training diverged; lower its learning_rate".into()));
            }
        }
        Ok(trainer.finish())
    }

    /// The inputs, terms and targets of pieces that each lie somewhere in the half generation after a prompt.
    fn batch(&self, statistics: &ClassStatistics, pieces: usize, random: &mut Random) -> [Array3<f32>; 3] {
        let channels = self.clips[0].ncols();
        let [mut inputs, mut terms, mut targets] =
            [INPUTS, TERMS, 1].map(|groups| Array3::zeros((pieces, self.context, groups * channels)));
        for piece in 0..pieces {
            let clip = self.starting_at(random.random_range(0..self.prompt_count()));
            let prompt = statistics.summarise(clip.slice_axis(Axis(0), (..self.prompt_length).into()));
            let start =
                random.random_range(self.prompt_length..=clip.nrows().min(2 * self.prompt_length) - self.context);
            for (step, next) in (start..start + self.context).enumerate() {
                let past = clip.slice_axis(Axis(0), (..next).into());
                for (channel, token) in prompt.tokens(past).into_iter().enumerate() {
                    let at = |group: usize| [piece, step, group * channels + channel];
                    for (group, &input) in token.inputs.iter().enumerate() {
                        inputs[at(group)] = input;
                    }
                    for (group, &term) in token.terms.iter().enumerate() {
                        terms[at(group)] = term;
                    }
                    targets[at(0)] = token.target(clip[[next, channel]]);
                }
            }
        }
        [inputs, terms, targets]
    }
}
