//! Hudgins's time-domain features.

use ndarray::Array2;

use super::person::Window;

/// How many samples each term spans: for the mean absolute value, zero crossings, slope sign changes and waveform
/// length.
const SPANS: [usize; 4] = [1, 2, 3, 2];

/// A row for each stretch of `samples`, `step` apart, with the four features of each channel in turn.
pub(super) fn features(window: &Window, samples: usize, step: usize) -> Array2<f32> {
    let mut rows = Array2::zeros(((window.nrows() - samples) / step + 1, SPANS.len() * window.ncols()));
    for (column, mut values) in rows.columns_mut().into_iter().enumerate() {
        let (signal, feature) = (window.column(column / SPANS.len()).mapv(f64::from).to_vec(), column % SPANS.len());
        let term = |x: &[f64]| match feature {
            0 => x[0].abs() / samples as f64,
            1 => f64::from(x[0] * x[1] < 0.0),
            2 => f64::from((x[1] - x[0]) * (x[1] - x[2]) > 0.0),
            _ => (x[1] - x[0]).abs(),
        };
        let mut totals = vec![0.0];
        for (at, span) in signal.windows(SPANS[feature]).enumerate() {
            totals.push(totals[at] + term(span));
        }
        let terms = samples + 1 - SPANS[feature];
        for (row, value) in values.iter_mut().enumerate() {
            *value = (totals[row * step + terms] - totals[row * step]) as f32;
        }
    }
    rows
}
