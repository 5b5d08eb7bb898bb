//! The two ways to learn an initialisation from many episodes: MAML's outer loop, and pooling their windows.

use ndarray::{ArrayViewMut1, aview1};
use rand::Rng;
use rand::seq::SliceRandom;
use serde::{Deserialize, Serialize};

use super::adam::{AdamStep, EPSILON, Moments};
use super::maml::Maml;
use super::windows::{batch, spaced};
use super::{Episode, Gradients, Initialisation};
use crate::monitor::Progress;
use crate::{LearnError, Monitor, Random, Step};

/// One episode's gradient is clipped to this norm. Differentiating Adam now and then gives a huge one.
const MAX_GRADIENT_NORM: f32 = 3.0;

/// How an initialisation is learned with Adam.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Schedule {
    /// Passes over the episodes.
    pub epochs: usize,
    /// What one step learns from: episodes in meta-training, and windows in conventional pretraining.
    pub batch: usize,
    /// The time between the windows whose loss is lowered. Each pass starts at another.
    pub stride_s: f64,
    /// The size of the first steps.
    pub learning_rate: f64,
    /// What the learning rate is multiplied by after every `decay_epochs`.
    pub decay: f64,
    /// The passes between one decay and the next.
    pub decay_epochs: usize,
}

impl Schedule {
    fn step(&self, epoch: usize, steps_taken: usize) -> AdamStep<f32> {
        let decays = epoch / self.decay_epochs.max(1);
        AdamStep::new(self.learning_rate * self.decay.powf(decays as f64), EPSILON, steps_taken)
    }
}

impl Initialisation {
    /// Lowers the loss that each query has after fine-tuning on its support set.
    pub fn meta_trained(
        mut self,
        episodes: &[&Episode],
        (schedule, gradients): (&Schedule, Gradients),
        random: &mut Random,
        monitor: &dyn Monitor,
    ) -> Result<Self, LearnError> {
        let progress = Progress::new(monitor).part(Step::PretrainingClassifier, 0.0, 1.0);
        let shape = self.0.shape;
        let tuning = self.0.tuning;
        let parameters = &mut self.0.parameters.0;
        let mut maml = Maml::new(shape, tuning, gradients);
        let mut moments = Moments::zeros(parameters.len());
        let mut gradient = parameters.clone();
        let mut mean_gradient = parameters.clone();
        let mut order = episodes.to_vec();
        let mut steps = 0;
        let mut seen = 0;

        for epoch in 0..schedule.epochs {
            order.shuffle(random);
            for group in order.chunks(schedule.batch.max(1)) {
                mean_gradient.fill(0.0);
                for episode in group {
                    let [support, query] = episode.windows();
                    let query = batch(shape, &spaced(&query, schedule.stride_s, random.random()));
                    let support = tuning.minibatches(shape, spaced(&support, tuning.stride_s, random.random()), random);
                    let check_cancelled = || progress.report(seen, schedule.epochs * episodes.len());
                    maml.gradient(parameters, (support, query), &mut gradient, check_cancelled)?;
                    let gradient = aview1(&gradient);
                    let clipping = (MAX_GRADIENT_NORM / gradient.dot(&gradient).sqrt()).min(1.0);
                    let share = clipping / group.len() as f32;
                    ArrayViewMut1::from(&mut mean_gradient[..]).scaled_add(share, &gradient);
                    seen += 1;
                }
                schedule.step(epoch, steps).take(parameters, &mut moments, &mean_gradient);
                steps += 1;
            }
        }
        self.finish(episodes)
    }

    /// Lowers the loss of all the episodes' windows together, with no thought of fine-tuning.
    pub fn pretrained(
        mut self,
        episodes: &[&Episode],
        schedule: &Schedule,
        random: &mut Random,
        monitor: &dyn Monitor,
    ) -> Result<Self, LearnError> {
        let progress = Progress::new(monitor).part(Step::PretrainingClassifier, 0.0, 1.0);
        let shape = self.0.shape;
        let parameters = &mut self.0.parameters.0;
        let mut gradient = parameters.clone();
        let mut moments = Moments::zeros(parameters.len());
        let mut steps = 0;

        let parts: Vec<_> = episodes.iter().flat_map(|episode| episode.windows()).collect();
        for epoch in 0..schedule.epochs {
            let mut pooled: Vec<_> =
                parts.iter().flat_map(|part| spaced(part, schedule.stride_s, random.random())).collect();
            pooled.shuffle(random);
            for windows in pooled.chunks(schedule.batch.max(1)) {
                progress.report(epoch, schedule.epochs)?;
                shape.gradient(parameters, batch(shape, windows), &mut gradient);
                schedule.step(epoch, steps).take(parameters, &mut moments, &gradient);
                steps += 1;
            }
        }
        self.finish(episodes)
    }

    fn finish(self, episodes: &[&Episode]) -> Result<Self, LearnError> {
        if episodes.is_empty() {
            Err(LearnError::NoRecordings)
        } else if self.0.parameters.suit(self.0.shape) {
            Ok(self)
        } else {
            Err(LearnError::Unfit("pretraining diverged; lower the learning rates".into()))
        }
    }
}
