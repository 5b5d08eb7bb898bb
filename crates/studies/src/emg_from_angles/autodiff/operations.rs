//! The operations that treat every row alike, or every run of rows.

use std::ops::Range;
use std::rc::Rc;

use ndarray::linalg::general_mat_mul;

use super::tape::Value;
use crate::matrix::{Matrix, add_to, flat, from_flat, product, rows};

/// The slope of the activation below zero.
const LEAK: f32 = 0.2;

impl Value<'_> {
    /// Multiplies by `weights`, whose last row is the bias.
    pub(super) fn affine(&self, weights: &Self) -> Self {
        let input = self.matrix.clone();
        let layer = weights.matrix.clone();
        let bias = &flat(&layer)[layer.len() - layer.ncols()..];
        let mut result = from_flat(bias.repeat(input.nrows()), layer.ncols());
        general_mat_mul(1.0, &*input, &rows(&*layer, 0..input.ncols()), 1.0, &mut result);
        self.tape.record([self, weights], result, move |gradient, needed| {
            let of_input = || product(gradient.view(), rows(&*layer, 0..input.ncols()).t());
            let of_layer = || {
                let of_factors = product(input.t(), gradient.view());
                let of_bias = summed(&gradient, gradient.nrows());
                from_flat([flat(&of_factors), flat(&of_bias)].concat(), gradient.ncols())
            };
            [needed[0].then(of_input), needed[1].then(of_layer)]
        })
    }

    pub(crate) fn leaky_relu(&self) -> Self {
        let result = Rc::new(self.matrix.mapv(|value| if value > 0.0 { value } else { LEAK * value }));
        self.unary(result.clone(), move |mut gradient| {
            gradient.zip_mut_with(&*result, |gradient, &value| *gradient *= if value > 0.0 { 1.0 } else { LEAK });
            gradient
        })
    }

    pub(crate) fn exp(&self) -> Self {
        let result = Rc::new(self.matrix.mapv(f32::exp));
        self.unary(result.clone(), move |gradient| gradient * &*result)
    }

    pub(crate) fn plus(&self, other: &Self) -> Self {
        self.tape.record([self, other], &*self.matrix + &*other.matrix, |gradient, needed| {
            [needed[0].then(|| gradient.clone()), needed[1].then_some(gradient)]
        })
    }

    /// Element by element.
    pub(crate) fn times(&self, other: &Self) -> Self {
        let left = self.matrix.clone();
        let right = other.matrix.clone();
        self.tape.record([self, other], &*left * &*right, move |gradient, needed| {
            [needed[0].then(|| &gradient * &*right), needed[1].then(|| gradient * &*left)]
        })
    }

    /// Its columns, and then the other's.
    pub(crate) fn concatenated(&self, other: &Self) -> Self {
        let left = self.matrix.ncols();
        let right = other.matrix.ncols();
        let mut joined = Vec::with_capacity(self.matrix.len() + other.matrix.len());
        for (left_row, right_row) in flat(&self.matrix).chunks(left).zip(flat(&other.matrix).chunks(right)) {
            joined.extend_from_slice(left_row);
            joined.extend_from_slice(right_row);
        }
        self.tape.record([self, other], from_flat(joined, left + right), move |gradient, needed| {
            [needed[0].then(|| columns(&gradient, 0..left)), needed[1].then(|| columns(&gradient, left..left + right))]
        })
    }

    /// The same values in rows of another width.
    pub(crate) fn reshaped(&self, columns: usize) -> Self {
        let before = self.matrix.ncols();
        let result = from_flat(flat(&self.matrix).to_vec(), columns);
        self.unary(result, move |gradient| from_flat(gradient.into_raw_vec_and_offset().0, before))
    }

    /// Each row so many times over.
    pub(crate) fn repeated(&self, times: usize) -> Self {
        self.unary(repeated(&self.matrix, times), move |gradient| summed(&gradient, times))
    }

    /// The sum of each run of so many rows.
    pub(super) fn summed(&self, rows: usize) -> Self {
        self.unary(summed(&self.matrix, rows), move |gradient| repeated(&gradient, rows))
    }

    /// The mean of each run of so many rows.
    pub(crate) fn averaged(&self, rows: usize) -> Self {
        let share = (rows as f32).recip();
        self.unary(summed(&self.matrix, rows) * share, move |gradient| repeated(&(gradient * share), rows))
    }
}

fn columns(matrix: &Matrix, range: Range<usize>) -> Matrix {
    let mut kept = Vec::with_capacity(matrix.nrows() * range.len());
    for row in flat(matrix).chunks(matrix.ncols()) {
        kept.extend_from_slice(&row[range.clone()]);
    }
    from_flat(kept, range.len())
}

fn repeated(matrix: &Matrix, times: usize) -> Matrix {
    let mut copies = Vec::with_capacity(matrix.len() * times);
    for row in flat(matrix).chunks(matrix.ncols()) {
        for _ in 0..times {
            copies.extend_from_slice(row);
        }
    }
    from_flat(copies, matrix.ncols())
}

fn summed(matrix: &Matrix, rows: usize) -> Matrix {
    let width = matrix.ncols();
    let mut sums = vec![0.0; matrix.len() / rows];
    for (sum, run) in sums.chunks_mut(width).zip(flat(matrix).chunks(rows * width)) {
        for row in run.chunks(width) {
            add_to(sum, row);
        }
    }
    from_flat(sums, width)
}
