//! Stores what people say of a session afterwards: notes, exclusions, corrected cues and corrected answers.

use std::ops::Range;

use regrasp_record::{AmendmentRecord, Change, FormCorrection};
use sqlx::sqlite::SqliteRow;
use sqlx::{Row, SqliteConnection, query, query_scalar};

use crate::error::parse;
use crate::{Status, Store, StoreError, StoreProblem};

impl Store {
    /// Adds an amendment to a session, and gives its number.
    pub async fn amend(
        &self,
        session: i64,
        change: Change,
        span: Option<Range<u64>>,
        author: &str,
        text: &str,
    ) -> Result<u32, StoreError> {
        let (kind, intent, withdraws) = match change {
            Change::Note => ("note", None, None),
            Change::Exclusion => ("exclusion", None, None),
            Change::Cue { intent } => ("cue", Some(<&str>::from(intent)), None),
            Change::Withdrawal { of } => ("withdrawal", None, Some(of)),
        };
        let insert = query_scalar(
            "INSERT INTO amendments (session_id, number, made_at, author, kind, start_sample, end_sample, intent,
                                     withdraws, text)
             SELECT ?1, coalesce(max(number), 0) + 1, strftime('%Y-%m-%dT%H:%M:%SZ'), ?2, ?3, ?4, ?5, ?6, ?7, ?8
             FROM amendments WHERE session_id = ?1 RETURNING number",
        )
        .bind(session)
        .bind(author)
        .bind(kind)
        .bind(span.as_ref().map(|span| span.start as i64))
        .bind(span.map(|span| span.end as i64))
        .bind(intent)
        .bind(withdraws)
        .bind(text);
        let add = async {
            let mut transaction = self.pool.begin_with("BEGIN IMMEDIATE").await?;
            let number = insert.fetch_one(&mut *transaction).await?;
            transaction.commit().await.map(|()| number)
        };
        add.await.map_err(|error| self.error(error))
    }

    /// Gives a session that is not running these answers, as field and value, each with an audit entry.
    ///
    /// Gives the entries. An answer that is stored already gets none.
    pub async fn correct_forms(
        &self,
        session: i64,
        answers: &[(String, String)],
        author: &str,
        reason: &str,
    ) -> Result<Vec<FormCorrection>, StoreError> {
        let correct = async {
            self.mark_abandoned_sessions().await?;
            let mut transaction = self.pool.begin_with("BEGIN IMMEDIATE").await?;
            let status = query_scalar("SELECT status FROM sessions WHERE id = ?").bind(session);
            let status: Option<String> = status.fetch_optional(&mut *transaction).await?;
            // Its window holds the forms, and would write over a correction without a trace.
            if parse::<Status>(&status.ok_or(StoreProblem::NoSession(session))?)? == Status::Running {
                return Err(StoreProblem::InUse(session));
            }
            let mut corrections = Vec::new();
            for (field, value) in answers {
                corrections.extend(correct_answer(&mut transaction, session, field, value, author, reason).await?);
            }
            transaction.commit().await?;
            Ok(corrections)
        };
        correct.await.map_err(|problem| self.error(problem))
    }
}

async fn correct_answer(
    connection: &mut SqliteConnection,
    session: i64,
    field: &str,
    value: &str,
    author: &str,
    reason: &str,
) -> Result<Option<FormCorrection>, sqlx::Error> {
    let stored = query_scalar("SELECT value FROM form_entries WHERE session_id = ? AND field = ?");
    let old_value: String =
        stored.bind(session).bind(field).fetch_optional(&mut *connection).await?.unwrap_or_default();
    if old_value == value {
        return Ok(None);
    }
    let replace = query("INSERT OR REPLACE INTO form_entries (session_id, field, value) VALUES (?, ?, ?)");
    replace.bind(session).bind(field).bind(value).execute(&mut *connection).await?;
    let entry = query(
        "INSERT INTO form_corrections (session_id, number, made_at, author, field, old_value, new_value, reason)
         SELECT ?1, coalesce(max(number), 0) + 1, strftime('%Y-%m-%dT%H:%M:%SZ'), ?2, ?3, ?4, ?5, ?6
         FROM form_corrections WHERE session_id = ?1 RETURNING *",
    )
    .bind(session)
    .bind(author)
    .bind(field)
    .bind(old_value)
    .bind(value)
    .bind(reason);
    form_correction(&entry.fetch_one(connection).await?).map(Some)
}

pub(crate) async fn select_form_corrections(
    connection: &mut SqliteConnection,
    session: i64,
) -> Result<Vec<FormCorrection>, sqlx::Error> {
    let select = query("SELECT * FROM form_corrections WHERE session_id = ? ORDER BY number").bind(session);
    select.fetch_all(connection).await?.iter().map(form_correction).collect()
}

fn form_correction(row: &SqliteRow) -> Result<FormCorrection, sqlx::Error> {
    Ok(FormCorrection {
        number: row.try_get("number")?,
        made_at: row.try_get("made_at")?,
        author: row.try_get("author")?,
        field: row.try_get("field")?,
        old_value: row.try_get("old_value")?,
        new_value: row.try_get("new_value")?,
        reason: row.try_get("reason")?,
    })
}

pub(crate) async fn select_amendments(
    connection: &mut SqliteConnection,
    session: i64,
) -> Result<Vec<AmendmentRecord>, StoreProblem> {
    let select = query("SELECT * FROM amendments WHERE session_id = ? ORDER BY number").bind(session);
    select.fetch_all(connection).await?.iter().map(amendment).collect()
}

fn amendment(row: &SqliteRow) -> Result<AmendmentRecord, StoreProblem> {
    let record = AmendmentRecord {
        number: row.try_get("number")?,
        made_at: row.try_get("made_at")?,
        author: row.try_get("author")?,
        kind: row.try_get("kind")?,
        start_sample: row.try_get("start_sample")?,
        end_sample: row.try_get("end_sample")?,
        intent: row.try_get::<Option<&str>, _>("intent")?.map(parse).transpose()?,
        withdraws: row.try_get("withdraws")?,
        text: row.try_get("text")?,
    };
    match record.typed() {
        Some(_) => Ok(record),
        None => Err(StoreProblem::Damaged(format!("unknown amendment \"{}\"", record.kind))),
    }
}
