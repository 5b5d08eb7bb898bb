//! Reading recordings and text files as people save them.
//!
//! A format's module turns a file into a table. The clock, the cues and the scale are then worked out
//! from that table in one way for every format.

mod clock;
mod counts;
mod cues;
mod delimited;
mod error;
mod imported;
mod options;
mod rate;
mod source;
mod table;
mod text;

use std::path::Path;

pub use cues::CueCodes;
pub use error::ReadError;
pub use imported::Imported;
pub use options::{ColumnList, ReadOptions};
pub use text::{decode_text, read_text};

use error::Problem;

/// Reads a recording. Its content decides the format, never its name.
pub fn read_recording(path: &Path, options: &ReadOptions) -> Result<Imported, ReadError> {
    import(path, options).map_err(|problem| problem.in_file(path))
}

fn import(path: &Path, options: &ReadOptions) -> Result<Imported, Problem> {
    options.check()?;
    let source = source::open(path, source::RECORDING_LIMIT_BYTES)?;
    let table = match source::binary_format(source.opening()) {
        Some(format) => return Err(Problem::Binary(format)),
        None => delimited::read(source, options)?,
    };
    Imported::new(path, table, options)
}
