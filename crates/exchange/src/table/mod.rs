//! What every format's reader gives: the file's own values, not yet interpreted.

mod labels;
mod line_notes;

use std::ops::RangeInclusive;

use regrasp_record::{Channel, Origin};
use regrasp_signal::{Cue, Stream};

pub(crate) use labels::{Labels, Numbering, SHORTEST_CUE_ROWS, UnknownCues};
pub(crate) use line_notes::LineNotes;

use crate::error::Problem;

pub(crate) const MAX_COLUMNS: usize = 1024;
/// Nearly three days at 200 Hz.
pub(crate) const MAX_ROWS: usize = 50_000_000;
pub(crate) const MAX_VALUES: usize = 8 * MAX_ROWS;
/// Far beyond any signal, and small enough that sums of squares stay finite.
pub(crate) const MAX_VALUE: f64 = 1e12;
/// The sample rates that are read.
pub(crate) const RATES_HZ: RangeInclusive<f64> = 1.0..=1e5;

/// Refuses a table of more than the rows or values that are read.
pub(crate) fn check_size(rows: usize, channels: usize) -> Result<(), Problem> {
    if rows > MAX_ROWS || rows.saturating_mul(channels) > MAX_VALUES {
        return Err(Problem::TooLarge(format!("{MAX_ROWS} rows or {MAX_VALUES} values")));
    }
    Ok(())
}

/// The rate of so many samples in so many seconds, without the trace of rounding that dividing by 0.1 s leaves.
pub(crate) fn rounded_rate_hz(samples: f64, duration_s: f64) -> f64 {
    const NANOHERTZ: f64 = 1e9;
    (samples / duration_s * NANOHERTZ).round() / NANOHERTZ
}

/// The samples of a file. A reader gives at least one row of at least one channel.
pub(crate) struct SampleTable {
    pub channels: usize,
    /// Row after row, all finite.
    pub values: Vec<f32>,
    /// Whether the file says that the values are volts, or a fraction of them.
    pub volts: bool,
    pub timestamps: Option<Timestamps>,
    /// The cue column, if there is one.
    pub labels: Option<Labels>,
    /// Where there is none: the cues that the file gives in another way, such as by annotations.
    pub cues: Result<Vec<Cue>, UnknownCues>,
    /// The line of the file that each row came from.
    pub lines: Vec<u32>,
    /// What was skipped or assumed.
    pub notes: Vec<String>,
    pub metadata: Metadata,
}

impl SampleTable {
    /// A table of these channels that has no rows yet.
    pub(crate) fn new(channels: Vec<Channel>) -> Self {
        Self {
            channels: channels.len(),
            values: Vec::new(),
            volts: false,
            timestamps: None,
            labels: None,
            cues: Ok(Vec::new()),
            lines: Vec::new(),
            notes: Vec::new(),
            metadata: Metadata { channels, ..Metadata::default() },
        }
    }

    pub(crate) fn row_count(&self) -> usize {
        self.lines.len()
    }

    pub(crate) fn rows(&self) -> impl Iterator<Item = &[f32]> {
        self.values.chunks(self.channels)
    }
}

/// What a file says of itself, which is then not guessed.
#[derive(Debug, Clone, Default)]
pub(crate) struct Metadata {
    /// One per channel. A name may be empty.
    pub channels: Vec<Channel>,
    /// The exact rate. Any timestamps are then seconds, and a step longer than one sample is a gap.
    pub rate_hz: Option<f64>,
    pub stream: Option<Stream>,
    /// Simulated or synthetic, if the file is marked so.
    pub artificial_origin: Option<Origin>,
    pub started_at: Option<String>,
}

/// The time of each row as written.
pub(crate) struct Timestamps {
    pub values: Vec<f64>,
    /// Units in a second, where the file says.
    pub per_second: Option<f64>,
}
