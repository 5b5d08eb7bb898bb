//! Reads any stretch of a session's samples and decisions, a chunk at a time.

use std::ops::Range;

use futures::TryStreamExt;
use sqlx::Row;

use super::chunk::{decode_decisions, decode_values};
use crate::error::parse;
use crate::{Store, StoreError, StoreProblem, StoredDecision};

impl Store {
    /// Gives `visit` the index and the values of each sample that arrived within `span`, in order.
    pub async fn visit_samples(
        &self,
        session: i64,
        span: Range<u64>,
        mut visit: impl FnMut(u64, &[f32]),
    ) -> Result<(), StoreError> {
        let query = "SELECT first_sample, count, data, encoding FROM samples
                     WHERE session_id = ?1 AND first_sample < ?3 AND first_sample >= coalesce(
                         (SELECT max(first_sample) FROM samples WHERE session_id = ?1 AND first_sample <= ?2), 0)
                     ORDER BY first_sample";
        self.visit_chunks(query, session, &span, |first, count, row| {
            let values = decode_values(parse(row.try_get("encoding")?)?, row.try_get("data")?)?;
            if values.is_empty() || !values.len().is_multiple_of(count) {
                return Err(StoreProblem::Damaged("a chunk of samples has the wrong length".into()));
            }
            let samples = (first..).zip(values.chunks_exact(values.len() / count));
            samples.filter(|(index, _)| span.contains(index)).for_each(|(index, sample)| visit(index, sample));
            Ok(())
        })
        .await
    }

    /// Gives `visit` each decision that was made within `span`, in order.
    pub async fn visit_decisions(
        &self,
        session: i64,
        span: Range<u64>,
        mut visit: impl FnMut(StoredDecision),
    ) -> Result<(), StoreError> {
        let query = "SELECT first_sample, count, data FROM decisions
                     WHERE session_id = ?1 AND first_sample < ?3 AND first_sample >= coalesce(
                         (SELECT max(first_sample) FROM decisions WHERE session_id = ?1 AND first_sample <= ?2), 0)
                     ORDER BY first_sample, rowid";
        self.visit_chunks(query, session, &span, |first, count, row| {
            let decisions = decode_decisions(first, count, row.try_get("data")?)?;
            decisions.into_iter().filter(|decision| span.contains(&decision.sample)).for_each(&mut visit);
            Ok(())
        })
        .await
    }

    /// The sample and the position of each change that the motor reported, in order.
    pub async fn motor_positions(&self, session: i64) -> Result<Vec<(u64, u16)>, StoreError> {
        let query = "SELECT sample, position FROM motor_states WHERE session_id = ? ORDER BY sample";
        sqlx::query_as(query).bind(session).fetch_all(&self.pool).await.map_err(|error| self.error(error))
    }

    async fn visit_chunks(
        &self,
        query: &'static str,
        session: i64,
        span: &Range<u64>,
        mut visit: impl FnMut(u64, usize, &sqlx::sqlite::SqliteRow) -> Result<(), StoreProblem>,
    ) -> Result<(), StoreError> {
        let [start, end] = [span.start, span.end].map(|sample| i64::try_from(sample).unwrap_or(i64::MAX));
        let mut rows = sqlx::query(query).bind(session).bind(start).bind(end).fetch(&self.pool);
        let read = async {
            while let Some(row) = rows.try_next().await? {
                visit(row.try_get("first_sample")?, row.try_get::<u32, _>("count")? as usize, &row)?;
            }
            Ok::<_, StoreProblem>(())
        };
        read.await.map_err(|problem| self.error(problem))
    }
}
