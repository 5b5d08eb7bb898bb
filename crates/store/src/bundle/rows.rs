//! Every row of one session, table by table.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::cell::Cell;

/// Rows that do not make a session. The message says what is wrong with them.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct RowsError(pub(crate) String);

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
pub(crate) struct NamedRow<'a> {
    pub columns: &'a [String],
    pub cells: &'a [Cell],
}

impl<'a> NamedRow<'a> {
    pub(crate) fn get(self, column: &str) -> &'a Cell {
        self.columns.iter().zip(self.cells).find(|(name, _)| *name == column).map_or(&Cell::Null, |(_, cell)| cell)
    }
}

impl SessionRows {
    pub(crate) fn rows(&self, name: &str) -> impl Iterator<Item = NamedRow<'_>> {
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
