//! Raw EMG that rides on a constant voltage, as it does from an amplifier without a high-pass filter.
//!
//! Rectifying such a signal gives the offset and hides the muscle, so a model would never move the hand.

use regrasp_signal::{CHANNELS, Sample};

use super::scale::Scale;
use super::stream::OPENING_ROWS;

/// A Myo's own channels centre within a few counts of zero.
const MIN_OFFSET_COUNTS: f64 = 16.0;
/// In standard deviations. The mean of rectified EMG, which is no offset, is under 2.
const MIN_OFFSET_SPREADS: f64 = 4.0;
/// Electrodes drift, so an offset is followed with this time constant. That is a high-pass filter at 0.6 Hz.
const FOLLOWING_S: f64 = 0.25;

/// The offset of each channel at the start of a recording, in counts.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Offsets([f64; CHANNELS]);

impl Offsets {
    /// None unless some channel that is not flat lies far from zero in the first rows.
    pub(crate) fn of(rows: &[Sample], scale: Scale) -> Option<Self> {
        let rows = &rows[..rows.len().min(OPENING_ROWS)];
        let counts = |channel: usize| rows.iter().map(move |row| f64::from(scale.counts(row[channel])));
        let means: [f64; CHANNELS] = std::array::from_fn(|channel| counts(channel).sum::<f64>() / rows.len() as f64);
        let has_offset = |(channel, mean): (usize, &f64)| {
            let spread = (counts(channel).map(|count| (count - mean).powi(2)).sum::<f64>() / rows.len() as f64).sqrt();
            let is_flat = rows.iter().all(|row| row[channel] == rows[0][channel]);
            !is_flat && mean.abs() > MIN_OFFSET_COUNTS.max(MIN_OFFSET_SPREADS * spread)
        };
        means.iter().enumerate().any(has_offset).then_some(Self(means))
    }

    pub(crate) fn remove(mut self, samples: &mut [Sample], rate_hz: f64) {
        let weight = 1.0 / (FOLLOWING_S * rate_hz).max(1.0);
        for sample in samples {
            for (count, offset) in sample.iter_mut().zip(&mut self.0) {
                let centred = f64::from(*count) - *offset;
                *offset += weight * centred;
                *count = centred as f32;
            }
        }
    }
}
