//! From a session's rows to the record that exports and the report are made of.

use regrasp_exchange::{
    Channel, EventRecord, ImportRecord, ModelRecord, Origin, Privacy, RecordingRecord, SessionRecord, Stretch,
};
use regrasp_session::{Arm, Check, Condition, ConditionResult, Limits, Motor, Purpose, Score, Task, TestedHand};
use regrasp_signal::{Cue, Format, Intent, Measures, Stream};
use regrasp_store::{RowsError, SessionRows, Source, Status};
use serde::de::{DeserializeOwned, Error};
use serde::{Deserialize, Deserializer};
use serde_json::Value;

const AFTER_SHIFTED_DATES: &str = "1926";

#[derive(Deserialize)]
struct ParticipantRow {
    code: String,
    /// Read only to refuse a bundle whose limits a store could not read back.
    #[serde(flatten)]
    _limits: Limits,
}

#[derive(Deserialize)]
struct SessionRow {
    started_at: String,
    status: Status,
    end_cause: Option<String>,
    duration_s: f64,
    protocol: String,
    side: String,
    orthosis: String,
    source: Source,
    stream: Stream,
    rate_hz: f64,
    #[serde(deserialize_with = "json")]
    recipe: RecipeNames,
    app_version: String,
}

/// By name, so that a session outlives the classifier that it used.
#[derive(Deserialize)]
struct RecipeNames {
    classifier: String,
    synthesis: String,
    seed: u64,
}

#[derive(Deserialize)]
struct RecordingRow {
    number: u32,
    #[serde(deserialize_with = "known")]
    purpose: Option<Purpose>,
    #[serde(deserialize_with = "known")]
    arm: Option<Arm>,
    #[serde(deserialize_with = "known")]
    motor: Option<Motor>,
    start_sample: u64,
    end_sample: u64,
    discarded: Option<String>,
}

#[derive(Deserialize)]
struct CueRow {
    recording: u32,
    intent: Intent,
    start_sample: u64,
    end_sample: u64,
}

#[derive(Deserialize)]
struct ModelRow {
    hash: String,
    synthetic_s: f64,
    #[serde(deserialize_with = "json")]
    check_result: Option<StoredCheck>,
}

#[derive(Deserialize)]
struct StoredCheck {
    results: Vec<StoredResult>,
    is_good: bool,
}

#[derive(Deserialize)]
struct StoredResult {
    condition: Condition,
    measures: Measures,
    delay_s: Option<f64>,
}

#[derive(Deserialize)]
struct FormRow {
    field: String,
    value: String,
}

#[derive(Deserialize)]
struct ScoreRow {
    task: Task,
    hand: TestedHand,
    assisted: u8,
    duration_s: f64,
    count: u32,
}

/// The record of session `id`, from rows out of which `privacy` has been taken.
pub(super) fn of(rows: &SessionRows, id: i64, privacy: Privacy) -> Result<SessionRecord, RowsError> {
    let session: SessionRow = rows.only("sessions")?;
    let imported: Option<ImportRecord> = rows.table("imports")?.pop();
    let channels = Some(rows.table("channels")?).filter(|list| !list.is_empty()).unwrap_or_else(Channel::myo);
    let events: Vec<EventRecord> = rows.table("events")?;
    let replayed_mark =
        events.iter().find(|event| event.kind == "file_mark").and_then(|event| event.detail.parse().ok());
    let forms = rows.table::<FormRow>("form_entries")?.into_iter().filter(|entry| !entry.value.is_empty());
    let score = |ScoreRow { task, hand, assisted, duration_s, count }| Score {
        task,
        hand,
        assisted: assisted != 0,
        duration_s,
        count,
    };
    Ok(SessionRecord {
        participant: rows.only::<ParticipantRow>("participants")?.code,
        // A bundle may have brought dates that were shifted already.
        privacy: Privacy {
            shift_dates: privacy.shift_dates || session.started_at.as_str() < AFTER_SHIFTED_DATES,
            ..privacy
        },
        id,
        origin: imported.as_ref().and_then(|import| import.mark).unwrap_or(match session.source {
            Source::Armband => Origin::Real,
            Source::Replay => replayed_mark.unwrap_or(Origin::Replayed),
            Source::Simulated => Origin::Simulated,
            Source::Import => Origin::Imported,
        }),
        simulated_orthosis: session.orthosis == "sim",
        format: Format { stream: session.stream, rate_hz: session.rate_hz },
        recordings: recordings(rows, channels.len())?,
        channels,
        limits: events.iter().rev().find_map(limits),
        models: rows.table("models")?.into_iter().map(|row| model(row, &session.recipe)).collect(),
        forms: forms.map(|entry| (entry.field, entry.value)).collect(),
        scores: rows.table("scores")?.into_iter().map(score).collect(),
        commands: rows.table("commands")?,
        motor: rows.table("motor_states")?,
        events,
        amendments: rows.table("amendments")?,
        imported,
        started_at: session.started_at,
        duration_s: session.duration_s,
        status: session.status.to_string(),
        end_cause: session.end_cause,
        protocol: session.protocol,
        app_version: session.app_version,
        // Only a real band sits on an arm.
        side: (session.source == Source::Armband).then_some(session.side),
    })
}

fn recordings(rows: &SessionRows, channels: usize) -> Result<Vec<RecordingRecord>, RowsError> {
    let (chunks, cues) = (rows.samples()?, rows.table::<CueRow>("cues")?);
    let recording = |row: RecordingRow| {
        let span = row.start_sample..row.end_sample.max(row.start_sample);
        let first = chunks.partition_point(|(first, values)| first + (values.len() / channels) as u64 <= span.start);
        let stretches = chunks[first..].iter().take_while(|(first, _)| *first < span.end);
        let cues = cues.iter().filter(|cue| cue.recording == row.number);
        RecordingRecord {
            number: row.number,
            purpose: row.purpose,
            condition: row.arm.zip(row.motor).map(|(arm, motor)| Condition { arm, motor }),
            discarded: row.discarded,
            stretches: stretches
                .map(|(first, values)| Stretch { first_sample: *first, values: values.clone() })
                .collect(),
            cues: cues.map(|cue| Cue { start: cue.start_sample, end: cue.end_sample, intent: cue.intent }).collect(),
            excluded: Vec::new(),
            span,
        }
    };
    Ok(rows.table("recordings")?.into_iter().map(recording).collect())
}

fn model(row: ModelRow, recipe: &RecipeNames) -> ModelRecord {
    let result = |StoredResult { condition, measures, delay_s }| ConditionResult {
        delay_s,
        ..ConditionResult::new(condition, measures)
    };
    let check = |StoredCheck { results, is_good }| Check {
        results: results.into_iter().map(result).collect(),
        is_good,
        conditions: Vec::new(),
    };
    ModelRecord {
        hash: row.hash,
        classifier: recipe.classifier.clone(),
        synthesis: recipe.synthesis.clone(),
        seed: recipe.seed,
        synthetic_s: row.synthetic_s,
        check: row.check_result.map(check),
    }
}

/// The orthosis's limits, if the event set them or armed with them.
fn limits(event: &EventRecord) -> Option<Limits> {
    let detail = || serde_json::from_str::<Value>(&event.detail).ok();
    match event.kind.as_str() {
        "limits" => Limits::deserialize(detail()?).ok(),
        "arming" => Limits::deserialize(detail()?.get("limits")?).ok(),
        _ => None,
    }
}

/// Reads a word for which an import may have stored `unknown`.
fn known<'de, D: Deserializer<'de>, T: DeserializeOwned>(deserializer: D) -> Result<Option<T>, D::Error> {
    let word = Value::deserialize(deserializer)?;
    (word != "unknown").then(|| T::deserialize(word).map_err(Error::custom)).transpose()
}

/// Reads a column that holds JSON, or NULL.
fn json<'de, D: Deserializer<'de>, T: DeserializeOwned>(deserializer: D) -> Result<T, D::Error> {
    serde_json::from_str(Option::<String>::deserialize(deserializer)?.as_deref().unwrap_or("null"))
        .map_err(Error::custom)
}
