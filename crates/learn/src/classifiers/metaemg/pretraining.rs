//! The two ways to learn an initialisation from many episodes: MAML's outer loop, and pooling their windows.

use ndarray::{ArrayViewMut1, aview1};
use rand::Rng;
use rand::seq::SliceRandom;
use serde::{Deserialize, Serialize};

use super::adam::{AdamStep, Moments};
use super::maml::Maml;
use super::windows::{batch, spaced};
use super::{Episode, Gradients, Initialisation};
use crate::monitor::Progress;
use crate::{LearnError, Monitor, Random, Step};

const EPSILON: f64 = 1e-8;
/// The longest that one episode's gradient may be. Differentiating Adam now and then gives a huge one.
const LONGEST_GRADIENT: f32 = 3.0;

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
    fn step(&self, epoch: usize, earlier: usize) -> AdamStep<f32> {
        let decays = epoch / self.decay_epochs.max(1);
        AdamStep::new(self.learning_rate * self.decay.powf(decays as f64), EPSILON, earlier)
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
        let (shape, tuning, parameters) = (self.0.shape, self.0.tuning, &mut self.0.parameters.0);
        let (mut maml, mut moments) = (Maml::new(shape, tuning, gradients), Moments::default());
        let (mut gradient, mut sum) = (parameters.clone(), parameters.clone());
        let (mut order, mut steps, mut seen) = (episodes.to_vec(), 0, 0);
        moments.reset(parameters.len());
        for epoch in 0..schedule.epochs {
            order.shuffle(random);
            for group in order.chunks(schedule.batch.max(1)) {
                sum.fill(0.0);
                for episode in group {
                    let [support, query] = episode.windows();
                    let query = batch(shape, &spaced(&query, schedule.stride_s, random.random()));
                    let support = tuning.deal(shape, spaced(&support, tuning.stride_s, random.random()), random);
                    let go_on = || progress.report(seen, schedule.epochs * episodes.len());
                    maml.gradient(parameters, (support, query), &mut gradient, go_on)?;
                    let gradient = aview1(&gradient);
                    let share = (LONGEST_GRADIENT / gradient.dot(&gradient).sqrt()).min(1.0) / group.len() as f32;
                    ArrayViewMut1::from(&mut sum[..]).scaled_add(share, &gradient);
                    seen += 1;
                }
                schedule.step(epoch, steps).take(parameters, &mut moments, &sum);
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
        let (shape, parameters) = (self.0.shape, &mut self.0.parameters.0);
        let (mut gradient, mut moments, mut steps) = (parameters.clone(), Moments::default(), 0);
        moments.reset(parameters.len());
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
        } else if self.0.parameters.fit(self.0.shape) {
            Ok(self)
        } else {
            Err(LearnError::Unfit("pretraining diverged; lower the learning rates".into()))
        }
    }
}
