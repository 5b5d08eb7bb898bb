//! What happened in a session, with every time in seconds on its sample clock.

use std::collections::BTreeMap;

use regrasp_record::{Amendment, Change, Checks, FormCorrection, MotorUse, RecordingRecord, SessionRecord};
use regrasp_session::{ArmMovement, Condition, Forms, Purpose, Score};
use regrasp_signal::{Format, Intent};
use regrasp_store::{Detail, OutlinedModel, SessionSummary};
use serde::Serialize;
use ts_rs::TS;

use super::error::ReviewError;
use super::results::ResultRow;
use crate::Clinic;

/// A session as a reviewer reads it. Its signals come from a [`Timeline`](super::Timeline).
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct Review {
    /// Whose it is, when it was and how it ended.
    pub session: SessionSummary,
    /// The kind and rate of its samples.
    pub format: Format,
    /// The name of each channel.
    pub channels: Vec<String>,
    /// From its first sample to its last, gaps included.
    pub length_s: f64,
    /// Its recordings in order, discarded ones too.
    pub recordings: Vec<ReviewedRecording>,
    /// How the stored decisions followed the cues, as amended.
    pub results: Vec<ResultRow>,
    /// Its checks as they were judged at the time, with the poor and the voided ones.
    pub checks: Checks,
    /// Its models in order.
    pub models: Vec<OutlinedModel>,
    /// Every change in what the motor was told.
    pub commands: Vec<ReviewedCommand>,
    /// What happened.
    pub events: Vec<ReviewedEvent>,
    /// The heading, the question and the answer of each field that was filled in.
    pub answers: Vec<(&'static str, &'static str, String)>,
    /// The same answers, by the key of their field.
    pub forms: BTreeMap<String, String>,
    /// The audit trail of the answers that were entered or changed after the session, oldest first.
    pub form_corrections: Vec<FormCorrection>,
    /// What the motor did, and every fault, as in the report.
    pub motor_use: MotorUse,
    /// Its task scores.
    pub scores: Vec<Score>,
    /// If it was imported: the name of the file, and what the reader skipped or assumed, a line each.
    pub import: Option<(String, String)>,
    /// All that reviewers have said of it, oldest first.
    pub amendments: Vec<ReviewedAmendment>,
}

/// One recording.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct ReviewedRecording {
    /// Its place in the session, from 1.
    pub number: u32,
    /// What it was for, if that is known.
    pub purpose: Option<Purpose>,
    /// Its condition, if that is known.
    pub condition: Option<Condition>,
    /// When it starts.
    pub start_s: f64,
    /// When it ends.
    pub end_s: f64,
    /// Why it is not used, if it is not.
    pub discarded: Option<String>,
    /// Its cues, as corrected.
    pub cues: Vec<ReviewedCue>,
}

/// One cue.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, TS)]
pub struct ReviewedCue {
    /// When it starts.
    pub start_s: f64,
    /// When it ends.
    pub end_s: f64,
    /// What it asks for.
    pub intent: Intent,
    /// The movement of the arm that it led, if any.
    pub movement: Option<ArmMovement>,
}

/// A change in what the motor was told.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct ReviewedCommand {
    /// When.
    pub time_s: f64,
    /// `arm`, `move` or `stop`.
    pub command: String,
    /// The target of a move.
    pub position: Option<u16>,
    /// The name of its cause.
    pub cause: String,
}

/// Something that happened. `docs/data.md` lists the kinds.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct ReviewedEvent {
    /// When.
    pub time_s: f64,
    /// The name of its kind.
    pub kind: String,
    /// The rest.
    pub detail: String,
}

/// One amendment.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct ReviewedAmendment {
    /// Its place among the session's amendments, from 1.
    pub number: u32,
    /// ISO 8601, in UTC.
    pub made_at: String,
    /// Who made it.
    pub author: String,
    /// What it does.
    pub change: Change,
    /// The start and end of the stretch that it is about, if any.
    pub span_s: Option<(f64, f64)>,
    /// The note, or the reason.
    pub text: String,
    /// Whether a later one took it back.
    pub is_withdrawn: bool,
}

impl Clinic {
    /// Reads session `id` for review. One that is running is read as far as it has got.
    pub async fn review(&self, id: i64) -> Result<Review, ReviewError> {
        let record = self.store.record(id, Detail::Motor).await?;
        let movements = record.arm_movements();
        let reviewed = record.reviewed();
        let format = record.format;
        let commands = record.commands.iter().map(|stored| ReviewedCommand {
            time_s: format.seconds(stored.sample),
            command: stored.command.clone(),
            position: stored.position,
            cause: stored.cause.clone(),
        });
        let events = record.events.iter().map(|stored| ReviewedEvent {
            time_s: format.seconds(stored.sample),
            kind: stored.kind.clone(),
            detail: stored.detail.clone(),
        });
        let answers = Forms::FIELDS
            .iter()
            .filter_map(|field| Some((field.group, field.label, record.forms.get(field.key)?.clone())));
        let amendment = |Amendment { number, made_at, author, change, span, text }| ReviewedAmendment {
            span_s: span.map(|span| (format.seconds(span.start), format.seconds(span.end))),
            is_withdrawn: reviewed.is_withdrawn(number),
            number,
            made_at,
            author,
            change,
            text,
        };
        Ok(Review {
            session: self.store.session(id).await?,
            format,
            length_s: format.seconds(record.end_sample),
            recordings: record
                .recordings
                .iter()
                .map(|recording| ReviewedRecording::of(recording, &record, &movements))
                .collect(),
            results: self.stored_results(&record).await?,
            commands: commands.collect(),
            events: events.collect(),
            answers: answers.collect(),
            amendments: reviewed.all().iter().cloned().map(amendment).collect(),
            channels: record.channel_labels(),
            models: record.models.iter().map(OutlinedModel::from).collect(),
            checks: Checks::of(&record),
            motor_use: MotorUse::of(&record),
            forms: record.forms,
            form_corrections: record.form_corrections,
            scores: record.scores,
            import: record.imported.map(|import| (import.file_name, import.notes)),
        })
    }
}

impl ReviewedRecording {
    fn of(recording: &RecordingRecord, record: &SessionRecord, movements: &BTreeMap<u64, ArmMovement>) -> Self {
        let format = record.format;
        let cues = record.corrected_cues(recording).into_iter().map(|cue| ReviewedCue {
            start_s: format.seconds(cue.start),
            end_s: format.seconds(cue.end),
            intent: cue.intent,
            movement: movements.get(&cue.start).copied(),
        });
        Self {
            number: recording.number,
            purpose: recording.purpose,
            condition: recording.condition,
            start_s: format.seconds(recording.span.start),
            end_s: format.seconds(recording.span.end),
            discarded: recording.discarded.clone(),
            cues: cues.collect(),
        }
    }
}
