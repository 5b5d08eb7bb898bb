//! Delimited text. The first lines decide the layout; the rest streams through it.

mod columns;
mod dialect;
mod head;
mod late_label;
mod number;
mod quoted;
pub(crate) mod regrasp_csv;
mod rows;

use crate::error::Problem;
use crate::infer::columns::Role;
use crate::input::bytes::Source;
use crate::input::text::{Line, Lines};
use crate::table::{MAX_COLUMNS, Table};
use crate::{ColumnRole, ReadOptions, TablePreview};

use columns::Columns;
use dialect::Separator;
use head::Head;
pub(crate) use number::push_number;
use quoted::JoinedLines;
use rows::Rows;

const HEAD_LINES: usize = 600;
const HEAD_BYTES: usize = 1 << 21;

/// The rows of a table as text, from whatever kind of file.
pub(crate) trait LineSource {
    fn next(&mut self) -> Result<Option<Line<'_>>, Problem>;
}

pub(crate) fn read_text(source: Source, options: &ReadOptions, preview: &mut TablePreview) -> Result<Table, Problem> {
    read(JoinedLines::new(Lines::new(source)?), options, preview)
}

pub(crate) fn read(
    mut lines: impl LineSource,
    options: &ReadOptions,
    preview: &mut TablePreview,
) -> Result<Table, Problem> {
    let first_lines = first_lines(&mut lines)?;
    let mut notes = Vec::new();
    let head = Head::of(&first_lines, &mut notes).inspect_err(|_| *preview = as_written(&first_lines))?;
    let names = head.names.iter().map(|name| name.text.as_str());
    *preview = preview_of(names, &first_lines[head.first_row..], head.separator);
    let columns = Columns::of(&head, options, &mut notes)?;
    preview.assign(columns.channels.iter().copied(), ColumnRole::Channel);
    preview.assign(columns.time, ColumnRole::Time);
    preview.assign(columns.cue.map(|(column, _)| column), ColumnRole::Cue);

    let mut rows = Rows::new(&head, &columns, notes);
    for line in &first_lines[head.first_row..] {
        rows.push(line)?;
    }
    while let Some(line) = lines.next()? {
        rows.push(&line)?;
    }
    let mut table = rows.finish()?;
    let is_unnamed = columns.channels.iter().all(|&column| head.names[column].role == Role::Unnamed);
    if is_unnamed && options.columns.is_none() && late_label::split_off(&mut table) {
        preview.assign(columns.channels.last().copied(), ColumnRole::Cue);
    }
    Ok(table)
}

/// The first lines of a file in which no table was found.
fn as_written(lines: &[Line]) -> TablePreview {
    let separator = Separator::of(lines);
    let width = lines.iter().take(TablePreview::ROWS).map(|line| separator.cells(&line.text).count()).max();
    preview_of(std::iter::repeat_n("", width.unwrap_or(0).min(MAX_COLUMNS)), lines, separator)
}

fn preview_of<'a>(names: impl Iterator<Item = &'a str>, lines: &[Line], separator: Separator) -> TablePreview {
    let rows: Vec<Vec<&str>> = lines
        .iter()
        .take(TablePreview::ROWS)
        .map(|line| separator.cells(&line.text).take(MAX_COLUMNS).collect())
        .collect();
    TablePreview::new(names, rows.len(), |row, column| rows[row].get(column).copied().unwrap_or_default().to_owned())
}

fn first_lines(lines: &mut impl LineSource) -> Result<Vec<Line<'static>>, Problem> {
    let (mut first, mut bytes) = (Vec::new(), 0);
    while first.len() < HEAD_LINES && bytes < HEAD_BYTES {
        let Some(line) = lines.next()? else { break };
        if !dialect::is_blank(&line.text) {
            bytes += line.text.len();
            first.push(line.into_owned());
        }
    }
    if first.is_empty() { Err(Problem::Empty) } else { Ok(first) }
}
