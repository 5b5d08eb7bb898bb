//! What every format's reader gives: the file's own values, not yet interpreted.

use crate::cues::Labels;

/// At least one row of at least one channel.
pub(crate) struct Table {
    pub channels: usize,
    /// Row after row, all finite.
    pub values: Vec<f32>,
    /// Whether the file says that the values are volts, or a fraction of them.
    pub volts: bool,
    pub stamps: Option<Stamps>,
    pub labels: Option<Labels>,
    /// The line of the file that each row came from.
    pub lines: Vec<u32>,
    pub notes: Vec<String>,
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
