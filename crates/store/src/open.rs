//! Opens a store: creates it, refuses what is not ours to change, and backs up and migrates the rest.

use std::path::Path;

use sqlx::sqlite::SqlitePoolOptions;
use sqlx::{Connection, SqliteConnection};

use crate::backup::back_up_beside;
use crate::error::{StoreError, StoreProblem};
use crate::files::{keep_from_others, prepare_file};
use crate::schema::{Schema, connect_options, create_tables, schema};
use crate::sessions::ownership;
use crate::store::Store;

/// One for a session's writes, and two for the window to read with meanwhile.
const CONNECTIONS: u32 = 3;

impl Store {
    /// Opens or creates the store at `path`, and marks the sessions whose process has died as interrupted.
    pub async fn open(path: &Path) -> Result<Self, StoreError> {
        Self::connect(path).await.map_err(|problem| StoreError { path: path.into(), problem })
    }

    async fn connect(path: &Path) -> Result<Self, StoreProblem> {
        // Canonical, so that two spellings of one store share their lock files.
        let path = prepare_file(path)?;
        let options = connect_options(&path);
        let mut connection = SqliteConnection::connect_with(&options).await?;
        let migrated = migrate(&mut connection, &path).await;
        connection.close().await?;
        migrated?;

        let store =
            Self { pool: SqlitePoolOptions::new().max_connections(CONNECTIONS).connect_with(options).await?, path };
        store.mark_abandoned_sessions().await?;
        Ok(store)
    }
}

async fn migrate(connection: &mut SqliteConnection, path: &Path) -> Result<(), StoreProblem> {
    let found = schema(connection).await?;
    keep_from_others(path);
    if found == Schema::Current {
        return Ok(());
    }
    // sqlx does not lock SQLite while migrating, and the window and a terminal may start together.
    let _only_migrator = ownership::wait_for_migration_lock(path).await?;
    if schema(connection).await? == Schema::Older {
        let backup = back_up_beside(connection, path, "before-migration").await?;
        tracing::info!(backup = %backup.display(), "backed up before migrating");
    }
    sqlx::query("PRAGMA journal_mode = WAL").execute(&mut *connection).await?;
    create_tables(connection).await
}
