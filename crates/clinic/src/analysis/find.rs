//! Finds sessions by participant, date, condition and status.

use std::str::FromStr;

use regrasp_session::Condition;
use regrasp_store::{ParticipantCode, SessionSummary, Status};

/// A day in UTC, or a whole month or year: `2026-03-14`, `2026-03` or `2026`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Day(String);

impl FromStr for Day {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let parts: Vec<_> = text.trim().split('-').collect();
        let is_within = |(part, (digits, most)): (&&str, (usize, u16))| {
            part.len() == digits && !part.starts_with('+') && part.parse().is_ok_and(|n: u16| (1..=most).contains(&n))
        };
        let is_date = parts.len() <= 3 && parts.iter().zip([(4, 9999), (2, 12), (2, 31)]).all(is_within);
        is_date.then(|| Self(parts.join("-"))).ok_or("write a date as 2026-03-14, a month as 2026-03, or a year")
    }
}

/// What a session must be to be found. Whatever is left out matches every session.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct SessionFilter {
    /// Whose it is.
    pub participant: Option<ParticipantCode>,
    /// The first day on which it may have started.
    pub from: Option<Day>,
    /// The last.
    pub until: Option<Day>,
    /// The condition of at least one recording that was kept.
    pub condition: Option<Condition>,
    /// How far it got.
    pub status: Option<Status>,
}

impl SessionFilter {
    /// Whether `session` is found.
    pub fn matches(&self, session: &SessionSummary) -> bool {
        let started = &session.started_at;
        let has_condition = |condition: Condition| {
            let name = condition.to_string();
            session.recordings.iter().any(|recording| recording.discarded.is_none() && recording.condition == name)
        };
        self.participant.as_ref().is_none_or(|code| session.participant.eq_ignore_ascii_case(&code.to_string()))
            && self.from.as_ref().is_none_or(|Day(day)| started >= day)
            && self.until.as_ref().is_none_or(|Day(day)| started < day || started.starts_with(day))
            && self.condition.is_none_or(has_condition)
            && self.status.is_none_or(|status| status == session.status)
    }
}
