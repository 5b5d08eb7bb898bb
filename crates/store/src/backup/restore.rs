//! Puts a backup's content in place of the store's, and keeps what was there.

use std::fs;
use std::path::{Path, PathBuf};

use serde::Serialize;
use sqlx::sqlite::SqliteConnectOptions;
use sqlx::{AssertSqlSafe, Connection, SqliteConnection};
use ts_rs::TS;

use super::copy::{CopyFailure, back_up_beside, copy, folder_of, unused_name};
use crate::files::{create_private_folder, files_of, keep_from_others};
use crate::schema::{Schema, connect_options, schema};
use crate::{CustodyError, Store, StoreError, StoreProblem};

/// What a restore came to.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS)]
pub struct Restored {
    /// The sessions that the store now holds.
    pub sessions: usize,
    /// Where its former content is kept.
    pub former: PathBuf,
    /// Whether it was damaged and its file was replaced, so that whoever has it open must open it again.
    pub was_damaged: bool,
}

impl Store {
    /// Replaces all that the store at `path` holds with what `backup` holds. The store may be damaged or gone.
    pub async fn restore(path: &Path, backup: &Path) -> Result<Restored, CustodyError> {
        let of_store = |problem: StoreProblem| StoreError { path: path.into(), problem };
        let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path)).map_err(|e| of_store(e.into()))?;
        if fs::canonicalize(backup).is_ok_and(|backup| backup == path) {
            return Err(CustodyError::Unusable { path: backup.into(), why: "it is the store itself".into() });
        }
        // Beside the store, so that a rename can move it there and no other disk sees the data.
        let folder = path.parent().unwrap_or(&path);
        let staging = create_private_folder(folder).and_then(|()| tempfile::tempdir_in(folder));
        let staging = staging.map_err(|error| of_store(error.into()))?;
        let staged = staging.path().join("restored.db");
        let sessions = stage(backup, &staged).await.map_err(|failure| match failure {
            CopyFailure::Writing(error) => of_store(error.into()).into(),
            CopyFailure::Copying(StoreProblem::Full) => of_store(StoreProblem::Full).into(),
            CopyFailure::Copying(problem) => CustodyError::Unusable { path: backup.into(), why: fault_of(problem) },
        })?;

        match Self::open_checked(&path).await {
            Ok(store) => {
                let former = store.replace_content(&staged).await;
                store.close().await;
                Ok(Restored { sessions, former: former?, was_damaged: false })
            }
            // A store whose header is destroyed looks foreign, and is told by the backups beside it.
            Err(StoreError { problem: StoreProblem::Foreign, .. }) if !folder_of(&path).is_dir() => {
                Err(of_store(StoreProblem::Foreign).into())
            }
            Err(StoreError { problem: StoreProblem::Damaged(_) | StoreProblem::Foreign, .. }) => {
                let former = replace_file(&path, &staged).await.map_err(of_store)?;
                Ok(Restored { sessions, former, was_damaged: true })
            }
            Err(error) => Err(error.into()),
        }
    }

    async fn open_checked(path: &Path) -> Result<Self, StoreError> {
        let store = Self::open(path).await?;
        if let Err(error) = store.check().await {
            store.close().await;
            return Err(error);
        }
        Ok(store)
    }

    /// One transaction, so that a failure changes nothing and other programs need not reopen the store.
    async fn replace_content(&self, staged: &Path) -> Result<PathBuf, CustodyError> {
        let replace = async {
            let options = connect_options(&self.path).foreign_keys(false);
            let mut connection = SqliteConnection::connect_with(&options).await?;
            sqlx::query("ATTACH ? AS backup").bind(staged.to_string_lossy()).execute(&mut connection).await?;
            let mut transaction = connection.begin_with("BEGIN IMMEDIATE").await?;
            if let Some(session) = running_session(&mut transaction).await? {
                return Ok(Err(CustodyError::Running(session)));
            }
            // Under the write lock, so that nothing is stored between this copy and the replacement.
            let former = back_up_beside(&mut *self.pool.acquire().await?, &self.path, "before-restore").await?;
            // Sessions go first, since amendments refuse to go before their session.
            let tables: Vec<String> = sqlx::query_scalar(
                r#"SELECT format('"%w"', name) FROM main.sqlite_schema
                   WHERE type = 'table' AND name NOT GLOB 'sqlite_*' AND name <> '_sqlx_migrations'
                   AND name IN (SELECT name FROM backup.sqlite_schema) ORDER BY name <> 'sessions'"#,
            )
            .fetch_all(&mut *transaction)
            .await?;
            let deletions = tables.iter().map(|table| format!("DELETE FROM main.{table};"));
            let insertions =
                tables.iter().map(|table| format!("INSERT INTO main.{table} SELECT * FROM backup.{table};"));
            let statements: String = deletions.chain(insertions).collect();
            sqlx::query(AssertSqlSafe(statements)).execute(&mut *transaction).await?;
            transaction.commit().await?;
            connection.close().await?;
            Ok::<_, StoreProblem>(Ok(former))
        };
        replace.await.map_err(|problem| self.error(problem))?
    }
}

pub(crate) async fn running_session(connection: &mut SqliteConnection) -> Result<Option<i64>, sqlx::Error> {
    sqlx::query_scalar("SELECT min(id) FROM main.sessions WHERE status = 'running'").fetch_one(connection).await
}

/// Makes a checked and migrated copy of `backup`, which is itself never written, and counts its sessions.
async fn stage(backup: &Path, staged: &Path) -> Result<usize, CopyFailure> {
    let mut connection = open_backup(backup).await.map_err(CopyFailure::Copying)?;
    let copied = copy(&mut connection, staged).await;
    connection.close().await.map_err(|error| CopyFailure::Copying(error.into()))?;
    copied?;
    let store = Store::open_checked(staged).await.map_err(|error| CopyFailure::Copying(error.problem))?;
    let sessions = store.sessions().await;
    store.close().await;
    sessions.map(|sessions| sessions.len()).map_err(|error| CopyFailure::Copying(error.problem))
}

pub(crate) async fn open_backup(path: &Path) -> Result<SqliteConnection, StoreProblem> {
    if !fs::metadata(path).map_err(|error| StoreProblem::System(error.kind().to_string()))?.is_file() {
        return Err(StoreProblem::Folder);
    }
    let mut connection =
        SqliteConnection::connect_with(&SqliteConnectOptions::new().filename(path).read_only(true)).await?;
    match schema(&mut connection).await? {
        Schema::Empty => Err(StoreProblem::Foreign),
        Schema::Older | Schema::Current => Ok(connection),
    }
}

fn fault_of(problem: StoreProblem) -> String {
    match problem {
        StoreProblem::Foreign => "it is not a Regrasp store".into(),
        StoreProblem::Folder => "it is not a file".into(),
        StoreProblem::Newer => "a newer Regrasp wrote it, so update Regrasp first".into(),
        StoreProblem::Damaged(damage) => format!("it is damaged ({damage})"),
        StoreProblem::System(cause) => format!("it cannot be read ({cause})"),
        _ => "it cannot be read".into(),
    }
}

/// Moves a damaged store and its journals in among the backups, and gives their new name.
async fn replace_file(path: &Path, staged: &Path) -> Result<PathBuf, StoreProblem> {
    let folder = folder_of(path);
    create_private_folder(&folder)?;
    let former = unused_name(&mut SqliteConnection::connect(":memory:").await?, &folder, "damaged").await?;
    // Journals first: one left beside the restored file would be played into it.
    for (from, to) in files_of(path).iter().zip(files_of(&former)).rev().filter(|(from, _)| from.exists()) {
        fs::rename(from, to)?;
    }
    keep_from_others(&former);
    let mut connection = SqliteConnection::connect_with(&connect_options(staged)).await?;
    sqlx::query("PRAGMA journal_mode = WAL").execute(&mut connection).await?;
    connection.close().await?;
    fs::rename(staged, path)?;
    Ok(former)
}
