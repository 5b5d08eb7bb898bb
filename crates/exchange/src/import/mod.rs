//! What the crate gives for a file or a folder: a recording, a session or named columns.

mod named_columns;
mod recording;
mod session;

use std::path::Path;

pub use named_columns::{NamedColumns, read_columns};
pub use recording::Imported;
pub use session::{ImportedSession, read_session};

use crate::error::{Problem, ReadError};
use crate::formats::{libemg, read_file};
use crate::{ReadOptions, TablePreview};

/// Reads a recording from delimited text, xlsx, MAT, EDF, BDF or a LibEMG folder.
///
/// Its content decides the format, never its name.
pub fn read_recording(path: &Path, options: &ReadOptions) -> Result<Imported, ReadError> {
    let mut preview = TablePreview::default();
    import(path, options, &mut preview).map_err(|problem| problem.in_file(path).with_preview(preview))
}

fn import(path: &Path, options: &ReadOptions, preview: &mut TablePreview) -> Result<Imported, Problem> {
    options.check()?;
    let table = if path.is_dir() { libemg::read(path, options, preview)? } else { read_file(path, options, preview)? };
    Imported::new(path, table, options, preview.clone())
}
