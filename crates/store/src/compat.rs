//! What release 0.1.0 exported and the typed record has replaced. Nothing in Regrasp uses it.

#![allow(deprecated)]

use std::collections::BTreeMap;
use std::ops::Range;

use regrasp_record::{Amendments, CommandRecord, EventRecord};
use regrasp_session::{Condition, Purpose, Score};
use regrasp_signal::{CHANNELS, Cue, Format};
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

use crate::bundle::{Cell, NamedRow, RowsError, SessionRows};
use crate::error::StoreError;
use crate::sessions::chunk::decode_values;
use crate::sessions::{Detail, MOST_VALUES, OutlinedModel};
use crate::store::Store;

/// A session, without its samples, decisions and model files.
#[derive(Debug, Clone, PartialEq)]
#[deprecated(note = "use `Store::record` and `regrasp_record::SessionRecord`")]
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
#[deprecated(note = "use `Store::record` and `regrasp_record::SessionRecord`")]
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

/// A change in what the motor was told.
#[derive(Debug, Clone, PartialEq, Eq)]
#[deprecated(note = "use `Store::record` and `regrasp_record::SessionRecord`")]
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
#[deprecated(note = "use `Store::record` and `regrasp_record::SessionRecord`")]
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
    #[deprecated(note = "use `Store::record`")]
    pub async fn outline(&self, id: i64) -> Result<Outline, StoreError> {
        let record = self.record(id, Detail::Outline).await?;
        let recordings = record.recordings.iter().map(|recording| OutlinedRecording {
            number: recording.number,
            purpose: recording.purpose,
            condition: recording.condition,
            span: recording.span.clone(),
            discarded: recording.discarded.clone(),
            cues: record.corrected_cues(recording),
        });
        let command = |CommandRecord { sample, command, position, cause, .. }| OutlinedCommand {
            sample,
            command,
            position,
            cause,
        };
        let event = |EventRecord { sample, kind, detail, .. }| OutlinedEvent { sample, kind, detail };
        Ok(Outline {
            format: record.format,
            channels: record.channel_labels(),
            end: record.end_sample,
            recordings: recordings.collect(),
            amendments: record.reviewed(),
            models: record.models.iter().map(OutlinedModel::from).collect(),
            commands: record.commands.into_iter().map(command).collect(),
            events: record.events.into_iter().map(event).collect(),
            forms: record.forms,
            scores: record.scores,
            import: record.imported.map(|import| (import.file_name, import.notes)),
        })
    }
}

impl SessionRows {
    /// The rows of a table in the order in which they were stored, each as a struct whose fields are columns.
    ///
    /// Blobs are left out.
    #[deprecated(note = "use `SessionRows::to_record`")]
    pub fn table<T: DeserializeOwned>(&self, name: &str) -> Result<Vec<T>, RowsError> {
        let object = |row: NamedRow| {
            let cells = row.columns.iter().zip(row.cells).filter(|(_, cell)| !matches!(cell, Cell::Blob(_)));
            let fields = cells.map(|(column, cell)| Ok((column.clone(), serde_json::to_value(cell)?)));
            serde_json::from_value(Value::Object(fields.collect::<Result<Map<_, _>, _>>()?))
        };
        let rows = self.rows(name).map(object).collect::<Result<_, _>>();
        rows.map_err(|error: serde_json::Error| {
            RowsError(format!("a row of {name} is wrong: {:.100}", error.to_string()))
        })
    }

    /// The one row of a table such as `sessions` or `participants`.
    #[deprecated(note = "use `SessionRows::to_record`")]
    pub fn only<T: DeserializeOwned>(&self, name: &str) -> Result<T, RowsError> {
        let rows: Result<[T; 1], _> = self.table(name)?.try_into();
        rows.map(|[row]| row).map_err(|rows| RowsError(format!("it has {} rows of {name}", rows.len())))
    }

    /// The index of the first sample of each chunk, in order, and its values: sample after sample, a value per channel.
    #[deprecated(note = "use `SessionRows::to_record`")]
    pub fn samples(&self) -> Result<Vec<(u64, Vec<f32>)>, RowsError> {
        let channels = Some(self.rows("channels").count()).filter(|&count| count > 0).unwrap_or(CHANNELS);
        let counts = self.rows("samples").filter_map(|row| index(row, "count"));
        if counts.fold(0, u64::saturating_add).saturating_mul(channels as u64) > MOST_VALUES {
            return Err(RowsError(format!("its samples unpack to over {MOST_VALUES} values")));
        }
        let chunks: Option<Vec<_>> = self.rows("samples").map(|row| unpack(row, channels)).collect();
        let mut chunks = chunks.ok_or_else(|| RowsError("a chunk of its samples does not unpack".into()))?;
        chunks.sort_by_key(|&(first, _)| first);
        Ok(chunks)
    }
}

fn index(row: NamedRow, column: &str) -> Option<u64> {
    if let &Cell::Integer(number @ 0..) = row.get(column) { Some(number as u64) } else { None }
}

fn unpack(row: NamedRow, channels: usize) -> Option<(u64, Vec<f32>)> {
    let Cell::Blob(data) = row.get("data") else { return None };
    let values = decode_values(row.get("encoding").text()?.parse().ok()?, data).ok()?;
    (values.len() == index(row, "count")? as usize * channels).then_some((index(row, "first_sample")?, values))
}
