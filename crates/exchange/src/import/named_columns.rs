//! A file as columns of numbers with their names, for data sets whose labels are not intents.

use std::path::Path;

use regrasp_record::Origin;

use crate::error::{Problem, ReadError};
use crate::formats::read_file;
use crate::infer::{clock, junk_rows};
use crate::options::{ColumnList, ReadOptions};
use crate::preview::TablePreview;

/// Every column of numbers in a file but its time, in the file's own units.
#[derive(Debug, Clone, PartialEq)]
pub struct NamedColumns {
    /// Their names, which are empty without a header. The columns of a MAT variable are `NAME_1`, `NAME_2` and so on.
    pub names: Vec<String>,
    /// Row after row.
    pub values: Vec<f32>,
    /// Rows per second, if the file says.
    pub rate_hz: Option<f64>,
    /// Simulated or synthetic if the file is marked so, and otherwise imported.
    pub origin: Origin,
    /// What was skipped or assumed.
    pub notes: Vec<String>,
}

/// Reads a file of any format that [`read_recording`](crate::read_recording) reads.
pub fn read_columns(path: &Path) -> Result<NamedColumns, ReadError> {
    read(path).map_err(|problem| problem.in_file(path))
}

fn read(path: &Path) -> Result<NamedColumns, Problem> {
    let options = ReadOptions { columns: Some(ColumnList::EVERY), ..ReadOptions::default() };
    let mut table = read_file(path, &options, &mut TablePreview::default())?;
    junk_rows::drop_leading(&mut table);
    let rate_hz = match (table.metadata.rate_hz, table.timestamps) {
        (None, Some(stamps)) => Some(clock::any_rate_hz(stamps, &table.lines, &mut table.notes)?),
        (rate_hz, _) => rate_hz,
    };
    Ok(NamedColumns {
        names: table.metadata.channels.into_iter().map(|channel| channel.name).collect(),
        values: table.values,
        rate_hz,
        origin: table.metadata.artificial_origin.unwrap_or(Origin::Imported),
        notes: table.notes,
    })
}
