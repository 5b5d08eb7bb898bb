//! The network and its first and second derivatives, on one flat list of parameters.
//!
//! It is generic so that the derivatives can be checked in double precision.

use std::iter::repeat_n;

use linfa::Float;
use ndarray::linalg::general_mat_mul;
use ndarray::{Array1, Array2, ArrayView1, ArrayView2, ArrayViewMut1, ArrayViewMut2, Axis, aview1};
use rand::Rng;
use regrasp_signal::{CHANNELS, FRAME_RATE_HZ, Intent};
use serde::{Deserialize, Serialize};

use crate::Random;

pub(super) const WINDOW_S: usize = 2;
pub(super) const WINDOW_FRAMES: usize = WINDOW_S * FRAME_RATE_HZ as usize;
/// The paper's samples in a window. Its log, at 100 Hz, holds each frame twice.
pub(super) const WINDOW_SAMPLES: usize = 2 * WINDOW_FRAMES;
const MAX_INPUT_HZ: usize = WINDOW_SAMPLES / WINDOW_S;
const MAX_NEURONS: usize = 2048;
/// No score counts as further below the best than this, which keeps the probabilities from the slow subnormal numbers.
const MIN_RELATIVE_SCORE: f64 = -25.0;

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

/// What a batch's forward and backward pass keep for the second derivative.
pub(super) struct Pass<F> {
    /// The input of each layer.
    inputs: [Array2<F>; 3],
    probabilities: Array2<F>,
    /// The loss's gradient with respect to each layer's pre-activations.
    deltas: [Array2<F>; 3],
}

impl Shape {
    pub(super) fn is_sound(self) -> bool {
        (1..=MAX_INPUT_HZ).contains(&self.input_hz)
            && self.hidden.iter().all(|neurons| (1..=MAX_NEURONS).contains(neurons))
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

    /// Parameters drawn as PyTorch draws those of a linear layer. An input that sums several samples gets
    /// weights that are smaller by as much.
    pub(super) fn random_parameters(self, random: &mut Random) -> Vec<f32> {
        let bounds = |layer: Layer| repeat_n((layer.inputs as f32).sqrt().recip(), layer.end() - layer.start);
        let mut drawn: Vec<f32> =
            self.layers().into_iter().flat_map(bounds).map(|bound| random.random_range(-bound..bound)).collect();
        let samples_per_input = WINDOW_SAMPLES as f32 / (WINDOW_S * self.input_hz) as f32;
        self.layers()[0].parts_mut(&mut drawn).0.mapv_inplace(|weight| weight / samples_per_input);
        drawn
    }

    /// The scores of one window. A product of matrices would first copy every weight.
    pub(super) fn scores(self, parameters: &[f32], window: &[f32]) -> Array1<f32> {
        let [first, second, last] = self.layers();
        let pre_activations = |layer: Layer, input: ArrayView1<f32>| {
            let (weights, biases) = layer.parts(parameters);
            weights.dot(&input) + biases
        };
        let hidden = pre_activations(first, aview1(window)).mapv_into(relu);
        pre_activations(last, pre_activations(second, hidden.view()).mapv_into(relu).view())
    }

    /// The input of each layer, and the probabilities of the intents.
    pub(super) fn forward<F: Float>(self, parameters: &[F], windows: Array2<F>) -> ([Array2<F>; 3], Array2<F>) {
        let layers = self.layers();
        let first = layers[0].pre_activations(parameters, &windows).mapv_into(relu);
        let second = layers[1].pre_activations(parameters, &first).mapv_into(relu);
        let mut scores = layers[2].pre_activations(parameters, &second);
        for mut row in scores.rows_mut() {
            let highest = row.fold(F::neg_infinity(), |highest, &score| highest.max(score));

            row.mapv_inplace(|score| (score - highest).max(F::cast(MIN_RELATIVE_SCORE)).exp());
            row /= row.sum();
        }
        ([windows, first, second], scores)
    }

    /// Writes the gradient of the batch's mean cross-entropy.
    pub(super) fn gradient<F: Float>(self, parameters: &[F], batch: Batch<F>, gradient: &mut [F]) -> Pass<F> {
        let layers = self.layers();
        let (inputs, probabilities) = self.forward(parameters, batch.inputs);
        let mut last = probabilities.clone();
        for (row, intent) in batch.intents.iter().enumerate() {
            last[(row, intent.index())] -= F::one();
        }
        last /= F::cast(batch.intents.len());
        let second = relu_backward(last.dot(&layers[2].parts(parameters).0), &inputs[2]);
        let first = relu_backward(second.dot(&layers[1].parts(parameters).0), &inputs[1]);
        let deltas = [first, second, last];
        gradient.fill(F::zero());
        for ((layer, deltas), inputs) in layers.iter().zip(&deltas).zip(&inputs) {
            layer.add_gradient(deltas, inputs, gradient);
        }
        Pass { inputs, probabilities, deltas }
    }

    /// Adds the Hessian of the pass's loss times `direction` to `sum`.
    ///
    /// That product is how fast the gradient changes as the parameters move in the direction, so each step of
    /// [`Shape::gradient`] is differentiated in turn (Pearlmutter's method).
    pub(super) fn add_hessian_product<F: Float>(
        self,
        parameters: &[F],
        pass: &Pass<F>,
        direction: &[F],
        sum: &mut [F],
    ) {
        let layers = self.layers();
        let Pass { inputs, probabilities, deltas } = pass;
        // Forward: how each layer's values change.
        let pre_activation_changes = |index: usize, input_changes: &Array2<F>| {
            layers[index].pre_activations(direction, &inputs[index])
                + input_changes.dot(&layers[index].parts(parameters).0.t())
        };
        let first = relu_backward(layers[0].pre_activations(direction, &inputs[0]), &inputs[1]);
        let second = relu_backward(pre_activation_changes(1, &first), &inputs[2]);
        let scores = pre_activation_changes(2, &second);
        // Backward: how each layer's deltas, and so its gradient, change.
        let mean_scores = (&scores * probabilities).sum_axis(Axis(1)).insert_axis(Axis(1));
        let mut delta_changes = (scores - mean_scores) * probabilities / F::cast(probabilities.nrows());
        for (index, input_changes) in [(2, second), (1, first)] {
            let layer = layers[index];
            layer.add_gradient(&delta_changes, &inputs[index], sum);
            general_mat_mul(F::one(), &deltas[index].t(), &input_changes, F::one(), &mut layer.parts_mut(sum).0);
            let passed_back =
                delta_changes.dot(&layer.parts(parameters).0) + deltas[index].dot(&layer.parts(direction).0);
            delta_changes = relu_backward(passed_back, &inputs[index]);
        }
        layers[0].add_gradient(&delta_changes, &inputs[0], sum);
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

    fn parts<F>(self, parameters: &[F]) -> (ArrayView2<'_, F>, ArrayView1<'_, F>) {
        let (weights, biases) = parameters[self.start..self.end()].split_at(self.inputs * self.outputs);
        (ArrayView2::from_shape((self.outputs, self.inputs), weights).expect("cut to size"), biases.into())
    }

    fn parts_mut<F>(self, parameters: &mut [F]) -> (ArrayViewMut2<'_, F>, ArrayViewMut1<'_, F>) {
        let (weights, biases) = parameters[self.start..self.end()].split_at_mut(self.inputs * self.outputs);
        (ArrayViewMut2::from_shape((self.outputs, self.inputs), weights).expect("cut to size"), biases.into())
    }

    fn pre_activations<F: Float>(self, parameters: &[F], inputs: &Array2<F>) -> Array2<F> {
        let (weights, biases) = self.parts(parameters);
        inputs.dot(&weights.t()) + biases
    }

    fn add_gradient<F: Float>(self, deltas: &Array2<F>, inputs: &Array2<F>, gradient: &mut [F]) {
        let (mut weights, mut biases) = self.parts_mut(gradient);
        general_mat_mul(F::one(), &deltas.t(), inputs, F::one(), &mut weights);
        biases += &deltas.sum_axis(Axis(0));
    }
}

fn relu<F: Float>(sum: F) -> F {
    if sum < F::zero() { F::zero() } else { sum }
}

/// Keeps the values of the neurons whose output was positive.
fn relu_backward<F: Float>(mut values: Array2<F>, outputs: &Array2<F>) -> Array2<F> {
    values.zip_mut_with(outputs, |value, &output| *value = if output > F::zero() { *value } else { F::zero() });
    values
}
