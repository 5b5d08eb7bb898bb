//! Reads a session back: to resume it, or to start a later one from it.

use std::ops::Range;
use std::time::Duration;

use regrasp_record::{RecordingRecord, SessionRecord};
use regrasp_session::{Condition, Purpose, Score};
use regrasp_signal::{Format, Recording};
use sqlx::{Row, query, query_as};

use super::chunk::decode_samples;
use super::record::select_record;
use crate::error::parse;
use crate::{
    Detail, Participant, SessionPlan, Source, Stamp, Status, Store, StoreError, StoreProblem, StoredModel, participants,
};

/// A cued recording that was completed and not discarded.
#[derive(Debug, Clone, PartialEq)]
pub struct StoredRecording {
    /// Its place in its session, from 1.
    pub number: u32,
    /// What it was for.
    pub purpose: Purpose,
    /// Its condition.
    pub condition: Condition,
    /// The samples that arrived, with the cues as amended and closed up over any gaps.
    pub recording: Recording,
}

/// All that is needed to take a session up again.
#[derive(Debug, Clone, PartialEq)]
pub struct History {
    /// Whose it is.
    pub participant: Participant,
    /// How it was set up.
    pub plan: SessionPlan,
    /// How far it got.
    pub status: Status,
    /// The step of its protocol that it was in.
    pub resume_step: usize,
    /// Later than everything stored.
    pub end: Stamp,
    /// Its recordings that can be learned from.
    pub recordings: Vec<StoredRecording>,
    /// How many recordings it has of any kind.
    pub recording_count: u32,
    /// Its newest model.
    pub model: Option<StoredModel>,
    /// Its form entries, as field and value.
    pub form_entries: Vec<(String, String)>,
    /// Its task scores.
    pub scores: Vec<Score>,
}

impl Store {
    /// Reads session `id` back.
    pub async fn history(&self, id: i64) -> Result<History, StoreError> {
        self.select_history(id).await.map_err(|problem| self.error(problem))
    }

    /// The usable recordings of a participant's newest other session that has any and is like this one:
    /// of the same arm and stream, and from the same source, so that simulated EMG never trains a real model.
    pub async fn earlier_recordings(&self, session: i64) -> Result<Vec<StoredRecording>, StoreError> {
        let earlier: Option<i64> = sqlx::query_scalar(
            "SELECT max(earlier.id) FROM sessions this JOIN sessions earlier USING (participant_id, source, side, stream)
             WHERE this.id = ? AND earlier.id < this.id AND EXISTS (
                 SELECT 1 FROM recordings WHERE session_id = earlier.id AND purpose = 'support'
                 AND discarded IS NULL AND end_sample IS NOT NULL)",
        )
        .bind(session)
        .fetch_one(&self.pool)
        .await
        .map_err(|error| self.error(error))?;
        match earlier {
            Some(earlier) => Ok(self.history(earlier).await?.recordings),
            None => Ok(Vec::new()),
        }
    }

    async fn select_history(&self, id: i64) -> Result<History, StoreProblem> {
        let row = query(
            "SELECT s.*, code,
                    (SELECT coalesce(max(first_sample + count), 0) FROM samples WHERE session_id = s.id) AS end_sample,
                    (SELECT coalesce(max(end_sample), 0) FROM recordings WHERE session_id = s.id) AS recorded_until,
                    (SELECT coalesce(max(sample), 0) FROM motor_states WHERE session_id = s.id) AS moved_until,
                    (SELECT coalesce(max(number), 0) FROM recordings WHERE session_id = s.id) AS recording_count
             FROM sessions s JOIN participants p ON p.id = participant_id WHERE s.id = ?",
        )
        .bind(id)
        .fetch_optional(&self.pool)
        .await?
        .ok_or(StoreProblem::NoSession(id))?;

        let format = Format { stream: parse(row.try_get("stream")?)?, rate_hz: row.try_get("rate_hz")? };
        let plan = SessionPlan {
            protocol: row.try_get("protocol")?,
            protocol_toml: row.try_get("protocol_toml")?,
            protocol_file: row.try_get("protocol_file")?,
            armband: row.try_get("armband")?,
            side: row.try_get("side")?,
            orthosis: row.try_get("orthosis")?,
            source: parse::<Source>(row.try_get("source")?)?,
            format,
            recipe: row.try_get("recipe")?,
        };
        let participant =
            participants::select(&mut *self.pool.acquire().await?, Some(row.try_get("code")?)).await?.pop();
        let time = Duration::try_from_secs_f64(row.try_get("duration_s")?).unwrap_or_default();
        let record = select_record(&mut *self.pool.begin().await?, id, Detail::Outline).await?;
        Ok(History {
            participant: participant.ok_or(StoreProblem::NoSession(id))?,
            plan,
            status: parse(row.try_get("status")?)?,
            resume_step: row.try_get::<u32, _>("resume_step")? as usize,
            // A chunk is stamped with its first sample's time, so the last one runs on a little past the duration.
            end: Stamp {
                time: time + Duration::from_secs(1),
                // A crash loses the last samples and not the motor's states among them, which must stay in the past.
                sample: u64::max(row.try_get("end_sample")?, row.try_get("recorded_until")?)
                    .max(row.try_get("moved_until")?),
            },
            recordings: self.select_recordings(&record).await?,
            recording_count: row.try_get("recording_count")?,
            model: self.select_newest_model(id).await?,
            form_entries: query_as("SELECT field, value FROM form_entries WHERE session_id = ? ORDER BY rowid")
                .bind(id)
                .fetch_all(&self.pool)
                .await?,
            scores: record.scores,
        })
    }

    async fn select_recordings(&self, record: &SessionRecord) -> Result<Vec<StoredRecording>, StoreProblem> {
        let (session, format) = (record.id, record.format);
        let under_way = sqlx::query_scalar("SELECT number FROM recordings WHERE session_id = ? AND end_sample IS NULL");
        let under_way: Vec<u32> = under_way.bind(session).fetch_all(&self.pool).await?;
        let mut recordings = Vec::new();
        for recording in record.recordings.iter().filter(|recording| !under_way.contains(&recording.number)) {
            let RecordingRecord { number, purpose, condition, span: Range { start, end }, discarded, cues, .. } =
                recording.clone();
            let (Some(purpose), Some(condition), None, true) =
                (purpose.filter(|purpose| purpose.is_cued()), condition, discarded, start < end)
            else {
                continue;
            };
            let chunks: Vec<(u64, u32, String, Vec<u8>)> = query_as(
                "SELECT first_sample, count, encoding, data FROM samples
                 WHERE session_id = ? AND first_sample + count > ? AND first_sample < ? ORDER BY first_sample",
            )
            .bind(session)
            .bind(start as i64)
            .bind(end as i64)
            .fetch_all(&self.pool)
            .await?;
            let mut samples = Vec::new();
            for (first, count, encoding, data) in chunks {
                let chunk = (first..).zip(decode_samples(parse(&encoding)?, count as usize, &data)?);
                samples.extend(chunk.filter(|(index, _)| (start..end).contains(index)));
            }
            recordings.push(StoredRecording {
                number,
                purpose,
                condition,
                recording: Recording::closed_up(format, &samples, &cues),
            });
        }
        Ok(recordings)
    }

    async fn select_newest_model(&self, session: i64) -> Result<Option<StoredModel>, StoreProblem> {
        let row: Option<(u32, String, String, f64, Vec<u8>)> = query_as(
            "SELECT number, hash, trained_on, synthetic_s, file FROM models WHERE session_id = ? ORDER BY number DESC LIMIT 1",
        )
        .bind(session)
        .fetch_optional(&self.pool)
        .await?;
        row.map(|(number, hash, trained_on, synthetic_s, file)| {
            let trained_on =
                serde_json::from_str(&trained_on).map_err(|error| StoreProblem::Damaged(error.to_string()))?;
            Ok(StoredModel { number, hash, trained_on, synthetic_s, file })
        })
        .transpose()
    }
}
