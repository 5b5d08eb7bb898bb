//! Opens a store: creates it, refuses what is not ours to change, and backs up and migrates the rest.

use std::fs::{self, OpenOptions};
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use sqlx::migrate::Migrator;
use sqlx::sqlite::{SqliteConnectOptions, SqlitePoolOptions, SqliteSynchronous};
use sqlx::{Connection, SqliteConnection, SqlitePool};

use crate::backup::back_up_beside;
use crate::sessions::ownership;
use crate::{StoreError, StoreProblem};

static MIGRATOR: Migrator = sqlx::migrate!("../../migrations");
const APPLICATION_ID: i64 = i32::from_be_bytes(*b"RGSP") as i64;
const BUSY_TIMEOUT: Duration = Duration::from_secs(3);

/// An open store. Clones share its connections.
#[derive(Debug, Clone)]
pub struct Store {
    pub(crate) pool: SqlitePool,
    pub(crate) path: PathBuf,
}

impl Store {
    /// Opens or creates the store at `path`, and marks the sessions whose process has died as interrupted.
    pub async fn open(path: &Path) -> Result<Self, StoreError> {
        Self::connect(path).await.map_err(|problem| StoreError { path: path.into(), problem })
    }

    /// Where it is.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Closes every connection, which folds the write-ahead log into the one file.
    pub async fn close(&self) {
        self.pool.close().await;
    }

    /// Reads every page, and takes the write lock for a moment.
    pub async fn check(&self) -> Result<(), StoreError> {
        let check = async {
            self.pool.begin_with("BEGIN IMMEDIATE").await?.rollback().await?;
            sqlx::query_scalar::<_, String>("PRAGMA quick_check(1)").fetch_one(&self.pool).await
        };
        match check.await.map_err(|error| self.error(error))? {
            verdict if verdict == "ok" => Ok(()),
            damage => Err(self.error(StoreProblem::Damaged(damage.split_whitespace().collect::<Vec<_>>().join(" ")))),
        }
    }

    /// What the clinic remembers under `name`.
    pub async fn setting(&self, name: &str) -> Result<Option<String>, StoreError> {
        let query = sqlx::query_scalar("SELECT value FROM settings WHERE name = ?").bind(name);
        query.fetch_optional(&self.pool).await.map_err(|error| self.error(error))
    }

    /// Remembers `value` under `name`.
    pub async fn set_setting(&self, name: &str, value: &str) -> Result<(), StoreError> {
        let query = sqlx::query("INSERT OR REPLACE INTO settings (name, value) VALUES (?, ?)").bind(name).bind(value);
        query.execute(&self.pool).await.map(drop).map_err(|error| self.error(error))
    }

    pub(crate) fn error(&self, problem: impl Into<StoreProblem>) -> StoreError {
        StoreError { path: self.path.clone(), problem: problem.into() }
    }

    async fn connect(path: &Path) -> Result<Self, StoreProblem> {
        // Canonical, so that two spellings of one store share their lock files.
        let path = prepare_file(path)?;
        let options = connect_options(&path);
        let mut connection = SqliteConnection::connect_with(&options).await?;
        let migrated = migrate(&mut connection, &path).await;
        connection.close().await?;
        migrated?;

        let store = Self { pool: SqlitePoolOptions::new().max_connections(3).connect_with(options).await?, path };
        store.mark_abandoned_sessions().await?;
        Ok(store)
    }
}

pub(crate) fn connect_options(path: &Path) -> SqliteConnectOptions {
    SqliteConnectOptions::new()
        .filename(path)
        .busy_timeout(BUSY_TIMEOUT)
        .synchronous(SqliteSynchronous::Full)
        .pragma("secure_delete", "ON")
}

/// What a file holds, if it is one that this release may use.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Schema {
    Empty,
    Older,
    Current,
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

/// The files that SQLite keeps for the store at `path`, itself first.
pub(crate) fn files_of(path: &Path) -> [PathBuf; 4] {
    ["", "-wal", "-shm", "-journal"].map(|suffix| with_suffix(path, suffix))
}

pub(crate) fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

/// A store that was copied here may have come with looser permissions than Regrasp gives.
#[cfg(unix)]
pub(crate) fn keep_from_others(path: &Path) {
    use std::os::unix::fs::PermissionsExt;
    for file in files_of(path) {
        let Ok(mode) = fs::metadata(&file).map(|metadata| metadata.permissions().mode()) else { continue };
        if mode & 0o077 != 0
            && let Err(error) = fs::set_permissions(&file, fs::Permissions::from_mode(mode & 0o700))
        {
            tracing::warn!("Others can read {}: {error}. Move it to a disk that keeps permissions.", file.display());
        }
    }
}

#[cfg(not(unix))]
pub(crate) fn keep_from_others(_path: &Path) {}

/// Creates whatever is missing of `folder`, for its owner alone.
pub(crate) fn create_private_folder(folder: &Path) -> io::Result<()> {
    let mut builder = fs::DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(folder)
}

fn prepare_file(path: &Path) -> Result<PathBuf, StoreProblem> {
    let path = std::path::absolute(path)?;
    if path.is_dir() {
        return Err(StoreProblem::Folder);
    }
    let folder = path.parent().ok_or(StoreProblem::Folder)?;
    create_private_folder(folder)?;
    // The system lets root write anywhere, but whoever cleared these bits meant the store to stay as it is.
    let is_read_only = |path: &Path| fs::metadata(path).is_ok_and(|metadata| metadata.permissions().readonly());
    if is_read_only(&path) || (cfg!(unix) && is_read_only(folder)) {
        return Err(StoreProblem::ReadOnly);
    }
    // Never an existing file: closing it here would drop the locks that SQLite holds on it in this process.
    match owner_only().create_new(true).open(&path) {
        Err(error) if error.kind() != io::ErrorKind::AlreadyExists => Err(error.into()),
        _ => Ok(fs::canonicalize(path)?),
    }
}

/// Options for a file that only its owner may read. SQLite gives its journals the store's own mode.
pub(crate) fn owner_only() -> OpenOptions {
    let mut options = OpenOptions::new();
    options.write(true);
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options
}
