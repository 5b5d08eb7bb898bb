//! Tables for a person at a terminal.

use std::io::{self, Write};

pub(crate) struct Table(Vec<Vec<String>>);

impl Table {
    pub(crate) fn new<'a>(heading: impl IntoIterator<Item = &'a str>) -> Self {
        Self(vec![heading.into_iter().map(String::from).collect()])
    }

    pub(crate) fn push(&mut self, cells: impl IntoIterator<Item = String>) {
        // Typed text must not steer the terminal.
        self.0.push(cells.into_iter().map(|cell| cell.replace(char::is_control, " ")).collect());
    }

    pub(crate) fn has_rows(&self) -> bool {
        self.0.len() > 1
    }

    /// Prints it after an empty line, unless it has no rows.
    pub(crate) fn print_if_any(&self) -> io::Result<()> {
        if !self.has_rows() {
            return Ok(());
        }
        writeln!(io::stdout())?;
        self.print()
    }

    pub(crate) fn print(&self) -> io::Result<()> {
        let width = |column: usize| self.0.iter().filter_map(|row| Some(row.get(column)?.chars().count())).max();
        let widths: Vec<_> = (0..).map_while(width).collect();
        let mut out = io::stdout().lock();
        for row in &self.0 {
            let padded = |(cell, width): (&String, &usize)| cell.clone() + &" ".repeat(width - cell.chars().count());
            writeln!(out, "{}", row.iter().zip(&widths).map(padded).collect::<Vec<_>>().join("  ").trim_end())?;
        }
        Ok(())
    }
}

/// A cell for a value that may not have been measured.
pub(crate) fn or_dash(value: Option<impl ToString>) -> String {
    value.map_or("-".into(), |value| value.to_string())
}
