//! Delimited text. The first lines decide the layout, and the rest stream through it.
//!
//! A CSV library must be told the separator and the quoting, and lets one stray quote swallow the rest of the file.
//! Here both are found from the content, a damaged row costs that row alone, and every note names its line. What such
//! a library would still do, splitting a line into cells, is a few lines of `separator`.

mod layout;
mod quoted;
pub(crate) mod regrasp_csv;
mod rows;
mod separator;
mod stated_rate;
mod transposed;

use crate::error::Problem;
use crate::infer::columns::{ColumnRoles, NameHint, late_label};
use crate::input::bytes::ByteStream;
use crate::input::text::{LineReader, TextLine, TextLines};
use crate::options::ReadOptions;
use crate::preview::{ColumnRole, TablePreview};
use crate::table::{MAX_COLUMNS, SampleTable};

use layout::Layout;
use quoted::JoinedLines;
use rows::RowParser;
use separator::{Separator, is_blank};

/// The layout is found from at most this many lines and bytes.
const LAYOUT_LINES: usize = 600;
const LAYOUT_BYTES: usize = 2 << 20;

pub(super) fn read(
    stream: ByteStream,
    options: &ReadOptions,
    preview: &mut TablePreview,
) -> Result<SampleTable, Problem> {
    read_lines(JoinedLines::new(TextLines::new(stream)?), options, preview)
}

/// Reads a table from lines of text. Other formats use this too, so that one set of rules tells the columns of all.
pub(super) fn read_lines(
    mut lines: impl LineReader,
    options: &ReadOptions,
    preview: &mut TablePreview,
) -> Result<SampleTable, Problem> {
    let mut first_lines = first_lines(&mut lines)?;
    let mut notes = Vec::new();
    let mut later_lines = Vec::new();
    let is_whole_file = first_lines.iter().map(|line| line.text.len()).sum::<usize>() < LAYOUT_BYTES;
    if is_whole_file && let Some(samples) = transposed::transpose(&first_lines) {
        notes.push(format!("the file has {} long rows, so each is read as a column", first_lines.len()));
        first_lines = samples;
        later_lines = first_lines.split_off(first_lines.len().min(LAYOUT_LINES));
    }
    let layout = Layout::of(&first_lines, &mut notes).inspect_err(|_| *preview = as_written(&first_lines))?;
    let first_rows = &first_lines[layout.first_row..];
    *preview = preview_of(layout.names(), first_rows, layout.separator);

    let roles = ColumnRoles::of(&layout.columns, regrasp_csv::channels(&layout), options, &mut notes)?;
    preview.assign(roles.channels.iter().copied(), ColumnRole::Channel);
    preview.assign(roles.time, ColumnRole::Time);
    preview.assign(roles.cue.map(|cue| cue.index), ColumnRole::Cue);

    let mut parser = RowParser::new(&layout, &roles, notes);
    for line in first_rows.iter().chain(&later_lines) {
        parser.push(line)?;
    }
    while let Some(line) = lines.next()? {
        parser.push(&line)?;
    }
    let mut table = parser.finish()?;
    regrasp_csv::add_metadata(&layout, &mut table);
    if table.timestamps.is_none()
        && options.rate_hz.is_none()
        && let Some(rate_hz) = stated_rate::find(&first_lines[..layout.first_row])
    {
        table.metadata.rate_hz = Some(rate_hz);
        table
            .notes
            .push(format!("the rate of {rate_hz} Hz is read from above the table. Pass --rate if that is wrong"));
    }

    let are_unnamed = roles.channels.iter().all(|&index| layout.columns[index].name.hint == NameHint::Unnamed);
    if are_unnamed && options.columns.is_none() && late_label::split_off(&mut table) {
        preview.assign(roles.channels.last().copied(), ColumnRole::Cue);
    }
    Ok(table)
}

/// The first lines of a file in which no table was found.
fn as_written(lines: &[TextLine]) -> TablePreview {
    let separator = Separator::of(lines);
    let width = lines.iter().take(TablePreview::ROWS).map(|line| separator.cells(&line.text).count()).max();
    preview_of(std::iter::repeat_n("", width.unwrap_or(0).min(MAX_COLUMNS)), lines, separator)
}

fn preview_of<'a>(names: impl Iterator<Item = &'a str>, lines: &[TextLine], separator: Separator) -> TablePreview {
    let rows: Vec<Vec<&str>> = lines
        .iter()
        .take(TablePreview::ROWS)
        .map(|line| separator.cells(&line.text).take(MAX_COLUMNS).collect())
        .collect();
    TablePreview::new(names, rows.len(), |row, column| rows[row].get(column).copied().unwrap_or_default().to_owned())
}

fn first_lines(lines: &mut impl LineReader) -> Result<Vec<TextLine<'static>>, Problem> {
    let mut first = Vec::new();
    let mut bytes = 0;
    while first.len() < LAYOUT_LINES && bytes < LAYOUT_BYTES {
        let Some(line) = lines.next()? else { break };
        if !is_blank(&line.text) {
            bytes += line.text.len();
            first.push(line.into_owned());
        }
    }
    if first.is_empty() { Err(Problem::Empty) } else { Ok(first) }
}
