//! Gaussian naive Bayes.
//!
//! linfa's keeps its classes in a private hash map, so its file differs from run to run and cannot be checked.

use ndarray::{Array1, Axis};
use serde::{Deserialize, Serialize};

use super::training_set::TrainingSet;
use super::{all_finite, odds_from_logs};

/// scikit-learn's `var_smoothing`, for a feature that is constant within a class.
const ADDED_VARIANCE: f64 = 1e-9;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Bayes {
    classes: Vec<Gaussian>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
struct Gaussian {
    means: Vec<f32>,
    variances: Vec<f32>,
    /// The logarithm of the prior times the density at the mean, less what all classes share.
    log_peak: f64,
}

impl Bayes {
    pub(super) fn fit(training: &TrainingSet) -> Self {
        let gaussian = |class| {
            let rows = training.rows_of(class);
            let variances = rows.var_axis(Axis(0), 0.0) + ADDED_VARIANCE;
            Gaussian {
                means: rows.sum_axis(Axis(0)).iter().map(|sum| (sum / rows.nrows() as f64) as f32).collect(),
                variances: variances.iter().map(|&variance| variance as f32).collect(),
                log_peak: training.log_prior(class) - 0.5 * variances.mapv(f64::ln).sum(),
            }
        };
        Self { classes: (0..training.classes).map(gaussian).collect() }
    }

    pub(super) fn odds(&self, row: &[f32]) -> Array1<f64> {
        let log_density = |class: &Gaussian| {
            let gaps = row.iter().zip(&class.means).map(|(value, mean)| f64::from(value - mean));
            let distance: f64 =
                gaps.zip(&class.variances).map(|(gap, &variance)| gap * gap / f64::from(variance)).sum();
            class.log_peak - 0.5 * distance
        };
        odds_from_logs(self.classes.iter().map(log_density).collect())
    }

    pub(super) fn is_sound(&self, features: usize, classes: usize) -> bool {
        let is_sound = |class: &Gaussian| {
            [class.means.len(), class.variances.len()] == [features; 2]
                && all_finite(class.means.iter().chain(&class.variances))
                && class.variances.iter().all(|&variance| variance > 0.0)
                && class.log_peak.is_finite()
        };
        self.classes.len() == classes && self.classes.iter().all(is_sound)
    }
}
