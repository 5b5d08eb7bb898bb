//! One of linfa's decision trees as plain data. It answers yes or no.

use linfa::prelude::{Dataset, Fit};
use linfa_trees::{DecisionTree, TreeNode};
use ndarray::{Array1, Array2};
use serde::{Deserialize, Serialize};

const DEPTH: usize = 6;
const MIN_ROWS_IN_A_LEAF: f32 = 3.0;
/// linfa breaks ties, and sums over three classes, in hash order, which differs from run to run.
/// So each tree tells one class from the rest, and this weight on that class rules out a tie.
const TIE_BREAKING_WEIGHT: f32 = 1.0 + 1.0 / 4096.0;

/// Nodes in prefix order: the lower branch follows its split, and the upper is `lower_len` further on.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub(super) struct Tree(Vec<Node>);

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
enum Node {
    Split { feature: usize, threshold: f32, lower_len: u16 },
    Leaf(bool),
}

impl Tree {
    /// Learns each row's answer from these of its features. Sums are exact, and so repeatable, up to 4,000 rows.
    pub(super) fn grow(rows: &[(&[f32], bool)], features: &[usize]) -> Option<Self> {
        let records =
            Array2::from_shape_fn((rows.len(), features.len()), |(row, column)| rows[row].0[features[column]]);
        let targets: Array1<bool> = rows.iter().map(|row| row.1).collect();
        let weights = targets.mapv(|is_yes| if is_yes { TIE_BREAKING_WEIGHT } else { 1.0 });
        let dataset = Dataset::new(records, targets).with_weights(weights);
        let tree =
            DecisionTree::params().max_depth(Some(DEPTH)).min_weight_leaf(MIN_ROWS_IN_A_LEAF).fit(&dataset).ok()?;
        Some(Self(flatten(tree.root_node(), features)))
    }

    pub(super) fn vote(&self, row: &[f32]) -> bool {
        let mut at = 0;
        while let Some(&Node::Split { feature, threshold, lower_len }) = self.0.get(at) {
            let is_upper = row.get(feature).is_some_and(|&value| value > threshold);
            at += 1 + if is_upper { usize::from(lower_len) } else { 0 };
        }
        self.0.get(at) == Some(&Node::Leaf(true))
    }

    pub(super) fn is_sound(&self, features: usize) -> bool {
        let leads_on = |(at, node): (usize, &Node)| match *node {
            Node::Split { feature, threshold, lower_len } => {
                feature < features && threshold.is_finite() && at + 1 + usize::from(lower_len) < self.0.len()
            }
            Node::Leaf(_) => true,
        };
        !self.0.is_empty() && self.0.iter().enumerate().all(leads_on)
    }
}

fn flatten(node: &TreeNode<f32, bool>, features: &[usize]) -> Vec<Node> {
    match (node.prediction(), &node.children()[..]) {
        (None, [Some(lower), Some(upper)]) => {
            let (column, threshold, _) = node.split();
            let lower = flatten(lower, features);
            let upper = flatten(upper, features);
            let split = Node::Split { feature: features[column], threshold, lower_len: lower.len() as u16 };
            [vec![split], lower, upper].concat()
        }
        (answer, _) => vec![Node::Leaf(answer == Some(true))],
    }
}
