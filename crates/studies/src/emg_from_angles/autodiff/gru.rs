//! A gated recurrent unit over whole sequences, as one operation.
//!
//! With `x` for what the input adds to a gate and `h` for what the state adds:
//!
//! ```text
//! update    = sigmoid(x_update + h_update)
//! reset     = sigmoid(x_reset + h_reset)
//! candidate = tanh(x_candidate + reset * h_candidate)
//! state    += update * (candidate - state)
//! ```

use ndarray::linalg::general_mat_mul;
use ndarray::{Axis, Slice};

use super::tape::Value;
use crate::matrix::{Matrix, flat, flat_mut, product};

/// The update gate, the reset gate and the candidate, which lie side by side in that order.
pub(super) const GATES: usize = 3;
/// Beyond this the approximation of tanh would leave -1 to 1.
const TANH_LIMIT: f32 = 4.9;

/// What the backward pass needs of each time step.
struct Cache {
    previous_states: Matrix,
    /// `update`, `reset`, `candidate` and `h_candidate`, side by side.
    gates: Matrix,
}

impl Value<'_> {
    /// The state after each time step.
    ///
    /// This value holds every `x`. The state times `recurrent_weights` gives every `h`. `first` has a row for each
    /// sequence, with the state before it.
    pub(super) fn recurrence(&self, recurrent_weights: &Self, first: &Self) -> Self {
        let weights = recurrent_weights.matrix.clone();
        let sequences = first.matrix.nrows();
        let (states, cache) = forward(&self.matrix, &weights, (*first.matrix).clone());
        self.tape.record([self, recurrent_weights, first], states, move |gradient, _| {
            backward(&gradient, &weights, &cache, sequences).map(Some)
        })
    }
}

fn forward(inputs: &Matrix, recurrent_weights: &Matrix, mut state: Matrix) -> (Matrix, Cache) {
    let (sequences, width) = state.dim();
    let length = inputs.nrows() / sequences;
    let mut states = Matrix::zeros((inputs.nrows(), width));
    let mut previous_states = Matrix::zeros((inputs.nrows(), width));
    let mut gates = Matrix::zeros((inputs.nrows(), (GATES + 1) * width));
    for time in 0..length {
        let from_state = product(state.view(), recurrent_weights.view());
        for sequence in 0..sequences {
            let index = sequence * length + time;
            let (x_gates, x_candidate) = row(inputs, index).split_at(2 * width);
            let (h_gates, h_candidate) = row(&from_state, sequence).split_at(2 * width);
            let (update_and_reset, rest) = row_mut(&mut gates, index).split_at_mut(2 * width);
            let (candidate, kept_h_candidate) = rest.split_at_mut(width);
            kept_h_candidate.copy_from_slice(h_candidate);

            for ((gate, x), h) in update_and_reset.iter_mut().zip(x_gates).zip(h_gates) {
                *gate = sigmoid(x + h);
            }
            let (update, reset) = update_and_reset.split_at(width);
            for (((candidate, x), reset), h) in candidate.iter_mut().zip(x_candidate).zip(reset).zip(h_candidate) {
                *candidate = tanh(x + reset * h);
            }
            let state = row_mut(&mut state, sequence);
            row_mut(&mut previous_states, index).copy_from_slice(state);
            for ((state, update), candidate) in state.iter_mut().zip(update).zip(&*candidate) {
                *state += update * (candidate - *state);
            }
            row_mut(&mut states, index).copy_from_slice(state);
        }
    }
    (states, Cache { previous_states, gates })
}

/// The gradients of the inputs, the recurrent weights and the first state. Each `d_` is a gradient.
fn backward(d_states: &Matrix, recurrent_weights: &Matrix, cache: &Cache, sequences: usize) -> [Matrix; 3] {
    let (rows, width) = d_states.dim();
    let length = rows / sequences;
    let mut d_x = Matrix::zeros((rows, GATES * width));
    let mut d_h = Matrix::zeros((rows, GATES * width));
    // What later time steps pass back to each sequence's state.
    let mut d_state = Matrix::zeros((sequences, width));
    for time in (0..length).rev() {
        for sequence in 0..sequences {
            let index = sequence * length + time;
            // Every slice is cut to `width`, so that the loop below needs no bounds checks.
            let [update, reset, candidate, h_candidate] =
                [0, 1, 2, 3].map(|part| &row(&cache.gates, index)[part * width..][..width]);
            let previous = &row(&cache.previous_states, index)[..width];
            let d_output = &row(d_states, index)[..width];
            let d_state = &mut row_mut(&mut d_state, sequence)[..width];
            let (d_update, rest) = row_mut(&mut d_x, index).split_at_mut(width);
            let (d_reset, d_candidate) = rest.split_at_mut(width);
            let d_candidate = &mut d_candidate[..width];
            for unit in 0..width {
                let d_total = d_output[unit] + d_state[unit];
                let update = update[unit];
                let candidate = candidate[unit];
                d_update[unit] = d_total * (candidate - previous[unit]) * update * (1.0 - update);
                d_candidate[unit] = d_total * update * (1.0 - candidate * candidate);
                d_reset[unit] = d_candidate[unit] * h_candidate[unit] * reset[unit] * (1.0 - reset[unit]);
                d_state[unit] = d_total * (1.0 - update);
            }
            // `h` has the gradient of `x`, except that the candidate's goes through the reset gate.
            let d_h = row_mut(&mut d_h, index);
            d_h.copy_from_slice(row(&d_x, index));
            for (d_h_candidate, reset) in d_h[2 * width..].iter_mut().zip(reset) {
                *d_h_candidate *= reset;
            }
        }
        let d_h_now = d_h.slice_axis(Axis(0), Slice::from(time..).step_by(length as isize));
        general_mat_mul(1.0, &d_h_now, &recurrent_weights.t(), 1.0, &mut d_state);
    }
    [d_x, product(cache.previous_states.t(), d_h.view()), d_state]
}

fn row(matrix: &Matrix, index: usize) -> &[f32] {
    &flat(matrix)[index * matrix.ncols()..][..matrix.ncols()]
}

fn row_mut(matrix: &mut Matrix, index: usize) -> &mut [f32] {
    let width = matrix.ncols();
    &mut flat_mut(matrix)[index * width..][..width]
}

fn sigmoid(value: f32) -> f32 {
    0.5 + 0.5 * tanh(0.5 * value)
}

/// Lambert's continued fraction: within 0.0001, and unlike the library's function it can be vectorised.
fn tanh(value: f32) -> f32 {
    let value = value.clamp(-TANH_LIMIT, TANH_LIMIT);
    let square = value * value;
    value * (135_135.0 + square * (17_325.0 + square * (378.0 + square)))
        / (135_135.0 + square * (62_370.0 + square * (3150.0 + square * 28.0)))
}
