//! Between a person's own units and the network's.

use ndarray::Array2;
use regrasp_learn::Scaler;

use super::person::{Person, Window};

/// A channel is scaled so that the span between these two quantiles is 2 wide.
const LOW_QUANTILE: f64 = 0.01;
const HIGH_QUANTILE: f64 = 0.99;
/// A dead channel is scaled as if it had this share of the strongest one's span.
const MIN_SPAN_SHARE: f32 = 0.01;
const MYO_COUNTS: std::ops::RangeInclusive<f32> = -128.0..=127.0;

/// Fitted on single motions alone, since a new person has no others.
pub(super) struct PersonScaling {
    scaler: Scaler,
    is_myo_counts: bool,
}

impl PersonScaling {
    /// The person must have a single motion.
    pub(super) fn fit(person: &Person) -> Self {
        let mut means = Vec::new();
        let mut half_spans = Vec::new();
        for channel in 0..person.sensor.channels {
            let mut values: Vec<f32> = person.singles().flat_map(|window| window.column(channel)).copied().collect();
            values.sort_unstable_by(f32::total_cmp);
            means.push((values.iter().copied().map(f64::from).sum::<f64>() / values.len() as f64) as f32);
            half_spans.push((percentile(&values, HIGH_QUANTILE) - percentile(&values, LOW_QUANTILE)) / 2.0);
        }
        let widest = half_spans.iter().copied().fold(0.0, f32::max);
        let narrowest = if widest.is_normal() { MIN_SPAN_SHARE * widest } else { 1.0 };
        Self {
            scaler: Scaler::new(means.into_iter().zip(half_spans.iter().map(|half_span| half_span.max(narrowest)))),
            is_myo_counts: person.singles().flatten().all(|value| value.fract() == 0.0 && MYO_COUNTS.contains(value)),
        }
    }

    pub(super) fn scale(&self, window: &Window) -> Array2<f32> {
        self.scaler.transform(window.view())
    }

    /// A Myo's counts stay whole and in range, since ties between samples decide zero crossings and slope changes.
    pub(super) fn restore(&self, scaled: Array2<f32>) -> Window {
        let window = self.scaler.inverse_transform(scaled.view());
        // Adding zero turns -0 into 0.
        let count = |value: f32| value.round().clamp(*MYO_COUNTS.start(), *MYO_COUNTS.end()) + 0.0;
        if self.is_myo_counts { window.mapv_into(count) } else { window }
    }
}

/// With linear interpolation between neighbours. `share` is from 0 to 1.
fn percentile(sorted: &[f32], share: f64) -> f32 {
    let rank = share * (sorted.len() - 1) as f64;
    let below = sorted[rank.floor() as usize];
    let above = sorted[rank.ceil() as usize];
    below + (above - below) * rank.fract() as f32
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn percentiles_are_numpys() {
        // numpy.percentile(numpy.arange(30) ** 2, [1, 99])
        let squares: Vec<f32> = (0..30).map(|at| (at * at) as f32).collect();
        assert!((percentile(&squares, 0.01) - 0.29).abs() < 1e-4 && (percentile(&squares, 0.99) - 824.47).abs() < 1e-3);
    }
}
