//! Why a session cannot be exported, and what to do about it.

use std::io;
use std::path::{Path, PathBuf};

use thiserror::Error;

/// An export that was not made. The message names the folder, the cause and the remedy.
#[derive(Debug, Error)]
#[error("nothing was exported to {}: {failure}", folder.display())]
pub struct ExportError {
    folder: PathBuf,
    failure: Failure,
}

#[derive(Debug, Error)]
pub(super) enum Failure {
    #[error("the folder is not empty, and an export never overwrites. Name a new or empty folder")]
    NotEmpty,
    #[error("this is a file, and an export is a folder. Name a new or empty folder")]
    NotAFolder,
    #[error("it cannot be written: {0}. Check the path, its permissions and the free space")]
    Io(#[from] io::Error),
    #[error("the session has no recording with samples. Choose another session")]
    NoSamples,
    #[error("the session is damaged: {0}. Restore it from a backup")]
    Unsound(String),
}

impl Failure {
    pub(super) fn in_folder(self, folder: &Path) -> ExportError {
        ExportError { folder: folder.to_owned(), failure: self }
    }
}
