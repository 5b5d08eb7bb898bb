//! Between a person's own units and the network's.

use ndarray::{Array1, Array2};

use super::person::{Person, Window};

/// A dead channel is scaled as if it had this share of the strongest one's range.
const LEAST_REACH: f32 = 0.01;
const MYO_COUNTS: std::ops::RangeInclusive<f32> = -128.0..=127.0;

/// Fitted on single motions alone, since a new person has no others.
pub(super) struct Scaler {
    centres: Array1<f32>,
    /// Half the way from each channel's 1st percentile to its 99th.
    reaches: Array1<f32>,
    is_myo_counts: bool,
}

impl Scaler {
    /// The person must have a single motion.
    pub(super) fn fit(person: &Person) -> Self {
        let measure = |channel: usize| {
            let mut values: Vec<f32> = person.singles().flat_map(|window| window.column(channel)).copied().collect();
            values.sort_unstable_by(f32::total_cmp);
            let mean = values.iter().copied().map(f64::from).sum::<f64>() / values.len() as f64;
            (mean as f32, (percentile(&values, 0.99) - percentile(&values, 0.01)) / 2.0)
        };
        let (centres, reaches): (Vec<f32>, Vec<f32>) = (0..person.sensor.channels).map(measure).unzip();
        let widest = reaches.iter().copied().fold(0.0, f32::max);
        let least = if widest.is_normal() { LEAST_REACH * widest } else { 1.0 };
        Self {
            centres: centres.into(),
            reaches: reaches.iter().map(|reach| reach.max(least)).collect(),
            is_myo_counts: person.singles().flatten().all(|value| value.fract() == 0.0 && MYO_COUNTS.contains(value)),
        }
    }

    pub(super) fn scale(&self, window: &Window) -> Array2<f32> {
        (window - &self.centres) / &self.reaches
    }

    /// Counts stay whole and in range: ties between samples decide zero crossings and slope changes.
    pub(super) fn restore(&self, scaled: Array2<f32>) -> Window {
        let window = scaled * &self.reaches + &self.centres;
        let count = |value: f32| value.round().clamp(*MYO_COUNTS.start(), *MYO_COUNTS.end()) + 0.0;
        if self.is_myo_counts { window.mapv_into(count) } else { window }
    }
}

fn percentile(sorted: &[f32], share: f64) -> f32 {
    let place = share * (sorted.len() - 1) as f64;
    let (below, above) = (sorted[place.floor() as usize], sorted[place.ceil() as usize]);
    below + (above - below) * place.fract() as f32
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
