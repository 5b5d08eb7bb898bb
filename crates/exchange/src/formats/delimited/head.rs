//! Finds the table in a file's first lines: under any title, with or without a header.

use std::collections::BTreeMap;

use super::dialect::Separator;
use super::number::Marks;
use crate::error::{Problem, excerpt};
use crate::infer::columns::{Name, Unit};
use crate::input::text::Line;
use crate::table::{Findings, MAX_COLUMNS};

pub(super) struct Head<'a> {
    pub separator: Separator,
    pub marks: Marks,
    /// The place, among the first lines, of the first row of samples.
    pub first_row: usize,
    /// One per column; empty text where the file has none.
    pub names: Vec<Name>,
    /// The cells of the first rows, column by column.
    pub cells: Vec<Vec<&'a str>>,
    /// How many cells a whole row has at least. Only occasional remarks may come after them.
    pub full_width: usize,
}

impl<'a> Head<'a> {
    pub(super) fn of(lines: &'a [Line], notes: &mut Vec<String>) -> Result<Self, Problem> {
        let separator = Separator::of(lines);
        let first_row = first_row(lines, separator).ok_or(Problem::NoRows)?;
        let rows: Vec<Vec<&str>> =
            lines[first_row..].iter().map(|line| separator.cells(&line.text).collect()).collect();
        let mut widths: Vec<usize> = rows.iter().map(|row| filled_width(row)).collect();
        widths.sort_unstable();
        let (full_width, usual_width) = (widths[widths.len() / 10], widths[widths.len() / 2]);
        let full_width = if widths.len() < 20 { usual_width } else { full_width };

        let header = header(&lines[..first_row], separator, usual_width);
        let mut names = header.map_or(Vec::new(), |at| names(&lines[at], separator));
        if let Some(at) = header {
            // R leaves the column of row numbers out of its header.
            let numbered = rows.iter().zip(1..).take(3).all(|(row, number)| row[0].parse() == Ok(number));
            if numbered && names.len() + 1 == usual_width {
                names.insert(0, Name::new(""));
            }
            if names.len() < usual_width || (separator.is_space() && names.len() > widths[widths.len() - 1]) {
                return Err(match &lines[first_row..] {
                    [only] if !only.ended => Problem::Truncated(only.number),
                    _ => Problem::HeaderMismatch { line: lines[at].number, names: names.len(), cells: usual_width },
                });
            }
        }
        let named_width = names.iter().rposition(|name| !name.text.is_empty()).map_or(0, |last| last + 1);
        let width = named_width.max(usual_width);
        if width > MAX_COLUMNS {
            return Err(Problem::TooWide(MAX_COLUMNS));
        }
        names.resize(width, Name::new(""));
        if let Some(at) = header.filter(|&at| counts_columns(&lines[at], separator)) {
            notes.push(format!("line {}: taken as a header, as it counts the columns", lines[at].number));
        }

        let mut titles = Findings::new("lines above the table");
        for (at, line) in lines[..first_row].iter().enumerate().filter(|&(at, _)| Some(at) != header) {
            if header.is_some_and(|header| header + 1 == at) {
                for (name, cell) in names.iter_mut().zip(separator.cells(&line.text)) {
                    name.unit = name.unit.or(Unit::of(cell));
                }
            }
            if Separator::declared(&line.text).is_none() {
                titles.add(line.number, || format!("skipped, as {} is not a row of samples", excerpt(&line.text)));
            }
        }
        notes.extend(titles.into_notes());

        let column = |at: usize| rows.iter().filter_map(|row| row.get(at).copied()).collect();
        let cells: Vec<Vec<&str>> = (0..names.len()).map(column).collect();
        Ok(Self { separator, marks: Marks::of(&cells), first_row, names, cells, full_width })
    }

    /// A column as a message names it.
    pub(super) fn title(&self, column: usize) -> String {
        match self.names[column].text.as_str() {
            "" => format!("column {}", column + 1),
            name => format!("column {}", excerpt(name)),
        }
    }
}

fn filled_width(cells: &[&str]) -> usize {
    cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
}

/// The first line with most of the numbers that the table's rows usually have.
fn first_row(lines: &[Line], separator: Separator) -> Option<usize> {
    let counts: Vec<usize> = lines.iter().map(|line| separator.count_numbers(&line.text)).collect();
    let mut numbers_by_count = BTreeMap::new();
    for &count in &counts {
        *numbers_by_count.entry(count).or_insert(0) += count;
    }
    let (usual, _) = numbers_by_count.into_iter().max_by_key(|&(_, numbers)| numbers)?;
    let is_row = |&at: &usize| {
        2 * counts[at] > usual && (counts[at] >= usual || !names(&lines[at], separator).iter().any(Name::is_known))
    };
    let first = (0..lines.len()).find(is_row)?;
    let next_differs = lines.get(first + 1).is_some_and(|next| next.text != lines[first].text);
    Some(first + usize::from(counts_columns(&lines[first], separator) && next_differs))
}

/// Whether a line is `0,1,2,...` or `1,2,3,...`, like the header of a data frame without names.
fn counts_columns(line: &Line, separator: Separator) -> bool {
    let cells: Vec<&str> = separator.cells(&line.text).filter(|cell| !cell.is_empty()).collect();
    let counts_from = |first: usize| cells.iter().zip(first..).all(|(cell, number)| cell.parse() == Ok(number));
    cells.len() >= 4 && (counts_from(0) || counts_from(1))
}

/// The line above the rows that best names their columns. A title is narrower, or has no known name.
fn header(above: &[Line], separator: Separator, width: usize) -> Option<usize> {
    let scored = above.iter().enumerate().filter_map(|(at, line)| {
        let names = names(line, separator);
        let known = names.iter().filter(|name| name.is_known()).count();
        let filled = names.iter().filter(|name| !name.text.is_empty()).count();
        let fits = 2 * filled > width && (known > 1 || (width..=width + 1).contains(&names.len()));
        fits.then_some((known, filled, std::cmp::Reverse(at)))
    });
    scored.max().map(|(_, _, at)| at.0)
}

fn names(line: &Line, separator: Separator) -> Vec<Name> {
    // NumPy and MATLAB write the header as a comment.
    let text = line.text.strip_prefix(['#', '%']).unwrap_or(&line.text);
    let mut names: Vec<String> = Vec::new();
    for cell in separator.cells(text) {
        match names.last_mut() {
            Some(name) if separator.is_space() && cell.starts_with(['(', '[']) => name.push_str(cell),
            _ => names.push(cell.to_owned()),
        }
    }
    names.iter().map(|name| Name::new(name)).collect()
}
