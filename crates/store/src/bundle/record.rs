//! Rows that belong to no store, read as a typed session.
//!
//! They are put into a store in memory and read from there. So a session has one reader wherever it comes from, and
//! the rows of an earlier release get the same defaults as in a migrated store.

use regrasp_record::SessionRecord;
use sqlx::{Connection, SqliteConnection};

use super::rows::{RowsError, SessionRows};
use super::write::{Arrival, insert_session, refusal};
use crate::error::StoreProblem;
use crate::participants::{self, ParticipantCode};
use crate::schema::{create_tables, newest_schema};
use crate::sessions::{Detail, select_record};

impl SessionRows {
    /// Whether a later release wrote them, with tables that this one may lack.
    pub fn is_newer(&self) -> bool {
        self.schema > newest_schema()
    }

    /// The session that they hold, with its samples. Rows that give one can be stored, reviewed and exported.
    pub async fn to_record(&self) -> Result<SessionRecord, RowsError> {
        let mut connection = SqliteConnection::connect(":memory:").await.map_err(unfit)?;
        create_tables(&mut connection).await.map_err(unfit)?;
        let mut transaction = connection.begin().await.map_err(unfit)?;
        let code = self.first("participants", "code").text().and_then(|code| code.parse::<ParticipantCode>().ok());
        let code = code.ok_or_else(|| RowsError("its table participants has no code".into()))?;
        let arrival = insert_session(&mut transaction, &code, self).await.or_else(refusal).map_err(unfit)?;
        let id = match arrival {
            Arrival::Stored { id, .. } | Arrival::Known(id) => id,
            Arrival::Newer => return Err(RowsError("a newer Regrasp wrote it".into())),
            Arrival::Unfit(error) => return Err(error),
        };
        participants::select(&mut transaction, None)
            .await
            .map_err(|error| RowsError(format!("a row of participants is wrong: {}", unfit(error))))?;
        select_record(&mut transaction, id, Detail::Samples).await.map_err(unfit)
    }
}

fn unfit(problem: impl Into<StoreProblem>) -> RowsError {
    match problem.into() {
        StoreProblem::Damaged(cause) | StoreProblem::System(cause) => RowsError(cause),
        other => RowsError(format!("it {other}")),
    }
}
