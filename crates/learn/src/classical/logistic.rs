//! Multinomial logistic regression by limited-memory BFGS.
//!
//! It is not linfa-logistic's, which takes its softmax against the highest score of all rows, not of each. Its gradient
//! is wrong once those differ by 35, as they do when classes lie far apart.

use std::collections::VecDeque;

use ndarray::{Array1, Array2, Axis, aview1};

use super::linear::Linear;
use super::training_set::TrainingSet;
use crate::LearnError;
use crate::monitor::Progress;

const MAX_STEPS: usize = 100;
/// The steps from which the curvature is estimated.
const MEMORY: usize = 10;
const MAX_HALVINGS: i32 = 20;
/// The fit ends when no part of the gradient is steeper, as scikit-learn's does.
const GRADIENT_TOLERANCE: f64 = 1e-4;
/// Armijo's condition: the share of the fall promised by the gradient that a step must deliver.
const ARMIJO_SHARE: f64 = 1e-4;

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
    gradient_change: Parameters,
    curvature: f64,
}

pub(super) fn fit(training: &TrainingSet, progress: Progress) -> Result<Linear, LearnError> {
    let mut current = evaluate(training, Parameters::zeros((training.classes, training.rows.ncols() + 1)));
    let mut changes = VecDeque::new();
    for taken in 0..MAX_STEPS {
        progress.report(taken, MAX_STEPS)?;
        if current.gradient.iter().all(|derivative| derivative.abs() < GRADIENT_TOLERANCE) {
            break;
        }
        let Some(next) = line_search(training, &current, &direction(&current.gradient, &changes)) else { break };
        let step = &next.parameters - &current.parameters;
        let gradient_change = &next.gradient - &current.gradient;
        let curvature = dot(&step, &gradient_change);
        if curvature > 0.0 {
            changes.push_front(Change { step, gradient_change, curvature });
            changes.truncate(MEMORY);
        }
        current = next;
    }
    Ok(linear(&current.parameters))
}

/// The first of ever shorter steps that lowers the loss enough.
fn line_search(training: &TrainingSet, from: &Point, direction: &Parameters) -> Option<Point> {
    let slope = dot(&from.gradient, direction);
    (0..MAX_HALVINGS).map(|halvings| 0.5_f64.powi(halvings)).find_map(|length| {
        let point = evaluate(training, &from.parameters + direction * length);
        (point.loss < from.loss + ARMIJO_SHARE * length * slope).then_some(point)
    })
}

/// The two-loop recursion: Newton's direction under the curvature that the changes, newest first, have shown.
fn direction(gradient: &Parameters, changes: &VecDeque<Change>) -> Parameters {
    let mut direction = -gradient;
    let mut alphas = Vec::new();
    for change in changes {
        let alpha = dot(&change.step, &direction) / change.curvature;
        direction.scaled_add(-alpha, &change.gradient_change);
        alphas.push(alpha);
    }
    direction *= match changes.front() {
        Some(newest) => newest.curvature / dot(&newest.gradient_change, &newest.gradient_change),
        None => dot(gradient, gradient).sqrt().recip(),
    };
    for (change, alpha) in changes.iter().zip(alphas).rev() {
        direction.scaled_add(alpha - dot(&change.gradient_change, &direction) / change.curvature, &change.step);
    }
    direction
}

/// The loss and its gradient: the cross-entropy plus half the squared weights, divided by the number of rows.
fn evaluate(training: &TrainingSet, parameters: Parameters) -> Point {
    let model = linear(&parameters);
    let mut loss = 0.5 * model.weights.mapv(f64::from).pow2().sum();
    let mut gradient = Linear { weights: model.weights.clone(), offsets: Array1::zeros(training.classes) };
    for (row, label) in training.labelled() {
        let log_odds = model.log_odds(row);
        let highest = log_odds.fold(f64::MIN, |highest, &log| highest.max(log));
        let log_total = highest + log_odds.iter().map(|log| (log - highest).exp()).sum::<f64>().ln();
        loss += log_total - log_odds[label];
        for (class, log) in log_odds.iter().enumerate() {
            let error = ((log - log_total).exp() - f64::from(class == label)) as f32;
            // Smaller errors change no sum, and subnormal numbers are slow.
            if error.abs() > f32::EPSILON {
                gradient.weights.row_mut(class).scaled_add(error, &aview1(row));
                gradient.offsets[class] += error;
            }
        }
    }
    let rows = training.labels.len() as f64;
    // The column after the last weight is the offset.
    let derivative =
        |(class, column)| f64::from(*gradient.weights.get((class, column)).unwrap_or(&gradient.offsets[class]));
    Point { loss: loss / rows, gradient: Parameters::from_shape_fn(parameters.dim(), derivative) / rows, parameters }
}

fn linear(parameters: &Parameters) -> Linear {
    let (weights, offsets) = parameters.view().split_at(Axis(1), parameters.ncols() - 1);
    Linear {
        weights: weights.mapv(|weight| weight as f32),
        offsets: offsets.iter().map(|&offset| offset as f32).collect(),
    }
}

fn dot(left: &Parameters, right: &Parameters) -> f64 {
    (left * right).sum()
}
