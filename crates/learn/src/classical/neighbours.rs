//! A vote among the nearest rows.

use linfa_nn::distance::Distance;
use linfa_nn::{LinearSearch, NearestNeighbour};
use ndarray::{Array1, Array2, ArrayView, Dimension, aview1};
use serde::{Deserialize, Serialize};

use super::all_finite;
use super::training_set::{TrainingSet, squared_distance};

const NEIGHBOURS: usize = 10;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Neighbours {
    rows: Array2<f32>,
    labels: Vec<usize>,
    voters: usize,
}

impl Neighbours {
    pub(super) fn fit(training: TrainingSet) -> Self {
        Self { rows: training.rows, labels: training.labels, voters: NEIGHBOURS }
    }

    pub(super) fn odds(&self, row: &[f32], classes: usize) -> Option<Array1<f64>> {
        // With this many features a search tree would visit every row as well.
        let search = LinearSearch.from_batch(&self.rows, Euclidean).ok()?;
        let mut votes = Array1::zeros(classes);
        for (_, neighbour) in search.k_nearest(aview1(row), self.voters).ok()? {
            votes[self.labels[neighbour]] += 1.0;
        }
        Some(votes)
    }

    pub(super) fn is_sound(&self, features: usize, classes: usize) -> bool {
        self.rows.dim() == (self.labels.len(), features)
            && self.voters.min(self.labels.len()) > 0
            && all_finite(&self.rows)
            && self.labels.iter().all(|&label| label < classes)
    }
}

/// The Euclidean distance in vector instructions. linfa's own sums one feature at a time.
#[derive(Clone)]
struct Euclidean;

impl Distance<f32> for Euclidean {
    fn distance<D: Dimension>(&self, left: ArrayView<f32, D>, right: ArrayView<f32, D>) -> f32 {
        squared_distance(left.as_slice().unwrap_or_default(), right.as_slice().unwrap_or_default()).sqrt()
    }
}
