//! All of a session but its blobs.

use std::collections::BTreeMap;
use std::ops::Range;

use regrasp_session::{Condition, Purpose, Score};
use regrasp_signal::{CHANNELS, Cue, Format};
use serde::Serialize;
use sqlx::{FromRow, query_as};
use ts_rs::TS;

use crate::error::parse;
use crate::{Amendments, Store, StoreError, StoreProblem};

/// A session, without its samples, decisions and model files.
#[derive(Debug, Clone, PartialEq)]
pub struct Outline {
    /// The kind and rate of its samples.
    pub format: Format,
    /// The name of each value in a sample: the armband's pods, unless it was imported.
    pub channels: Vec<String>,
    /// The index after its last sample.
    pub end: u64,
    /// Its recordings in order, discarded ones too.
    pub recordings: Vec<OutlinedRecording>,
    /// Its models in order.
    pub models: Vec<OutlinedModel>,
    /// Every change in what the motor was told.
    pub commands: Vec<OutlinedCommand>,
    /// What happened, in the order in which it was stored.
    pub events: Vec<OutlinedEvent>,
    /// The answers in its forms, by the key of their field.
    pub forms: BTreeMap<String, String>,
    /// Its task scores.
    pub scores: Vec<Score>,
    /// If it was imported: the name of the file, and what the reader skipped or assumed, a line each.
    pub import: Option<(String, String)>,
    /// What reviewers said of it.
    pub amendments: Amendments,
}

/// One recording.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct OutlinedRecording {
    /// Its place in the session, from 1.
    pub number: u32,
    /// What it was for. An imported file may not say.
    pub purpose: Option<Purpose>,
    /// Its condition. An imported file may not say.
    pub condition: Option<Condition>,
    /// From its first sample to after its last.
    pub span: Range<u64>,
    /// Why it is not used, if it is not.
    pub discarded: Option<String>,
    /// Its cues, as corrected.
    pub cues: Vec<Cue>,
}

/// One model.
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

/// A change in what the motor was told.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct OutlinedCommand {
    /// When.
    pub sample: u64,
    /// `arm`, `move` or `stop`.
    pub command: String,
    /// The target of a move.
    pub position: Option<u16>,
    /// The name of its cause.
    pub cause: String,
}

/// Something that happened.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct OutlinedEvent {
    /// When.
    pub sample: u64,
    /// The name of its [`EventKind`](crate::EventKind).
    pub kind: String,
    /// The rest.
    pub detail: String,
}

impl Store {
    /// Reads the outline of session `id`.
    pub async fn outline(&self, id: i64) -> Result<Outline, StoreError> {
        self.select_outline(id).await.map_err(|problem| self.error(problem))
    }

    /// The file of one of a session's models.
    pub async fn model_file(&self, session: i64, number: u32) -> Result<Vec<u8>, StoreError> {
        let query = sqlx::query_scalar("SELECT file FROM models WHERE session_id = ? AND number = ?");
        query.bind(session).bind(number).fetch_one(&self.pool).await.map_err(|error| self.error(error))
    }

    async fn select_outline(&self, id: i64) -> Result<Outline, StoreProblem> {
        let session = "SELECT stream, rate_hz, coalesce((SELECT first_sample + count FROM samples
                           WHERE session_id = id ORDER BY first_sample DESC LIMIT 1), 0)
                       FROM sessions WHERE id = ?";
        let (stream, rate_hz, end): (String, f64, u64) =
            self.rows(session, id).await?.pop().ok_or(StoreProblem::NoSession(id))?;
        let amendments = self.select_amendments(id).await?;
        let names = self.rows("SELECT name FROM channels WHERE session_id = ? ORDER BY number", id).await?;
        let mut channels: Vec<String> = names.into_iter().map(|(name,)| name).collect();
        if channels.is_empty() {
            channels.extend((1..=CHANNELS).map(|pod| format!("Pod {pod}")));
        }

        let models = "SELECT number, first_sample, hash, synthetic_s FROM models WHERE session_id = ? ORDER BY number";
        let commands = "SELECT sample, command, position, cause FROM commands WHERE session_id = ? ORDER BY rowid";
        let events = "SELECT sample, kind, detail FROM events WHERE session_id = ? ORDER BY rowid";
        let forms = "SELECT field, value FROM form_entries WHERE session_id = ? AND value <> ''";
        let model =
            |(number, first_sample, hash, synthetic_s)| OutlinedModel { number, first_sample, hash, synthetic_s };
        let command = |(sample, command, position, cause)| OutlinedCommand { sample, command, position, cause };
        let event = |(sample, kind, detail)| OutlinedEvent { sample, kind, detail };
        Ok(Outline {
            format: Format { stream: parse(&stream)?, rate_hz },
            channels,
            end,
            recordings: self.outline_recordings(id, end, &amendments).await?,
            models: self.rows(models, id).await?.into_iter().map(model).collect(),
            commands: self.rows(commands, id).await?.into_iter().map(command).collect(),
            events: self.rows(events, id).await?.into_iter().map(event).collect(),
            forms: self.rows(forms, id).await?.into_iter().collect(),
            scores: self.select_scores(id).await?,
            import: self.rows("SELECT file_name, notes FROM imports WHERE session_id = ?", id).await?.pop(),
            amendments,
        })
    }

    /// A recording or a cue that is still under way ends at `session_end`.
    pub(crate) async fn outline_recordings(
        &self,
        id: i64,
        session_end: u64,
        amendments: &Amendments,
    ) -> Result<Vec<OutlinedRecording>, StoreProblem> {
        let mut cues: BTreeMap<u32, Vec<Cue>> = BTreeMap::new();
        let query = "SELECT recording, start_sample, end_sample, intent FROM cues WHERE session_id = ? ORDER BY rowid";
        for (recording, start, end, intent) in self.rows::<(u32, u64, Option<u64>, String)>(query, id).await? {
            let cue = Cue { start, end: end.unwrap_or(session_end), intent: parse(&intent)? };
            cues.entry(recording).or_default().extend((cue.start < cue.end).then_some(cue));
        }

        let query = "SELECT number, purpose, arm, motor, start_sample, end_sample, discarded FROM recordings
                     WHERE session_id = ? ORDER BY number";
        let rows = self.rows::<(u32, String, String, String, u64, Option<u64>, _)>(query, id).await?;
        let recordings = rows.into_iter().map(|(number, purpose, arm, motor, start, end, discarded)| {
            let span = start..end.unwrap_or(session_end).max(start);
            OutlinedRecording {
                number,
                purpose: purpose.parse().ok(),
                condition: arm.parse().ok().zip(motor.parse().ok()).map(|(arm, motor)| Condition { arm, motor }),
                cues: amendments.corrected(cues.remove(&number).unwrap_or_default(), &span),
                span,
                discarded,
            }
        });
        Ok(recordings.collect())
    }

    pub(crate) async fn rows<T>(&self, query: &'static str, session: i64) -> Result<Vec<T>, sqlx::Error>
    where
        T: for<'row> FromRow<'row, sqlx::sqlite::SqliteRow> + Send + Unpin,
    {
        query_as(query).bind(session).fetch_all(&self.pool).await
    }
}
