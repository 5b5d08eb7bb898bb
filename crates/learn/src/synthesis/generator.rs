//! The prompted generator: continues 1.5 s of one intent's envelope, a frame at a time.

use std::array::from_fn;

use burn::tensor::Tensor;
use ndarray::{Array2, Array3, ArrayView1};
use regrasp_signal::{CHANNELS, Frame, Intent};
use serde::{Deserialize, Serialize};

use super::arm::normal;
use crate::Random;
use crate::nn::{Cache, Network, Shape, Trainer, likelihood, tensor};
use crate::pods::{Levels, frame, levels};

/// Frames in a prompt: 1.5 s.
pub const PROMPT_FRAMES: usize = 75;
/// Frames that a completion adds, to make 2.56 s with its prompt.
pub const COMPLETION_FRAMES: usize = 53;

/// A token holds this many of the newest frames: one more than the envelope averages over.
const LAGS: usize = 6;
/// The newest tokens of a prompt that are attended to. The rest count through the prompt's mean.
const CONTEXT: usize = 20;
const INPUTS: usize = (LAGS + 1) * CHANNELS + Intent::ALL.len();
/// For each pod: the mean of its next step, the step's log spread, and its part in a step that all pods share.
const OUTPUTS: usize = 3 * CHANNELS;
pub(crate) const SHAPE: Shape =
    Shape { inputs: INPUTS, width: 32, heads: 2, blocks: 2, window: CONTEXT, outputs: OUTPUTS };
/// A typical step between frames, which the outputs are in units of.
const STEP: f32 = 0.1;
/// A typical level, taken off the inputs.
const TYPICAL_LEVEL: f32 = 5.0;
/// A completion stays this near to its prompt's mean level, however unlike the corpus the prompt is.
const REACH: f32 = 2.0;

/// Real frames of one intent, to be continued.
#[derive(Debug, Clone, PartialEq)]
pub struct Prompt {
    /// What the person was doing.
    pub intent: Intent,
    /// The envelope, oldest first.
    pub frames: [Frame; PROMPT_FRAMES],
}

/// A prompt and what has followed it so far.
struct Sequence {
    intent: Intent,
    mean: Levels,
    levels: Vec<Levels>,
}

impl Sequence {
    fn new(prompt: &Prompt) -> Self {
        let levels: Vec<Levels> = prompt.frames.iter().map(levels).collect();
        let mean = from_fn(|pod| levels.iter().map(|levels| levels[pod]).sum::<f32>() / PROMPT_FRAMES as f32);
        Self { intent: prompt.intent, mean, levels }
    }

    /// One input of the token that ends at frame `now`.
    fn input(&self, now: usize, index: usize) -> f32 {
        match (index / CHANNELS, index % CHANNELS) {
            (0, pod) => 2.0 * (self.levels[now][pod] - self.mean[pod]),
            (lag @ 1..LAGS, pod) => (self.levels[now + 1 - lag][pod] - self.levels[now - lag][pod]) / (2.0 * STEP),
            (LAGS, pod) => self.mean[pod] - TYPICAL_LEVEL,
            (_, intent) => f32::from(intent == self.intent.index()),
        }
    }

    fn extend(&mut self, outputs: ArrayView1<f32>, random: &mut Random) {
        let (newest, shared) = (self.levels[self.levels.len() - 1], normal(random));
        self.levels.push(from_fn(|pod| {
            let step = likelihood::draw(from_fn(|group| outputs[group * CHANNELS + pod]), normal(random), shared);
            (newest[pod] + STEP * step).min(self.mean[pod] + REACH).max(self.mean[pod] - REACH)
        }));
    }
}

/// A decoder-only Transformer, conditioned on intent, that predicts the distribution of the next frame.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Generator(pub(crate) Network);

impl Generator {
    /// Samples [`COMPLETION_FRAMES`] new frames after each prompt, all in one batch.
    pub fn complete(&self, prompts: &[Prompt], seed: u64) -> Vec<Vec<Frame>> {
        let mut random: Random = rand::SeedableRng::seed_from_u64(seed);
        let mut sequences: Vec<_> = prompts.iter().map(Sequence::new).collect();
        let mut cache = Cache::new(&self.0, prompts.len());
        for now in PROMPT_FRAMES - CONTEXT..PROMPT_FRAMES + COMPLETION_FRAMES - 1 {
            let tokens =
                Array2::from_shape_fn((prompts.len(), INPUTS), |(row, index)| sequences[row].input(now, index));
            let outputs = cache.step(&self.0, tokens.view());
            if now + 1 >= PROMPT_FRAMES {
                sequences.iter_mut().zip(outputs.rows()).for_each(|(sequence, row)| sequence.extend(row, &mut random));
            }
        }
        sequences.iter().map(|sequence| sequence.levels[PROMPT_FRAMES..].iter().map(frame).collect()).collect()
    }

    pub(crate) fn is_sound(&self) -> bool {
        self.0.fits(INPUTS, OUTPUTS)
    }
}

/// The negative log likelihood, per pod and frame and up to a constant, of what really followed each prompt.
pub(crate) fn loss(trainer: &Trainer, batch: &[(Prompt, [Frame; COMPLETION_FRAMES])]) -> Tensor<1> {
    let whole = |(prompt, rest): &(Prompt, [Frame; COMPLETION_FRAMES])| {
        let mut sequence = Sequence::new(prompt);
        sequence.levels.extend(rest.iter().map(levels));
        sequence
    };
    let sequences: Vec<_> = batch.iter().map(whole).collect();
    let tokens = Array3::from_shape_fn((batch.len(), CONTEXT + COMPLETION_FRAMES - 1, INPUTS), |(row, step, index)| {
        sequences[row].input(PROMPT_FRAMES - CONTEXT + step, index)
    });
    let steps = Array3::from_shape_fn((batch.len(), COMPLETION_FRAMES, CHANNELS), |(row, step, pod)| {
        let levels = &sequences[row].levels[PROMPT_FRAMES - 1 + step..];
        (levels[1][pod] - levels[0][pod]) / STEP
    });

    let outputs = trainer.forward(&tokens).narrow(1, CONTEXT - 1, COMPLETION_FRAMES);
    likelihood::surprise(from_fn(|group| outputs.clone().narrow(2, group * CHANNELS, CHANNELS)), tensor(&steps))
}
