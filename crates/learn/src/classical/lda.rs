//! Linear discriminant analysis: a mean for each class, and one covariance for all.
//!
//! It serves both the classifier on rows of any width, and a session's discriminant on the pods' levels. They differ
//! only in how they estimate the covariance.

use linfa_linalg::LinalgError;
use linfa_linalg::cholesky::CholeskyInplace;
use linfa_linalg::triangular::{SolveTriangularInplace, UPLO};
use ndarray::{Array1, Array2, Axis};

use super::linear::Linear;
use super::training_set::TrainingSet;
use crate::LearnError;

/// The share of the covariance that is replaced by a multiple of the identity with the same trace.
const SHRINKAGE: f64 = 0.01;
/// Keeps the covariance invertible when no class varies at all.
const ADDED_VARIANCE: f64 = 1e-6;
/// The cost grows with the cube of this.
const MAX_FEATURES: usize = 4096;

/// Normal distributions that share one covariance.
pub(crate) struct Lda {
    /// The lower-triangular `L` for which `L * L'` is the covariance: its Cholesky factor.
    factor: Array2<f64>,
}

impl Lda {
    /// It fails unless the covariance is positive definite.
    pub(crate) fn new(covariance: Array2<f64>) -> Result<Self, LinalgError> {
        Ok(Self { factor: covariance.cholesky_into()? })
    }

    /// The lower-triangular matrix that maps features to where Euclidean distance is the Mahalanobis distance.
    pub(crate) fn whitening(&self) -> Result<Array2<f64>, LinalgError> {
        self.whiten(Array2::eye(self.factor.nrows()))
    }

    fn whiten(&self, columns: Array2<f64>) -> Result<Array2<f64>, LinalgError> {
        self.factor.solve_triangular_into(columns, UPLO::Lower)
    }

    /// The log odds of classes with these means, by class and feature.
    ///
    /// A class's log density falls with the squared distance to its whitened mean. The quadratic term of that is the
    /// same for all classes, and dropping it leaves the rest linear.
    fn log_odds(&self, means: Array2<f64>, log_priors: Array1<f64>) -> Result<Linear, LinalgError> {
        let centres = self.whiten(means.reversed_axes())?;
        let offsets = log_priors - 0.5 * centres.pow2().sum_axis(Axis(0));
        let weights = self.factor.t().solve_triangular_into(centres, UPLO::Upper)?;
        Ok(Linear {
            weights: weights.t().as_standard_layout().mapv(|weight| weight as f32),
            offsets: offsets.mapv(|offset| offset as f32),
        })
    }
}

/// The classifier, with a shrunk covariance and the classes' shares of the rows as priors.
pub(super) fn fit(training: &TrainingSet) -> Result<Linear, LearnError> {
    let features = training.rows.ncols();
    if features > MAX_FEATURES {
        return Err(LearnError::Unfit(format!(
            "there are {features} features, and discriminant analysis takes {MAX_FEATURES}; use fewer channels"
        )));
    }
    let mut means = Array2::<f64>::zeros((training.classes, features));
    for (class, mut mean) in means.outer_iter_mut().enumerate() {
        let rows = training.rows_of(class);
        mean.assign(&(rows.sum_axis(Axis(0)) / rows.nrows() as f64));
    }
    let centred: Array2<f32> = &training.rows - means.mapv(|mean| mean as f32).select(Axis(0), &training.labels);
    let covariance: Array2<f64> = centred.t().dot(&centred).mapv(f64::from) / training.labels.len() as f64;
    let diagonal: f64 = SHRINKAGE * covariance.diag().sum() / features as f64 + ADDED_VARIANCE;
    let shrunk = covariance * (1.0 - SHRINKAGE) + Array2::<f64>::eye(features) * diagonal;

    let log_priors = (0..training.classes).map(|class| training.log_prior(class)).collect();
    Lda::new(shrunk).and_then(|lda| lda.log_odds(means, log_priors)).map_err(|error| {
        LearnError::Unfit(format!("the features' covariance cannot be inverted ({error}); give longer recordings"))
    })
}
