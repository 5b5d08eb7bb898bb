//! Writes a session as files that other tools read.

mod bids;
mod csv;
mod edf;
mod error;
mod manifest;
mod recordings;
mod staging;
mod synthetic;
mod text;

use std::path::Path;

use regrasp_record::SessionRecord;
use strum::Display;

pub use error::ExportError;
pub(crate) use error::Failure;
pub(crate) use recordings::check;
pub(crate) use staging::write_new_file;
pub use synthetic::write_synthetic;

use crate::formats::manifest::FILE_NAME;
use edf::Edf;
use recordings::{file_stem, with_samples};
use staging::Staging;

/// The forms in which a session can be written as a folder.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Display)]
#[strum(serialize_all = "snake_case")]
pub enum FolderFormat {
    /// A CSV file per recording.
    Csv,
    /// An EDF+ file per recording.
    Edf,
    /// A BIDS EMG dataset.
    Bids,
}

/// Writes a session into `folder`, which must be new, empty or a BIDS dataset that was exported in the same way.
///
/// After a failure, nothing has changed on disk.
pub fn export(record: &SessionRecord, format: FolderFormat, folder: &Path) -> Result<(), ExportError> {
    write(record, format, folder).map_err(|failure| failure.at(folder))
}

fn write(record: &SessionRecord, format: FolderFormat, folder: &Path) -> Result<(), Failure> {
    check(record)?;
    with_samples(record).next().ok_or(Failure::NoSamples)?;
    if format == FolderFormat::Bids {
        return bids::write(record, folder);
    }
    let staging = Staging::for_empty(folder)?;
    let mut files = Vec::new();
    for recording in with_samples(record) {
        let name = format!("{}.{format}", file_stem(record, recording));
        if format == FolderFormat::Csv {
            staging.write(&name, |file| csv::write(record, recording, file))?;
        } else {
            let edf = Edf::new(record, recording)?;
            staging.write(&name, |file| edf.write(file))?;
        }
        files.push((recording.number, name));
    }
    staging.write(FILE_NAME, |file| manifest::write(record, &files, file))?;
    staging.publish()
}
