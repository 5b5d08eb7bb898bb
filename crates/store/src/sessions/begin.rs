//! Begins a session, or takes one up again.

use regrasp_signal::Format;

use super::journal::Journal;
use super::ownership::Lock;
use crate::error::{StoreError, StoreProblem};
use crate::participants::{self, Participant, ParticipantCode};
use crate::status::Source;
use crate::store::Store;

/// What a session was set up to do.
#[derive(Debug, Clone, PartialEq)]
pub struct SessionPlan {
    /// The protocol's name.
    pub protocol: String,
    /// Its whole text, so that the session outlives its file.
    pub protocol_toml: String,
    /// The file that it came from, beside which its clips lie.
    pub protocol_file: Option<String>,
    /// The armband, as `--armband` takes it.
    pub armband: String,
    /// The arm that wears it.
    pub side: String,
    /// The orthosis, as `--orthosis` takes it.
    pub orthosis: String,
    /// Where the EMG comes from.
    pub source: Source,
    /// Its kind and rate.
    pub format: Format,
    /// How models are made, as JSON.
    pub recipe: String,
}

impl Store {
    /// Begins a session, creating its participant if the code is new.
    pub async fn begin_session(
        &self,
        code: &ParticipantCode,
        plan: &SessionPlan,
    ) -> Result<(Participant, Journal), StoreError> {
        self.insert_session(code, plan).await.map_err(|problem| self.error(problem))
    }

    /// Takes up a session that no process is running.
    pub async fn reopen_session(&self, session: i64) -> Result<Journal, StoreError> {
        let lock = Lock::on_session(&self.path, session).and_then(|lock| lock.ok_or(StoreProblem::InUse(session)));
        let lock = lock.map_err(|problem| self.error(problem))?;
        let query = sqlx::query("UPDATE sessions SET status = 'running', end_cause = NULL WHERE id = ?").bind(session);
        query.execute(&self.pool).await.map_err(|error| self.error(error))?;
        Ok(Journal::new(self.clone(), session, lock))
    }

    async fn insert_session(
        &self,
        code: &ParticipantCode,
        plan: &SessionPlan,
    ) -> Result<(Participant, Journal), StoreProblem> {
        let mut transaction = self.pool.begin_with("BEGIN IMMEDIATE").await?;
        let participant = participants::ensure(&mut transaction, code).await?;
        let session = sqlx::query_scalar(
            "INSERT INTO sessions (participant_id, started_at, status, protocol, protocol_toml, protocol_file, armband,
                                   side, orthosis, source, stream, rate_hz, recipe, app_version)
             VALUES (?, strftime('%Y-%m-%dT%H:%M:%SZ'), 'running', ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) RETURNING id",
        )
        .bind(participant.id)
        .bind(&plan.protocol)
        .bind(&plan.protocol_toml)
        .bind(&plan.protocol_file)
        .bind(&plan.armband)
        .bind(&plan.side)
        .bind(&plan.orthosis)
        .bind(<&str>::from(plan.source))
        .bind(<&str>::from(plan.format.stream))
        .bind(plan.format.rate_hz)
        .bind(&plan.recipe)
        .bind(env!("CARGO_PKG_VERSION"))
        .fetch_one(&mut *transaction)
        .await?;
        sqlx::query("INSERT INTO own_sessions (id) VALUES (?)").bind(session).execute(&mut *transaction).await?;
        // Before the commit, so that nobody sees the session running and unlocked.
        let lock = Lock::on_session(&self.path, session)?.ok_or(StoreProblem::InUse(session))?;
        transaction.commit().await?;
        Ok((participant, Journal::new(self.clone(), session, lock)))
    }
}
