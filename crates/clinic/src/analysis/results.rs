//! A session's results: as a whole, by condition and by recording.

use regrasp_record::{RecordingRecord, SessionRecord};
use regrasp_session::Condition;
use regrasp_signal::{Answer, Cue};
use serde::Serialize;
use ts_rs::TS;

use super::error::ReviewError;
use super::quality::{Quality, STANDS_FOR_S, Tally};
use crate::Clinic;

/// What a result is of.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Scope {
    /// Every recording that was measured.
    Session,
    /// Those of one condition.
    Condition {
        /// The condition.
        condition: Condition,
    },
    /// One of them.
    Recording {
        /// Its number.
        number: u32,
    },
}

/// One line of a table of results.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct ResultRow {
    /// What it is of.
    pub scope: Scope,
    /// How well that went.
    pub quality: Quality,
}

/// The session first, then each condition, then each recording. Whatever has nothing to measure has no row.
pub(super) fn rows(tallies: &[(&RecordingRecord, Tally)]) -> Vec<ResultRow> {
    let mut scopes = vec![Scope::Session];
    for condition in tallies.iter().filter_map(|(recording, _)| recording.condition) {
        let scope = Scope::Condition { condition };
        scopes.extend((!scopes.contains(&scope)).then_some(scope));
    }
    // As in a check. The arm is first moved before there is a model to measure.
    scopes.sort_by_key(|&scope| scope == Scope::Condition { condition: Condition::MOVING });
    scopes.extend(tallies.iter().map(|(recording, _)| Scope::Recording { number: recording.number }));

    let row = |scope| {
        let within = tallies.iter().filter(|(recording, _)| match scope {
            Scope::Session => true,
            Scope::Condition { condition } => recording.condition == Some(condition),
            Scope::Recording { number } => recording.number == number,
        });
        Some(ResultRow { scope, quality: Quality::of(within.map(|(_, tally)| tally))? })
    };
    scopes.into_iter().filter_map(row).collect()
}

/// The recordings that were kept and have cues, each with its cues as corrected.
pub(super) fn cued(record: &SessionRecord) -> Vec<(&RecordingRecord, Vec<Cue>)> {
    let kept = record.recordings.iter().filter(|recording| recording.discarded.is_none());
    kept.map(|recording| (recording, record.corrected_cues(recording))).filter(|(_, cues)| !cues.is_empty()).collect()
}

impl Clinic {
    /// Measures the decisions that were made at the time, and so before any model had learned from their samples.
    pub(super) async fn stored_results(&self, record: &SessionRecord) -> Result<Vec<ResultRow>, ReviewError> {
        let mut tallies = Vec::new();
        for (recording, cues) in cued(record) {
            let from = recording.span.start.saturating_sub(record.format.samples(STANDS_FOR_S));
            let mut answers = Vec::new();
            self.store
                .visit_decisions(record.id, from..recording.span.end, |made| {
                    answers.push(Answer { sample: made.sample, intent: made.intent, hand: made.hand });
                })
                .await?;
            answers.sort_by_key(|answer| answer.sample);
            tallies.push((recording, Tally::of(record.format, &cues, &answers, &recording.excluded)));
        }
        Ok(rows(&tallies))
    }
}
