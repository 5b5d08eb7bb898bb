//! What a person can say about a file that the file does not say itself.

use std::str::FromStr;

use crate::CueCodes;
use crate::error::Problem;

/// Settles what a file leaves ambiguous. Each field is a command-line flag.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct ReadOptions {
    /// `--rate`: rows per second, in place of the measured or assumed rate.
    pub rate_hz: Option<f64>,
    /// `--columns`: the columns that hold the channels.
    pub columns: Option<ColumnList>,
    /// `--cues`: what the values of the cue column mean.
    pub cues: Option<CueCodes>,
    /// `--scale`: Myo counts in one unit of the file's values.
    pub scale: Option<f64>,
}

impl ReadOptions {
    pub(crate) fn check(&self) -> Result<(), Problem> {
        match (self.rate_hz, self.scale) {
            (Some(rate_hz), _) if !(1.0..=1e5).contains(&rate_hz) => Err(Problem::BadRate(rate_hz)),
            (_, Some(scale)) if !(f64::MIN_POSITIVE..=1e12).contains(&scale) => Err(Problem::BadScale(scale)),
            _ => Ok(()),
        }
    }
}

/// Places of columns in a file, counted from 1 and written like `3-10` or `1,2,5-10`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ColumnList(Vec<usize>);

impl ColumnList {
    /// The places counted from 0, in the order given.
    pub(crate) fn indices(&self) -> &[usize] {
        &self.0
    }
}

impl FromStr for ColumnList {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let index = |place: &str| place.trim().parse::<u16>().ok()?.checked_sub(1).map(usize::from);
        let mut indices = Vec::new();
        for part in text.split(',') {
            let (first, last) = part.split_once('-').unwrap_or((part, part));
            let range = match (index(first), index(last)) {
                (Some(first), Some(last)) if first <= last => first..=last,
                _ => return Err(format!("{part:?} is not a column or a range. Count from 1, as in 3-10 or 1,2,5-10")),
            };
            if let Some(repeated) = indices.iter().find(|index| range.contains(index)) {
                return Err(format!("column {} is named twice. Name each channel once", repeated + 1));
            }
            indices.extend(range);
        }
        Ok(Self(indices))
    }
}
