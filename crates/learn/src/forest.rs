//! A random forest of linfa's trees, on the newest levels and their recent mean.

use linfa::prelude::{Dataset, Fit};
use linfa_trees::{DecisionTree, TreeNode};
use ndarray::{Array1, Array2};
use rand::seq::{IndexedRandom, index};
use regrasp_signal::{CHANNELS, Intent};
use serde::{Deserialize, Serialize};

use crate::examples::Examples;
use crate::monitor::Progress;
use crate::pods::{Levels, blend, levels};
use crate::{LearnError, PerIntent, Random};

const TREES_PER_INTENT: usize = 30;
const ROWS_PER_TREE: usize = 600;
const FEATURES_PER_TREE: usize = 6;
const DEPTH: usize = 6;
/// The share of each new frame in the recent mean: a time constant of 200 ms.
const SMOOTHING: f32 = 0.1;
/// linfa breaks ties, and sums over three classes, in hash order, which differs from run to run.
/// So each tree tells one intent from the rest, and this weight on that intent rules out a tie.
const TIE_BREAKING_WEIGHT: f32 = 1.0 + 1.0 / 4096.0;

/// The newest levels, then their recent mean.
type Row = [Levels; 2];

/// A tree's nodes in prefix order: the lower branch follows its split, and the upper is `lower_len` further on.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
enum Node {
    Split { feature: u8, threshold: f32, lower_len: u16 },
    Leaf(bool),
}

/// For each intent, trees that vote on whether a frame is of that intent.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Forest {
    trees: PerIntent<Vec<Vec<Node>>>,
    smoothing: f32,
}

impl Forest {
    pub(crate) fn fit(examples: &Examples, random: &mut Random, progress: Progress) -> Result<Self, LearnError> {
        let mut rows: Vec<(Row, Intent)> = Vec::new();
        for take in &examples.takes {
            let mut recent = None;
            for (frame, label) in take.frames.iter().zip(&take.labels) {
                let row = row(&mut recent, &levels(frame), SMOOTHING);
                rows.extend(
                    label.filter(|_| rand::Rng::random::<f32>(random) < take.weight).map(|intent| (row, intent)),
                );
            }
        }
        let mut trees: PerIntent<Vec<Vec<Node>>> = Default::default();
        for grown in 0..TREES_PER_INTENT {
            progress.report(grown, TREES_PER_INTENT)?;
            for intent in Intent::ALL {
                trees[intent.index()].extend(grow(&rows, intent, random));
            }
        }
        Ok(Self { trees, smoothing: SMOOTHING })
    }

    /// Each intent's share of the votes. `recent` carries the mean from frame to frame.
    pub(crate) fn probabilities(&self, recent: &mut Option<Levels>, levels: &Levels) -> PerIntent<f32> {
        let row = row(recent, levels, self.smoothing);
        // Half a vote each keeps the shares defined when no tree says yes.
        let votes =
            self.trees.each_ref().map(|trees| trees.iter().filter(|tree| vote(tree, &row)).count() as f32 + 0.5);
        let total: f32 = votes.iter().sum();
        votes.map(|count| count / total)
    }
}

fn row(recent: &mut Option<Levels>, levels: &Levels, smoothing: f32) -> Row {
    [*levels, *recent.insert(blend(&recent.unwrap_or(*levels), levels, smoothing))]
}

fn grow(rows: &[(Row, Intent)], intent: Intent, random: &mut Random) -> Option<Vec<Node>> {
    let features = index::sample(random, 2 * CHANNELS, FEATURES_PER_TREE).into_vec();
    let drawn: Vec<_> = (0..ROWS_PER_TREE).filter_map(|_| rows.choose(random)).collect();
    let records = Array2::from_shape_fn((drawn.len(), features.len()), |(row, column)| {
        drawn[row].0.as_flattened()[features[column]]
    });
    let targets: Array1<bool> = drawn.iter().map(|row| row.1 == intent).collect();
    let weights = targets.mapv(|is_intent| if is_intent { TIE_BREAKING_WEIGHT } else { 1.0 });
    let dataset = Dataset::new(records, targets).with_weights(weights);
    let tree = DecisionTree::params().max_depth(Some(DEPTH)).min_weight_leaf(3.0).fit(&dataset).ok()?;
    Some(flatten(tree.root_node(), &features))
}

fn flatten(node: &TreeNode<f32, bool>, features: &[usize]) -> Vec<Node> {
    match (node.prediction(), &node.children()[..]) {
        (None, [Some(lower), Some(upper)]) => {
            let (column, threshold, _) = node.split();
            let (lower, upper) = (flatten(lower, features), flatten(upper, features));
            let split = Node::Split { feature: features[column] as u8, threshold, lower_len: lower.len() as u16 };
            [vec![split], lower, upper].concat()
        }
        (answer, _) => vec![Node::Leaf(answer == Some(true))],
    }
}

fn vote(tree: &[Node], row: &Row) -> bool {
    let mut at = 0;
    while let Some(&Node::Split { feature, threshold, lower_len }) = tree.get(at) {
        let is_upper = row.as_flattened().get(usize::from(feature)).is_some_and(|&value| value > threshold);
        at += 1 + if is_upper { usize::from(lower_len) } else { 0 };
    }
    tree.get(at) == Some(&Node::Leaf(true))
}
