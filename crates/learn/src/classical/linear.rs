//! Log odds that are linear in the features, as discriminant analysis and logistic regression both give.

use ndarray::{Array1, Array2, aview1};
use serde::{Deserialize, Serialize};

use super::{all_finite, odds_from_logs};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Linear {
    /// By class and feature.
    pub(super) weights: Array2<f32>,
    pub(super) offsets: Array1<f32>,
}

impl Linear {
    pub(super) fn log_odds(&self, row: &[f32]) -> Array1<f64> {
        let classes = self.weights.outer_iter().zip(&self.offsets);
        classes.map(|(weights, offset)| f64::from(weights.dot(&aview1(row)) + offset)).collect()
    }

    pub(super) fn odds(&self, row: &[f32]) -> Array1<f64> {
        odds_from_logs(self.log_odds(row))
    }

    pub(super) fn is_sound(&self, features: usize, classes: usize) -> bool {
        self.weights.dim() == (classes, features)
            && self.offsets.len() == classes
            && all_finite(self.weights.iter().chain(&self.offsets))
    }
}
