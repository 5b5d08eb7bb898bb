//! One LDA for each degree of freedom, fitted on each of the four training sets of a person who was left out.

use ndarray::{Array2, Axis};
use regrasp_learn::classical::{Classical, Kind};
use serde::{Deserialize, Serialize};

use super::hudgins;
use super::layout::Motion;
use super::person::{Person, Window};
use super::settings::Settings;
use crate::Result;
use crate::matrix::from_flat;
use crate::report::{accuracy, mean};

/// Something for each training set.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub(super) struct TrainingSets<T> {
    /// Real single and real combined motions.
    pub(super) complete: T,
    /// Real single motions alone.
    pub(super) pruned: T,
    /// With the network's combined motions.
    pub(super) deep: T,
    /// With sums of single motions.
    pub(super) additive: T,
}

impl<T> TrainingSets<T> {
    pub(super) const NAMES: [&str; 4] = ["Complete", "Pruned", "Deep", "Additive"];

    pub(super) fn each(&self) -> [&T; 4] {
        [&self.complete, &self.pruned, &self.deep, &self.additive]
    }

    pub(super) fn try_map<U>(&self, change: impl Fn(&T) -> Result<U>) -> Result<TrainingSets<U>> {
        let [complete, pruned, deep, additive] = self.each().map(change);
        Ok(TrainingSets { complete: complete?, pruned: pruned?, deep: deep?, additive: additive? })
    }
}

/// How well a training set's classifiers answer. All but the last are shares of the test windows.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub(super) struct Metrics {
    /// Both degrees of freedom are right.
    pub(super) exact_match: f64,
    /// A degree of freedom is wrong, as the mean of the two.
    pub(super) hamming_loss: f64,
    pub(super) exact_match_single: f64,
    pub(super) exact_match_combined: f64,
    /// Of each degree of freedom.
    pub(super) accuracy: [f64; 2],
    /// How far the set's combined motions are from the tested ones in each channel's level, as a root mean square.
    pub(super) level_error_db: Option<f64>,
}

impl Metrics {
    /// Fits on the rest and single motions of `training` and on `combined`, and tests on `test` without its rest.
    pub(super) fn of(
        training: &Person,
        combined: &[(Motion, Window)],
        test: &Person,
        settings: &Settings,
    ) -> Result<Self> {
        let recorded = training.all().filter(|(motion, _)| !motion.is_combined());
        let added = combined.iter().map(|(motion, window)| (*motion, window));
        let (training_rows, motions) = feature_rows(recorded.chain(added), settings);
        let (test_rows, truth) = feature_rows(test.all().filter(|(motion, _)| *motion != Motion::REST), settings);
        let predict = |degree: usize| -> Result<Vec<usize>> {
            let states: Vec<usize> = motions.iter().map(|motion| motion.0[degree]).collect();
            Ok(Classical::fit(Kind::Lda, training_rows.view(), &states, 0)?.predict(test_rows.view()))
        };
        let states = predict(0)?.into_iter().zip(predict(1)?);
        let predictions: Vec<_> = states.map(|(first, second)| Motion([first, second])).collect();
        Ok(Self { level_error_db: level_error_db(combined, test), ..Self::count(&predictions, &truth) })
    }

    pub(super) fn count(answers: &[Motion], truth: &[Motion]) -> Self {
        let exact_match_where = |is_combined: bool| {
            let counted = answers.iter().zip(truth).filter(|(_, truth)| truth.is_combined() == is_combined);
            mean(&counted.map(|(answer, truth)| f64::from(answer == truth)).collect::<Vec<_>>())
        };
        let states =
            |motions: &[Motion], degree: usize| motions.iter().map(|motion| motion.0[degree]).collect::<Vec<_>>();
        let by_degree = [0, 1].map(|degree| accuracy(&states(answers, degree), &states(truth, degree)));
        Self {
            exact_match: accuracy(answers, truth),
            hamming_loss: 1.0 - mean(&by_degree),
            exact_match_single: exact_match_where(false),
            exact_match_combined: exact_match_where(true),
            accuracy: by_degree,
            level_error_db: None,
        }
    }
}

/// The features of every window, and the motion of each row.
fn feature_rows<'a>(
    windows: impl Iterator<Item = (Motion, &'a Window)>,
    settings: &Settings,
) -> (Array2<f32>, Vec<Motion>) {
    let mut values = Vec::new();
    let mut motions = Vec::new();
    let mut columns = 1;
    for (motion, window) in windows {
        let rows = hudgins::features(window, settings.feature_samples, settings.feature_step);
        motions.resize(motions.len() + rows.nrows(), motion);
        columns = rows.ncols();
        values.extend(rows);
    }
    (from_flat(values, columns), motions)
}

/// Channels that are flat in either window do not count.
fn level_error_db(combined: &[(Motion, Window)], test: &Person) -> Option<f64> {
    let levels_db = |window: &Window| window.mapv(f64::from).std_axis(Axis(0), 0.0).mapv(|level| 20.0 * level.log10());
    let real: Vec<_> = test.all().map(|(motion, window)| (motion, levels_db(window))).collect();
    let mut squares = Vec::new();
    for (motion, window) in combined {
        let levels = levels_db(window);
        let errors = real.iter().filter(|(other, _)| other == motion).flat_map(|(_, real)| real - &levels);
        squares.extend(errors.filter(|error| error.is_finite()).map(|error| error * error));
    }
    (!squares.is_empty()).then(|| mean(&squares).sqrt())
}
