//! Notes, exclusions and corrected cues: a layer over a session that is only ever added to.

use std::ops::Range;

use regrasp_signal::{Cue, Intent};
use serde::{Deserialize, Serialize};
use sqlx::Row;
use sqlx::sqlite::SqliteRow;
use ts_rs::TS;

use crate::error::parse;
use crate::{Store, StoreError, StoreProblem};

/// What an amendment does.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Change {
    /// Nothing but say something.
    Note,
    /// Keeps its stretch out of measures and training.
    Exclusion,
    /// Says what its stretch really asked for.
    Cue {
        /// What it asked for.
        intent: Intent,
    },
    /// Takes an earlier amendment back.
    Withdrawal {
        /// That amendment's number.
        of: u32,
    },
}

/// One thing that a reviewer said of a session.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Amendment {
    /// Its place among the session's amendments, from 1.
    pub number: u32,
    /// ISO 8601, in UTC.
    pub made_at: String,
    /// Who made it.
    pub author: String,
    /// What it does.
    pub change: Change,
    /// The samples that it is about, unless it is about the whole session or another amendment.
    pub span: Option<Range<u64>>,
    /// The note, or the reason.
    pub text: String,
}

/// A session's amendments, oldest first.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Amendments(Vec<Amendment>);

impl Amendments {
    /// Every one, withdrawn or not.
    pub fn all(&self) -> &[Amendment] {
        &self.0
    }

    /// Those that count: neither withdrawn nor a withdrawal.
    pub fn standing(&self) -> impl Iterator<Item = &Amendment> {
        self.0.iter().filter(|amendment| {
            !matches!(amendment.change, Change::Withdrawal { .. }) && !self.is_withdrawn(amendment.number)
        })
    }

    /// Whether a later amendment took this one back.
    pub fn is_withdrawn(&self, number: u32) -> bool {
        self.0.iter().any(|later| later.change == Change::Withdrawal { of: number })
    }

    /// The stretches that are excluded. They may overlap.
    pub fn exclusions(&self) -> Vec<Range<u64>> {
        let exclusions = self.standing().filter(|amendment| amendment.change == Change::Exclusion);
        exclusions.filter_map(|amendment| amendment.span.clone()).collect()
    }

    /// The `cues` of the recording over `span`, with each correction laid over what came before it.
    pub fn corrected(&self, mut cues: Vec<Cue>, span: &Range<u64>) -> Vec<Cue> {
        for amendment in self.standing() {
            let (Change::Cue { intent }, Some(stretch)) = (amendment.change, &amendment.span) else { continue };
            let mut new = Cue { start: stretch.start.max(span.start), end: stretch.end.min(span.end), intent };
            if new.start >= new.end {
                continue;
            }
            // A correction that touches a cue of its own intent moves that cue's edge, and is not a second cue.
            for same in cues.iter().filter(|cue| cue.intent == intent) {
                if same.start <= new.end && new.start <= same.end {
                    (new.start, new.end) = (new.start.min(same.start), new.end.max(same.end));
                }
            }
            cues = cues_outside(&cues, std::slice::from_ref(&(new.start..new.end)));
            cues.insert(cues.partition_point(|cue| cue.start < new.start), new);
        }
        cues
    }

    /// What may be learned from `cues`: all that is not excluded.
    pub fn without_exclusions(&self, cues: &[Cue]) -> Vec<Cue> {
        cues_outside(cues, &self.exclusions())
    }
}

/// What `holes`, in any order, leave of `span`.
pub fn ranges_outside(span: Range<u64>, holes: &[Range<u64>]) -> Vec<Range<u64>> {
    let mut holes: Vec<_> = holes.iter().filter(|hole| !hole.is_empty()).collect();
    holes.sort_by_key(|hole| hole.start);
    let (mut left, mut from) = (Vec::new(), span.start);
    for hole in holes {
        left.push(from..hole.start.min(span.end));
        from = from.max(hole.end);
    }
    left.push(from..span.end);
    left.retain(|range| !range.is_empty());
    left
}

fn cues_outside(cues: &[Cue], holes: &[Range<u64>]) -> Vec<Cue> {
    let parts = |&Cue { start, end, intent }: &Cue| {
        ranges_outside(start..end, holes).into_iter().map(move |part| Cue { start: part.start, end: part.end, intent })
    };
    cues.iter().flat_map(parts).collect()
}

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
        let insert = sqlx::query_scalar(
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

    pub(crate) async fn select_amendments(&self, session: i64) -> Result<Amendments, StoreProblem> {
        let query = sqlx::query("SELECT * FROM amendments WHERE session_id = ? ORDER BY number").bind(session);
        query.fetch_all(&self.pool).await?.iter().map(amendment).collect::<Result<_, _>>().map(Amendments)
    }
}

fn amendment(row: &SqliteRow) -> Result<Amendment, StoreProblem> {
    let change = match row.try_get("kind")? {
        "note" => Change::Note,
        "exclusion" => Change::Exclusion,
        "cue" => Change::Cue { intent: parse(row.try_get("intent")?)? },
        "withdrawal" => Change::Withdrawal { of: row.try_get("withdraws")? },
        other => return Err(StoreProblem::Damaged(format!("unknown amendment \"{other}\""))),
    };
    let (start, end): (Option<u64>, Option<u64>) = (row.try_get("start_sample")?, row.try_get("end_sample")?);
    Ok(Amendment {
        number: row.try_get("number")?,
        made_at: row.try_get("made_at")?,
        author: row.try_get("author")?,
        change,
        span: start.zip(end).map(|(start, end)| start..end),
        text: row.try_get("text")?,
    })
}
