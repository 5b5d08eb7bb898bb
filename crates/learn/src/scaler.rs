//! Standardisation: each column has a mean taken off, and is divided by a deviation.

use ndarray::{Array2, ArrayView2};
use serde::{Deserialize, Serialize};

/// A column whose deviation is under this share of its mean varies by rounding alone.
const ROUNDING: f64 = 1e-6;
/// In deviations. It keeps every sum of squares finite.
const MAX_FEATURE: f64 = 1e6;

/// Shifts and scales each column of a matrix. A column whose deviation is zero tells nothing, and always reads as zero.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Scaler {
    means: Vec<f32>,
    deviations: Vec<f32>,
}

impl Scaler {
    /// From each column's mean and a measure of its spread, such as one that outliers do not move.
    pub fn new(columns: impl IntoIterator<Item = (f32, f32)>) -> Self {
        let (means, deviations) = columns.into_iter().unzip();
        Self { means, deviations }
    }

    /// Brings each column of `rows` to a mean of 0 and a standard deviation of 1. Only finite values count.
    pub fn fit(rows: ArrayView2<f32>) -> Self {
        let means = finite_means(rows, |_, value| value);
        let variances = finite_means(rows, |column, value| (value - means[column]).powi(2));
        Self::new(means.iter().zip(variances).map(|(&mean, variance)| {
            let deviation = variance.sqrt();
            let is_constant = deviation <= ROUNDING * mean.abs();
            (mean as f32, if is_constant { 0.0 } else { deviation as f32 })
        }))
    }

    /// The mean and the deviation of each column.
    pub fn columns(&self) -> impl ExactSizeIterator<Item = (f32, f32)> {
        self.means.iter().copied().zip(self.deviations.iter().copied())
    }

    /// Scales rows of finite values, and gives them in row-major order. It panics if they have too many columns.
    pub fn transform(&self, rows: ArrayView2<f32>) -> Array2<f32> {
        self.map(rows, |value, mean, deviation| if deviation > 0.0 { (value - mean) / deviation } else { 0.0 })
    }

    /// Undoes [`Scaler::transform`].
    pub fn inverse_transform(&self, rows: ArrayView2<f32>) -> Array2<f32> {
        self.map(rows, |value, mean, deviation| value * deviation + mean)
    }

    /// [`Scaler::transform`] for a classifier's features, which may hold any number at all.
    ///
    /// One that is not finite is missing, and reads as zero. The others are clipped, and nothing overflows on the way.
    pub(crate) fn transform_features(&self, rows: ArrayView2<f32>) -> Array2<f32> {
        self.map(rows, |value, mean, deviation| {
            if deviation > 0.0 && value.is_finite() {
                ((f64::from(value) - f64::from(mean)) / f64::from(deviation)).clamp(-MAX_FEATURE, MAX_FEATURE) as f32
            } else {
                0.0
            }
        })
    }

    /// Whether one that was read from a file can be used.
    pub(crate) fn is_sound(&self) -> bool {
        !self.means.is_empty()
            && self.means.len() == self.deviations.len()
            && self.means.iter().chain(&self.deviations).all(|value| value.is_finite())
    }

    /// Applies `change` to each value with its column's mean and deviation.
    fn map(&self, rows: ArrayView2<f32>, change: impl Fn(f32, f32, f32) -> f32) -> Array2<f32> {
        Array2::from_shape_fn(rows.dim(), |(row, column)| {
            change(rows[(row, column)], self.means[column], self.deviations[column])
        })
    }
}

/// For each column, the mean of `measure` over its finite values.
fn finite_means(rows: ArrayView2<f32>, measure: impl Fn(usize, f64) -> f64) -> Vec<f64> {
    let mut sums = vec![0.0; rows.ncols()];
    let mut counts = vec![0_usize; rows.ncols()];
    for row in rows.outer_iter() {
        for (column, &value) in row.iter().enumerate().filter(|(_, value)| value.is_finite()) {
            sums[column] += measure(column, f64::from(value));
            counts[column] += 1;
        }
    }
    sums.into_iter().zip(counts).map(|(sum, count)| sum / count.max(1) as f64).collect()
}

#[cfg(test)]
mod tests {
    use ndarray::array;

    use super::*;

    #[test]
    fn rows_are_standardised_and_restored_and_a_constant_column_reads_as_zero() {
        let rows = array![[1.0, 7.0], [5.0, 7.0]];
        let scaler = Scaler::fit(rows.view());
        let scaled = scaler.transform(rows.view());
        assert_eq!(scaled, array![[-1.0, 0.0], [1.0, 0.0]]);
        assert_eq!(scaler.inverse_transform(scaled.view()), rows);
        assert_eq!(scaler.transform_features(rows.view()), scaled);
    }
}
