//! The handle on an open store.

use std::path::{Path, PathBuf};

use sqlx::SqlitePool;

use crate::error::{StoreError, StoreProblem};

/// An open store. Clones share its connections.
#[derive(Debug, Clone)]
pub struct Store {
    pub(crate) pool: SqlitePool,
    pub(crate) path: PathBuf,
}

impl Store {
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
}
