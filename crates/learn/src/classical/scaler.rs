//! Brings each feature to a mean of 0 and a standard deviation of 1.

use ndarray::{Array2, ArrayView1, ArrayView2};
use serde::{Deserialize, Serialize};

use super::all_finite;

/// A feature whose deviation is under this share of its mean varies by rounding alone.
const ROUNDING: f64 = 1e-6;
/// In standard deviations. It keeps every sum of squares finite.
const FARTHEST: f64 = 1e6;

/// A value that is not finite is missing: it moves neither mean nor deviation, and reads as zero.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Scaler {
    means: Vec<f32>,
    /// Zero for a constant feature, which tells nothing and so always reads as zero.
    deviations: Vec<f32>,
}

impl Scaler {
    pub(super) fn fit(rows: ArrayView2<f32>) -> Self {
        let means = finite_means(rows, |_, value| value);
        let variances = finite_means(rows, |feature, value| (value - means[feature]).powi(2));
        let deviation = |(variance, mean): (&f64, &f64)| {
            if variance.sqrt() > ROUNDING * mean.abs() { variance.sqrt() as f32 } else { 0.0 }
        };
        let deviations = variances.iter().zip(&means).map(deviation).collect();
        Self { means: means.iter().map(|&mean| mean as f32).collect(), deviations }
    }

    pub(super) fn features(&self) -> usize {
        self.means.len()
    }

    /// The rows that it was fitted on.
    pub(super) fn standardise_all(&self, rows: ArrayView2<f32>) -> Array2<f32> {
        Array2::from_shape_fn(rows.dim(), |(row, feature)| self.scale(feature, rows[(row, feature)]))
    }

    /// Nothing for a row of another width.
    pub(super) fn standardise(&self, row: ArrayView1<f32>) -> Option<Vec<f32>> {
        (row.len() == self.features())
            .then(|| row.iter().enumerate().map(|(feature, &value)| self.scale(feature, value)).collect())
    }

    pub(super) fn is_sound(&self) -> bool {
        !self.means.is_empty()
            && self.means.len() == self.deviations.len()
            && all_finite(self.means.iter().chain(&self.deviations))
    }

    fn scale(&self, feature: usize, value: f32) -> f32 {
        let [value, mean, deviation] = [value, self.means[feature], self.deviations[feature]].map(f64::from);
        let tells = deviation > 0.0 && value.is_finite();
        if tells { ((value - mean) / deviation).clamp(-FARTHEST, FARTHEST) as f32 } else { 0.0 }
    }
}

/// For each feature, the mean of `measure` over its finite values.
fn finite_means(rows: ArrayView2<f32>, measure: impl Fn(usize, f64) -> f64) -> Vec<f64> {
    let mut totals = vec![(0.0, 0_usize); rows.ncols()];
    for row in rows.outer_iter() {
        for (feature, &value) in row.iter().enumerate().filter(|(_, value)| value.is_finite()) {
            totals[feature] = (totals[feature].0 + measure(feature, f64::from(value)), totals[feature].1 + 1);
        }
    }
    totals.into_iter().map(|(sum, count)| sum / count.max(1) as f64).collect()
}
