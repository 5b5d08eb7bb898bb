//! The summary statistics that every study reports.

/// NaN if there are no values.
pub(crate) fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// The sample standard deviation, or zero for a single value.
pub(crate) fn standard_deviation(values: &[f64]) -> f64 {
    let centre = mean(values);
    let squares: f64 = values.iter().map(|value| (value - centre).powi(2)).sum();
    (squares / values.len().saturating_sub(1).max(1) as f64).sqrt()
}

/// The share of `predictions` that equal `truth`.
pub(crate) fn accuracy<T: PartialEq>(predictions: &[T], truth: &[T]) -> f64 {
    let correct = predictions.iter().zip(truth).filter(|(prediction, truth)| prediction == truth).count();
    correct as f64 / truth.len() as f64
}
