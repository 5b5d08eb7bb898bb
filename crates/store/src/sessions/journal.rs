//! Writes the entries of one running session.

use regrasp_session::Order;
use sqlx::{SqliteConnection, query};

use super::chunk::{encode_decisions, encode_imu, encode_samples};
use super::ownership::{Lock, close_session};
use crate::{Entry, EventKind, Stamp, Store, StoreError, StoreProblem};

/// The sole right to write one session. Dropping it before [`Entry::Ended`] leaves the session interrupted.
#[derive(Debug)]
pub struct Journal {
    store: Store,
    session: i64,
    _lock: Lock,
}

impl Journal {
    /// The detail of the session's latest event of this kind.
    pub async fn last_event(&self, kind: EventKind) -> Result<Option<String>, StoreError> {
        sqlx::query_scalar("SELECT detail FROM events WHERE session_id = ? AND kind = ? ORDER BY rowid DESC LIMIT 1")
            .bind(self.session)
            .bind(<&str>::from(kind))
            .fetch_optional(&self.store.pool)
            .await
            .map_err(|error| self.store.error(error))
    }

    /// Whether the session has an event of this kind with this detail.
    pub async fn has_event(&self, kind: EventKind, detail: &str) -> Result<bool, StoreError> {
        sqlx::query_scalar("SELECT count(*) > 0 FROM events WHERE session_id = ? AND kind = ? AND detail = ?")
            .bind(self.session)
            .bind(<&str>::from(kind))
            .bind(detail)
            .fetch_one(&self.store.pool)
            .await
            .map_err(|error| self.store.error(error))
    }

    pub(crate) fn new(store: Store, session: i64, lock: Lock) -> Self {
        Self { store, session, _lock: lock }
    }

    /// The session's id.
    pub fn session(&self) -> i64 {
        self.session
    }

    /// Stores all of `entries` or none, so that after a failure the same ones can be given again.
    pub async fn append(&self, entries: &[(Stamp, Entry)]) -> Result<(), StoreError> {
        self.write_all(entries).await.map_err(|problem| self.store.error(problem))
    }

    async fn write_all(&self, entries: &[(Stamp, Entry)]) -> Result<(), StoreProblem> {
        let mut transaction = self.store.pool.begin_with("BEGIN IMMEDIATE").await?;
        let (mut samples, mut latest_s) = (0, 0.0_f64);
        for (stamp, entry) in entries {
            write(&mut transaction, self.session, *stamp, entry).await?;
            latest_s = latest_s.max(stamp.time.as_secs_f64());
            if let Entry::Samples(chunk) = entry {
                samples += chunk.len() as i64;
            }
        }
        query("UPDATE sessions SET samples = samples + ?, duration_s = max(duration_s, ?) WHERE id = ?")
            .bind(samples)
            .bind(latest_s)
            .bind(self.session)
            .execute(&mut *transaction)
            .await?;
        Ok(transaction.commit().await?)
    }
}

async fn write(
    connection: &mut SqliteConnection,
    session: i64,
    stamp: Stamp,
    entry: &Entry,
) -> Result<(), StoreProblem> {
    let (time_s, sample) = (stamp.time.as_secs_f64(), stamp.sample as i64);
    // Every statement takes the session, the sample and the time as ?1, ?2 and ?3, and may leave some unused.
    let stamped = |statement: &'static str| query(statement).bind(session).bind(sample).bind(time_s);
    let statement = match entry {
        Entry::Samples(samples) => {
            let (encoding, data) = encode_samples(samples)?;
            stamped("INSERT INTO samples (session_id, first_sample, time_s, count, encoding, data) VALUES (?1, ?2, ?3, ?4, ?5, ?6)")
                .bind(samples.len() as i64)
                .bind(<&str>::from(encoding))
                .bind(data)
        }
        Entry::Gap(count) => {
            stamped("INSERT OR REPLACE INTO gaps (session_id, first_sample, count) VALUES (?1, ?2, ?4)").bind(*count as i64)
        }
        Entry::Imu(readings) => stamped("INSERT INTO imu (session_id, first_sample, count, data) VALUES (?1, ?2, ?4, ?5)")
            .bind(readings.len() as i64)
            .bind(encode_imu(stamp.sample, readings)?),
        Entry::Decisions(decisions) => {
            stamped("INSERT INTO decisions (session_id, first_sample, count, data) VALUES (?1, ?2, ?4, ?5)")
                .bind(decisions.len() as i64)
                .bind(encode_decisions(stamp.sample, decisions)?)
        }
        Entry::RecordingStarted(number, purpose, condition) => {
            stamped("INSERT INTO recordings (session_id, start_sample, number, purpose, arm, motor) VALUES (?1, ?2, ?4, ?5, ?6, ?7)")
                .bind(number)
                .bind(<&str>::from(purpose))
                .bind(<&str>::from(condition.arm))
                .bind(<&str>::from(condition.motor))
        }
        Entry::RecordingEnded { number, condition, verdict } => stamped(
            "UPDATE recordings SET end_sample = max(start_sample, ?2), motor = ?5, verdict = ?6
             WHERE session_id = ?1 AND number = ?4",
        )
        .bind(number)
        .bind(<&str>::from(condition.motor))
        .bind(verdict),
        Entry::RecordingDiscarded(number, reason) => {
            stamped("UPDATE recordings SET discarded = ?5 WHERE session_id = ?1 AND number = ?4").bind(number).bind(reason)
        }
        Entry::CueStarted { recording, intent, late } => stamped(
            "INSERT INTO cues (session_id, start_sample, shown_s, recording, intent, planned_s)
             VALUES (?1, ?2, ?3, ?4, ?5, ?3 - ?6)",
        )
        .bind(recording)
        .bind(<&str>::from(intent))
        .bind(late.as_secs_f64()),
        Entry::CueEnded => {
            stamped("UPDATE cues SET end_sample = max(start_sample, ?2) WHERE session_id = ?1 AND end_sample IS NULL")
        }
        Entry::Model(model) => stamped(
            "INSERT INTO models (session_id, first_sample, number, hash, trained_on, synthetic_s, file)
             VALUES (?1, ?2, ?4, ?5, ?6, ?7, ?8)",
        )
        .bind(model.number)
        .bind(&model.hash)
        .bind(json(&model.trained_on)?)
        .bind(model.synthetic_s)
        .bind(&model.file),
        Entry::Check(model, check) => {
            stamped("UPDATE models SET check_result = ?5 WHERE session_id = ?1 AND number = ?4")
                .bind(model)
                .bind(check.as_ref().map(json).transpose()?)
        }
        Entry::Command(command) => {
            stamped("INSERT INTO commands (session_id, sample, time_s, command, position, cause) VALUES (?1, ?2, ?3, ?4, ?5, ?6)")
                .bind(<&str>::from(command.order))
                .bind(if let Order::Move(position) = command.order { Some(position) } else { None })
                .bind(command.cause.name())
        }
        Entry::MotorState(position, force_dn) => {
            stamped("INSERT OR REPLACE INTO motor_states (session_id, sample, position, force_dn) VALUES (?1, ?2, ?4, ?5)")
                .bind(position)
                .bind(force_dn)
        }
        Entry::Event(kind, detail) => {
            stamped("INSERT INTO events (session_id, sample, time_s, kind, detail) VALUES (?1, ?2, ?3, ?4, ?5)")
                .bind(<&str>::from(kind))
                .bind(detail)
        }
        Entry::FormEntry(field, value) => {
            stamped("INSERT OR REPLACE INTO form_entries (session_id, field, value) VALUES (?1, ?4, ?5)").bind(field).bind(value)
        }
        Entry::Score(score) => stamped(
            "INSERT INTO scores (session_id, time_s, task, hand, assisted, duration_s, count) VALUES (?1, ?3, ?4, ?5, ?6, ?7, ?8)",
        )
        .bind(<&str>::from(score.task))
        .bind(<&str>::from(score.hand))
        .bind(score.assisted)
        .bind(score.duration_s)
        .bind(score.count),
        Entry::Limits(limits) => stamped(
            "UPDATE participants SET max_position = ?4, max_speed_per_s = ?5, max_force_dn = ?6
             WHERE id = (SELECT participant_id FROM sessions WHERE id = ?1)",
        )
        .bind(limits.max_position)
        .bind(limits.max_speed_per_s)
        .bind(limits.max_force_dn),
        Entry::Fitted => stamped(
            "INSERT INTO fittings (participant_id, is_fitted) SELECT participant_id, 1 FROM sessions WHERE id = ?1
             ON CONFLICT DO UPDATE SET is_fitted = 1",
        ),
        Entry::LongestHold(longest) => stamped(
            "INSERT INTO fittings (participant_id, longest_hold_s) SELECT participant_id, ?4 FROM sessions WHERE id = ?1
             ON CONFLICT DO UPDATE SET longest_hold_s = ?4",
        )
        .bind(longest.seconds()),
        Entry::ResumeAt(step) => stamped("UPDATE sessions SET resume_step = ?4 WHERE id = ?1").bind(*step as i64),
        Entry::Ended(status, cause) => return Ok(close_session(connection, session, *status, cause.as_deref()).await?),
    };
    statement.execute(connection).await?;
    Ok(())
}

fn json(value: &impl serde::Serialize) -> Result<String, StoreProblem> {
    serde_json::to_string(value).map_err(|error| StoreProblem::System(error.to_string()))
}
