//! Reads every row of a session, from whichever tables have a `session_id`.

use std::collections::BTreeMap;

use sqlx::{AssertSqlSafe, SqliteConnection, query, query_as, query_scalar};

use super::cell::Cell;
use super::rows::{SessionRows, Table};
use crate::schema::newest_schema;
use crate::{Store, StoreError, StoreProblem};

impl Store {
    /// Everything stored about session `id`, as it is at one instant.
    pub async fn session_rows(&self, id: i64) -> Result<SessionRows, StoreError> {
        self.select_rows(id).await.map_err(|problem| self.error(problem))
    }

    async fn select_rows(&self, id: i64) -> Result<SessionRows, StoreProblem> {
        self.mark_abandoned_sessions().await?;
        let mut transaction = self.pool.begin().await?;
        let mut rows = SessionRows { schema: newest_schema(), tables: BTreeMap::new() };
        let mut filters = vec![
            ("participants".to_owned(), "id = (SELECT participant_id FROM sessions WHERE id = ?)"),
            ("sessions".to_owned(), "id = ?"),
        ];
        for (name, has_rowid) in session_tables(&mut transaction).await? {
            filters.push((name, if has_rowid { "session_id = ? ORDER BY rowid" } else { "session_id = ?" }));
        }
        for (name, filter) in filters {
            let columns = portable_columns(&mut transaction, &name).await?;
            let statement = format!("SELECT {} FROM \"{name}\" WHERE {filter}", quoted(&columns));
            let found = query(AssertSqlSafe(statement)).bind(id).fetch_all(&mut *transaction).await?;
            let cells = found.iter().map(|row| (0..columns.len()).map(|column| Cell::of(row, column)).collect());
            let table = Table { rows: cells.collect::<Result<_, _>>()?, columns };
            rows.tables.extend((!table.rows.is_empty()).then_some((name, table)));
        }
        match rows.first("sessions", "status").text() {
            None => Err(StoreProblem::NoSession(id)),
            Some("running") => Err(StoreProblem::InUse(id)),
            Some(_) => Ok(rows),
        }
    }
}

/// The name of each table that has a `session_id`, oldest first, and whether its rows have rowids.
pub(super) async fn session_tables(connection: &mut SqliteConnection) -> Result<Vec<(String, bool)>, sqlx::Error> {
    query_as(
        "SELECT s.name, NOT l.wr FROM sqlite_schema s, pragma_table_list(s.name) l, pragma_table_info(s.name) c
         WHERE s.type = 'table' AND c.name = 'session_id' ORDER BY s.rowid",
    )
    .fetch_all(connection)
    .await
}

/// A table's columns, less those that mean something in one store only.
pub(super) async fn portable_columns(
    connection: &mut SqliteConnection,
    table: &str,
) -> Result<Vec<String>, sqlx::Error> {
    query_scalar(
        "SELECT name FROM pragma_table_info(?) WHERE name NOT IN ('id', 'session_id', 'participant_id') ORDER BY cid",
    )
    .bind(table)
    .fetch_all(connection)
    .await
}

/// Names from the schema, as a list in SQL.
pub(super) fn quoted(columns: &[String]) -> String {
    columns.iter().map(|column| format!("\"{column}\"")).collect::<Vec<_>>().join(", ")
}
