//! A module for each file format, which turns a file into a table.

pub(crate) mod delimited;
pub(crate) mod edf;
pub(crate) mod libemg;
pub(crate) mod manifest;
mod mat;
mod xlsx;

use std::path::Path;

use crate::error::Problem;
use crate::input::bytes::{self, Kind};
use crate::table::Table;
use crate::{ReadOptions, TablePreview};

pub(crate) fn read_file(path: &Path, options: &ReadOptions, preview: &mut TablePreview) -> Result<Table, Problem> {
    let source = bytes::open(path, bytes::RECORDING_LIMIT_BYTES)?;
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
