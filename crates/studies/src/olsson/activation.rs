//! What follows a hidden layer: leaky ReLU, layer normalisation over each whole example, and dropout.

use ndarray::{Array2, ArrayView1};
use rand::Rng;

use super::layer::{flat, flat_mut};
use crate::Random;

const LEAK: f32 = 0.2;
const EPSILON: f32 = 1e-5;

/// What one pass leaves for its derivative.
pub(super) struct Activation {
    normalised: Array2<f32>,
    /// For each example: what it was multiplied by, and where the bend of the ReLU came to lie.
    scales_and_bends: Vec<(f32, f32)>,
    kept: Option<Array2<f32>>,
}

impl Activation {
    pub(super) fn apply(signal: &mut Array2<f32>, examples: usize, dropout: f32, random: &mut Random) -> Self {
        let size = signal.len() / examples;
        let normalise = |values: &mut [f32]| {
            values.iter_mut().for_each(|value| *value = if *value > 0.0 { *value } else { LEAK * *value });
            let mean = ArrayView1::from(&*values).sum() / size as f32;
            values.iter_mut().for_each(|value| *value -= mean);
            let scale = (mean_product(values, values) + EPSILON).sqrt().recip();
            values.iter_mut().for_each(|value| *value *= scale);
            (scale, -mean * scale)
        };
        let scales_and_bends = flat_mut(signal).chunks_exact_mut(size).map(normalise).collect();
        let normalised = signal.clone();
        let keep = || if random.random::<f32>() < dropout { 0.0 } else { (1.0 - dropout).recip() };
        let kept = (dropout > 0.0).then(|| Array2::from_shape_simple_fn(signal.dim(), keep));
        kept.iter().for_each(|kept| *signal *= kept);
        Self { normalised, scales_and_bends, kept }
    }

    /// Turns the loss's slope by the output into its slope by the input.
    pub(super) fn reverse(&self, slopes: &mut Array2<f32>) {
        self.kept.iter().for_each(|kept| *slopes *= kept);
        let size = slopes.len() / self.scales_and_bends.len();
        let examples = flat_mut(slopes).chunks_exact_mut(size).zip(flat(&self.normalised).chunks_exact(size));
        for ((slopes, values), &(scale, bend)) in examples.zip(&self.scales_and_bends) {
            let (mean, along) = (ArrayView1::from(&*slopes).sum() / size as f32, mean_product(slopes, values));
            for (slope, &value) in slopes.iter_mut().zip(values) {
                *slope = (*slope - mean - value * along) * if value > bend { scale } else { LEAK * scale };
            }
        }
    }
}

fn mean_product(one: &[f32], other: &[f32]) -> f32 {
    ArrayView1::from(one).dot(&ArrayView1::from(other)) / one.len() as f32
}
