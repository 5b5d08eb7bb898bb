//! How much memory an ods workbook takes once it is loaded.
//!
//! The format writes equal rows and cells once, with a count, and calamine makes every copy. So a few bytes, such as
//! a column that was filled down to the last row, can stand for gigabytes.

use std::io::{BufReader, Read};

use calamine::Data;
use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::guard::WorkbookFormat;
use crate::error::Problem;

/// calamine keeps a value and a formula for each cell.
const CELL_BYTES: u64 = (size_of::<Data>() + size_of::<String>()) as u64;

/// An estimate from the workbook's `content.xml`.
pub(super) fn expanded_bytes(content: impl Read) -> Result<u64, Problem> {
    let mut xml = Reader::from_reader(BufReader::new(content));
    xml.config_mut().expand_empty_elements = true;
    let mut tally = Tally::default();
    let mut buffer = Vec::new();
    loop {
        buffer.clear();
        match xml.read_event_into(&mut buffer).map_err(|error| WorkbookFormat::Ods.damaged(error))? {
            Event::Start(tag) => tally.start(&tag),
            Event::Text(text) => tally.add_text(text.len() as u64),
            Event::End(tag) if tag.local_name().into_inner() == "table" => tally.end_sheet(),
            Event::Eof => break,
            _ => {}
        }
    }
    tally.end_sheet();
    Ok(tally.bytes)
}

#[derive(Default)]
struct Tally {
    bytes: u64,
    /// The rows of the sheet so far, and how often the last is repeated.
    rows: u64,
    row_copies: u64,
    /// The cells of the row so far, and how often the last is repeated.
    columns: u64,
    cell_copies: u64,
    /// Whether that cell has a value.
    is_filled: bool,
    /// The rectangle from the sheet's corner to its last value.
    filled_rows: u64,
    filled_columns: u64,
}

impl Tally {
    fn start(&mut self, tag: &BytesStart) {
        match tag.local_name().into_inner() {
            "table-row" => {
                self.row_copies = count(tag, "table:number-rows-repeated");
                self.rows += self.row_copies;
                (self.columns, self.cell_copies) = (0, 0);
            }
            "table-cell" | "covered-table-cell" => self.start_cell(tag),
            // A run of spaces.
            "s" => self.add_text(count(tag, "text:c")),
            _ => {}
        }
    }

    fn start_cell(&mut self, tag: &BytesStart) {
        // Empty cells are left out at the end of a row, but kept once another cell follows them.
        if !self.is_filled {
            self.add(self.cell_copies, CELL_BYTES);
        }
        self.cell_copies = count(tag, "table:number-columns-repeated");
        self.columns += self.cell_copies;

        let attributes = || tag.attributes().map_while(Result::ok);
        let is_content = |key: &str| key.starts_with("office:") || key == "table:formula";
        self.is_filled = attributes().any(|attribute| is_content(attribute.key.into_inner()));
        if self.is_filled {
            self.filled_rows = self.rows;
            self.filled_columns = self.filled_columns.max(self.columns);
            let content = attributes().filter(|attribute| is_content(attribute.key.into_inner()));
            self.add_text(content.map(|attribute| attribute.value.len() as u64).sum());
        }
    }

    /// Counts text that every copy of the present cell holds.
    fn add_text(&mut self, length: u64) {
        if self.is_filled {
            self.add(self.row_copies * self.cell_copies, length);
        }
    }

    fn end_sheet(&mut self) {
        self.add(self.filled_rows.saturating_mul(self.filled_columns), CELL_BYTES);
        *self = Self { bytes: self.bytes, ..Self::default() };
    }

    fn add(&mut self, copies: u64, bytes: u64) {
        self.bytes = self.bytes.saturating_add(copies.saturating_mul(bytes));
    }
}

/// A repeat count, cut to 32 bits so that the product of two cannot overflow.
fn count(tag: &BytesStart, name: &str) -> u64 {
    let Ok(Some(attribute)) = tag.try_get_attribute(name) else { return 1 };
    attribute.value.parse::<u32>().unwrap_or(u32::MAX).into()
}
