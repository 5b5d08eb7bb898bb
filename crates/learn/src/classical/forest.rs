//! A one-against-the-rest random forest of linfa's trees, on rows of any width.

use ndarray::Array1;
use rand::seq::{IndexedRandom, index};
use serde::{Deserialize, Serialize};

use super::tree::Tree;
use crate::monitor::Progress;
use crate::{LearnError, Random};

const TREES_PER_CLASS: usize = 30;
const ROWS_PER_TREE: usize = 600;

/// For each class, trees that vote on whether a row is of that class.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub(crate) struct Forest(Vec<Vec<Tree>>);

impl Forest {
    /// Learns from rows of one width, each with its class. There are at least two classes.
    pub(crate) fn fit(
        rows: &[(&[f32], usize)],
        classes: usize,
        random: &mut Random,
        progress: Progress,
    ) -> Result<Self, LearnError> {
        let width = rows.first().map_or(0, |row| row.0.len());
        // linfa draws no features at a split, so a tree gets more than the usual square root.
        let features_per_tree = width.min(width.isqrt() + 2);
        // Among many classes a plain draw would hold too few rows of a tree's own. This brings them to a third.
        let reserved_rows = ROWS_PER_TREE * classes.saturating_sub(3) / (3 * (classes - 1));
        let rows_of = |class| rows.iter().copied().filter(|row| row.1 == class).collect();
        let by_class: Vec<Vec<_>> = (0..classes).map(rows_of).collect();

        let mut trees = vec![Vec::new(); classes];
        for grown in 0..TREES_PER_CLASS {
            progress.report(grown, TREES_PER_CLASS)?;
            for (class, of_class) in by_class.iter().enumerate() {
                let features = index::sample(random, width, features_per_tree).into_vec();
                let pool = |drawn| if drawn < reserved_rows { &of_class[..] } else { rows };
                let drawn = (0..ROWS_PER_TREE).filter_map(|drawn| pool(drawn).choose(random));
                let drawn: Vec<_> = drawn.map(|&(row, label)| (row, label == class)).collect();
                trees[class].extend(Tree::grow(&drawn, &features));
            }
        }
        Ok(Self(trees))
    }

    /// The votes for each class. Half a vote each keeps their shares defined when no tree says yes.
    pub(crate) fn odds(&self, row: &[f32]) -> Array1<f64> {
        self.0.iter().map(|trees| trees.iter().filter(|tree| tree.vote(row)).count() as f64 + 0.5).collect()
    }

    pub(crate) fn is_sound(&self, features: usize, classes: usize) -> bool {
        self.0.len() == classes && self.0.iter().flatten().all(|tree| tree.is_sound(features))
    }
}
