//! Delimited text. The first lines decide the layout; the rest streams through it.

mod columns;
mod dialect;
mod head;
mod names;
mod number;
pub(crate) mod own;
mod rows;

use crate::error::Problem;
use crate::source::Source;
use crate::table::{MAX_COLUMNS, Table};
use crate::text::{Line, Lines};
use crate::{ColumnRole, Preview, ReadOptions};

use columns::Columns;
use dialect::Separator;
use head::Head;
use rows::Rows;

const HEAD_LINES: usize = 600;
const HEAD_BYTES: usize = 1 << 21;

pub(crate) fn read(source: Source, options: &ReadOptions, preview: &mut Preview) -> Result<Table, Problem> {
    let mut lines = Lines::new(source)?;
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
    rows.finish()
}

/// The first lines of a file in which no table was found.
fn as_written(lines: &[Line]) -> Preview {
    let separator = Separator::of(lines);
    let width = lines.iter().take(Preview::ROWS).map(|line| separator.cells(&line.text).count()).max();
    preview_of(std::iter::repeat_n("", width.unwrap_or(0).min(MAX_COLUMNS)), lines, separator)
}

fn preview_of<'a>(names: impl Iterator<Item = &'a str>, lines: &[Line], separator: Separator) -> Preview {
    let rows: Vec<Vec<&str>> =
        lines.iter().take(Preview::ROWS).map(|line| separator.cells(&line.text).take(MAX_COLUMNS).collect()).collect();
    Preview::new(names, rows.len(), |row, column| rows[row].get(column).copied().unwrap_or_default().to_owned())
}

fn first_lines(lines: &mut Lines) -> Result<Vec<Line<'static>>, Problem> {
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
