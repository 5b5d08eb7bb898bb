//! Steps down a gradient.

use std::collections::BTreeMap;

use ndarray::Zip;
use serde::{Deserialize, Serialize};

use super::network::Gradient;
use super::{Matrix, Weights};

/// A short memory, as is usual when the opponent keeps moving.
const MEAN_DECAY: f32 = 0.5;
const SQUARE_DECAY: f32 = 0.99;
const MOMENTUM: f32 = 0.9;
const WEIGHT_DECAY: f32 = 5e-4;

/// A way to step.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Optimiser {
    Adam,
    /// The paper's, with momentum and weight decay.
    Sgd,
}

/// Weights that are being trained, at a rate that falls evenly to nothing.
pub(crate) struct Descent {
    pub(crate) weights: Weights,
    optimiser: Optimiser,
    first_rate: f32,
    steps: usize,
    taken: usize,
    /// The running mean and mean square of each layer's slope.
    moments: BTreeMap<String, [Matrix; 2]>,
}

impl Descent {
    pub(crate) fn new(weights: Weights, optimiser: Optimiser, first_rate: f64, steps: usize) -> Self {
        Self { weights, optimiser, first_rate: first_rate as f32, steps, taken: 0, moments: BTreeMap::new() }
    }

    pub(crate) fn step(&mut self, gradients: Vec<Gradient>) {
        let rate = self.first_rate * (1.0 - self.taken as f32 / self.steps as f32);
        self.taken += 1;
        let [mean_scale, square_scale] =
            [MEAN_DECAY, SQUARE_DECAY].map(|decay| (1.0 - decay.powf(self.taken as f32)).recip());
        for Gradient { name, mut weights, slope } in gradients {
            let zeros = || [(); 2].map(|()| Matrix::zeros(slope.dim()));
            let [means, squares] = self.moments.entry(name.clone()).or_insert_with(zeros);
            let all = Zip::from(&mut weights).and(&slope).and(means).and(squares);
            match self.optimiser {
                Optimiser::Adam => all.for_each(|weight, &slope, mean, square| {
                    *mean = MEAN_DECAY * *mean + (1.0 - MEAN_DECAY) * slope;
                    *square = SQUARE_DECAY * *square + (1.0 - SQUARE_DECAY) * slope * slope;
                    *weight -= rate * mean_scale * *mean / ((square_scale * *square).sqrt() + 1e-8);
                }),
                Optimiser::Sgd => all.for_each(|weight, &slope, mean, _| {
                    *mean = MOMENTUM * *mean + slope + WEIGHT_DECAY * *weight;
                    *weight -= rate * *mean;
                }),
            }
            self.weights.layers.insert(name, weights);
        }
    }
}
