//! The network and its first and second derivatives, on one flat list of parameters.
//!
//! It is generic so that the derivatives can be checked in double precision.

use std::iter::repeat_n;

use linfa::Float;
use ndarray::linalg::general_mat_mul;
use ndarray::{Array1, Array2, ArrayView1, ArrayView2, ArrayViewMut1, ArrayViewMut2, Axis, aview1};
use rand::Rng;
use regrasp_signal::{CHANNELS, Intent};
use serde::{Deserialize, Serialize};

use super::windows::{WINDOW_S, WINDOW_SAMPLES};
use crate::Random;

/// The sizes of the network. Its three outputs are relax, open and close.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Shape {
    /// Readings of each pod in a second of the window, from 1 to the paper's 100.
    pub input_hz: usize,
    /// Neurons in the two hidden layers, each from 1 to 2,048.
    pub hidden: [usize; 2],
}

/// Windows by row, and the intent of each.
pub(super) struct Batch<F> {
    pub(super) inputs: Array2<F>,
    pub(super) intents: Vec<Intent>,
}

/// What a batch left behind on its way forward and back.
pub(super) struct Pass<F> {
    /// The input of each layer.
    inputs: [Array2<F>; 3],
    probabilities: Array2<F>,
    /// The derivative of the loss by each layer's sums.
    errors: [Array2<F>; 3],
}

impl Shape {
    pub(super) fn is_sound(self) -> bool {
        (1..=100).contains(&self.input_hz) && self.hidden.iter().all(|neurons| (1..=2048).contains(neurons))
    }

    pub(super) fn inputs(self) -> usize {
        WINDOW_S * self.input_hz * CHANNELS
    }

    /// The number of weights and biases.
    pub fn parameters(self) -> usize {
        self.layers()[2].end()
    }

    fn layers(self) -> [Layer; 3] {
        let first = Layer { start: 0, inputs: self.inputs(), outputs: self.hidden[0] };
        let second = Layer { start: first.end(), inputs: first.outputs, outputs: self.hidden[1] };
        [first, second, Layer { start: second.end(), inputs: second.outputs, outputs: Intent::ALL.len() }]
    }

    /// Parameters drawn as PyTorch draws those of a linear layer. Inputs that are sums get weights as much smaller.
    pub(super) fn draw(self, random: &mut Random) -> Vec<f32> {
        let bounds = |layer: Layer| repeat_n((layer.inputs as f32).sqrt().recip(), layer.end() - layer.start);
        let mut drawn: Vec<f32> =
            self.layers().into_iter().flat_map(bounds).map(|bound| random.random_range(-bound..bound)).collect();
        let summed = WINDOW_SAMPLES as f32 / (WINDOW_S * self.input_hz) as f32;
        self.layers()[0].of_mut(&mut drawn).0.mapv_inplace(|weight| weight / summed);
        drawn
    }

    /// The scores of one window. A product of matrices would first copy every weight.
    pub(super) fn scores(self, parameters: &[f32], window: &[f32]) -> Array1<f32> {
        let [first, second, last] = self.layers();
        let sums = |layer: Layer, input: ArrayView1<f32>| {
            let (weights, biases) = layer.of(parameters);
            weights.dot(&input) + biases
        };
        let hidden = sums(first, aview1(window)).mapv_into(rectify);
        sums(last, sums(second, hidden.view()).mapv_into(rectify).view())
    }

    /// The input of each layer, and the probabilities of the intents.
    pub(super) fn forward<F: Float>(self, parameters: &[F], windows: Array2<F>) -> ([Array2<F>; 3], Array2<F>) {
        let layers = self.layers();
        let first = layers[0].sums(parameters, &windows).mapv_into(rectify);
        let second = layers[1].sums(parameters, &first).mapv_into(rectify);
        let mut scores = layers[2].sums(parameters, &second);
        for mut row in scores.rows_mut() {
            let highest = row.fold(F::neg_infinity(), |highest, &score| highest.max(score));
            // The floor keeps the products that follow clear of subnormal numbers, which are slow.
            row.mapv_inplace(|score| (score - highest).max(F::cast(-25.0)).exp());
            row /= row.sum();
        }
        ([windows, first, second], scores)
    }

    /// Writes the gradient of the batch's mean cross-entropy.
    pub(super) fn gradient<F: Float>(self, parameters: &[F], batch: Batch<F>, gradient: &mut [F]) -> Pass<F> {
        let layers = self.layers();
        let (inputs, probabilities) = self.forward(parameters, batch.inputs);
        let mut last = probabilities.clone();
        batch.intents.iter().enumerate().for_each(|(row, intent)| last[(row, intent.index())] -= F::one());
        last /= F::cast(batch.intents.len());
        let second = gate(last.dot(&layers[2].of(parameters).0), &inputs[2]);
        let first = gate(second.dot(&layers[1].of(parameters).0), &inputs[1]);
        let errors = [first, second, last];
        gradient.fill(F::zero());
        for ((layer, errors), inputs) in layers.iter().zip(&errors).zip(&inputs) {
            layer.add_gradient(errors, inputs, gradient);
        }
        Pass { inputs, probabilities, errors }
    }

    /// Adds the Hessian of the pass's loss times `direction` to `sum`.
    ///
    /// That product is how fast the gradient changes as the parameters move in the direction, so each step of
    /// [`Shape::gradient`] is differentiated in turn (Pearlmutter's method).
    pub(super) fn add_curvature<F: Float>(self, parameters: &[F], pass: &Pass<F>, direction: &[F], sum: &mut [F]) {
        let (layers, Pass { inputs, probabilities, errors }) = (self.layers(), pass);
        let sum_changes = |at: usize, input_changes: &Array2<F>| {
            layers[at].sums(direction, &inputs[at]) + input_changes.dot(&layers[at].of(parameters).0.t())
        };
        let first = gate(layers[0].sums(direction, &inputs[0]), &inputs[1]);
        let second = gate(sum_changes(1, &first), &inputs[2]);
        let scores = sum_changes(2, &second);
        let mean_scores = (&scores * probabilities).sum_axis(Axis(1)).insert_axis(Axis(1));
        let mut error_changes = (scores - mean_scores) * probabilities / F::cast(probabilities.nrows());
        for (at, input_changes) in [(2, second), (1, first)] {
            let layer = layers[at];
            layer.add_gradient(&error_changes, &inputs[at], sum);
            general_mat_mul(F::one(), &errors[at].t(), &input_changes, F::one(), &mut layer.of_mut(sum).0);
            let passed_back = error_changes.dot(&layer.of(parameters).0) + errors[at].dot(&layer.of(direction).0);
            error_changes = gate(passed_back, &inputs[at]);
        }
        layers[0].add_gradient(&error_changes, &inputs[0], sum);
    }
}

/// Where a layer lies among the parameters: its weights by output and input, then its biases.
#[derive(Clone, Copy)]
struct Layer {
    start: usize,
    inputs: usize,
    outputs: usize,
}

impl Layer {
    fn end(self) -> usize {
        self.start + (self.inputs + 1) * self.outputs
    }

    fn of<F>(self, parameters: &[F]) -> (ArrayView2<'_, F>, ArrayView1<'_, F>) {
        let (weights, biases) = parameters[self.start..self.end()].split_at(self.inputs * self.outputs);
        (ArrayView2::from_shape((self.outputs, self.inputs), weights).expect("cut to size"), biases.into())
    }

    fn of_mut<F>(self, parameters: &mut [F]) -> (ArrayViewMut2<'_, F>, ArrayViewMut1<'_, F>) {
        let (weights, biases) = parameters[self.start..self.end()].split_at_mut(self.inputs * self.outputs);
        (ArrayViewMut2::from_shape((self.outputs, self.inputs), weights).expect("cut to size"), biases.into())
    }

    fn sums<F: Float>(self, parameters: &[F], inputs: &Array2<F>) -> Array2<F> {
        let (weights, biases) = self.of(parameters);
        inputs.dot(&weights.t()) + biases
    }

    fn add_gradient<F: Float>(self, errors: &Array2<F>, inputs: &Array2<F>, gradient: &mut [F]) {
        let (mut weights, mut biases) = self.of_mut(gradient);
        general_mat_mul(F::one(), &errors.t(), inputs, F::one(), &mut weights);
        biases += &errors.sum_axis(Axis(0));
    }
}

fn rectify<F: Float>(sum: F) -> F {
    if sum < F::zero() { F::zero() } else { sum }
}

/// Keeps the values of the neurons that fired.
fn gate<F: Float>(mut values: Array2<F>, outputs: &Array2<F>) -> Array2<F> {
    values.zip_mut_with(outputs, |value, &output| *value = if output > F::zero() { *value } else { F::zero() });
    values
}
