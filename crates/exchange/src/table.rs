//! What every format's reader gives: the file's own values, not yet interpreted.

use regrasp_signal::{Cue, Stream};

use crate::error::Problem;
use crate::infer::cues::Labels;
use crate::{Channel, Origin};

pub(crate) const MAX_COLUMNS: usize = 1024;
/// Nearly three days at 200 Hz.
pub(crate) const MAX_ROWS: usize = 50_000_000;
pub(crate) const MAX_VALUES: usize = 8 * MAX_ROWS;
/// Far beyond any signal, and small enough that sums of squares stay finite.
pub(crate) const MAX_VALUE: f64 = 1e12;

/// Refuses a table of more than the rows or values that are read.
pub(crate) fn check_size(rows: usize, channels: usize) -> Result<(), Problem> {
    if rows > MAX_ROWS || rows.saturating_mul(channels) > MAX_VALUES {
        return Err(Problem::TooLarge(format!("{MAX_ROWS} rows or {MAX_VALUES} values")));
    }
    Ok(())
}

/// At least one row of at least one channel.
pub(crate) struct Table {
    pub channels: usize,
    /// Row after row, all finite.
    pub values: Vec<f32>,
    /// Whether the file says that the values are volts, or a fraction of them.
    pub volts: bool,
    pub stamps: Option<Stamps>,
    pub labels: Option<Labels>,
    /// Where there are no labels: the cues that the file gives in another way, or why it gives none.
    pub cues: Result<Vec<Cue>, String>,
    /// The line of the file that each row came from.
    pub lines: Vec<u32>,
    pub notes: Vec<String>,
    pub declared: Declared,
}

/// What a file says of itself, which is then not guessed.
#[derive(Debug, Clone, Default)]
pub(crate) struct Declared {
    /// One per channel. A name may be empty.
    pub channels: Vec<Channel>,
    /// The exact rate. Any stamps are then seconds, and a step longer than one sample is a gap.
    pub rate_hz: Option<f64>,
    pub stream: Option<Stream>,
    /// Simulated or synthetic.
    pub mark: Option<Origin>,
    pub started_at: Option<String>,
}

/// The time of each row as written.
pub(crate) struct Stamps {
    pub values: Vec<f64>,
    /// Units in a second, where the file says.
    pub per_second: Option<f64>,
}

/// Notes of one kind. A badly damaged file could otherwise give millions.
pub(crate) struct Findings {
    kind: &'static str,
    listed: Vec<String>,
    count: usize,
    last_line: u32,
}

impl Findings {
    const MAX_LISTED: usize = 100;

    pub(crate) fn new(kind: &'static str) -> Self {
        Self { kind, listed: Vec::new(), count: 0, last_line: 0 }
    }

    pub(crate) fn add(&mut self, line: u32, describe: impl FnOnce() -> String) {
        if self.count < Self::MAX_LISTED {
            self.listed.push(format!("line {line}: {}", describe()));
        }
        self.count += 1;
        self.last_line = line;
    }

    pub(crate) fn count(&self) -> usize {
        self.count
    }

    pub(crate) fn first(&self) -> &str {
        self.listed.first().map_or("", String::as_str)
    }

    pub(crate) fn into_notes(self) -> impl Iterator<Item = String> {
        let more = self.count - self.listed.len();
        let rest = (more > 0).then(|| format!("{more} more {}, the last on line {}", self.kind, self.last_line));
        self.listed.into_iter().chain(rest)
    }
}
