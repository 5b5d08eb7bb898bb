//! A module for each file format, which turns a file into a [`SampleTable`].

pub(crate) mod delimited;
mod detect;
pub(crate) mod edf;
pub(crate) mod libemg;
pub(crate) mod manifest;
mod mat;
mod spreadsheet;

use std::path::Path;

use crate::error::Problem;
use crate::input::bytes;
use crate::options::ReadOptions;
use crate::preview::TablePreview;
use crate::table::SampleTable;
use detect::FileKind;

/// Reads a file of any format. `preview` is filled as early as possible, so that a refusal can show it too.
pub(crate) fn read_file(
    path: &Path,
    options: &ReadOptions,
    preview: &mut TablePreview,
) -> Result<SampleTable, Problem> {
    let stream = bytes::open(path, bytes::RECORDING_LIMIT_BYTES)?;
    match FileKind::of(stream.opening()) {
        FileKind::Text => delimited::read(stream, options, preview),
        FileKind::Edf => edf::read(&stream.into_bytes()?, options, preview),
        FileKind::Mat => mat::read(&stream.into_bytes()?, options, preview),
        FileKind::Zip => spreadsheet::read_zip(&stream.into_bytes()?, options, preview),
        FileKind::CompoundFile => spreadsheet::read_xls(&stream.into_bytes()?, options, preview),
        FileKind::Bundle => Err(Problem::Bundle),
        FileKind::Hdf5Mat => Err(Problem::Hdf5Mat),
        FileKind::Other(name) => Err(Problem::Binary(name)),
    }
}
