//! The cells of a sheet, a row at a time.

use std::io::Read;

use super::damaged;
use super::xml::{self, Piece, Xml, attribute};
use crate::error::Problem;
use crate::formats::delimited::{LineSource, push_number};
use crate::input::bytes;
use crate::input::text::Line;
use crate::table::MAX_COLUMNS;

/// Longer text is a remark, whose end does not matter. Many cells can share one text, so it must be bounded.
const LONGEST_CELL: usize = 1000;

/// The texts that cells refer to by number.
pub(super) fn shared_strings(mut xml: Xml<impl Read>) -> Result<Vec<String>, Problem> {
    let mut strings = Vec::new();
    while let Some(piece) = xml.next()? {
        if matches!(piece, Piece::Start(tag) if xml::name(&tag) == "si") {
            strings.push(content(&mut xml, "si")?);
        }
    }
    Ok(strings)
}

/// The value in the element that has just begun, on one line, without its formula or its phonetic reading.
fn content(xml: &mut Xml<impl Read>, element: &str) -> Result<String, Problem> {
    let (mut text, mut is_value, mut is_phonetic) = (String::new(), false, false);
    loop {
        match xml.next()?.ok_or_else(|| damaged("it ends inside a cell"))? {
            Piece::Start(tag) => {
                is_value = matches!(xml::name(&tag), "v" | "t");
                is_phonetic |= xml::name(&tag) == "rPh";
            }
            Piece::End(name) if name == element => return Ok(text),
            Piece::End(name) => (is_value, is_phonetic) = (false, is_phonetic && name != "rPh"),
            Piece::Text(part) if is_value && !is_phonetic => {
                let room = LONGEST_CELL.saturating_sub(text.len());
                text.extend(part.chars().take(room).map(|c| if c.is_control() { ' ' } else { c }));
            }
            _ => {}
        }
    }
}

pub(super) struct SheetLines<R> {
    xml: Xml<R>,
    strings: Vec<String>,
    /// Empty cells are not saved, so every row is filled out to the widest so far.
    width: usize,
    number: u32,
    text: String,
    given_bytes: u64,
    archive_bytes: usize,
}

impl<R: Read> SheetLines<R> {
    pub(super) fn new(xml: Xml<R>, strings: Vec<String>, archive_bytes: usize) -> Self {
        Self { xml, strings, width: 0, number: 0, text: String::new(), given_bytes: 0, archive_bytes }
    }

    /// Adds the cell that has just begun, after the `filled` that the row has. Gives the number that it then has.
    fn add_cell(&mut self, filled: usize, column: usize, kind: Option<&str>) -> Result<usize, Problem> {
        let content = content(&mut self.xml, "c")?;
        if content.is_empty() {
            return Ok(filled);
        }
        if column >= MAX_COLUMNS {
            return Err(Problem::TooWide(MAX_COLUMNS));
        }
        if column < filled {
            return Err(damaged(format!("the cells of row {} are out of order", self.number)));
        }
        self.text.extend(std::iter::repeat_n('\t', column + 1 - filled.max(1)));
        match (kind, content.parse()) {
            (None | Some("n"), Ok(number)) => push_number(&mut self.text, number),
            (Some("s"), _) => {
                let shared = content.parse().ok().and_then(|place: usize| self.strings.get(place));
                self.text.push_str(shared.ok_or_else(|| damaged("a cell's text is missing"))?);
            }
            _ => self.text.push_str(&content),
        }
        Ok(column + 1)
    }
}

impl<R: Read> LineSource for SheetLines<R> {
    fn next(&mut self) -> Result<Option<Line<'_>>, Problem> {
        self.text.clear();
        let (mut filled, mut next_column) = (0, 0);
        loop {
            match self.xml.next()? {
                None => return Ok(None),
                Some(Piece::Start(tag)) if xml::name(&tag) == "row" => {
                    let number = attribute(&tag, "r").and_then(|number| number.parse().ok());
                    self.number = number.unwrap_or(self.number.saturating_add(1));
                }
                Some(Piece::Start(tag)) if xml::name(&tag) == "c" => {
                    let column = attribute(&tag, "r").and_then(|place| column(&place)).unwrap_or(next_column);
                    let kind = attribute(&tag, "t");
                    (filled, next_column) = (self.add_cell(filled, column, kind.as_deref())?, column + 1);
                }
                Some(Piece::End("row")) => break,
                Some(_) => {}
            }
        }
        self.width = self.width.max(filled);
        self.text.extend(std::iter::repeat_n('\t', self.width.saturating_sub(filled.max(1))));
        self.given_bytes += self.text.len() as u64;
        bytes::check_unpacked(self.given_bytes, self.archive_bytes)?;
        Ok(Some(Line { number: self.number, text: self.text.as_str().into(), ended: true }))
    }
}

/// The column of a place like `AB12`, counted from 0.
fn column(place: &str) -> Option<usize> {
    let letters = place.bytes().take_while(u8::is_ascii_uppercase).take(4);
    letters.fold(0, |column, letter| column * 26 + usize::from(letter - b'A' + 1)).checked_sub(1)
}
