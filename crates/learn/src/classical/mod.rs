//! Six classical classifiers on rows of features, for any number of features and classes.

use ndarray::{Array2, ArrayView2};
use serde::{Deserialize, Serialize};
use strum::Display;

use crate::LearnError;

/// A family of classifiers.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, Display)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Kind {
    /// A support vector machine.
    Svm,
    /// A random forest.
    Forest,
    /// Nearest neighbours.
    Knn,
    /// Linear discriminant analysis.
    Lda,
    /// Logistic regression.
    Logistic,
    /// Gaussian naive Bayes.
    Bayes,
}

impl Kind {
    /// All six.
    pub const ALL: [Self; 6] = [Self::Svm, Self::Forest, Self::Knn, Self::Lda, Self::Logistic, Self::Bayes];
}

/// A fitted classifier, with the scaler that was fitted on the same rows.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Classical {}

impl Classical {
    /// Learns the class of each row. Classes count from zero, and one without rows is never answered.
    pub fn fit(_kind: Kind, _rows: ArrayView2<f32>, _classes: &[usize], _seed: u64) -> Result<Self, LearnError> {
        unimplemented!()
    }

    /// By row and class.
    pub fn probabilities(&self, _rows: ArrayView2<f32>) -> Array2<f32> {
        unimplemented!()
    }

    /// The likeliest class of each row.
    pub fn predict(&self, _rows: ArrayView2<f32>) -> Vec<usize> {
        unimplemented!()
    }
}
