//! Adds a session's rows to a store: all of them or none, and never twice for one participant.

use std::sync::Arc;

use sqlx::{AssertSqlSafe, Row, SqliteConnection, query};

use super::read::{portable_columns, quoted, session_tables};
use super::rows::{RowsError, SessionRows, Table};
use crate::error::{SQLITE_CONSTRAINT, SQLITE_MISMATCH, primary_code};
use crate::{ParticipantCode, Store, StoreError, participants};

/// What became of a session that was offered to a store.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Arrival {
    /// It is stored.
    Stored {
        /// Its id.
        id: i64,
        /// The id of the same session under another participant, if the store has one.
        twin: Option<i64>,
    },
    /// The participant had it already with this id, and the store is unchanged.
    Known(i64),
    /// A later release wrote it, with tables that this one may lack.
    Newer,
    /// Its rows do not fit the tables.
    Unfit(RowsError),
}

impl Store {
    /// Stores `rows` as a new session of the participant `code`, who is created if new.
    pub async fn add_session(&self, code: &ParticipantCode, rows: &SessionRows) -> Result<Arrival, StoreError> {
        let add = async {
            let mut transaction = self.pool.begin_with("BEGIN IMMEDIATE").await?;
            let arrival = insert_session(&mut transaction, code, rows).await?;
            match arrival {
                Arrival::Stored { .. } => transaction.commit().await?,
                _ => transaction.rollback().await?,
            }
            Ok(arrival)
        };
        add.await.or_else(refusal).map_err(|error| self.error(error))
    }
}

/// Tells rows that SQLite refused from a store that failed.
pub(super) fn refusal(error: sqlx::Error) -> Result<Arrival, sqlx::Error> {
    match (primary_code(&error), error.as_database_error()) {
        (Some(SQLITE_CONSTRAINT | SQLITE_MISMATCH), Some(cause)) => {
            Ok(Arrival::Unfit(RowsError(cause.message().into())))
        }
        _ => Err(error),
    }
}

pub(super) async fn insert_session(
    connection: &mut SqliteConnection,
    code: &ParticipantCode,
    rows: &SessionRows,
) -> Result<Arrival, sqlx::Error> {
    if rows.is_newer() {
        return Ok(Arrival::Newer);
    }
    let names: Vec<String> = session_tables(connection).await?.into_iter().map(|(name, _)| name).collect();
    for (name, table) in &rows.tables {
        let columns = portable_columns(connection, name).await?;
        let fits = (names.contains(name) || ["participants", "sessions"].contains(&name.as_str()))
            && !table.columns.is_empty()
            && table.columns.iter().all(|column| columns.contains(column))
            && table.rows.iter().all(|row| row.len() == table.columns.len());
        if !fits {
            return Ok(Arrival::Unfit(RowsError(format!("its table {name:.40?} is not one of a session"))));
        }
    }
    let Some(session) = rows.tables.get("sessions").filter(|table| table.rows.len() == 1) else {
        let count = rows.rows("sessions").count();
        return Ok(Arrival::Unfit(RowsError(format!("it has {count} rows of sessions"))));
    };
    let twin = match find_same(connection, code, rows).await? {
        Some((id, true)) => return Ok(Arrival::Known(id)),
        other => other.map(|(id, _)| id),
    };

    let is_new = participants::select(connection, Some(&code.to_string())).await?.is_empty();
    let participant = participants::ensure(connection, code).await?.id;
    if is_new && rows.tables.contains_key("participants") {
        let update = query(
            "UPDATE participants SET created_at = ?, max_position = ?, max_speed_per_s = ?, max_force_dn = ?
             WHERE id = ?",
        );
        let cells =
            ["created_at", "max_position", "max_speed_per_s", "max_force_dn"].map(|at| rows.first("participants", at));
        let update = cells.iter().fold(update, |update, cell| cell.bind_to(update));
        update.bind(participant).execute(&mut *connection).await?;
    }
    let id = insert(connection, "sessions", session, ("participant_id", participant)).await?;
    for name in &names {
        if let Some(table) = rows.tables.get(name) {
            insert(connection, name, table, ("session_id", id)).await?;
        }
    }
    Ok(Arrival::Stored { id, twin })
}

/// The id of the same session, and whether it is this participant's.
///
/// An import is known by its fingerprint. Any other session is known by what shifting its dates leaves alone.
async fn find_same(
    connection: &mut SqliteConnection,
    code: &ParticipantCode,
    rows: &SessionRows,
) -> Result<Option<(i64, bool)>, sqlx::Error> {
    let statement = query(
        "SELECT s.id, code = ?1 AS is_own
         FROM sessions s JOIN participants p ON p.id = participant_id LEFT JOIN imports i ON i.session_id = s.id
         WHERE fingerprint = ?2 OR (?2 IS NULL AND time(started_at) = time(?3) AND duration_s = ?4 AND samples = ?5
             AND ?6 IS (SELECT data FROM samples WHERE session_id = s.id ORDER BY first_sample LIMIT 1))
         ORDER BY is_own DESC",
    )
    .bind(code.to_string());
    let cells = [
        rows.first("imports", "fingerprint"),
        rows.first("sessions", "started_at"),
        rows.first("sessions", "duration_s"),
        rows.first("sessions", "samples"),
        rows.first("samples", "data"),
    ];
    let statement = cells.iter().fold(statement, |statement, cell| cell.bind_to(statement));
    statement.fetch_optional(connection).await?.map(|row| Ok((row.try_get(0)?, row.try_get(1)?))).transpose()
}

/// Inserts a table whose names have been checked against the schema, and gives the rowid of its last row.
async fn insert(
    connection: &mut SqliteConnection,
    name: &str,
    table: &Table,
    (owner_column, owner): (&str, i64),
) -> Result<i64, sqlx::Error> {
    let (columns, marks) = (quoted(&table.columns), ", ?".repeat(table.columns.len()));
    let text: Arc<str> = format!("INSERT INTO \"{name}\" ({owner_column}, {columns}) VALUES (?{marks})").into();
    let mut last = 0;
    for row in &table.rows {
        let statement = query(AssertSqlSafe(Arc::clone(&text))).bind(owner);
        let statement = row.iter().fold(statement, |statement, cell| cell.bind_to(statement));
        last = statement.execute(&mut *connection).await?.last_insert_rowid();
    }
    Ok(last)
}
