//! The cells of a sheet as lines of text, with tabs between them.

use std::iter::{Peekable, repeat_n};

use calamine::{Cell, Data};

use super::guard::WorkbookFormat;
use crate::error::Problem;
use crate::input::bytes::check_unpacked;
use crate::input::number::push_number;
use crate::input::text::{LineReader, TextLine};
use crate::table::MAX_COLUMNS;

/// Longer text is a remark, whose end does not matter. Many cells can share one text, so it must be bounded.
const LONGEST_CELL: usize = 1000;

pub(super) struct SheetLines<I: Iterator> {
    /// Row after row.
    cells: Peekable<I>,
    format: WorkbookFormat,
    /// Empty cells are not saved, so every row is filled out to the widest so far.
    width: usize,
    text: String,
    given_bytes: u64,
    file_bytes: usize,
}

impl<I: Iterator<Item = Result<Cell<Data>, Problem>>> SheetLines<I> {
    pub(super) fn new(cells: I, format: WorkbookFormat, file_bytes: usize) -> Self {
        Self { cells: cells.peekable(), format, width: 1, text: String::new(), given_bytes: 0, file_bytes }
    }

    /// The next cell if it is in `row`, or the failure to read it.
    fn next_in_row(&mut self, row: u32) -> Result<Option<Cell<Data>>, Problem> {
        let is_in_another_row =
            |cell: &Result<Cell<Data>, _>| cell.as_ref().is_ok_and(|cell| cell.get_position().0 != row);
        self.cells.next_if(|cell| !is_in_another_row(cell)).transpose()
    }
}

impl<I: Iterator<Item = Result<Cell<Data>, Problem>>> LineReader for SheetLines<I> {
    fn next(&mut self) -> Result<Option<TextLine<'_>>, Problem> {
        let Some(first) = self.cells.next().transpose()? else { return Ok(None) };
        let (row, _) = first.get_position();
        let number = row.saturating_add(1);
        self.text.clear();

        let mut last_column = None;
        let mut next = Some(first);
        while let Some(cell) = next {
            if *cell.get_value() != Data::Empty {
                let column = cell.get_position().1 as usize;
                if column >= MAX_COLUMNS {
                    return Err(Problem::TooWide(MAX_COLUMNS));
                }
                if last_column.is_some_and(|last| column <= last) {
                    return Err(self.format.damaged(format!("the cells of row {number} are out of order")));
                }
                self.text.extend(repeat_n('\t', column - last_column.unwrap_or(0)));
                push_value(&mut self.text, cell.get_value());
                last_column = Some(column);
            }
            next = self.next_in_row(row)?;
        }
        let filled = last_column.unwrap_or(0) + 1;
        self.width = self.width.max(filled);
        self.text.extend(repeat_n('\t', self.width - filled));

        self.given_bytes += self.text.len() as u64;
        check_unpacked(self.given_bytes, self.file_bytes)?;
        Ok(Some(TextLine { number, text: self.text.as_str().into(), ended: true }))
    }
}

fn push_value(line: &mut String, value: &Data) {
    match value {
        Data::Float(number) => push_number(line, *number),
        Data::Int(number) => push_number(line, *number as f64),
        Data::Bool(flag) => push_number(line, f64::from(*flag)),
        // In days, as the workbook keeps it.
        Data::DateTime(date) => push_number(line, date.as_f64()),
        Data::String(text) | Data::DateTimeIso(text) => push_text(line, text),
        // An ods file writes 14:20:52.47 as PT14H20M52.47S.
        Data::DurationIso(text) => {
            push_text(line, &text.trim_start_matches("PT").trim_end_matches('S').replace(['H', 'M'], ":"));
        }
        Data::Error(error) => push_text(line, &error.to_string()),
        Data::Empty => {}
    }
}

/// Keeps the text in one cell of one line.
fn push_text(line: &mut String, text: &str) {
    line.extend(text.chars().take(LONGEST_CELL).map(|c| if c.is_control() { ' ' } else { c }));
}
