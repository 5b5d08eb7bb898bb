//! Why a session cannot be exported, and what to do about it.

use std::io;
use std::path::{Path, PathBuf};

use thiserror::Error;

/// An export or a report that was not made. The message names the path, the cause and the remedy.
#[derive(Debug, Error)]
#[error("nothing was written to {}: {failure}", path.display())]
pub struct ExportError {
    path: PathBuf,
    failure: Failure,
}

#[derive(Debug, Error)]
pub(crate) enum Failure {
    #[error("the folder is not empty, and an export never overwrites. Name a new or empty folder")]
    NotEmpty,
    #[error("this is a file, and an export is a folder. Name a new or empty folder")]
    NotAFolder,
    #[error("it exists, and Regrasp never overwrites. Name a new file")]
    Exists,
    #[error("it cannot be written: {0}. Check the path, its permissions and the free space")]
    Io(#[from] io::Error),
    #[error(
        "this dataset was made by another tool or with other options, has gained a table of participants or sessions, \
         or would mix simulated and recorded data. Name a new or empty folder"
    )]
    OtherDataset,
    #[error("the dataset holds this session already, and an export never overwrites. Name another folder")]
    AlreadyInDataset,
    #[error("{0} is another participant in this dataset. Name another folder")]
    LabelTaken(String),
    #[error("EDF cannot state a rate of {0} Hz exactly. Export as CSV")]
    OddRate(f64),
    #[error("recording {0} is too long for EDF once its gaps are filled. Export as CSV")]
    TooLong(u32),
    #[error("the session has no recording with samples. Choose another session")]
    NoSamples,
    #[error("the session is damaged: {0}. Restore it from a backup")]
    Unsound(String),
}

impl Failure {
    pub(crate) fn at(self, path: &Path) -> ExportError {
        ExportError { path: path.to_owned(), failure: self }
    }
}
