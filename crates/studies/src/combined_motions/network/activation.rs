//! What follows a hidden layer: leaky ReLU, layer normalisation over each whole example, and dropout.

use ndarray::{Array2, ArrayView1};
use rand::Rng;

use crate::Random;
use crate::matrix::{flat, flat_mut};

/// The slope of the ReLU below zero.
const LEAK: f32 = 0.2;
/// Added to the variance in layer normalisation.
const EPSILON: f32 = 1e-5;

/// What a forward pass keeps for the backward one.
pub(super) struct Activation {
    /// The output before dropout.
    normalised: Array2<f32>,
    /// For each example.
    normalisations: Vec<Normalisation>,
    /// What dropout multiplied each value by.
    dropout_mask: Option<Array2<f32>>,
}

struct Normalisation {
    /// One over the standard deviation.
    scale: f32,
    /// What an input of zero became. Outputs above it come from positive inputs.
    zero_level: f32,
}

impl Activation {
    /// Changes `signal` in place. It holds so many `examples`, one after another.
    pub(super) fn forward(signal: &mut Array2<f32>, examples: usize, dropout: f32, random: &mut Random) -> Self {
        let example_size = signal.len() / examples;
        let normalisations = flat_mut(signal).chunks_exact_mut(example_size).map(rectify_and_normalise).collect();
        let normalised = signal.clone();
        let draw = || if random.random::<f32>() < dropout { 0.0 } else { (1.0 - dropout).recip() };
        let dropout_mask = (dropout > 0.0).then(|| Array2::from_shape_simple_fn(signal.dim(), draw));
        if let Some(mask) = &dropout_mask {
            *signal *= mask;
        }
        Self { normalised, normalisations, dropout_mask }
    }

    /// Turns the loss's gradient with respect to the output into that with respect to the input.
    pub(super) fn backward(&self, gradients: &mut Array2<f32>) {
        if let Some(mask) = &self.dropout_mask {
            *gradients *= mask;
        }
        let size = gradients.len() / self.normalisations.len();
        let examples = flat_mut(gradients).chunks_exact_mut(size).zip(flat(&self.normalised).chunks_exact(size));
        for ((gradients, outputs), &Normalisation { scale, zero_level }) in examples.zip(&self.normalisations) {
            // Normalisation undoes any shift or scaling of its input, so those parts of the gradient are removed.
            let mean_gradient = mean(gradients);
            let along_output = mean_product(gradients, outputs);
            for (gradient, &output) in gradients.iter_mut().zip(outputs) {
                let gain = if output > zero_level { scale } else { LEAK * scale };
                *gradient = (*gradient - mean_gradient - output * along_output) * gain;
            }
        }
    }
}

fn rectify_and_normalise(values: &mut [f32]) -> Normalisation {
    for value in values.iter_mut() {
        *value = if *value > 0.0 { *value } else { LEAK * *value };
    }
    let mean = mean(values);
    for value in values.iter_mut() {
        *value -= mean;
    }
    let scale = (mean_product(values, values) + EPSILON).sqrt().recip();
    for value in values.iter_mut() {
        *value *= scale;
    }
    Normalisation { scale, zero_level: -mean * scale }
}

fn mean(values: &[f32]) -> f32 {
    ArrayView1::from(values).sum() / values.len() as f32
}

fn mean_product(one: &[f32], other: &[f32]) -> f32 {
    ArrayView1::from(one).dot(&ArrayView1::from(other)) / one.len() as f32
}
