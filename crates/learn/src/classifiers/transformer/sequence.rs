//! Tokens with their targets, and the loss that the classifier learns them by.

use burn::tensor::Tensor;
use burn::tensor::activation::log_softmax;
use ndarray::Array3;
use rand::Rng;
use regrasp_signal::Intent;

use super::tokens::{OUTPUTS, Profile, STRIDE};
use crate::Random;
use crate::drift::Placements;
use crate::nn::{Trainer, tensor};
use crate::synthesis::targets::TargetedTake;

/// Tokens in a training window: 4 s.
const STEPS: usize = 40;

/// A take as the network sees it.
pub(crate) struct TokenSequence {
    features: usize,
    /// One token after another.
    tokens: Vec<f32>,
    /// For each token, the target of the intent head and of the movement head.
    targets: Vec<[Option<Intent>; 2]>,
}

impl TokenSequence {
    /// Runs the decoder's own front end over the take.
    pub(crate) fn new(targeted: &TargetedTake, placements: &Placements, profile: Profile, random: &mut Random) -> Self {
        let (TargetedTake { take, efforts }, first) = (targeted, random.random_range(0..STRIDE));
        let targets = take.labels.iter().zip(efforts).skip(first).step_by(STRIDE);
        Self {
            features: profile.features(),
            tokens: profile.tokens(placements, &take.frames, first),
            targets: targets.map(|(&cue, &effort)| [cue, effort]).collect(),
        }
    }

    /// Where a training window starts: anywhere, and often at the very start, so that a
    /// decoder's first seconds are practised too.
    fn window_start(&self, random: &mut Random) -> usize {
        let latest = self.targets.len().saturating_sub(STEPS);
        random.random_range(0..=latest + STEPS / STRIDE).saturating_sub(STEPS / STRIDE)
    }
}

/// The cross-entropy of both heads on one random window of each sequence.
///
/// Each feature is moved by up to `noise` for the whole window, and as much again in each token.
pub(crate) fn loss(trainer: &Trainer, sequences: &[&TokenSequence], noise: f32, random: &mut Random) -> Tensor<1> {
    let features = sequences.first().map_or(0, |sequence| sequence.features);
    let mut tokens = Array3::zeros((sequences.len(), STEPS, features));
    let mut targets = Array3::zeros((sequences.len(), STEPS, OUTPUTS));
    for (row, sequence) in sequences.iter().enumerate() {
        let start = sequence.window_start(random);
        let mut jitter = || if noise > 0.0 { noise * (2.0 * random.random::<f32>() - 1.0) } else { 0.0 };
        let offsets: Vec<f32> = (0..features).map(|_| jitter()).collect();
        let window = sequence.tokens.chunks(features).zip(&sequence.targets).skip(start).take(STEPS);
        for (step, (token, heads)) in window.enumerate() {
            for (feature, (value, offset)) in token.iter().zip(&offsets).enumerate() {
                tokens[(row, step, feature)] = value + offset + jitter();
            }
            for (head, target) in heads.iter().enumerate() {
                if let Some(intent) = target {
                    targets[(row, step, head * Intent::ALL.len() + intent.index())] = 1.0;
                }
            }
        }
    }
    let by_head = [sequences.len() * STEPS * 2, Intent::ALL.len()];
    let log_probabilities = log_softmax(trainer.forward(&tokens).reshape(by_head), 1);
    -(log_probabilities * tensor::<3, _>(&targets).reshape(by_head)).sum() / targets.sum().max(1.0)
}
