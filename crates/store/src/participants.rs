//! Participants, who are codes and never names.

use std::fmt;
use std::str::FromStr;

use regrasp_session::Limits;
use serde::Serialize;
use sqlx::SqliteConnection;
use ts_rs::TS;

use crate::{Store, StoreError};

const LONGEST_CODE: usize = 64;

/// A text that cannot be a participant's code.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("A participant code is one line of 1 to {LONGEST_CODE} characters. Use a study code such as S4, not a name.")]
pub struct CodeError;

/// A participant's code. Codes that differ only in the case of A to Z are one participant.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ParticipantCode(String);

impl FromStr for ParticipantCode {
    type Err = CodeError;

    fn from_str(text: &str) -> Result<Self, CodeError> {
        let code = text.trim();
        let is_valid = (1..=LONGEST_CODE).contains(&code.chars().count()) && !code.contains(char::is_control);
        if is_valid { Ok(Self(code.into())) } else { Err(CodeError) }
    }
}

impl fmt::Display for ParticipantCode {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

/// A participant, with what carries over between their sessions.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS)]
pub struct Participant {
    /// The store's own number for them.
    pub id: i64,
    /// Their code, as first typed.
    pub code: String,
    /// Their orthosis limits.
    pub limits: Limits,
    /// The arm that wore the band in their latest session.
    pub side: Option<String>,
}

impl Store {
    /// Every participant, by code.
    pub async fn participants(&self) -> Result<Vec<Participant>, StoreError> {
        let mut connection = self.pool.acquire().await.map_err(|error| self.error(error))?;
        select(&mut connection, None).await.map_err(|error| self.error(error))
    }
}

/// The participant with this code, created if new.
pub(crate) async fn ensure(
    connection: &mut SqliteConnection,
    code: &ParticipantCode,
) -> Result<Participant, sqlx::Error> {
    sqlx::query(
        "INSERT INTO participants (code, created_at, max_position, max_speed_per_s, max_force_dn)
         VALUES (?, strftime('%Y-%m-%dT%H:%M:%SZ'), ?, ?, ?) ON CONFLICT DO NOTHING",
    )
    .bind(&code.0)
    .bind(Limits::INITIAL.max_position)
    .bind(Limits::INITIAL.max_speed_per_s)
    .bind(Limits::INITIAL.max_force_dn)
    .execute(&mut *connection)
    .await?;
    select(connection, Some(&code.0)).await?.pop().ok_or(sqlx::Error::RowNotFound)
}

pub(crate) async fn select(
    connection: &mut SqliteConnection,
    code: Option<&str>,
) -> Result<Vec<Participant>, sqlx::Error> {
    let rows: Vec<(i64, String, u16, u16, u16, Option<String>)> = sqlx::query_as(
        "SELECT id, code, max_position, max_speed_per_s, max_force_dn,
                (SELECT side FROM sessions WHERE participant_id = participants.id AND source = 'armband'
                 ORDER BY id DESC LIMIT 1)
         FROM participants WHERE ?1 IS NULL OR code = ?1 ORDER BY code",
    )
    .bind(code)
    .fetch_all(connection)
    .await?;
    let participant = |(id, code, max_position, max_speed_per_s, max_force_dn, side)| Participant {
        id,
        code,
        // Another program may have edited the row, and these numbers reach a motor.
        limits: Limits { max_position, max_speed_per_s, max_force_dn }.checked().unwrap_or(Limits::LOWEST),
        side,
    };
    Ok(rows.into_iter().map(participant).collect())
}
