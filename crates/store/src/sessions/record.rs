//! Reads a stored session as the one typed record that review, exports and the report are made from.

use std::collections::BTreeMap;
use std::time::Duration;

use regrasp_record::{
    Channel, CommandRecord, Event, EventRecord, ImportRecord, ModelRecord, MotorRecord, Origin, Privacy,
    RecordingRecord, SessionRecord, Stretch, last_limits, mark_choosing_results,
};
use regrasp_session::Score;
use regrasp_signal::{Cue, Format};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use sqlx::sqlite::SqliteRow;
use sqlx::{FromRow, Row, SqliteConnection, query, query_as};

use super::chunk::decode_values;
use super::summary::{parse_condition, parse_known, select_session};
use crate::amendments::{select_amendments, select_form_corrections};
use crate::error::{StoreError, StoreProblem, parse};
use crate::status::Source;
use crate::store::Store;

/// Shifted dates lie before this year, and true ones after it.
const AFTER_SHIFTED_DATES: &str = "1926";
/// As many as the largest file that is read, so that small chunks cannot unpack to fill the memory.
pub(crate) const MOST_VALUES: u64 = 400_000_000;

/// How much of a session's bulk to read.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Detail {
    /// Neither the motor's states nor the samples.
    Outline,
    /// The motor's states.
    Motor,
    /// Those, and the samples of each recording.
    Samples,
}

impl Store {
    /// Session `id` as it is at one instant, amended. One that is running is read as far as it has got.
    pub async fn record(&self, id: i64, detail: Detail) -> Result<SessionRecord, StoreError> {
        let read = async { select_record(&mut *self.pool.begin().await?, id, detail).await };
        read.await.map_err(|problem| self.error(problem))
    }

    /// The same, but refused while a process is running the session.
    pub async fn ended_record(&self, id: i64, detail: Detail) -> Result<SessionRecord, StoreError> {
        self.mark_abandoned_sessions().await.map_err(|problem| self.error(problem))?;
        let record = self.record(id, detail).await?;
        if record.has_ended() { Ok(record) } else { Err(self.error(StoreProblem::InUse(id))) }
    }

    /// The file of one of a session's models.
    pub async fn model_file(&self, session: i64, number: u32) -> Result<Vec<u8>, StoreError> {
        let query = sqlx::query_scalar("SELECT file FROM models WHERE session_id = ? AND number = ?");
        query.bind(session).bind(number).fetch_one(&self.pool).await.map_err(|error| self.error(error))
    }
}

pub(crate) async fn select_record(
    connection: &mut SqliteConnection,
    id: i64,
    detail: Detail,
) -> Result<SessionRecord, StoreProblem> {
    let summary = select_session(connection, id).await?;
    let setup = query(
        "SELECT side, orthosis, stream, rate_hz, recipe, app_version,
                coalesce((SELECT first_sample + count FROM samples WHERE session_id = id
                          ORDER BY first_sample DESC LIMIT 1), 0) AS end_sample
         FROM sessions WHERE id = ?",
    );
    let setup = setup.bind(id).fetch_one(&mut *connection).await?;
    let orthosis: &str = setup.try_get("orthosis")?;
    let end_sample = setup.try_get("end_sample")?;

    let mut tables = Tables { connection, session: id };
    let events = tables.events().await?;
    let imported = tables.import().await?;
    let mut record = SessionRecord {
        // A bundle may have brought dates that were shifted already.
        privacy: Privacy { omit_text: false, shift_dates: summary.started_at.as_str() < AFTER_SHIFTED_DATES },
        participant: summary.participant,
        id,
        started_at: summary.started_at,
        duration_s: summary.duration_s,
        status: summary.status.to_string(),
        end_cause: summary.end_cause,
        protocol: summary.protocol,
        app_version: setup.try_get("app_version")?,
        // Only a real band sits on an arm.
        side: (summary.source == Source::Armband).then_some(setup.try_get("side")?),
        origin: origin(summary.source, imported.as_ref(), &events),
        simulated_orthosis: orthosis == "sim",
        gripper: orthosis.starts_with("robotiq"),
        format: Format { stream: parse(setup.try_get("stream")?)?, rate_hz: setup.try_get("rate_hz")? },
        channels: tables.channels().await?,
        end_sample,
        gaps: tables.gaps().await?,
        recordings: tables.recordings(end_sample).await?,
        shown_cues: tables.cues(end_sample).await?,
        limits: last_limits(&events),
        models: tables.models(setup.try_get("recipe")?).await?,
        forms: tables.forms().await?,
        form_corrections: select_form_corrections(tables.connection, id).await?,
        scores: tables.scores().await?,
        commands: tables.commands().await?,
        motor: if detail >= Detail::Motor { tables.motor_states().await? } else { Vec::new() },
        events,
        amendments: select_amendments(tables.connection, id).await?,
        imported,
    };
    record.apply_amendments();
    mark_choosing_results(&mut record);
    if detail == Detail::Samples {
        let channels = record.channels.len();
        share_out(&tables.chunks(channels).await?, channels, &mut record.recordings);
    }
    Ok(record)
}

fn origin(source: Source, imported: Option<&ImportRecord>, events: &[EventRecord]) -> Origin {
    let replayed_mark = events.iter().find_map(|event| match event.typed() {
        Event::FileMark(mark) => mark.parse().ok(),
        _ => None,
    });
    imported.and_then(|import| import.mark).unwrap_or(match source {
        Source::Armband => Origin::Real,
        Source::Replay => replayed_mark.unwrap_or(Origin::Replayed),
        Source::Simulated => Origin::Simulated,
        Source::Import => Origin::Imported,
    })
}

/// Gives each recording the chunks that reach into it.
fn share_out(chunks: &[Stretch], channels: usize, recordings: &mut [RecordingRecord]) {
    let end_of = |chunk: &Stretch| chunk.first_sample + (chunk.values.len() / channels) as u64;
    for recording in recordings {
        let first = chunks.partition_point(|chunk| end_of(chunk) <= recording.span.start);
        let within = chunks[first..].iter().take_while(|chunk| chunk.first_sample < recording.span.end);
        recording.stretches = within.cloned().collect();
    }
}

/// By name, so that a session outlives the classifier that it used.
#[derive(Default, Deserialize)]
#[serde(default)]
struct RecipeNames {
    classifier: String,
    synthesis: String,
    seed: u64,
}

/// The rows of one session, a table at a time.
struct Tables<'a> {
    connection: &'a mut SqliteConnection,
    session: i64,
}

impl Tables<'_> {
    async fn rows<T>(&mut self, query: &'static str) -> Result<Vec<T>, sqlx::Error>
    where
        T: for<'row> FromRow<'row, SqliteRow> + Send + Unpin,
    {
        query_as(query).bind(self.session).fetch_all(&mut *self.connection).await
    }

    async fn channels(&mut self) -> Result<Vec<Channel>, sqlx::Error> {
        let rows = self.rows("SELECT name, unit FROM channels WHERE session_id = ? ORDER BY number").await?;
        let channels: Vec<_> = rows.into_iter().map(|(name, unit)| Channel { name, unit }).collect();
        Ok(if channels.is_empty() { Channel::myo() } else { channels })
    }

    async fn gaps(&mut self) -> Result<Vec<std::ops::Range<u64>>, sqlx::Error> {
        let query = "SELECT first_sample, count FROM gaps WHERE session_id = ? ORDER BY first_sample";
        Ok(self.rows::<(u64, u64)>(query).await?.into_iter().map(|(first, count)| first..first + count).collect())
    }

    /// Without cues or samples. One that is still under way ends at `session_end`.
    async fn recordings(&mut self, session_end: u64) -> Result<Vec<RecordingRecord>, StoreProblem> {
        type Columns = (u32, String, String, String, u64, Option<u64>, Option<String>);
        let query = "SELECT number, purpose, arm, motor, start_sample, end_sample, discarded FROM recordings
                     WHERE session_id = ? ORDER BY number";
        let recording = |(number, purpose, arm, motor, start, end, discarded): Columns| {
            Ok(RecordingRecord {
                number,
                purpose: parse_known(&purpose)?,
                condition: parse_condition(&arm, &motor)?,
                discarded,
                span: start..end.unwrap_or(session_end).max(start),
                stretches: Vec::new(),
                cues: Vec::new(),
                excluded: Vec::new(),
            })
        };
        self.rows(query).await?.into_iter().map(recording).collect()
    }

    /// One that is still on show ends at `session_end`.
    async fn cues(&mut self, session_end: u64) -> Result<BTreeMap<u32, Vec<Cue>>, StoreProblem> {
        let query = "SELECT recording, start_sample, end_sample, intent FROM cues WHERE session_id = ? ORDER BY rowid";
        let mut cues: BTreeMap<u32, Vec<Cue>> = BTreeMap::new();
        for (recording, start, end, intent) in self.rows::<(u32, u64, Option<u64>, String)>(query).await? {
            let cue = Cue { start, end: end.unwrap_or(session_end), intent: parse(&intent)? };
            cues.entry(recording).or_default().extend((cue.start < cue.end).then_some(cue));
        }
        Ok(cues)
    }

    async fn models(&mut self, recipe: &str) -> Result<Vec<ModelRecord>, StoreProblem> {
        // Only names are lost with it, and the models can still be run.
        let recipe: RecipeNames = from_json(recipe).unwrap_or_default();
        let query = "SELECT number, first_sample, hash, synthetic_s, check_result FROM models
                     WHERE session_id = ? ORDER BY number";
        let model = |(number, first_sample, hash, synthetic_s, check_result): (_, _, _, _, Option<String>)| {
            Ok(ModelRecord {
                number,
                first_sample,
                hash,
                classifier: recipe.classifier.clone(),
                synthesis: recipe.synthesis.clone(),
                seed: recipe.seed,
                synthetic_s,
                check: check_result.as_deref().map(from_json).transpose()?,
            })
        };
        self.rows(query).await?.into_iter().map(model).collect()
    }

    async fn forms(&mut self) -> Result<BTreeMap<String, String>, sqlx::Error> {
        let query = "SELECT field, value FROM form_entries WHERE session_id = ? AND value <> ''";
        Ok(self.rows(query).await?.into_iter().collect())
    }

    async fn scores(&mut self) -> Result<Vec<Score>, StoreProblem> {
        let query = "SELECT task, hand, assisted, duration_s, count FROM scores WHERE session_id = ? ORDER BY rowid";
        let score = |(task, hand, assisted, duration_s, count): (String, String, _, _, _)| {
            Ok(Score { task: parse(&task)?, hand: parse(&hand)?, assisted, duration_s, count })
        };
        self.rows(query).await?.into_iter().map(score).collect()
    }

    async fn commands(&mut self) -> Result<Vec<CommandRecord>, StoreProblem> {
        let query = "SELECT sample, time_s, command, position, cause FROM commands WHERE session_id = ? ORDER BY rowid";
        let command = |(sample, time_s, command, position, cause)| {
            Ok(CommandRecord { sample, time: time(time_s)?, command, position, cause })
        };
        self.rows(query).await?.into_iter().map(command).collect()
    }

    async fn motor_states(&mut self) -> Result<Vec<MotorRecord>, sqlx::Error> {
        let query = "SELECT sample, position, force_dn FROM motor_states WHERE session_id = ? ORDER BY sample";
        let state = |(sample, position, force_dn)| MotorRecord { sample, position, force_dn };
        Ok(self.rows(query).await?.into_iter().map(state).collect())
    }

    async fn events(&mut self) -> Result<Vec<EventRecord>, StoreProblem> {
        let query = "SELECT sample, time_s, kind, detail FROM events WHERE session_id = ? ORDER BY rowid";
        let event = |(sample, time_s, kind, detail)| Ok(EventRecord { sample, time: time(time_s)?, kind, detail });
        self.rows(query).await?.into_iter().map(event).collect()
    }

    async fn import(&mut self) -> Result<Option<ImportRecord>, StoreProblem> {
        let query = "SELECT imported_at, file_name, mark, notes FROM imports WHERE session_id = ?";
        let import = |(imported_at, file_name, mark, notes): (_, _, Option<String>, _)| {
            Ok(ImportRecord { imported_at, file_name, mark: mark.as_deref().map(parse).transpose()?, notes })
        };
        self.rows(query).await?.pop().map(import).transpose()
    }

    /// Every chunk of samples, in order.
    async fn chunks(&mut self, channels: usize) -> Result<Vec<Stretch>, StoreProblem> {
        let query =
            "SELECT first_sample, count, encoding, data FROM samples WHERE session_id = ? ORDER BY first_sample";
        let rows: Vec<(u64, u32, String, Vec<u8>)> = self.rows(query).await?;
        if rows.iter().map(|&(_, count, ..)| u64::from(count)).sum::<u64>().saturating_mul(channels as u64)
            > MOST_VALUES
        {
            return Err(StoreProblem::Damaged(format!("its samples unpack to over {MOST_VALUES} values")));
        }
        let unpack = |(first_sample, count, encoding, data): (u64, u32, String, Vec<u8>)| {
            let values = decode_values(parse(&encoding)?, &data)?;
            if values.len() != count as usize * channels {
                return Err(StoreProblem::Damaged("a chunk of samples has the wrong length".into()));
            }
            Ok(Stretch { first_sample, values })
        };
        rows.into_iter().map(unpack).collect()
    }
}

fn time(time_s: f64) -> Result<Duration, StoreProblem> {
    Duration::try_from_secs_f64(time_s).map_err(|_| StoreProblem::Damaged(format!("{time_s} s is no time")))
}

fn from_json<T: DeserializeOwned>(text: &str) -> Result<T, StoreProblem> {
    serde_json::from_str(text).map_err(|error| StoreProblem::Damaged(format!("{:.100}", error.to_string())))
}
