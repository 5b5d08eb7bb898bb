//! One participant's control and clinical scores, from visit to visit.

use regrasp_session::{Answer, Score};
use regrasp_store::{Detail, ParticipantCode, SessionSummary};
use serde::Serialize;
use ts_rs::TS;

use super::error::ReviewError;
use super::quality::Quality;
use super::results::Scope;
use crate::Clinic;

/// A participant's sessions, oldest first.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct Visits {
    /// Their code, as first typed.
    pub participant: String,
    /// The sessions with a person's EMG.
    pub clinic: Vec<Visit>,
    /// Those with simulated EMG, which say nothing of the person.
    pub practice: Vec<Visit>,
}

/// What was measured in one session.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct Visit {
    /// The session.
    pub session: SessionSummary,
    /// How its stored decisions followed its cues, as amended.
    pub quality: Option<Quality>,
    /// The Fugl-Meyer upper extremity score, from 0 to 66.
    pub fm_ue: Option<u32>,
    /// The Action Research Arm Test, from 0 to 57.
    pub arat: Option<u32>,
    /// The modified Ashworth grade of the finger flexors.
    pub ashworth_fingers: Option<String>,
    /// Pain afterwards, from 0 to 10.
    pub pain: Option<u32>,
    /// Fatigue afterwards, from 0 to 10.
    pub fatigue: Option<u32>,
    /// Its task scores.
    pub scores: Vec<Score>,
}

impl Clinic {
    /// Measures every session of one participant.
    pub async fn visits(&self, code: &ParticipantCode) -> Result<Visits, ReviewError> {
        let code = code.to_string();
        let known = self.store.participants().await?.into_iter().find(|known| known.code.eq_ignore_ascii_case(&code));
        let participant = known.ok_or(ReviewError::NoParticipant(code))?.code;
        let mut sessions = self.sessions().await?;
        sessions.retain(|session| session.participant == participant);
        // An imported session may be older than those stored before it.
        sessions.sort_by(|one, other| one.started_at.cmp(&other.started_at));

        let mut visits = Visits { participant, clinic: Vec::new(), practice: Vec::new() };
        for session in sessions {
            let list = if session.simulated { &mut visits.practice } else { &mut visits.clinic };
            list.push(self.visit(session).await?);
        }
        Ok(visits)
    }

    async fn visit(&self, session: SessionSummary) -> Result<Visit, ReviewError> {
        let record = self.store.record(session.id, Detail::Outline).await?;
        let results = self.stored_results(&record).await?;
        let answers = record.answers();
        let number = |key| match answers.answer(key)? {
            Answer::Number(number) => Some(number),
            _ => None,
        };
        Ok(Visit {
            session,
            quality: results.into_iter().find(|row| row.scope == Scope::Session).map(|row| row.quality),
            fm_ue: number("fm_ue"),
            arat: number("arat"),
            ashworth_fingers: answers.answer("ashworth_fingers").map(|grade| grade.to_string()),
            pain: number("pain_after"),
            fatigue: number("fatigue_after"),
            scores: record.scores,
        })
    }
}
