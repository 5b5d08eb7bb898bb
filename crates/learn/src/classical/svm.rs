//! A support vector machine with a Gaussian kernel for each pair of classes. [`smo`] says why it is not linfa's.

use ndarray::{Array1, Array2, Axis};
use rand::seq::IndexedRandom;
use serde::{Deserialize, Serialize};

use super::training_set::{TrainingSet, slices, squared_distance};
use super::{all_finite, odds_from_logs, smo};
use crate::monitor::Progress;
use crate::{LearnError, Random};

/// The kernel matrix of this many takes 100 MB.
const MAX_ROWS: usize = 5000;
/// The log odds of a row on the margin: about 95%. A fitted slope would need rows held out for it.
const LOG_ODDS_AT_MARGIN: f64 = 3.0;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Svm {
    /// The squared distance at which the kernel has fallen to 1/e.
    #[serde(rename = "reach")]
    kernel_width: f32,
    /// The support vectors of all the boundaries.
    vectors: Array2<f32>,
    /// In the order of [`pairs`].
    boundaries: Vec<Boundary>,
}

/// Positive on the side of the lower class.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
struct Boundary {
    /// The index of a support vector, and its weight.
    weights: Vec<(usize, f32)>,
    offset: f32,
}

impl Svm {
    pub(super) fn fit(training: &TrainingSet, random: &mut Random, progress: Progress) -> Result<Self, LearnError> {
        let training = &subsample(training, random);
        // The number of features that vary, as with scikit-learn's `gamma="scale"`.
        let kernel_width =
            training.rows.columns().into_iter().filter(|column| column.iter().any(|&value| value != 0.0)).count();
        let kernel_width = kernel_width.max(1) as f32;
        let kernel = kernel_matrix(&training.rows, kernel_width);

        let mut boundaries = Vec::new();
        for (lower, upper) in pairs(training.classes) {
            progress.report(lower, training.classes)?;
            let (weights, offset) = smo::solve(&kernel, &training.members(lower), &training.members(upper));
            boundaries.push(Boundary { weights, offset });
        }
        // Only the rows that are support vectors are kept, and the boundaries are renumbered to them.
        let mut used: Vec<_> = boundaries.iter().flat_map(|boundary| &boundary.weights).map(|&(row, _)| row).collect();
        used.sort_unstable();
        used.dedup();
        for (row, _) in boundaries.iter_mut().flat_map(|boundary| &mut boundary.weights) {
            *row = used.partition_point(|other_square| other_square < row);
        }
        Ok(Self { kernel_width, vectors: training.select(&used).rows, boundaries })
    }

    /// A class is as strong as its worst pair, so one that wins all of its pairs is the likeliest.
    pub(super) fn odds(&self, row: &[f32], classes: usize) -> Array1<f64> {
        let kernel = |vector| f64::from((-squared_distance(vector, row) / self.kernel_width).exp());
        let kernel_values: Vec<_> = slices(&self.vectors).map(kernel).collect();
        let mut worst = Array1::from_elem(classes, f64::MAX);
        for ((lower, upper), boundary) in pairs(classes).zip(&self.boundaries) {
            let sum: f64 =
                boundary.weights.iter().map(|&(vector, weight)| f64::from(weight) * kernel_values[vector]).sum();
            let margin = sum + f64::from(boundary.offset);
            worst[lower] = worst[lower].min(margin);
            worst[upper] = worst[upper].min(-margin);
        }
        odds_from_logs(worst * (0.5 * LOG_ODDS_AT_MARGIN))
    }

    pub(super) fn is_sound(&self, features: usize, classes: usize) -> bool {
        let is_sound = |boundary: &Boundary| {
            boundary.offset.is_finite()
                && boundary.weights.iter().all(|&(vector, weight)| vector < self.vectors.nrows() && weight.is_finite())
        };
        self.kernel_width >= 1.0
            && self.kernel_width.is_finite()
            && self.vectors.ncols() == features
            && all_finite(&self.vectors)
            && self.boundaries.len() == pairs(classes).count()
            && self.boundaries.iter().all(is_sound)
    }
}

/// The same share of each class's rows, and all of them if they are few enough.
fn subsample(training: &TrainingSet, random: &mut Random) -> TrainingSet {
    let mut kept = Vec::new();
    for members in (0..training.classes).map(|class| training.members(class)) {
        let count = (members.len() * MAX_ROWS).div_ceil(training.labels.len());
        if count < members.len() { kept.extend(members.choose_multiple(random, count)) } else { kept.extend(members) }
    }
    training.select(&kept)
}

/// The squared distances come from one matrix product, as `|a|² + |b|² - 2 a·b`.
fn kernel_matrix(rows: &Array2<f32>, kernel_width: f32) -> Array2<f32> {
    let mut kernel = rows.dot(&rows.t());
    let squares = kernel.diag().to_vec();
    for (mut products, square) in kernel.axis_iter_mut(Axis(0)).zip(&squares) {
        for (product, other_square) in products.iter_mut().zip(&squares) {
            *product = ((2.0 * *product - (square + other_square)).min(0.0) / kernel_width).exp();
        }
    }
    kernel
}

fn pairs(classes: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..classes).flat_map(move |lower| (lower + 1..classes).map(move |upper| (lower, upper)))
}
