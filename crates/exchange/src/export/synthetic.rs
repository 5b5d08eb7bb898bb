//! Generated signals as CSV.

use std::fmt::Write;
use std::path::Path;

use super::error::ExportError;
use super::staging::write_new_file;
use super::text;
use crate::Origin;

/// Writes a new file with the time, a column for each name, and the word `synthetic` on every row.
///
/// `values` holds row after row.
pub fn write_synthetic(path: &Path, rate_hz: f64, names: &[String], values: &[f32]) -> Result<(), ExportError> {
    let titles: Vec<String> = names.iter().map(|name| text::cell(name)).collect();
    let mut table = format!("time_elapsed,{},source\n", titles.join(","));
    for (index, row) in (0..).zip(values.chunks(names.len().max(1))) {
        let _ = write!(table, "{}", f64::from(index) / rate_hz);
        row.iter().for_each(|value| _ = write!(table, ",{value}"));
        let _ = writeln!(table, ",{}", Origin::Synthetic);
    }
    write_new_file(path, table.as_bytes()).map_err(|failure| failure.at(path))
}
