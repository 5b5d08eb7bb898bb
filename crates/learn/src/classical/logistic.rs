//! Multinomial logistic regression by limited-memory BFGS.
//!
//! linfa's takes its softmax against the highest score of all rows, not of each. Its gradient is wrong once those
//! differ by 35, as they do when classes lie far apart.

use std::collections::VecDeque;

use ndarray::{Array1, Array2, Axis, aview1};

use super::linear::Linear;
use super::table::Table;
use crate::LearnError;
use crate::monitor::Progress;

const MOST_STEPS: usize = 100;
const REMEMBERED_STEPS: usize = 10;
const MOST_HALVINGS: i32 = 20;
/// The fit ends when no part of the gradient is steeper, as scikit-learn's does.
const FLAT: f64 = 1e-4;
/// The share of the fall promised by the gradient that a step must deliver.
const SUFFICIENT_FALL: f64 = 1e-4;

/// By class: a weight for each feature, then the offset.
type Parameters = Array2<f64>;

struct Point {
    parameters: Parameters,
    loss: f64,
    gradient: Parameters,
}

/// How the parameters and the gradient changed in one step.
struct Change {
    step: Parameters,
    turn: Parameters,
    curvature: f64,
}

pub(super) fn fit(table: &Table, progress: Progress) -> Result<Linear, LearnError> {
    let mut here = evaluate(table, Parameters::zeros((table.classes, table.rows.ncols() + 1)));
    let mut changes = VecDeque::new();
    for taken in 0..MOST_STEPS {
        progress.report(taken, MOST_STEPS)?;
        if here.gradient.iter().all(|slope| slope.abs() < FLAT) {
            break;
        }
        let Some(next) = descend(table, &here, &direction(&here.gradient, &changes)) else { break };
        let (step, turn) = (&next.parameters - &here.parameters, &next.gradient - &here.gradient);
        let curvature = inner(&step, &turn);
        if curvature > 0.0 {
            changes.push_front(Change { step, turn, curvature });
            changes.truncate(REMEMBERED_STEPS);
        }
        here = next;
    }
    Ok(linear(&here.parameters))
}

/// The first of ever shorter steps that lowers the loss enough.
fn descend(table: &Table, from: &Point, direction: &Parameters) -> Option<Point> {
    let slope = inner(&from.gradient, direction);
    (0..MOST_HALVINGS).map(|halvings| 0.5_f64.powi(halvings)).find_map(|length| {
        let point = evaluate(table, &from.parameters + direction * length);
        (point.loss < from.loss + SUFFICIENT_FALL * length * slope).then_some(point)
    })
}

/// Newton's direction under the curvature that the changes, newest first, have shown.
fn direction(gradient: &Parameters, changes: &VecDeque<Change>) -> Parameters {
    let mut direction = -gradient;
    let mut shares = Vec::new();
    for change in changes {
        let share = inner(&change.step, &direction) / change.curvature;
        direction.scaled_add(-share, &change.turn);
        shares.push(share);
    }
    direction *= match changes.front() {
        Some(newest) => newest.curvature / inner(&newest.turn, &newest.turn),
        None => inner(gradient, gradient).sqrt().recip(),
    };
    for (change, share) in changes.iter().zip(shares).rev() {
        direction.scaled_add(share - inner(&change.turn, &direction) / change.curvature, &change.step);
    }
    direction
}

/// The cross-entropy plus half the squared weights, for each row.
fn evaluate(table: &Table, parameters: Parameters) -> Point {
    let model = linear(&parameters);
    let mut loss = 0.5 * model.weights.mapv(f64::from).pow2().sum();
    let mut slopes = Linear { weights: model.weights.clone(), offsets: Array1::zeros(table.classes) };
    for (row, label) in table.labelled() {
        let log_odds = model.log_odds(row);
        let highest = log_odds.fold(f64::MIN, |highest, &log| highest.max(log));
        let log_total = highest + log_odds.iter().map(|log| (log - highest).exp()).sum::<f64>().ln();
        loss += log_total - log_odds[label];
        for (class, log) in log_odds.iter().enumerate() {
            let error = ((log - log_total).exp() - f64::from(class == label)) as f32;
            // Smaller errors change no sum, and subnormal numbers are slow.
            if error.abs() > f32::EPSILON {
                slopes.weights.row_mut(class).scaled_add(error, &aview1(row));
                slopes.offsets[class] += error;
            }
        }
    }
    let rows = table.labels.len() as f64;
    let slope = |(class, feature)| f64::from(*slopes.weights.get((class, feature)).unwrap_or(&slopes.offsets[class]));
    Point { loss: loss / rows, gradient: Parameters::from_shape_fn(parameters.dim(), slope) / rows, parameters }
}

fn linear(parameters: &Parameters) -> Linear {
    let (weights, offsets) = parameters.view().split_at(Axis(1), parameters.ncols() - 1);
    Linear {
        weights: weights.mapv(|weight| weight as f32),
        offsets: offsets.iter().map(|&offset| offset as f32).collect(),
    }
}

fn inner(left: &Parameters, right: &Parameters) -> f64 {
    (left * right).sum()
}
