//! Adam and stochastic gradient descent.

use std::collections::BTreeMap;

use ndarray::Zip;
use serde::{Deserialize, Serialize};

use super::network::{LayerGradient, Weights};
use crate::matrix::Matrix;

/// Adam's two betas. They give it a short memory, as is usual in a GAN.
const MEAN_DECAY: f32 = 0.5;
const SQUARE_DECAY: f32 = 0.99;
const EPSILON: f32 = 1e-8;
/// These two are for SGD.
const MOMENTUM: f32 = 0.9;
const WEIGHT_DECAY: f32 = 5e-4;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Optimiser {
    Adam,
    /// The paper's, with momentum and weight decay.
    Sgd,
}

/// Weights that are being trained, at a learning rate that falls linearly to zero.
pub(crate) struct Trainable {
    pub(crate) weights: Weights,
    optimiser: Optimiser,
    first_rate: f32,
    steps: usize,
    taken: usize,
    /// The running mean and mean square of each layer's gradient.
    moments: BTreeMap<String, [Matrix; 2]>,
}

impl Trainable {
    pub(crate) fn new(weights: Weights, optimiser: Optimiser, first_rate: f64, steps: usize) -> Self {
        Self { weights, optimiser, first_rate: first_rate as f32, steps, taken: 0, moments: BTreeMap::new() }
    }

    pub(crate) fn step(&mut self, gradients: Vec<LayerGradient>) {
        let rate = self.first_rate * (1.0 - self.taken as f32 / self.steps as f32);
        self.taken += 1;
        // Adam's correction for moments that start at zero.
        let [mean_scale, square_scale] =
            [MEAN_DECAY, SQUARE_DECAY].map(|decay| (1.0 - decay.powf(self.taken as f32)).recip());
        for LayerGradient { name, mut weights, gradient } in gradients {
            let zeros = || [Matrix::zeros(gradient.dim()), Matrix::zeros(gradient.dim())];
            let [means, squares] = self.moments.entry(name.clone()).or_insert_with(zeros);
            let all = Zip::from(&mut weights).and(&gradient).and(means).and(squares);
            match self.optimiser {
                Optimiser::Adam => all.for_each(|weight, &gradient, mean, square| {
                    *mean = MEAN_DECAY * *mean + (1.0 - MEAN_DECAY) * gradient;
                    *square = SQUARE_DECAY * *square + (1.0 - SQUARE_DECAY) * gradient * gradient;
                    *weight -= rate * mean_scale * *mean / ((square_scale * *square).sqrt() + EPSILON);
                }),
                Optimiser::Sgd => all.for_each(|weight, &gradient, mean, _| {
                    *mean = MOMENTUM * *mean + gradient + WEIGHT_DECAY * *weight;
                    *weight -= rate * *mean;
                }),
            }
            self.weights.layers.insert(name, weights);
        }
    }
}
