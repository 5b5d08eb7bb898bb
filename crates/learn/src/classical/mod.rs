//! Six classical classifiers on rows of features, for any number of features and classes.

mod bayes;

mod eigen;
mod forest;
mod lda;
mod linear;
mod logistic;

mod neighbours;
mod smo;
mod statistics;
mod svm;
mod training_set;
mod tree;

use ndarray::{Array1, Array2, ArrayView1, ArrayView2, Axis};
use rand::SeedableRng;
use serde::{Deserialize, Serialize};
use strum::Display;

pub(crate) use self::forest::Forest;
pub(crate) use self::lda::Lda;
pub use self::statistics::statistics;
use self::{bayes::Bayes, linear::Linear, neighbours::Neighbours, svm::Svm, training_set::TrainingSet};
use crate::monitor::Progress;
use crate::{LearnError, Random, Scaler, Unwatched};

/// Bounds the width of the probabilities, and the number of pairs that a support vector machine fits.
const MAX_CLASSES: usize = 256;

/// A family of classifiers.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, Display)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Kind {
    /// A support vector machine for each pair of classes: Gaussian kernel, C = 1. Of more than 5,000 rows it learns
    /// from a seeded draw of that many.
    Svm,
    /// A random forest: for each class 30 trees of depth 6 that tell it from the rest, each on a draw of 600 rows.
    Forest,
    /// The ten nearest neighbours.
    Knn,
    /// Linear discriminant analysis, with the covariance shrunk by 1%. It takes up to 4,096 features.
    Lda,
    /// Multinomial logistic regression, C = 1.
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
pub struct Classical {
    scaler: Scaler,
    /// The classes that had rows, ascending. The fitted part knows them by their indices here.
    classes: Vec<usize>,
    fitted: Fitted,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
enum Fitted {
    Svm(Svm),
    Forest(Forest),
    Neighbours(Neighbours),
    Linear(Linear),
    Bayes(Bayes),
}

impl Classical {
    /// Learns the class of each row. Classes count from zero, and one without rows is never answered.
    ///
    /// Here and in use, a value that is not finite counts as missing, and stands at its feature's mean.
    pub fn fit(kind: Kind, rows: ArrayView2<f32>, classes: &[usize], seed: u64) -> Result<Self, LearnError> {
        Self::fit_watched(kind, rows, classes, &mut Random::seed_from_u64(seed), Progress::new(&Unwatched))
    }

    pub(crate) fn fit_watched(
        kind: Kind,
        rows: ArrayView2<f32>,
        classes: &[usize],
        random: &mut Random,
        progress: Progress,
    ) -> Result<Self, LearnError> {
        check(rows, classes)?;
        progress.report(0, 1)?;
        let mut present = classes.to_vec();
        present.sort_unstable();
        present.dedup();
        let scaler = Scaler::fit(rows);
        let training = TrainingSet {
            rows: scaler.transform_features(rows),
            labels: classes.iter().map(|class| present.partition_point(|other| other < class)).collect(),
            classes: present.len(),
        };
        let fitted = match kind {
            Kind::Svm => Fitted::Svm(Svm::fit(&training, random, progress)?),
            Kind::Forest => Fitted::Forest(Forest::fit(
                &training.labelled().collect::<Vec<_>>(),
                training.classes,
                random,
                progress,
            )?),
            Kind::Knn => Fitted::Neighbours(Neighbours::fit(training)),
            Kind::Lda => Fitted::Linear(lda::fit(&training)?),
            Kind::Logistic => Fitted::Linear(logistic::fit(&training, progress)?),
            Kind::Bayes => Fitted::Bayes(Bayes::fit(&training)),
        };
        Ok(Self { scaler, classes: present, fitted })
    }

    /// By row and class, up to the highest class that had rows.
    ///
    /// They are NaN for rows that are not as wide as those that were learned.
    pub fn probabilities(&self, rows: ArrayView2<f32>) -> Array2<f32> {
        let mut all = Array2::zeros((rows.nrows(), self.classes.last().map_or(0, |highest| highest + 1)));
        for (row, mut output) in rows.outer_iter().zip(all.outer_iter_mut()) {
            let Some(probabilities) = self.row_probabilities(row) else {
                output.fill(f32::NAN);
                continue;
            };
            for (&class, probability) in self.classes.iter().zip(probabilities) {
                output[class] = probability as f32;
            }
        }
        all
    }

    /// The likeliest class of each row. A tie, or a row with NaN probabilities, goes to the lowest class.
    pub fn predict(&self, rows: ArrayView2<f32>) -> Vec<usize> {
        let likeliest = |probabilities: ArrayView1<f32>| {
            self.classes
                .iter()
                .copied()
                .reduce(|best, class| if probabilities[class] > probabilities[best] { class } else { best })
        };
        self.probabilities(rows)
            .outer_iter()
            .map(|probabilities| likeliest(probabilities).unwrap_or_default())
            .collect()
    }

    /// Whether its parts fit together. Ask before using one that was read from a file.
    pub fn is_sound(&self) -> bool {
        let features = self.scaler.columns().len();
        let classes = self.classes.len();
        self.scaler.is_sound()
            && self.classes.is_sorted_by(|a, b| a < b)
            && self.classes.last().is_some_and(|&highest| highest < MAX_CLASSES)
            && match &self.fitted {
                Fitted::Svm(svm) => svm.is_sound(features, classes),
                Fitted::Forest(forest) => forest.is_sound(features, classes),
                Fitted::Neighbours(neighbours) => neighbours.is_sound(features, classes),
                Fitted::Linear(linear) => linear.is_sound(features, classes),
                Fitted::Bayes(bayes) => bayes.is_sound(features, classes),
            }
    }

    /// The probability of each class that had rows.
    fn row_probabilities(&self, row: ArrayView1<f32>) -> Option<Array1<f64>> {
        if row.len() != self.scaler.columns().len() {
            return None;
        }
        let (row, _) = self.scaler.transform_features(row.insert_axis(Axis(0))).into_raw_vec_and_offset();
        let odds = match &self.fitted {
            Fitted::Svm(svm) => svm.odds(&row, self.classes.len()),
            Fitted::Forest(forest) => forest.odds(&row),
            Fitted::Neighbours(neighbours) => neighbours.odds(&row, self.classes.len())?,
            Fitted::Linear(linear) => linear.odds(&row),
            Fitted::Bayes(bayes) => bayes.odds(&row),
        };
        Some(&odds / odds.sum())
    }
}

fn check(rows: ArrayView2<f32>, classes: &[usize]) -> Result<(), LearnError> {
    let fault = if rows.nrows() != classes.len() {
        format!(
            "there are {} rows of features but {} classes; give one class for each row",
            rows.nrows(),
            classes.len()
        )
    } else if rows.is_empty() {
        "there are no features to learn from; give longer recordings".into()
    } else if !rows.iter().any(|value| value.is_finite()) {
        "no feature is a finite number; repair the recordings".into()
    } else if let Some(class) = classes.iter().find(|&&class| class >= MAX_CLASSES) {
        format!("class {class} is too high; number the classes from 0 to at most {}", MAX_CLASSES - 1)
    } else if classes.iter().all(|&class| class == classes[0]) {
        "all the examples are of one class; give examples of at least two".into()
    } else {
        return Ok(());
    };
    Err(LearnError::Unfit(fault))
}

fn all_finite<'a>(values: impl IntoIterator<Item = &'a f32>) -> bool {
    values.into_iter().all(|value| value.is_finite())
}

/// Odds from their logarithms, scaled so that the highest is 1.
fn odds_from_logs(logs: Array1<f64>) -> Array1<f64> {
    let highest = logs.fold(f64::MIN, |highest, &log| highest.max(log));
    logs.mapv_into(|log| (log - highest).exp())
}
