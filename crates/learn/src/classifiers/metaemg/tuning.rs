//! Fine-tuning on a support set: the inner loop.

use linfa::Float;
use rand::seq::SliceRandom;
use serde::{Deserialize, Serialize};

use super::Shape;
use super::adam::{AdamStep, Moments};
use super::network::Batch;
use super::windows::{Window, batch};
use crate::monitor::Progress;
use crate::{LearnError, Random};

/// How a network is fine-tuned with Adam.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Tuning {
    /// Passes over the support set, up to 1,000.
    pub epochs: usize,
    /// The batches that a pass is divided into, from 1 to 64. So the steps are as many for any length of support set.
    pub batches: usize,
    /// The time from one window of the support set to the next.
    pub stride_s: f64,
    /// Adam's learning rate, up to 1.
    pub learning_rate: f64,
    /// Adam's epsilon, from 1e-10 to 1. Gradients smaller than this take smaller steps.
    pub epsilon: f64,
}

impl Tuning {
    pub(super) fn is_sound(self) -> bool {
        let counts_fit = self.epochs <= 1000 && (1..=64).contains(&self.batches);
        let rates_fit = (0.0..=1.0).contains(&self.learning_rate) && (1e-10..=1.0).contains(&self.epsilon);
        counts_fit && rates_fit && self.stride_s > 0.0
    }

    pub(super) fn step<F: Float>(self, steps_taken: usize) -> AdamStep<F> {
        AdamStep::new(self.learning_rate, self.epsilon, steps_taken)
    }

    /// The batch of each step. There are fewer only if there are fewer windows than batches.
    pub(super) fn minibatches(
        self,
        shape: Shape,
        mut windows: Vec<Window>,
        random: &mut Random,
    ) -> impl Iterator<Item = Batch<f32>> {
        let count = windows.len();
        let batches = self.batches.min(windows.len());
        (0..self.epochs * batches).map(move |step| {
            let index = step % batches;
            if index == 0 {
                windows.shuffle(random);
            }
            batch(shape, &windows[index * count / batches..(index + 1) * count / batches])
        })
    }

    /// The parameters after fine-tuning `start` on these windows.
    pub(super) fn fine_tune(
        self,
        shape: Shape,
        start: &[f32],
        windows: Vec<Window>,
        random: &mut Random,
        progress: Progress,
    ) -> Result<Vec<f32>, LearnError> {
        let mut parameters = start.to_vec();
        let mut gradient = start.to_vec();
        let mut moments = Moments::zeros(start.len());
        for (step, batch) in self.minibatches(shape, windows, random).enumerate() {
            progress.report(step, self.epochs * self.batches)?;
            shape.gradient(&parameters, batch, &mut gradient);
            self.step(step).take(&mut parameters, &mut moments, &gradient);
        }
        Ok(parameters)
    }
}
