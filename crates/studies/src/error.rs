//! Why a study or a synthesis stopped, and what to do about it.

use std::io;
use std::path::{Path, PathBuf};

use regrasp_exchange::{ExportError, ReadError};
use regrasp_learn::LearnError;

/// A failure whose message names the cause and the remedy.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum StudyError {
    /// The watcher asked to stop.
    #[error("it was cancelled. A study that is started again in the same folder goes on from there")]
    Cancelled,
    /// The data does not suit the method. The text gives the cause and the remedy.
    #[error("{0}")]
    Data(String),
    /// A setting does not exist, or cannot have its value.
    #[error("the settings cannot be used: {0}. `regrasp study NAME --print-settings` lists them all")]
    Settings(String),
    /// The folder is taken.
    #[error("{} holds {found}. Name a new or empty folder", folder.display())]
    FolderTaken {
        /// The folder.
        folder: PathBuf,
        /// What is in it.
        found: &'static str,
    },
    /// A file or folder failed.
    #[error("cannot use {}: {cause}. Check the path, its permissions and the free space", path.display())]
    File {
        /// Its path.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// A recording cannot be read.
    #[error(transparent)]
    Read(#[from] ReadError),
    /// A synthetic recording cannot be written.
    #[error(transparent)]
    Write(#[from] ExportError),
    /// Learning failed.
    #[error(transparent)]
    Learn(LearnError),
}

impl StudyError {
    /// For `map_err`: names the file or folder in which an I/O error occurred.
    pub(crate) fn at(path: &Path) -> impl Fn(io::Error) -> Self {
        move |cause| Self::File { path: path.to_owned(), cause }
    }
}

impl From<LearnError> for StudyError {
    fn from(error: LearnError) -> Self {
        if error == LearnError::Cancelled { Self::Cancelled } else { Self::Learn(error) }
    }
}
