//! What a classifier learns from.

use ndarray::{Array2, Axis};

/// Standardised rows in row-major order, and the class of each. Every class has a row.
pub(super) struct TrainingSet {
    pub(super) rows: Array2<f32>,
    pub(super) labels: Vec<usize>,
    pub(super) classes: usize,
}

impl TrainingSet {
    pub(super) fn labelled(&self) -> impl Iterator<Item = (&[f32], usize)> {
        slices(&self.rows).zip(self.labels.iter().copied())
    }

    /// Where the rows of a class are.
    pub(super) fn members(&self, class: usize) -> Vec<usize> {
        (0..self.labels.len()).filter(|&row| self.labels[row] == class).collect()
    }

    /// Only these rows.
    pub(super) fn select(&self, indices: &[usize]) -> Self {
        let value = |(row, feature): (usize, usize)| self.rows[(indices[row], feature)];
        Self {
            rows: Array2::from_shape_fn((indices.len(), self.rows.ncols()), value),
            labels: indices.iter().map(|&row| self.labels[row]).collect(),
            classes: self.classes,
        }
    }

    pub(super) fn rows_of(&self, class: usize) -> Array2<f64> {
        self.rows.select(Axis(0), &self.members(class)).mapv(f64::from)
    }

    /// The logarithm of the share of the rows that a class has.
    pub(super) fn log_prior(&self, class: usize) -> f64 {
        (self.members(class).len() as f64 / self.labels.len() as f64).ln()
    }
}

/// The rows of a row-major matrix.
pub(super) fn slices(matrix: &Array2<f32>) -> impl Iterator<Item = &[f32]> {
    matrix.outer_iter().map(|row| row.to_slice().unwrap_or_default())
}

/// Summed in eight lanes, which the compiler turns into vector instructions.
pub(super) fn squared_distance(left: &[f32], right: &[f32]) -> f32 {
    let (left, left_rest) = left.as_chunks::<8>();
    let (right, right_rest) = right.as_chunks::<8>();
    let mut lanes = [0.0; 8];
    for (left, right) in left.iter().zip(right) {
        lanes = std::array::from_fn(|lane| lanes[lane] + (left[lane] - right[lane]).powi(2));
    }
    left_rest.iter().zip(right_rest).map(|(a, b)| (a - b).powi(2)).chain(lanes).sum()
}
