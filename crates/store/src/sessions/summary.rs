//! Lists sessions.

use regrasp_record::{ENDED_EARLY, ModelRecord};
use regrasp_session::{Condition, Purpose};
use serde::Serialize;
use sqlx::sqlite::SqliteRow;
use sqlx::{Row, SqliteConnection};
use ts_rs::TS;

use crate::error::{StoreError, StoreProblem, parse};
use crate::status::{Source, Status};
use crate::store::Store;

/// In place of a purpose, an arm or a motor that an imported file does not give.
pub(crate) const UNKNOWN: &str = "unknown";

/// One recording in a list of sessions.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct RecordingSummary {
    /// Its place in the session, from 1.
    pub number: u32,
    /// What it was for. An import may not say.
    pub purpose: Option<Purpose>,
    /// Such as `arm_on_table_motor_off`, or `unknown` for an import that does not say.
    pub condition: String,
    /// Its length, once it has ended.
    pub duration_s: Option<f64>,
    /// Why it is not used, if it is not.
    pub discarded: Option<String>,
}

/// One model in a list.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct OutlinedModel {
    /// Its place among the session's models, from 1.
    pub number: u32,
    /// The sample from which it decided.
    pub first_sample: u64,
    /// The hash of its file.
    pub hash: String,
    /// How much synthetic EMG it learned from.
    pub synthetic_s: f64,
}

impl From<&ModelRecord> for OutlinedModel {
    fn from(model: &ModelRecord) -> Self {
        let &ModelRecord { number, first_sample, synthetic_s, .. } = model;
        Self { number, first_sample, hash: model.hash.clone(), synthetic_s }
    }
}

/// One session in a list.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct SessionSummary {
    /// Its number in the store.
    pub id: i64,
    /// The participant's code.
    pub participant: String,
    /// ISO 8601, in UTC.
    pub started_at: String,
    /// The protocol's name.
    pub protocol: String,
    /// How far it got.
    pub status: Status,
    /// Why it ended early, if it did.
    pub end_cause: Option<String>,
    /// Where its EMG came from.
    pub source: Source,
    /// Whether its EMG is simulated, or was imported from a file marked as simulated or synthetic.
    pub simulated: bool,
    /// Whether it can be taken up again: it was cut short in this store, under 12 hours after it began.
    pub resumable: bool,
    /// Its length on its own clock.
    pub duration_s: f64,
    /// The samples stored.
    pub samples: i64,
    /// Its recordings, discarded ones too.
    pub recordings: Vec<RecordingSummary>,
}

impl Store {
    /// Every session, oldest first.
    pub async fn sessions(&self) -> Result<Vec<SessionSummary>, StoreError> {
        let unmarked = self.mark_abandoned_sessions().await.map_err(|problem| self.error(problem))?;
        let select = async { select_sessions(&mut *self.pool.acquire().await?, None).await };
        let mut sessions = select.await.map_err(|problem| self.error(problem))?;
        for session in sessions.iter_mut().filter(|session| unmarked.contains(&session.id)) {
            session.status = Status::Interrupted;
        }
        Ok(sessions)
    }

    /// One session.
    pub async fn session(&self, id: i64) -> Result<SessionSummary, StoreError> {
        let select = async { select_session(&mut *self.pool.acquire().await?, id).await };
        select.await.map_err(|problem| self.error(problem))
    }
}

pub(super) async fn select_session(connection: &mut SqliteConnection, id: i64) -> Result<SessionSummary, StoreProblem> {
    select_sessions(connection, Some(id)).await?.pop().ok_or(StoreProblem::NoSession(id))
}

async fn select_sessions(
    connection: &mut SqliteConnection,
    only: Option<i64>,
) -> Result<Vec<SessionSummary>, StoreProblem> {
    // Each row is costly to fetch, so a session's recordings come as one value.
    let rows = sqlx::query(
        "SELECT s.id, code, started_at, protocol, status, end_cause, source, duration_s, samples, rate_hz,
                status IN ('interrupted', 'failed') AND source <> 'replay' AND s.id IN own_sessions
                    AND unixepoch() - coalesce(unixepoch(started_at), 0) < 12 * 3600 AS resumable,
                (SELECT mark FROM imports i WHERE i.session_id = s.id) IS NOT NULL AS marked,
                EXISTS (SELECT 1 FROM events e WHERE e.session_id = s.id AND e.kind = 'skipped' AND e.detail = ?2
                        AND NOT EXISTS (SELECT 1 FROM events later WHERE later.session_id = s.id
                                        AND later.rowid > e.rowid AND later.kind = 'step' AND later.detail <> 'doffing')
                       ) AS went_to_doffing,
                (SELECT json_group_array(json_array(number, purpose, arm, motor, end_sample - start_sample, discarded))
                 FROM recordings WHERE session_id = s.id) AS recordings
         FROM sessions s JOIN participants p ON p.id = participant_id
         WHERE s.id BETWEEN coalesce(?1, 0) AND coalesce(?1, 1 << 62) ORDER BY s.id",
    )
    .bind(only)
    .bind(ENDED_EARLY)
    .fetch_all(connection)
    .await?;
    rows.iter().map(summary).collect()
}

fn summary(row: &SqliteRow) -> Result<SessionSummary, StoreProblem> {
    let source = parse(row.try_get("source")?)?;
    // Release 0.1.0 stored a session as complete if it had ended early and was then resumed to finish its doffing.
    let (status, end_cause) = match parse(row.try_get("status")?)? {
        Status::Complete if row.try_get("went_to_doffing")? => (Status::Interrupted, Some(ENDED_EARLY.into())),
        status => (status, row.try_get("end_cause")?),
    };
    Ok(SessionSummary {
        id: row.try_get("id")?,
        participant: row.try_get("code")?,
        started_at: row.try_get("started_at")?,
        protocol: row.try_get("protocol")?,
        status,
        end_cause,
        source,
        resumable: row.try_get("resumable")?,
        simulated: source == Source::Simulated || row.try_get("marked")?,
        duration_s: row.try_get("duration_s")?,
        samples: row.try_get("samples")?,
        recordings: recordings_in(row.try_get("recordings")?, row.try_get("rate_hz")?)?,
    })
}

fn recordings_in(json: &str, rate_hz: f64) -> Result<Vec<RecordingSummary>, StoreProblem> {
    type Listed = (u32, String, String, String, Option<f64>, Option<String>);
    let mut all: Vec<Listed> = serde_json::from_str(json).map_err(|error| StoreProblem::Damaged(error.to_string()))?;
    all.sort_by_key(|&(number, ..)| number);
    let summary = |(number, purpose, arm, motor, samples, discarded): Listed| {
        let condition = parse_condition(&arm, &motor)?;
        Ok(RecordingSummary {
            number,
            purpose: parse_known(&purpose)?,
            condition: condition.map_or(UNKNOWN.into(), |condition| condition.to_string()),
            duration_s: samples.map(|samples| samples / rate_hz),
            discarded,
        })
    };
    all.into_iter().map(summary).collect()
}

pub(super) fn parse_condition(arm: &str, motor: &str) -> Result<Option<Condition>, StoreProblem> {
    Ok(parse_known(arm)?.zip(parse_known(motor)?).map(|(arm, motor)| Condition { arm, motor }))
}

pub(super) fn parse_known<T: std::str::FromStr>(text: &str) -> Result<Option<T>, StoreProblem> {
    (text != UNKNOWN).then(|| parse(text)).transpose()
}
