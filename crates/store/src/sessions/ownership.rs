//! Tells a running session from one whose process has died, by a file lock that dies with the process.

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};
use std::time::Duration;

use sqlx::SqliteConnection;

use crate::files::{owner_only, with_suffix};
use crate::{Status, Store, StoreProblem};

const DIED: &str = "Regrasp was closed or the computer stopped.";
/// How long to wait for another process to migrate the store.
const MIGRATION_WAIT: Duration = Duration::from_secs(30);
const RETRY_EVERY: Duration = Duration::from_millis(50);

/// Held for as long as this process runs the session.
#[derive(Debug)]
pub(crate) struct Lock {
    _file: File,
    path: PathBuf,
}

impl Lock {
    /// The lock on a session, unless someone holds it.
    pub(crate) fn on_session(store: &Path, session: i64) -> Result<Option<Self>, StoreProblem> {
        Self::try_take(store, &format!("session-{session}"))
    }

    fn try_take(store: &Path, name: &str) -> Result<Option<Self>, StoreProblem> {
        let path = with_suffix(store, &format!("-{name}.lock"));
        let file = owner_only().create(true).truncate(false).open(&path)?;
        match file.try_lock() {
            // A file that its last holder has just removed locks nothing.
            Ok(()) if is_unlinked(&file) => Self::try_take(store, name),
            Ok(()) => Ok(Some(Self { _file: file, path })),
            Err(TryLockError::WouldBlock) => Ok(None),
            Err(TryLockError::Error(error)) => Err(error.into()),
        }
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        // A file left behind holds no lock, and is harmless.
        let _ = fs::remove_file(&self.path);
    }
}

#[cfg(unix)]
fn is_unlinked(file: &File) -> bool {
    file.metadata().is_ok_and(|metadata| std::os::unix::fs::MetadataExt::nlink(&metadata) == 0)
}

#[cfg(not(unix))]
fn is_unlinked(_file: &File) -> bool {
    false
}

pub(crate) async fn wait_for_migration_lock(store: &Path) -> Result<Lock, StoreProblem> {
    for _ in 0..MIGRATION_WAIT.as_millis() / RETRY_EVERY.as_millis() {
        if let Some(lock) = Lock::try_take(store, "migration")? {
            return Ok(lock);
        }
        tokio::time::sleep(RETRY_EVERY).await;
    }
    Err(StoreProblem::Locked)
}

impl Store {
    /// Marks the sessions whose process has died, and gives those that a full or locked store left unmarked.
    pub(crate) async fn mark_abandoned_sessions(&self) -> Result<Vec<i64>, StoreProblem> {
        let mut unmarked = Vec::new();
        let running =
            sqlx::query_scalar("SELECT id FROM sessions WHERE status = 'running'").fetch_all(&self.pool).await?;
        for session in running {
            let Some(_lock) = Lock::on_session(&self.path, session)? else { continue };
            let mark = async {
                let mut transaction = self.pool.begin_with("BEGIN IMMEDIATE").await?;
                close_session(&mut transaction, session, Status::Interrupted, Some(DIED)).await?;
                transaction.commit().await
            };
            if let Err(error) = mark.await {
                tracing::debug!(session, %error, "cannot mark the session as interrupted");
                unmarked.push(session);
            }
        }
        Ok(unmarked)
    }
}

/// Ends a running session. A recording left open ends at the last stored sample, and is discarded if it was cued.
pub(crate) async fn close_session(
    connection: &mut SqliteConnection,
    session: i64,
    status: Status,
    cause: Option<&str>,
) -> Result<(), sqlx::Error> {
    let end: i64 =
        sqlx::query_scalar("SELECT coalesce(max(first_sample + count), 0) FROM samples WHERE session_id = ?")
            .bind(session)
            .fetch_one(&mut *connection)
            .await?;
    for statement in [
        "UPDATE cues SET end_sample = max(start_sample, ?2) WHERE session_id = ?1 AND end_sample IS NULL",
        "UPDATE recordings
         SET end_sample = max(start_sample, ?2),
             discarded = iif(purpose IN ('practice', 'live'), NULL, 'The session was interrupted.')
         WHERE session_id = ?1 AND end_sample IS NULL",
    ] {
        sqlx::query(statement).bind(session).bind(end).execute(&mut *connection).await?;
    }
    let query = sqlx::query("UPDATE sessions SET status = ?, end_cause = ? WHERE id = ? AND status = 'running'");
    query.bind(<&str>::from(status)).bind(cause).bind(session).execute(connection).await.map(drop)
}
