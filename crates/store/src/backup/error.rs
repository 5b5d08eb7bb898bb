//! Why a backup, a restore or an erasure was not carried out.

use std::io;
use std::path::PathBuf;

use crate::StoreError;

/// One message with the cause and the remedy.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages say it")]
pub enum CustodyError {
    #[error(transparent)]
    Store(#[from] StoreError),
    #[error("{} exists already, and is unchanged. Give the backup a new name.", .0.display())]
    Exists(PathBuf),
    #[error("Cannot write the backup {}: {}. Check that its folder exists, may be written and has room.", path.display(), cause.kind())]
    Unwritable { path: PathBuf, cause: io::Error },
    #[error("Cannot restore {}: {why}. The store is unchanged. Choose a file that Regrasp wrote as a backup.", path.display())]
    Unusable { path: PathBuf, why: String },
    #[error("Session {0} is running, so nothing was changed. Try again when it has ended.")]
    Running(i64),
    #[error("Neither the store nor its backups hold a participant \"{0}\". Check the code in the list of sessions.")]
    NoParticipant(String),
    #[error(
        "The participant's sessions are gone, but their bytes may still lie in the store's files: {0}. \
         Close every other program that has the store open, check that the disk has room, and erase the same code again."
    )]
    NotScrubbed(String),
}
