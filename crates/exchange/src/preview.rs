//! The first rows of a file and what each column was taken for, to show beside a result or a refusal.

use serde::Serialize;
use strum::Display;
use ts_rs::TS;

const LONGEST_CELL: usize = 40;

/// The start of a file as a table.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, TS)]
pub struct TablePreview {
    /// Every column, in the order that `--columns` counts.
    pub columns: Vec<PreviewColumn>,
    /// The first rows, with a cell per column.
    pub rows: Vec<Vec<String>>,
}

/// A column of a file.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS)]
pub struct PreviewColumn {
    /// Its name; empty if it has none.
    pub name: String,
    /// What it was taken for.
    pub role: ColumnRole,
}

/// What a column was taken for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS, Display)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum ColumnRole {
    /// The time.
    Time,
    /// The cue.
    Cue,
    /// A channel.
    Channel,
    /// Nothing.
    Unused,
}

impl TablePreview {
    pub(crate) const ROWS: usize = 8;

    /// A table whose columns are all still unused. `cell` takes a row and a column.
    pub(crate) fn new<'a>(
        names: impl Iterator<Item = &'a str>,
        rows: usize,
        cell: impl Fn(usize, usize) -> String,
    ) -> Self {
        let short = |text: &str| match text.char_indices().nth(LONGEST_CELL) {
            Some((end, _)) => format!("{}…", &text[..end]),
            None => text.to_owned(),
        };
        let columns: Vec<_> = names.map(|name| PreviewColumn { name: short(name), role: ColumnRole::Unused }).collect();
        let row = |row| (0..columns.len()).map(|column| short(&cell(row, column))).collect();
        Self { rows: (0..rows.min(Self::ROWS)).map(row).collect(), columns }
    }

    pub(crate) fn assign(&mut self, columns: impl IntoIterator<Item = usize>, role: ColumnRole) {
        columns.into_iter().for_each(|column| self.columns[column].role = role);
    }
}
