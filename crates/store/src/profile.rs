//! What all of a participant's sessions have found out about them, which binds the next one.

use regrasp_session::{Limits, LongestHold};
use sqlx::{query_as, query_scalar};

use crate::error::StoreError;
use crate::participants::{self, ParticipantCode};
use crate::sessions::SessionPlan;
use crate::status::Source;
use crate::store::Store;

const SIMULATED_ORTHOSIS: &str = "sim";

/// One answer in a form of one session.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct StoredAnswer {
    /// The session.
    pub session: i64,
    /// The field's key.
    pub field: String,
    /// As stored.
    pub value: String,
    /// Whether the session began in this store.
    pub is_own: bool,
    /// Whether it had neither a real band nor a real motor.
    pub is_practice: bool,
}

/// What is known of a participant. That of a new code is the default.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Profile {
    /// Whether their travel limit was ever found by jogging.
    pub is_fitted: bool,
    /// How long their hand may be held open at a stretch.
    pub longest_hold: LongestHold,
    /// The arm that wore the band last.
    pub band_side: Option<String>,
    /// The limits that a therapist set last, in any of their sessions.
    pub newest_limits: Option<Limits>,
    /// Every answer, in the order written.
    pub answers: Vec<StoredAnswer>,
}

impl SessionPlan {
    /// Whether it has neither a real band nor a real motor.
    pub fn is_practice(&self) -> bool {
        is_practice(self.source, &self.orthosis)
    }
}

fn is_practice(source: Source, orthosis: &str) -> bool {
    source != Source::Armband && orthosis == SIMULATED_ORTHOSIS
}

impl Store {
    /// What is known of the participant with this code.
    pub async fn profile(&self, code: &ParticipantCode) -> Result<Profile, StoreError> {
        self.select_profile(code).await.map_err(|error| self.error(error))
    }

    async fn select_profile(&self, code: &ParticipantCode) -> Result<Profile, sqlx::Error> {
        let mut transaction = self.pool.begin().await?;
        let Some(participant) = participants::select(&mut transaction, Some(&code.to_string())).await?.pop() else {
            return Ok(Profile::default());
        };
        let fitting: Option<(bool, i64)> =
            query_as("SELECT is_fitted, longest_hold_s FROM fittings WHERE participant_id = ?")
                .bind(participant.id)
                .fetch_optional(&mut *transaction)
                .await?;
        let limits: Option<String> = query_scalar(
            "SELECT detail FROM events JOIN sessions ON sessions.id = session_id
             WHERE participant_id = ? AND session_id IN own_sessions AND kind = 'limits'
             ORDER BY events.rowid DESC LIMIT 1",
        )
        .bind(participant.id)
        .fetch_optional(&mut *transaction)
        .await?;
        let answers: Vec<(i64, String, String, bool, String, String)> = query_as(
            "SELECT session_id, field, value, session_id IN own_sessions, source, orthosis
             FROM form_entries JOIN sessions ON sessions.id = session_id
             WHERE participant_id = ? ORDER BY form_entries.rowid",
        )
        .bind(participant.id)
        .fetch_all(&mut *transaction)
        .await?;

        // Another program may have edited the rows, and these numbers reach a motor.
        let hold = |seconds: i64| LongestHold::new(seconds.try_into().unwrap_or(0)).unwrap_or(LongestHold::LOWEST);
        let answer = |(session, field, value, is_own, source, orthosis): (_, _, _, _, String, String)| {
            let is_practice = source.parse().is_ok_and(|source| is_practice(source, &orthosis));
            StoredAnswer { session, field, value, is_own, is_practice }
        };
        Ok(Profile {
            is_fitted: fitting.is_some_and(|(is_fitted, _)| is_fitted),
            longest_hold: fitting.map(|(_, seconds)| hold(seconds)).unwrap_or_default(),
            band_side: participant.side,
            newest_limits: limits.and_then(|limits| serde_json::from_str::<Limits>(&limits).ok()?.checked().ok()),
            answers: answers.into_iter().map(answer).collect(),
        })
    }
}
