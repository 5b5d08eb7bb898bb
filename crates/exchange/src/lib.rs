//! Reading recordings and text files as people save them, and writing sessions for other tools and for the chart.
//!
//! A format's module turns a file into a table. The clock, the cues and the scale are then worked out
//! from that table in one way for every format.

mod clock;
mod counts;
mod cues;
mod date;
mod delimited;
mod error;
mod export;
mod imported;
mod listing;
mod options;
mod preview;
mod rate;
mod record;
mod source;
mod table;
mod text;

use std::path::Path;

pub use cues::CueCodes;
pub use error::ReadError;
pub use export::{ExportError, ExportFormat, ExportOptions, export};
pub use imported::Imported;
pub use options::{ColumnList, ReadOptions};
pub use preview::{ColumnRole, Preview, PreviewColumn};
pub use record::{
    Channel, CommandRecord, EventRecord, ModelRecord, MotorRecord, NoteRecord, Origin, RecordingRecord, SessionRecord,
    Stretch,
};
pub use text::{decode_text, read_text};

use error::Problem;

/// Reads a recording. Its content decides the format, never its name.
pub fn read_recording(path: &Path, options: &ReadOptions) -> Result<Imported, ReadError> {
    let mut preview = Preview::default();
    import(path, options, &mut preview).map_err(|problem| problem.in_file(path).with_preview(preview))
}

/// Reads the recordings of a folder that [`export`] wrote, in order, or else the one recording that `path` is.
pub fn read_recordings(path: &Path, options: &ReadOptions) -> Result<Vec<Imported>, ReadError> {
    if path.join(listing::FILE_NAME).is_file() {
        return listing::read(path, options);
    }
    Ok(vec![read_recording(path, options)?])
}

fn import(path: &Path, options: &ReadOptions, preview: &mut Preview) -> Result<Imported, Problem> {
    options.check()?;
    let source = source::open(path, source::RECORDING_LIMIT_BYTES)?;
    let table = match source::binary_format(source.opening()) {
        Some(format) => return Err(Problem::Binary(format)),
        None => delimited::read(source, options, preview)?,
    };
    Imported::new(path, table, options, preview.clone())
}
