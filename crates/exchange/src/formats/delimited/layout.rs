//! Finds the table in a file's first lines: under any title, with or without a header.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::separator::Separator;
use crate::error::{Problem, excerpt};
use crate::infer::columns::{Column, ColumnName, Unit};
use crate::input::number::NumberFormat;
use crate::input::text::TextLine;
use crate::table::{LineNotes, MAX_COLUMNS};

/// With fewer rows than this, the narrowest tenth of them says nothing.
const MIN_ROWS_FOR_DECILE: usize = 20;
/// This many rows that start with 1, 2, 3 show a column of row numbers.
const NUMBERED_ROWS: usize = 3;
/// A shorter line that counts up could well be samples.
const MIN_COUNTED_COLUMNS: usize = 4;

/// How a file writes its table.
pub(super) struct Layout<'a> {
    pub separator: Separator,
    pub number_format: NumberFormat,
    /// The index, among the first lines, of the first row of samples.
    pub first_row: usize,
    pub columns: Vec<Column>,
    /// The cells of the first rows, column by column.
    pub cells: Vec<Vec<&'a str>>,
    /// How many cells a whole row has at least. Only occasional remarks may come after them.
    pub full_width: usize,
}

impl<'a> Layout<'a> {
    pub(super) fn of(lines: &'a [TextLine], notes: &mut Vec<String>) -> Result<Self, Problem> {
        let separator = Separator::of(lines);
        let first_row = first_row(lines, separator).ok_or(Problem::NoRows)?;
        let (facts_end, first_row) = below_facts(lines, first_row, separator).unwrap_or((0, first_row));
        let (above, below) = lines.split_at(first_row);
        let rows: Vec<Vec<&str>> = below.iter().map(|line| separator.cells(&line.text).collect()).collect();
        let widths = RowWidths::of(&rows);

        let header = header(&above[facts_end..], separator, widths.usual).map(|index| facts_end + index);
        let mut names = Vec::new();
        if let Some(line) = header.map(|index| &above[index]) {
            names = names_in(line, separator);
            // R leaves the column of row numbers out of its header.
            if names.len() + 1 == widths.usual && are_numbered(&rows) {
                names.insert(0, ColumnName::new(""));
            }
            if names.len() < widths.usual || (separator.is_space() && names.len() > widths.widest) {
                return Err(match below {
                    [only] if !only.ended => Problem::Truncated(only.number),
                    _ => Problem::HeaderMismatch { line: line.number, names: names.len(), cells: widths.usual },
                });
            }
            if counts_columns(line, separator) {
                notes.push(format!("line {}: taken as a header, as it counts the columns", line.number));
            }
        }
        let width = filled_width(&names, |name| name.text.is_empty()).max(widths.usual);
        if width > MAX_COLUMNS {
            return Err(Problem::TooWide(MAX_COLUMNS));
        }
        names.resize(width, ColumnName::new(""));
        if let Some(under_header) = header.and_then(|index| above.get(index + 1)) {
            for (name, cell) in names.iter_mut().zip(separator.cells(&under_header.text)) {
                name.unit = name.unit.or(Unit::of(cell));
            }
        }
        notes.extend(title_notes(above, header));

        let column_cells = |index: usize| rows.iter().filter_map(|row| row.get(index).copied()).collect();
        let cells: Vec<Vec<&str>> = (0..width).map(column_cells).collect();
        let number_format = NumberFormat::of(&cells);
        let column = |(index, name)| Column::new(index, name, &cells[index], number_format);
        let columns = names.into_iter().enumerate().map(column).collect();
        Ok(Self { separator, number_format, first_row, columns, cells, full_width: widths.full })
    }

    /// The name of each column, which is empty where the file has none.
    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.columns.iter().map(|column| column.name.text.as_str())
    }
}

/// How many cells the rows have, up to the last that is filled.
struct RowWidths {
    /// What nine in ten rows reach.
    full: usize,
    /// The median.
    usual: usize,
    widest: usize,
}

impl RowWidths {
    fn of(rows: &[Vec<&str>]) -> Self {
        let mut widths: Vec<usize> = rows.iter().map(|row| filled_width(row, |cell| cell.is_empty())).collect();
        widths.sort_unstable();
        let usual = widths[widths.len() / 2];
        let full = if widths.len() < MIN_ROWS_FOR_DECILE { usual } else { widths[widths.len() / 10] };
        Self { full, usual, widest: widths[widths.len() - 1] }
    }
}

fn filled_width<T>(cells: &[T], is_empty: impl Fn(&T) -> bool) -> usize {
    cells.iter().rposition(|cell| !is_empty(cell)).map_or(0, |last| last + 1)
}

fn are_numbered(rows: &[Vec<&str>]) -> bool {
    rows.iter().zip(1..=NUMBERED_ROWS).all(|(row, number)| row[0].parse() == Ok(number))
}

/// A note for each line above the table that is not its header.
fn title_notes(above: &[TextLine], header: Option<usize>) -> impl Iterator<Item = String> {
    let mut titles = LineNotes::new("lines above the table");
    for (index, line) in above.iter().enumerate() {
        if Some(index) != header && Separator::declared(&line.text).is_none() {
            titles.add(line.number, || format!("skipped, as {} is not a row of samples", excerpt(&line.text)));
        }
    }
    titles.into_notes()
}

/// The first line with most of the numbers that the table's rows usually have.
fn first_row(lines: &[TextLine], separator: Separator) -> Option<usize> {
    let counts: Vec<usize> = lines.iter().map(|line| separator.count_numbers(&line.text)).collect();
    // The usual count is that of the lines which hold the most numbers between them.
    let mut numbers_by_count = BTreeMap::new();
    for &count in &counts {
        *numbers_by_count.entry(count).or_insert(0) += count;
    }
    let (usual, _) = numbers_by_count.into_iter().max_by_key(|&(_, numbers)| numbers)?;
    let has_known_name = |line| names_in(line, separator).iter().any(ColumnName::is_known);
    let is_row =
        |&index: &usize| 2 * counts[index] > usual && (counts[index] >= usual || !has_known_name(&lines[index]));
    let first = (0..lines.len()).find(is_row)?;
    let next_differs = lines.get(first + 1).is_some_and(|next| next.text != lines[first].text);
    let is_header = counts_columns(&lines[first], separator) && next_differs;
    Some(if is_header { first + 1 } else { first })
}

/// Where a small table of facts about the recording ends, and where the samples start under a header of their own.
///
/// None unless what looked like the first row, at `first_number_row`, has another width than the samples have.
fn below_facts(lines: &[TextLine], first_number_row: usize, separator: Separator) -> Option<(usize, usize)> {
    let width =
        |line: &TextLine| filled_width(&separator.cells(&line.text).collect::<Vec<_>>(), |cell| cell.is_empty());
    let has_numbers = |line: &TextLine| separator.count_numbers(&line.text) > 0;
    let sample_width = width(&lines[(first_number_row + lines.len()) / 2]);
    let is_sample = |index: &usize| width(&lines[*index]) == sample_width && has_numbers(&lines[*index]);
    let first_row = (first_number_row..lines.len()).find(is_sample)?;
    let facts_end = (first_number_row..first_row).rfind(|&index| has_numbers(&lines[index]))? + 1;
    header(&lines[facts_end..first_row], separator, sample_width).map(|_| (facts_end, first_row))
}

/// Whether a line is `0,1,2,...` or `1,2,3,...`, like the header of a data frame without names.
fn counts_columns(line: &TextLine, separator: Separator) -> bool {
    let cells: Vec<&str> = separator.cells(&line.text).filter(|cell| !cell.is_empty()).collect();
    let counts_from = |first: usize| cells.iter().zip(first..).all(|(cell, number)| cell.parse() == Ok(number));
    cells.len() >= MIN_COUNTED_COLUMNS && (counts_from(0) || counts_from(1))
}

/// The line above the rows that best names their columns. A title is narrower, or has no known name.
fn header(above: &[TextLine], separator: Separator, width: usize) -> Option<usize> {
    let scored = above.iter().enumerate().filter_map(|(index, line)| {
        let names = names_in(line, separator);
        let known = names.iter().filter(|name| name.is_known()).count();
        let filled = names.iter().filter(|name| !name.text.is_empty()).count();
        let fits = 2 * filled > width && (known > 1 || (width..=width + 1).contains(&names.len()));
        fits.then_some((known, filled, Reverse(index)))
    });
    scored.max().map(|(_, _, Reverse(index))| index)
}

fn names_in(line: &TextLine, separator: Separator) -> Vec<ColumnName> {
    // NumPy and MATLAB write the header as a comment.
    let text = line.text.strip_prefix(['#', '%']).unwrap_or(&line.text);
    let mut names: Vec<String> = Vec::new();
    for cell in separator.cells(text) {
        match names.last_mut() {
            // "Time (s)" is one name, even between spaces.
            Some(name) if separator.is_space() && cell.starts_with(['(', '[']) => name.push_str(cell),
            _ => names.push(cell.to_owned()),
        }
    }
    names.iter().map(|name| ColumnName::new(name)).collect()
}
