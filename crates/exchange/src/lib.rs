//! Reading recordings and text files as people save them, and writing sessions for other tools and for the chart.
//!
//! A format's module turns a file into a table. The clock, the cues and the scale are then worked out
//! from that table in one way for every format.

mod bundle;
mod clock;
mod counts;
mod cues;
mod date;
mod delimited;
mod edf;
mod error;
mod export;
mod imported;
mod imported_session;
mod libemg;
mod listing;
mod mat;
mod named_columns;
mod names;
mod options;
mod preview;
mod rate;
mod record;
mod report;
mod source;
mod table;
mod text;
mod xlsx;

use std::path::Path;

pub use bundle::{read_bundle, write_bundle};
pub use cues::CueCodes;
pub use error::ReadError;
pub use export::{ExportError, FolderFormat, export, write_synthetic};
pub use imported::Imported;
pub use imported_session::{ImportedSession, read_session};
pub use named_columns::{NamedColumns, read_columns};
pub use options::{ColumnList, ReadOptions, ReadSetting};
pub use preview::{ColumnRole, PreviewColumn, TablePreview};
pub use record::{
    AmendmentRecord, Channel, CommandRecord, EventRecord, ImportRecord, ModelRecord, MotorRecord, Origin, Privacy,
    RecordingRecord, SessionRecord, Stretch,
};
pub use report::{Bars, Block, Document, Line, write_report};
pub use text::{decode_text, read_text};

use error::Problem;
use source::Kind;
use table::Table;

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

fn read_file(path: &Path, options: &ReadOptions, preview: &mut TablePreview) -> Result<Table, Problem> {
    let source = source::open(path, source::RECORDING_LIMIT_BYTES)?;
    match Kind::of(source.opening()) {
        Kind::Text => delimited::read_text(source, options, preview),
        Kind::Edf => edf::read(&source.into_bytes()?, options, preview),
        Kind::Mat => mat::read(&source.into_bytes()?, options, preview),
        Kind::Zip => xlsx::read(&source.into_bytes()?, options, preview),
        Kind::Bundle => Err(Problem::Bundle),
        Kind::Hdf5Mat => Err(Problem::Hdf5Mat),
        Kind::Other(name) => Err(Problem::Binary(name)),
    }
}
