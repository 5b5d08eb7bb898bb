//! A gated recurrent unit over whole sequences, as one operation.

use ndarray::linalg::general_mat_mul;
use ndarray::{Axis, Slice};

use super::{Matrix, Value, cells, cells_mut, product};

/// What the backward pass needs of each moment.
struct Trace {
    /// The state before it.
    before: Matrix,
    /// The update gate, the reset gate, the candidate, and what the state offered to the candidate.
    gates: Matrix,
}

impl Value<'_> {
    /// The state after each moment. This value holds what the input adds to the update gate, the reset gate and the
    /// candidate, `feedback` gives what the state adds to them, and `first` is the state before each sequence.
    pub(super) fn recurrence(&self, feedback: &Self, first: &Self) -> Self {
        let (weights, sequences) = (feedback.matrix.clone(), first.matrix.nrows());
        let (states, trace) = forward(&self.matrix, &weights, (*first.matrix).clone());
        self.tape.record([self, feedback, first], states, move |slope, _| {
            backward(&slope, &weights, &trace, sequences).map(Some)
        })
    }
}

fn forward(drive: &Matrix, feedback: &Matrix, mut state: Matrix) -> (Matrix, Trace) {
    let (rows, width, length) = (drive.nrows(), state.ncols(), drive.nrows() / state.nrows());
    let [mut states, mut before, mut gates] = [1, 1, 4].map(|parts| Matrix::zeros((rows, parts * width)));
    for moment in 0..length {
        let echo = product(state.view(), feedback.view());
        for sequence in 0..state.nrows() {
            let at = sequence * length + moment;
            let (drive, echo, state) = (row(drive, at), row(&echo, sequence), row_mut(&mut state, sequence));
            let (switches, rest) = row_mut(&mut gates, at).split_at_mut(2 * width);
            for ((switch, drive), echo) in switches.iter_mut().zip(drive).zip(echo) {
                *switch = 0.5 + 0.5 * tanh(0.5 * (drive + echo));
            }
            let ((update, reset), (candidate, offer)) = (switches.split_at(width), rest.split_at_mut(width));
            offer.copy_from_slice(&echo[2 * width..]);
            for (((candidate, drive), reset), offer) in
                candidate.iter_mut().zip(&drive[2 * width..]).zip(reset).zip(&*offer)
            {
                *candidate = tanh(drive + reset * offer);
            }
            row_mut(&mut before, at).copy_from_slice(state);
            for ((state, update), candidate) in state.iter_mut().zip(update).zip(&*candidate) {
                *state += update * (candidate - *state);
            }
            row_mut(&mut states, at).copy_from_slice(state);
        }
    }
    (states, Trace { before, gates })
}

/// The slopes by the drive, the feedback and the first state.
fn backward(slope: &Matrix, feedback: &Matrix, trace: &Trace, sequences: usize) -> [Matrix; 3] {
    let ((rows, width), length) = (slope.dim(), slope.nrows() / sequences);
    let [mut by_drive, mut by_echo] = [(); 2].map(|()| Matrix::zeros((rows, 3 * width)));
    let mut by_state = Matrix::zeros((sequences, width));
    for moment in (0..length).rev() {
        for sequence in 0..sequences {
            let at = sequence * length + moment;
            let [update, reset, candidate, offer] =
                [0, 1, 2, 3].map(|part| &row(&trace.gates, at)[part * width..][..width]);
            let (slope, before) = (&row(slope, at)[..width], &row(&trace.before, at)[..width]);
            let by_state = &mut row_mut(&mut by_state, sequence)[..width];
            let (by_update, rest) = row_mut(&mut by_drive, at).split_at_mut(width);
            let (by_reset, by_candidate) = rest.split_at_mut(width);
            let by_candidate = &mut by_candidate[..width];
            for unit in 0..width {
                let (whole, update, candidate) = (slope[unit] + by_state[unit], update[unit], candidate[unit]);
                by_update[unit] = whole * (candidate - before[unit]) * update * (1.0 - update);
                by_candidate[unit] = whole * update * (1.0 - candidate * candidate);
                by_reset[unit] = by_candidate[unit] * offer[unit] * reset[unit] * (1.0 - reset[unit]);
                by_state[unit] = whole * (1.0 - update);
            }
            let by_echo = row_mut(&mut by_echo, at);
            by_echo.copy_from_slice(row(&by_drive, at));
            by_echo[2 * width..].iter_mut().zip(reset).for_each(|(slope, reset)| *slope *= reset);
        }
        let now = by_echo.slice_axis(Axis(0), Slice::from(moment..).step_by(length as isize));
        general_mat_mul(1.0, &now, &feedback.t(), 1.0, &mut by_state);
    }
    [by_drive, product(trace.before.t(), by_echo.view()), by_state]
}

fn row(matrix: &Matrix, at: usize) -> &[f32] {
    &cells(matrix)[at * matrix.ncols()..][..matrix.ncols()]
}

fn row_mut(matrix: &mut Matrix, at: usize) -> &mut [f32] {
    let width = matrix.ncols();
    &mut cells_mut(matrix)[at * width..][..width]
}

/// Lambert's continued fraction: within 0.0001, and unlike the library's function it can be vectorised.
fn tanh(value: f32) -> f32 {
    let value = value.clamp(-4.9, 4.9);
    let square = value * value;
    value * (135_135.0 + square * (17_325.0 + square * (378.0 + square)))
        / (135_135.0 + square * (62_370.0 + square * (3150.0 + square * 28.0)))
}
