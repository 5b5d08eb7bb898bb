//! Every row of one session, table by table.

use std::collections::BTreeMap;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::cell::Cell;

/// Rows that do not make a session. The message says what is wrong with them.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct RowsError(pub(super) String);

/// A session with its participant, less the ids that tie them to one store.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct SessionRows {
    /// The number of the newest migration of the store that they came from.
    pub(super) schema: i64,
    pub(super) tables: BTreeMap<String, Table>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Table {
    pub columns: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
}

/// A row, with the names of its cells.
#[derive(Clone, Copy)]
pub(super) struct NamedRow<'a> {
    pub columns: &'a [String],
    pub cells: &'a [Cell],
}

impl<'a> NamedRow<'a> {
    pub(super) fn get(self, column: &str) -> &'a Cell {
        self.columns.iter().zip(self.cells).find(|(name, _)| *name == column).map_or(&Cell::Null, |(_, cell)| cell)
    }
}

impl SessionRows {
    /// The rows of a table in the order in which they were stored, each as a struct whose fields are columns.
    ///
    /// Blobs are left out.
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
    pub fn only<T: DeserializeOwned>(&self, name: &str) -> Result<T, RowsError> {
        let rows: Result<[T; 1], _> = self.table(name)?.try_into();
        rows.map(|[row]| row).map_err(|rows| RowsError(format!("it has {} rows of {name}", rows.len())))
    }

    pub(super) fn rows(&self, name: &str) -> impl Iterator<Item = NamedRow<'_>> {
        let table = self.tables.get(name).into_iter();
        table.flat_map(|table| table.rows.iter().map(|cells| NamedRow { columns: &table.columns, cells }))
    }

    /// A cell of the first row of a table.
    pub(super) fn first(&self, name: &str, column: &str) -> &Cell {
        self.rows(name).next().map_or(&Cell::Null, |row| row.get(column))
    }

    /// Adds a row. Every row of a table must name the same columns in the same order.
    pub(super) fn push<const N: usize>(&mut self, name: &str, row: [(&str, Cell); N]) {
        let empty = || Table { columns: row.iter().map(|(column, _)| (*column).into()).collect(), rows: Vec::new() };
        let table = self.tables.entry(name.into()).or_insert_with(empty);
        table.rows.push(row.into_iter().map(|(_, cell)| cell).collect());
    }
}
