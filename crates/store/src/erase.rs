//! Erases a participant, down to the bytes.

use std::path::{Path, PathBuf};

use serde::Serialize;
use sqlx::Connection;
use ts_rs::TS;

use crate::backup::{open_backup, running_session};
use crate::{CustodyError, ParticipantCode, Store, StoreProblem};

/// What an erasure came to.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, TS)]
pub struct Erasure {
    /// The sessions erased. None if the participant had been erased before.
    pub sessions: Option<u32>,
    /// The backups that still hold the participant.
    pub held_by: Vec<PathBuf>,
    /// The backups that may: they were moved, are on a disk that is not attached, or cannot be read.
    pub unchecked: Vec<PathBuf>,
}

impl Store {
    /// Deletes a participant with all their sessions, and rewrites the store so that none of their bytes is left.
    pub async fn erase(&self, code: &ParticipantCode) -> Result<Erasure, CustodyError> {
        let code = code.to_string();
        let sessions = self.delete_participant(&code).await.map_err(|problem| self.error(problem))??;
        // Also for a code that is gone, whose earlier erasure may have been cut short.
        self.scrub().await?;

        let mut erasure = Erasure { sessions, ..Erasure::default() };
        for backup in Self::backups(&self.path) {
            match holds(&backup.path, &code).await {
                Ok(true) => erasure.held_by.push(backup.path),
                Ok(false) => {}
                Err(_) => erasure.unchecked.push(backup.path),
            }
        }
        if sessions.is_none() && erasure.held_by.is_empty() && erasure.unchecked.is_empty() {
            return Err(CustodyError::NoParticipant(code));
        }
        Ok(erasure)
    }

    async fn delete_participant(&self, code: &str) -> Result<Result<Option<u32>, CustodyError>, StoreProblem> {
        self.mark_abandoned_sessions().await?;
        let mut transaction = self.pool.begin_with("BEGIN IMMEDIATE").await?;
        // Anyone's: rewriting the store would hold up a session's writes.
        if let Some(session) = running_session(&mut transaction).await? {
            return Ok(Err(CustodyError::Running(session)));
        }
        let count =
            "SELECT (SELECT count(*) FROM sessions WHERE participant_id = p.id) FROM participants p WHERE code = ?";
        let sessions = sqlx::query_scalar(count).bind(code).fetch_optional(&mut *transaction).await?;
        sqlx::query("DELETE FROM participants WHERE code = ?").bind(code).execute(&mut *transaction).await?;
        transaction.commit().await?;
        Ok(Ok(sessions))
    }

    /// `secure_delete` misses stale copies of rows within pages, and earlier versions of pages in the log.
    async fn scrub(&self) -> Result<(), CustodyError> {
        let scrub = async {
            let mut connection = self.pool.acquire().await?;
            sqlx::query("VACUUM").execute(&mut *connection).await?;
            sqlx::query_scalar::<_, bool>("PRAGMA wal_checkpoint(TRUNCATE)").fetch_one(&mut *connection).await
        };
        let cause = match scrub.await {
            Ok(false) => return Ok(()),
            Ok(true) => "another program is reading it".into(),
            Err(error) => error.as_database_error().map_or(error.to_string(), |error| error.message().into()),
        };
        Err(CustodyError::NotScrubbed(cause))
    }
}

async fn holds(backup: &Path, code: &str) -> Result<bool, StoreProblem> {
    let mut connection = open_backup(backup).await?;
    let query = sqlx::query_scalar("SELECT EXISTS (SELECT 1 FROM participants WHERE code = ?)").bind(code);
    let is_held = query.fetch_one(&mut connection).await;
    connection.close().await?;
    Ok(is_held?)
}
