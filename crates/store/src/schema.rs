//! The store's tables, and what a file must be for this release to use it.

use std::path::Path;
use std::time::Duration;

use sqlx::SqliteConnection;
use sqlx::migrate::Migrator;
use sqlx::sqlite::{SqliteConnectOptions, SqliteSynchronous};

use crate::error::StoreProblem;

static MIGRATOR: Migrator = sqlx::migrate!("../../migrations");
const APPLICATION_ID: i64 = i32::from_be_bytes(*b"RGSP") as i64;
const BUSY_TIMEOUT: Duration = Duration::from_secs(3);

pub(crate) fn connect_options(path: &Path) -> SqliteConnectOptions {
    SqliteConnectOptions::new()
        .filename(path)
        .busy_timeout(BUSY_TIMEOUT)
        .synchronous(SqliteSynchronous::Full)
        .pragma("secure_delete", "ON")
        // On macOS a plain fsync leaves a commit in the drive's cache, where a power cut loses it.
        .pragma("fullfsync", "ON")
}

/// What a file holds, if it is one that this release may use.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Schema {
    Empty,
    Older,
    Current,
}

/// Runs the migrations that `connection` lacks.
pub(crate) async fn create_tables(connection: &mut SqliteConnection) -> Result<(), StoreProblem> {
    Ok(MIGRATOR.run_direct(None, connection, false).await?)
}

/// The number of this release's last migration.
pub(crate) fn newest_schema() -> i64 {
    MIGRATOR.iter().map(|migration| migration.version).max().unwrap_or_default()
}

/// Looks without writing, so that a foreign or newer file is refused unchanged.
pub(crate) async fn schema(connection: &mut SqliteConnection) -> Result<Schema, StoreProblem> {
    let (application_id, version, tables): (i64, i64, i64) = sqlx::query_as(
        "SELECT application_id, user_version,
                (SELECT count(*) FROM sqlite_schema WHERE tbl_name <> '_sqlx_migrations')
         FROM pragma_application_id, pragma_user_version",
    )
    .fetch_one(&mut *connection)
    .await?;
    if application_id != APPLICATION_ID {
        return if tables == 0 { Ok(Schema::Empty) } else { Err(StoreProblem::Foreign) };
    }
    let applied: Vec<i64> = sqlx::query_scalar("SELECT version FROM _sqlx_migrations").fetch_all(connection).await?;
    let known = || MIGRATOR.iter().map(|migration| migration.version);
    if applied.iter().copied().chain([version]).max() > known().max() {
        return Err(StoreProblem::Newer);
    }
    Ok(if known().all(|version| applied.contains(&version)) { Schema::Current } else { Schema::Older })
}
