//! Why an import, an export or a report failed.

use std::path::PathBuf;

use regrasp_exchange::{ExportError, ReadError, ReadSetting};
use regrasp_store::{CodeError, RowsError, StoreError};

/// Why a session could not be moved. Each message names the cause and the remedy.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages say it")]
pub enum TransferError {
    #[error(transparent)]
    Read(#[from] ReadError),
    #[error(transparent)]
    Write(#[from] ExportError),
    #[error(transparent)]
    Store(#[from] StoreError),
    #[error(transparent)]
    Code(#[from] CodeError),
    #[error("{problem}.")]
    Setting { setting: ReadSetting, problem: String },
    #[error("{} was written by a newer Regrasp. Update Regrasp to import it.", .0.display())]
    NewerBundle(PathBuf),
    #[error("{} is damaged: {source}. Export it again.", path.display())]
    DamagedBundle { path: PathBuf, source: RowsError },
    #[error("Session {session} is damaged: {source}. Restore the store from a backup.")]
    DamagedSession { session: i64, source: RowsError },
    #[error("Regrasp could not do this work: {0}. Close other programs and try again.")]
    System(String),
}

impl TransferError {
    /// The read setting that may put this right.
    pub fn setting(&self) -> Option<ReadSetting> {
        match self {
            Self::Read(error) => error.setting(),
            Self::Setting { setting, .. } => Some(*setting),
            _ => None,
        }
    }

    pub(crate) fn system(error: impl ToString) -> Self {
        Self::System(error.to_string())
    }
}
