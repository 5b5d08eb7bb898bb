//! Labelled tokens, and the loss that the classifier learns them by.

use burn::tensor::Tensor;
use burn::tensor::activation::log_softmax;
use ndarray::{Array3, Axis, aview1};
use rand::Rng;
use regrasp_signal::Intent;

use super::features::Discriminants;
use super::tokens::{FEATURES, Tokeniser};
use super::{OUTPUTS, STRIDE};
use crate::Random;
use crate::drift::{Placements, Tracker};
use crate::nn::{Trainer, tensor};
use crate::pods::levels;
use crate::synthesis::targets::TargetedTake;

/// Tokens in a training sequence: 4 s.
const STEPS: usize = 40;

/// A targeted as the network sees it.
pub(crate) struct TokenSequence {
    tokens: Vec<Vec<f32>>,
    /// For each frame, the target of the intent head and of the movement head.
    targets: Vec<[Option<Intent>; 2]>,
}

impl TokenSequence {
    /// Runs the decoder's own front end over the targeted.
    pub(crate) fn new(
        TargetedTake { take, efforts }: &TargetedTake,
        placements: &Placements,
        discriminants: &Discriminants,
    ) -> Self {
        let (mut tracker, mut tokeniser) = (Tracker::default(), Tokeniser::default());
        let token = |frame| {
            let drift = tracker.push(placements, &levels(frame));
            tokeniser.push(discriminants, frame, &drift);
            tokeniser.token(discriminants, &drift)
        };
        let targets = take.labels.iter().zip(efforts).map(|(&cue, &effort)| [cue, effort]).collect();
        Self { tokens: take.frames.iter().map(token).collect(), targets }
    }
}

/// The cross-entropy of both heads on one random stretch of each sequence.
pub(crate) fn loss(trainer: &Trainer, sequences: &[&TokenSequence], random: &mut Random) -> Tensor<1> {
    let mut tokens = Array3::zeros((sequences.len(), STEPS, FEATURES));
    let mut targets = Array3::zeros((sequences.len(), STEPS, OUTPUTS));
    for (row, sequence) in sequences.iter().enumerate() {
        // Starts before the first frame are moved up to it, so that a decoder's first seconds are practised too.
        let latest = sequence.tokens.len().saturating_sub(STEPS * STRIDE);
        let start = random.random_range(0..=latest + STEPS).saturating_sub(STEPS);
        let frames = sequence.tokens.iter().zip(&sequence.targets).skip(start).step_by(STRIDE).take(STEPS);
        for (step, (token, heads)) in frames.enumerate() {
            tokens.index_axis_mut(Axis(0), row).row_mut(step).assign(&aview1(token));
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
