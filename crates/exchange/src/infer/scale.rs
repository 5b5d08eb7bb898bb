//! Which of the Myo's streams a table's values are, and how they become its counts.

use std::collections::BTreeSet;

use regrasp_signal::{CHANNELS, Format, Stream};

use crate::table::Table;

/// The stream is told from this many rows alone, so that cutting a file short does not change it.
const OPENING_ROWS: usize = 200;
/// Nothing slower than this carries unsmoothed EMG.
const MIN_RAW_HZ: f64 = 150.0;
const RAW_PEAK: f64 = 128.0;
/// Above any value reported for the rectified stream.
const ENVELOPE_PEAK: f64 = 4096.0;
/// Even a resting arm averages more counts than this.
const MIN_MEAN_COUNTS: f64 = 0.5;
/// Fewer distinct values fit some step by chance.
const MIN_LEVELS: usize = 5;

/// The look of a table's first rows, after any in which the band had not started.
pub(crate) struct Opening {
    /// Some values are negative.
    signed: bool,
    /// Whole numbers around 128 on every channel: signed counts stored as unsigned bytes.
    unsigned_bytes: bool,
    /// Not smoothed, like the absolute value of raw samples.
    rough: bool,
    /// As unsmoothed, but riding on an offset.
    noisy: bool,
    flat: bool,
    /// Many rows repeat the one before.
    held: bool,
}

impl Opening {
    pub(crate) fn of(table: &Table) -> Self {
        let started = table.values.chunks(table.channels).skip_while(|row| row.iter().all(|&value| value == 0.0));
        let rows: Vec<&[f32]> = started.take(OPENING_ROWS).collect();
        let changes: Vec<&[&[f32]]> = rows.windows(2).filter(|pair| pair[0] != pair[1]).collect();
        let (mut change, mut size) = (0.0, 0.0);
        for (before, after) in changes.iter().flat_map(|pair| pair[0].iter().zip(pair[1])) {
            change += (after - before).abs();
            size += after.abs();
        }
        let values = || rows.iter().copied().flatten();
        let mean = |channel: usize| rows.iter().map(|row| row[channel]).sum::<f32>() / rows.len() as f32;
        let (mut squared_steps, mut squared_spread) = (0.0, 0.0);
        for channel in 0..table.channels {
            let mean = mean(channel);
            squared_steps += changes.iter().map(|pair| (pair[1][channel] - pair[0][channel]).powi(2)).sum::<f32>();
            squared_spread += rows.iter().map(|row| (row[channel] - mean).powi(2)).sum::<f32>();
        }
        Self {
            // A filter can leave an envelope just below zero, so the negative part must carry weight.
            signed: values().map(|value| -value.min(0.0)).sum::<f32>() > 0.05 * values().map(|v| v.abs()).sum::<f32>(),
            unsigned_bytes: !changes.is_empty()
                && values().all(|value| value.fract() == 0.0 && (0.0..256.0).contains(value))
                && (0..table.channels).all(|channel| (118.0..138.0).contains(&mean(channel))),
            rough: change > 0.5 * size,
            // The ratio is 2 for white noise, and about 0.1 for its 100 ms average at 200 Hz.
            noisy: squared_steps > 0.4 * squared_spread,
            flat: changes.is_empty(),
            held: changes.len() * 4 < rows.len().saturating_sub(1) * 3,
        }
    }

    pub(crate) fn stream(&self, rate_hz: f64) -> Stream {
        let unsmoothed = rate_hz >= MIN_RAW_HZ && (self.rough || self.noisy || self.flat);
        if self.signed || unsmoothed { Stream::Raw } else { Stream::Envelope }
    }

    /// The Myo sends its raw stream at one rate only. Rectified streams are logged at many.
    pub(crate) fn assumed_rate_hz(&self, table: &Table) -> Option<f64> {
        let is_count = |value: &f32| value.fract() == 0.0 && f64::from(value.abs()) <= RAW_PEAK;
        let is_myo_raw = table.channels == CHANNELS && self.signed && !self.held && table.values.iter().all(is_count);
        is_myo_raw.then_some(Format::MYO_RAW.rate_hz)
    }
}

/// How a file's values become counts.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Scale {
    /// Counts in one unit of the file.
    Factor(f64),
    /// Every value is a whole number of this step.
    Step(f64),
    UnsignedBytes,
}

impl Scale {
    /// The scale that the values show, if they show one.
    pub(crate) fn of(table: &Table, opening: &Opening, stream: Stream, notes: &mut Vec<String>) -> Option<Self> {
        let values = &table.values;
        if opening.unsigned_bytes && stream == Stream::Raw {
            notes.push("the values centre on 128, which is taken as zero".to_owned());
            return Some(Self::UnsignedBytes);
        }
        if values[table.channels..] == values[..values.len() - table.channels] {
            return Some(Self::Factor(1.0));
        }
        if stream == Stream::Raw && !(opening.signed || opening.rough || opening.flat) {
            notes.push("the values look raw but do not centre on zero. Subtract their offset before training".into());
        }
        let peak = if stream == Stream::Raw { RAW_PEAK } else { ENVELOPE_PEAK };
        let sizes = || values.iter().map(|value| f64::from(value.abs()));
        let whole = values.iter().all(|&value| value == (value as i32) as f32);
        if table.volts || !whole {
            let volts = table.volts || sizes().sum::<f64>() < MIN_MEAN_COUNTS * values.len() as f64;
            // Filtered counts written with a decimal or two have a step as well, which means nothing.
            if let Some(step) = step(values, peak).filter(|step| volts || !(0.009..1.1).contains(step)) {
                notes.push(format!(
                    "the values move in steps of {step:.3e}, each taken as one count. --scale sets this"
                ));
                return Some(Self::Step(step));
            }
            if volts {
                return None;
            }
        }
        if !whole || sizes().any(|size| size > peak) {
            notes.push(
                "the values are taken as counts, though a Myo gives none like them. --scale converts them".into(),
            );
        }
        Some(Self::Factor(1.0))
    }

    pub(crate) fn counts(self, value: f32) -> f32 {
        match self {
            Self::Factor(factor) => (f64::from(value) * factor) as f32,
            Self::Step(step) => (f64::from(value) / step).round() as f32,
            Self::UnsignedBytes => value - RAW_PEAK as f32,
        }
    }
}

/// The step of which all values are multiples, at most `peak` of them. Converting counts to volts leaves one.
fn step(values: &[f32], peak: f64) -> Option<f64> {
    // The bits of floats without a sign sort as the floats do.
    let mut sizes = BTreeSet::from([0]);
    for value in values {
        if sizes.insert(value.abs().to_bits()) && sizes.len() > peak as usize + 1 {
            return None;
        }
    }
    let levels: Vec<f64> = sizes.into_iter().map(|bits| f64::from(f32::from_bits(bits))).collect();
    let mut step = levels.windows(2).map(|pair| pair[1] - pair[0]).reduce(f64::min)?;
    // Each level sharpens the estimate, so rounding in the file does not add up.
    for level in &levels[1..] {
        let counts = (level / step).round();
        if counts > peak || (level / step - counts).abs() > 0.2 {
            return None;
        }
        step = level / counts;
    }
    (levels.len() >= MIN_LEVELS).then_some(step)
}
