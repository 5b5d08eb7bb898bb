//! What a person can say about a file that the file does not say itself.

mod column_list;
pub(crate) mod cue_codes;

pub use column_list::ColumnList;
pub use cue_codes::CueCodes;

use crate::error::Problem;
use crate::table::{MAX_VALUE, RATES_HZ};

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

    /// Refuses a rate or a scale that no file could have.
    pub(crate) fn check(&self) -> Result<(), Problem> {
        match (self.rate_hz, self.scale) {
            (Some(rate_hz), _) if !RATES_HZ.contains(&rate_hz) => Err(Problem::BadRate(rate_hz)),
            (_, Some(scale)) if !(f64::MIN_POSITIVE..=MAX_VALUE).contains(&scale) => Err(Problem::BadScale(scale)),
            _ => Ok(()),
        }
    }
}
