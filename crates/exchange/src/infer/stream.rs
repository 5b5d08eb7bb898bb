//! Whether a table's values are raw EMG or an envelope.

use std::ops::Range;

use regrasp_signal::{CHANNELS, Format, Stream};

use crate::table::SampleTable;

/// The largest size of a Myo's raw sample, in counts.
pub(super) const RAW_PEAK: f64 = 128.0;
/// The stream is told from this many rows alone, so that cutting a file short does not change it.
pub(super) const OPENING_ROWS: usize = 200;
/// Nothing slower than this carries unsmoothed EMG.
const MIN_RAW_HZ: f64 = 150.0;
/// A filter can leave an envelope just below zero, so the negative values must make up this share of all sizes.
const MIN_NEGATIVE_SHARE: f32 = 0.05;
/// The mean of signed counts that were stored as unsigned bytes.
const UNSIGNED_MEANS: Range<f32> = 118.0..138.0;
/// The mean step of unsmoothed values, as a share of their mean size.
const MIN_ROUGH_STEP: f32 = 0.5;
/// Squared steps over variance: 2 for white noise, and about 0.1 for its 100 ms average at 200 Hz.
const MIN_NOISY_RATIO: f32 = 0.4;
/// In a stream that is logged at its own rate, at least this share of rows differ from the one before.
const MIN_CHANGING_SHARE: f64 = 0.75;

/// How the values behave in a table's first rows, after any in which the band had not started.
pub(crate) struct SignalProfile {
    /// Some values are negative.
    signed: bool,
    /// Whole numbers around 128 on every channel: signed counts stored as unsigned bytes.
    pub(super) unsigned_bytes: bool,
    /// Not smoothed, like the absolute value of raw samples.
    rough: bool,
    /// Not smoothed, but perhaps riding on an offset.
    noisy: bool,
    /// No value changes.
    flat: bool,
    /// Many rows repeat the one before.
    held: bool,
}

impl SignalProfile {
    pub(crate) fn of(table: &SampleTable) -> Self {
        let started = table.rows().skip_while(|row| row.iter().all(|&value| value == 0.0));
        let rows: Vec<&[f32]> = started.take(OPENING_ROWS).collect();
        let values = || rows.iter().copied().flatten();
        let mean = |channel: usize| rows.iter().map(|row| row[channel]).sum::<f32>() / rows.len() as f32;
        let means: Vec<f32> = (0..table.channels).map(mean).collect();

        // Rows that repeat the one before say nothing of how smooth the signal is.
        let changes: Vec<&[&[f32]]> = rows.windows(2).filter(|pair| pair[0] != pair[1]).collect();
        let steps = || changes.iter().flat_map(|pair| pair[0].iter().zip(pair[1]));
        let step_sum: f32 = steps().map(|(before, after)| (after - before).abs()).sum();
        let stepped_size_sum: f32 = steps().map(|(_, after)| after.abs()).sum();
        let squared_steps: f32 = steps().map(|(before, after)| (after - before).powi(2)).sum();
        let squared_spread: f32 = values().zip(means.iter().cycle()).map(|(value, mean)| (value - mean).powi(2)).sum();

        let negative_sum: f32 = values().map(|value| -value.min(0.0)).sum();
        let size_sum: f32 = values().map(|value| value.abs()).sum();
        let are_bytes = values().all(|&value| value == f32::from(value as u8));
        let flat = changes.is_empty();
        Self {
            signed: negative_sum > MIN_NEGATIVE_SHARE * size_sum,
            unsigned_bytes: !flat && are_bytes && means.iter().all(|mean| UNSIGNED_MEANS.contains(mean)),
            rough: step_sum > MIN_ROUGH_STEP * stepped_size_sum,
            noisy: squared_steps > MIN_NOISY_RATIO * squared_spread,
            flat,
            held: (changes.len() as f64) < MIN_CHANGING_SHARE * rows.len().saturating_sub(1) as f64,
        }
    }

    pub(crate) fn stream(&self, rate_hz: f64) -> Stream {
        let unsmoothed = rate_hz >= MIN_RAW_HZ && (self.rough || self.noisy || self.flat);
        if self.signed || unsmoothed { Stream::Raw } else { Stream::Envelope }
    }

    /// The Myo sends its raw stream at one rate only. Rectified streams are logged at many.
    pub(crate) fn assumed_rate_hz(&self, table: &SampleTable) -> Option<f64> {
        let is_count = |value: &f32| value.fract() == 0.0 && f64::from(value.abs()) <= RAW_PEAK;
        let is_myo_raw = table.channels == CHANNELS && self.signed && !self.held && table.values.iter().all(is_count);
        is_myo_raw.then_some(Format::MYO_RAW.rate_hz)
    }
}
