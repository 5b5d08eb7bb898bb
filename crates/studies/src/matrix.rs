//! Helpers for matrices that lie row after row in memory, as the hand-written networks need them to.

use std::ops::Range;

use ndarray::linalg::general_mat_mul;
use ndarray::{Array2, ArrayView2, Axis};

/// Always in row-major order.
pub(crate) type Matrix = Array2<f32>;

/// The matrix with these values, row after row.
pub(crate) fn from_flat(values: Vec<f32>, columns: usize) -> Matrix {
    Matrix::from_shape_vec((values.len() / columns, columns), values).expect("the values fill whole rows")
}

pub(crate) fn flat(matrix: &Matrix) -> &[f32] {
    matrix.as_slice().expect("a matrix is in row-major order")
}

pub(crate) fn flat_mut(matrix: &mut Matrix) -> &mut [f32] {
    matrix.as_slice_mut().expect("a matrix is in row-major order")
}

/// The same values in rows of another length.
pub(crate) fn reshaped(matrix: Matrix, columns: usize) -> Matrix {
    let rows = matrix.len() / columns;
    matrix.into_shape_with_order((rows, columns)).expect("the values fill whole rows")
}

pub(crate) fn rows<'a>(matrix: impl Into<ArrayView2<'a, f32>>, range: Range<usize>) -> ArrayView2<'a, f32> {
    matrix.into().slice_axis_move(Axis(0), range.into())
}

/// The first `count` rows, or all of them if there are fewer.
pub(crate) fn first_rows(matrix: ArrayView2<'_, f32>, count: usize) -> ArrayView2<'_, f32> {
    rows(matrix, 0..count.min(matrix.nrows()))
}

/// Matrices of one width, one below another.
pub(crate) fn stacked<'a>(parts: impl IntoIterator<Item = ArrayView2<'a, f32>>) -> Matrix {
    let mut values = Vec::new();
    let mut columns = 1;
    for part in parts {
        columns = part.ncols();
        // `for_each` copies a contiguous view in one sweep, and `extend` does not.
        part.iter().for_each(|&value| values.push(value));
    }
    from_flat(values, columns)
}

/// The matrix product. ndarray's `dot` may answer in column-major order.
pub(crate) fn product(left: ArrayView2<f32>, right: ArrayView2<f32>) -> Matrix {
    let mut product = Matrix::zeros((left.nrows(), right.ncols()));
    general_mat_mul(1.0, &left, &right, 0.0, &mut product);
    product
}

/// Adds each term to its sum, as far as the shorter slice goes.
pub(crate) fn add_to(sums: &mut [f32], terms: &[f32]) {
    for (sum, term) in sums.iter_mut().zip(terms) {
        *sum += term;
    }
}
