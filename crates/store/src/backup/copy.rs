//! Copies of the store, made while it is in use, and the list of where they went.

use std::collections::BTreeSet;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;

use regrasp_files::{Access, AtomicFile};
use serde::Serialize;
use sqlx::SqliteConnection;
use ts_rs::TS;

use crate::files::{create_private_folder, owner_only, with_suffix};
use crate::{CustodyError, Store, StoreProblem};

/// Lists the backups outside the folder, a JSON string a line. It is kept out of the store, which a restore replaces.
const ELSEWHERE: &str = "elsewhere.jsonl";

/// A backup that Regrasp made of a store.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS)]
pub struct Backup {
    /// Where it was written.
    pub path: PathBuf,
    /// When, in seconds since 1970. None if it has been moved or deleted, or its disk is not attached.
    pub made_at_s: Option<u64>,
    /// Its size.
    pub bytes: Option<u64>,
}

impl Store {
    /// Writes a consistent copy to the new file `out`, or into the folder beside the store. Sessions may be running.
    pub async fn back_up(&self, out: Option<&Path>) -> Result<PathBuf, CustodyError> {
        let mut connection = self.pool.acquire().await.map_err(|error| self.error(error))?;
        let Some(out) = out else {
            let backup = back_up_beside(&mut connection, &self.path, "backup").await;
            return Ok(backup.map_err(|problem| self.error(problem))?);
        };
        let unwritable = |cause| CustodyError::Unwritable { path: out.into(), cause };
        let mut path = std::path::absolute(out).map_err(unwritable)?;
        if path.is_dir() {
            path = unused_name(&mut connection, &path, "backup").await.map_err(|error| self.error(error))?;
        } else if fs::symlink_metadata(&path).is_ok() {
            return Err(CustodyError::Exists(out.into()));
        }
        copy(&mut connection, &path).await.map_err(|failure| match failure {
            CopyFailure::Writing(cause) => unwritable(cause),
            CopyFailure::Copying(StoreProblem::Full) => unwritable(io::ErrorKind::StorageFull.into()),
            CopyFailure::Copying(problem) => self.error(problem).into(),
        })?;
        let path = fs::canonicalize(path).map_err(unwritable)?;
        if let Err(error) = remember(&self.path, &path) {
            // An erasure could not name a backup that is on no list.
            fs::remove_file(&path).map_err(unwritable)?;
            return Err(self.error(error).into());
        }
        Ok(path)
    }

    /// The backups that were made of the store at `path`, newest first. The store itself may be damaged or gone.
    pub fn backups(path: &Path) -> Vec<Backup> {
        let folder = folder_of(&fs::canonicalize(path).unwrap_or_else(|_| path.into()));
        let beside = fs::read_dir(&folder).into_iter().flatten().flatten().map(|entry| entry.path());
        let listed = fs::read_to_string(folder.join(ELSEWHERE)).unwrap_or_default();
        let elsewhere = listed.lines().filter_map(|line| serde_json::from_str(line).ok());
        let paths: BTreeSet<PathBuf> =
            beside.filter(|path| path.extension().is_some_and(|ending| ending == "db")).chain(elsewhere).collect();

        let mut found: Vec<_> = paths.into_iter().map(|path| (fs::metadata(&path).ok(), path)).collect();
        let modified = |metadata: &Option<fs::Metadata>| metadata.as_ref()?.modified().ok();
        found.sort_by_key(|(metadata, _)| std::cmp::Reverse(modified(metadata)));
        let backup = |(metadata, path)| Backup {
            path,
            made_at_s: modified(&metadata).and_then(|at| at.duration_since(UNIX_EPOCH).ok()).map(|age| age.as_secs()),
            bytes: metadata.map(|metadata| metadata.len()),
        };
        found.into_iter().map(backup).collect()
    }
}

pub(super) fn folder_of(store: &Path) -> PathBuf {
    with_suffix(store, "-backups")
}

/// Copies the store at `path` into the folder beside it, under a name that says when and on what `occasion`.
pub(crate) async fn back_up_beside(
    connection: &mut SqliteConnection,
    path: &Path,
    occasion: &str,
) -> Result<PathBuf, StoreProblem> {
    let folder = folder_of(path);
    create_private_folder(&folder)?;
    let backup = unused_name(connection, &folder, occasion).await?;
    copy(connection, &backup).await?;
    Ok(backup)
}

pub(super) async fn unused_name(
    connection: &mut SqliteConnection,
    folder: &Path,
    occasion: &str,
) -> Result<PathBuf, sqlx::Error> {
    let now: String = sqlx::query_scalar("SELECT strftime('%Y%m%dT%H%M%SZ')").fetch_one(connection).await?;
    let mut path = folder.join(format!("regrasp-{now}-{occasion}.db"));
    let mut count = 1;
    while path.exists() {
        count += 1;
        path = folder.join(format!("regrasp-{now}-{occasion}-{count}.db"));
    }
    Ok(path)
}

pub(super) enum CopyFailure {
    Writing(io::Error),
    Copying(StoreProblem),
}

impl From<CopyFailure> for StoreProblem {
    fn from(failure: CopyFailure) -> Self {
        match failure {
            CopyFailure::Writing(error) => error.into(),
            CopyFailure::Copying(problem) => problem,
        }
    }
}

/// The copy is for its owner alone, and takes the name `to` only once it is whole and on the disk.
pub(super) async fn copy(connection: &mut SqliteConnection, to: &Path) -> Result<(), CopyFailure> {
    let file = AtomicFile::create(to, Access::Owner).map_err(CopyFailure::Writing)?;
    let name =
        file.temporary_path().to_str().ok_or_else(|| CopyFailure::Writing(io::ErrorKind::InvalidFilename.into()))?;
    let copied = sqlx::query("VACUUM INTO ?").bind(name).execute(connection).await;
    copied.map_err(|error| CopyFailure::Copying(error.into()))?;
    file.commit_new().map_err(CopyFailure::Writing)
}

fn remember(store: &Path, backup: &Path) -> io::Result<()> {
    let folder = folder_of(store);
    create_private_folder(&folder)?;
    let mut list = owner_only().create(true).append(true).open(folder.join(ELSEWHERE))?;
    list.write_all(format!("{}\n", serde_json::to_string(backup)?).as_bytes())?;
    list.sync_all()
}
