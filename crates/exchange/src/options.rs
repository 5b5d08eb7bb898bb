//! What a person can say about a file that the file does not say itself.

use std::fmt;
use std::str::FromStr;

use serde::Serialize;
use ts_rs::TS;

use crate::CueCodes;
use crate::error::Problem;

/// Settles what a file leaves ambiguous. Each field is a command-line flag.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct ReadOptions {
    /// `--rate`: rows per second, in place of the measured or assumed rate.
    pub rate_hz: Option<f64>,
    /// `--columns`: the columns that hold the channels.
    pub columns: Option<ColumnList>,
    /// `--cues`: which column holds the cues, and what its values mean.
    pub cues: Option<CueCodes>,
    /// `--scale`: Myo counts in one unit of the file's values.
    pub scale: Option<f64>,
}

/// One of the [`ReadOptions`], by the name of its flag.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum ReadSetting {
    /// The sample rate.
    Rate,
    /// The columns that hold the channels.
    Columns,
    /// What the cue values mean.
    Cues,
    /// The counts in one unit.
    Scale,
}

impl ReadOptions {
    /// What the cue values mean, if that was said.
    pub(crate) fn cue_codes(&self) -> Option<&CueCodes> {
        self.cues.as_ref().filter(|codes| !codes.meanings.is_empty())
    }

    /// The place of the cue column among `width`, counted from 0, if that was said.
    pub(crate) fn cue_column(&self, width: usize) -> Result<Option<usize>, Problem> {
        match self.cues.as_ref().and_then(|codes| codes.column) {
            Some(column) if column >= width => Err(Problem::NoSuchCueColumn { wanted: column + 1, width }),
            column => Ok(column),
        }
    }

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
    /// Stands for every column of numbers but the time.
    pub(crate) const EVERY: Self = Self(Vec::new());

    /// The list of these places, counted from 0.
    pub(crate) fn of(indices: impl IntoIterator<Item = usize>) -> Self {
        Self(indices.into_iter().collect())
    }

    /// The places counted from 0, in the order given, if a table of this width has them all.
    pub(crate) fn within(&self, width: usize) -> Result<Vec<usize>, Problem> {
        match self.0.iter().find(|&&column| column >= width) {
            Some(column) => Err(Problem::NoSuchColumn { wanted: column + 1, width }),
            None => Ok(self.0.clone()),
        }
    }
}

impl fmt::Display for ColumnList {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let runs = self.0.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
            [first, .., last] => format!("{}-{}", first + 1, last + 1),
            _ => (run[0] + 1).to_string(),
        });
        formatter.write_str(&runs.collect::<Vec<_>>().join(","))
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
