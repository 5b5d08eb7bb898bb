//! How a table's values become the Myo's counts.

use std::collections::BTreeSet;
use std::ops::Range;

use regrasp_signal::Stream;

use super::stream::{RAW_PEAK, SignalProfile};
use crate::table::SampleTable;

/// Above any value reported for the rectified stream.
const ENVELOPE_PEAK: f64 = 4096.0;
/// Even a resting arm averages more counts than this.
const MIN_MEAN_COUNTS: f64 = 0.5;
/// Fewer distinct values fit some step by chance.
const MIN_LEVELS: usize = 5;
/// How far a value may lie from a whole number of steps, in steps.
const LEVEL_TOLERANCE: f64 = 0.2;
/// Converting between units can round one level to several neighbouring floats.
const SPELLINGS_PER_LEVEL: usize = 3;
/// Filtered counts that are written with up to two decimals have a step of this size, which means nothing.
const ROUNDING_STEPS: Range<f64> = 0.009..1.1;

/// How a file's values become counts.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Scale {
    /// Counts in one unit of the file.
    Factor(f64),
    /// Every value is a whole number of this step.
    Step(f64),
    /// Counts with 128 added.
    UnsignedBytes,
}

impl Scale {
    /// The scale that the values show, if they show one.
    pub(crate) fn of(
        table: &SampleTable,
        profile: &SignalProfile,
        stream: Stream,
        notes: &mut Vec<String>,
    ) -> Option<Self> {
        let values = &table.values;
        if profile.unsigned_bytes && stream == Stream::Raw {
            notes.push("the values centre on 128, which is taken as zero".to_owned());
            return Some(Self::UnsignedBytes);
        }
        let never_changes = values[table.channels..] == values[..values.len() - table.channels];
        if never_changes {
            return Some(Self::Factor(1.0));
        }
        let peak = if stream == Stream::Raw { RAW_PEAK } else { ENVELOPE_PEAK };
        let sizes = || values.iter().map(|value| f64::from(value.abs()));
        let whole = values.iter().all(|&value| value == (value as i32) as f32);
        if table.volts || !whole {
            let volts = table.volts || sizes().sum::<f64>() < MIN_MEAN_COUNTS * values.len() as f64;
            if let Some(step) = common_step(values, peak).filter(|step| volts || !ROUNDING_STEPS.contains(step)) {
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
fn common_step(values: &[f32], peak: f64) -> Option<f64> {
    // The bits of floats without a sign sort as the floats do.
    let mut sizes = BTreeSet::from([0]);
    for value in values {
        if sizes.insert(value.abs().to_bits()) && sizes.len() > SPELLINGS_PER_LEVEL * (peak as usize + 1) {
            return None;
        }
    }
    let mut levels: Vec<f64> = sizes.into_iter().map(|bits| f64::from(f32::from_bits(bits))).collect();
    let rounding = levels.last()? * f64::from(f32::EPSILON);
    levels.dedup_by(|level, before| *level - *before <= rounding);
    let mut step = levels.windows(2).map(|pair| pair[1] - pair[0]).reduce(f64::min)?;
    // Each level sharpens the estimate, so rounding in the file does not add up.
    for level in &levels[1..] {
        let counts = (level / step).round();
        if counts > peak || (level / step - counts).abs() > LEVEL_TOLERANCE {
            return None;
        }
        step = level / counts;
    }
    (levels.len() >= MIN_LEVELS).then_some(step)
}
