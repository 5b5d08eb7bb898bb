//! What can go wrong with a store, each with its remedy.

use std::io;
use std::path::PathBuf;

use sqlx::migrate::MigrateError;

/// A problem, and the store that has it.
#[derive(Debug, thiserror::Error)]
#[error("The store {} {problem}", path.display())]
pub struct StoreError {
    pub(crate) path: PathBuf,
    /// What is wrong.
    pub problem: StoreProblem,
}

/// What is wrong with a store. Each message continues "The store ...".
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum StoreProblem {
    /// It, or its folder, may not be written.
    #[error("is read-only. Make the file and its folder writable, or choose another with --store.")]
    ReadOnly,
    /// A later release has migrated it.
    #[error("was written by a newer Regrasp, and is unchanged. Update Regrasp, or choose another with --store.")]
    Newer,
    /// It is some other file.
    #[error("is not a Regrasp store, and is unchanged. Choose another file with --store.")]
    Foreign,
    /// It is a folder.
    #[error("is a folder. Name a file in it, such as regrasp.db, with --store.")]
    Folder,
    /// Its content cannot be read.
    #[error("is damaged ({0}). Keep a copy of it, then restore a backup or choose another with --store.")]
    Damaged(String),
    /// Another program holds its write lock.
    #[error("is locked by another program. Close that program and try again.")]
    Locked,
    /// The disk has no room.
    #[error("cannot grow, because the disk is full. What it held is kept. Free some space and try again.")]
    Full,
    /// No session has this id.
    #[error("has no session {0}. List its sessions with `regrasp sessions`.")]
    NoSession(i64),
    /// Another process is running this session.
    #[error("has session {0} open in another Regrasp. Go to that window or terminal, or end it there.")]
    InUse(i64),
    /// The system refused to read or write.
    #[error("cannot be used: {0}. Check its path and permissions, and that the disk is not full.")]
    System(String),
}

// SQLite's primary result codes.
const SQLITE_BUSY: u32 = 5;
const SQLITE_LOCKED: u32 = 6;
const SQLITE_READONLY: u32 = 8;
const SQLITE_CORRUPT: u32 = 11;
const SQLITE_FULL: u32 = 13;
pub(crate) const SQLITE_CONSTRAINT: u32 = 19;
pub(crate) const SQLITE_MISMATCH: u32 = 20;
const SQLITE_NOTADB: u32 = 26;

/// The low byte of an extended result code is its primary code.
pub(crate) fn primary_code(error: &sqlx::Error) -> Option<u32> {
    let extended: u32 = error.as_database_error()?.code()?.parse().ok()?;
    Some(extended & 0xFF)
}

impl From<sqlx::Error> for StoreProblem {
    fn from(error: sqlx::Error) -> Self {
        let message = error.as_database_error().map_or_else(|| error.to_string(), |error| error.message().to_owned());
        match (primary_code(&error), error) {
            (Some(SQLITE_BUSY | SQLITE_LOCKED), _) | (_, sqlx::Error::PoolTimedOut) => Self::Locked,
            (Some(SQLITE_READONLY), _) => Self::ReadOnly,
            (Some(SQLITE_CORRUPT), _) | (_, sqlx::Error::ColumnDecode { .. }) => Self::Damaged(message),
            (Some(SQLITE_FULL), _) => Self::Full,
            (Some(SQLITE_NOTADB), _) => Self::Foreign,
            _ => Self::System(message),
        }
    }
}

impl From<MigrateError> for StoreProblem {
    fn from(error: MigrateError) -> Self {
        match error {
            MigrateError::VersionMissing(_) => Self::Newer,
            MigrateError::Execute(error) | MigrateError::ExecuteMigration(error, _) => error.into(),
            other => Self::Damaged(other.to_string()),
        }
    }
}

impl From<io::Error> for StoreProblem {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::PermissionDenied | io::ErrorKind::ReadOnlyFilesystem => Self::ReadOnly,
            io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => Self::Full,
            _ => Self::System(error.to_string()),
        }
    }
}

/// Reads back a word that the store wrote.
pub(crate) fn parse<T: std::str::FromStr>(text: &str) -> Result<T, StoreProblem> {
    text.parse().map_err(|_| StoreProblem::Damaged(format!("unknown value \"{text}\"")))
}
