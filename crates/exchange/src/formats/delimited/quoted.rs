//! Joins the lines of a quoted cell that spans several, as a spreadsheet saves a cell with a line break.

use std::collections::VecDeque;

use crate::error::Problem;
use crate::input::text::{LineReader, TextLine, TextLines};

const SEPARATORS: [char; 5] = [',', ';', '\t', '|', ' '];
/// How far a closing quote is looked for.
const MOST_LINES: usize = 200;
const MOST_BYTES: usize = 1 << 16;
/// Quoted text with this many numbers is rows of samples after a stray quote, and must not swallow them.
const TOO_MANY_NUMBERS: usize = 4;

pub(super) struct JoinedLines<'a> {
    lines: TextLines<'a>,
    /// Read in search of a closing quote, and not yet given.
    ahead: VecDeque<TextLine<'static>>,
    text: String,
}

impl<'a> JoinedLines<'a> {
    pub(super) fn new(lines: TextLines<'a>) -> Self {
        Self { lines, ahead: VecDeque::new(), text: String::new() }
    }

    /// How many lines ahead it takes to close the quote that is open at `opening`, if it holds a cell's text.
    fn lines_to_close(&mut self, opening: usize) -> Result<Option<usize>, Problem> {
        let mut numbers = count_numbers(&self.text[opening + 1..]);
        let mut bytes = self.text.len();
        for place in 0..MOST_LINES {
            if place == self.ahead.len() {
                self.ahead.extend(self.lines.next()?.map(TextLine::into_owned));
            }
            let Some(line) = self.ahead.get(place) else { break };
            bytes += line.text.len();
            let unescaped = line.text.replace("\"\"", "");
            let inside = unescaped.split('"').next().unwrap_or_default();
            numbers += count_numbers(inside);
            if numbers >= TOO_MANY_NUMBERS || bytes > MOST_BYTES {
                break;
            }
            if inside.len() < unescaped.len() {
                return Ok(Some(place + 1));
            }
        }
        Ok(None)
    }
}

impl LineReader for JoinedLines<'_> {
    fn next(&mut self) -> Result<Option<TextLine<'_>>, Problem> {
        let line = match self.ahead.pop_front() {
            None => self.lines.next()?,
            waiting => waiting,
        };
        let Some(TextLine { number, text, mut ended }) = line else { return Ok(None) };
        self.text.clear();
        self.text.push_str(&text);
        while let Some(opening) = open_quote(&self.text) {
            let Some(count) = self.lines_to_close(opening)? else { break };
            for line in self.ahead.drain(..count) {
                self.text.push(' ');
                self.text.push_str(&line.text);
                ended = line.ended;
            }
        }
        Ok(Some(TextLine { number, text: self.text.as_str().into(), ended }))
    }
}

/// The place of a quote that starts a cell and is not closed on its line.
fn open_quote(text: &str) -> Option<usize> {
    let (mut opening, mut is_open) = (0, false);
    for (place, _) in text.match_indices('"') {
        is_open = !is_open;
        // The second of a doubled quote carries on the same cell.
        if is_open && !text[..place].ends_with('"') {
            opening = place;
        }
    }
    (is_open && (opening == 0 || text[..opening].ends_with(SEPARATORS))).then_some(opening)
}

fn count_numbers(text: &str) -> usize {
    text.split(SEPARATORS).filter(|piece| piece.parse::<f64>().is_ok()).count()
}
