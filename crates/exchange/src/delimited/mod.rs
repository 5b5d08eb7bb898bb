//! Delimited text. The first lines decide the layout; the rest streams through it.

mod columns;
mod dialect;
mod head;
mod names;
mod number;
mod rows;

use crate::ReadOptions;
use crate::error::Problem;
use crate::source::Source;
use crate::table::Table;
use crate::text::{Line, Lines};

use columns::Columns;
use head::Head;
use rows::Rows;

const HEAD_LINES: usize = 600;
const HEAD_BYTES: usize = 1 << 21;

pub(crate) fn read(source: Source, options: &ReadOptions) -> Result<Table, Problem> {
    let mut lines = Lines::new(source)?;
    let first_lines = first_lines(&mut lines)?;
    let mut notes = Vec::new();
    let head = Head::of(&first_lines, &mut notes)?;
    let columns = Columns::of(&head, options, &mut notes)?;

    let mut rows = Rows::new(&head, &columns, notes);
    for line in &first_lines[head.first_row..] {
        rows.push(line)?;
    }
    while let Some(line) = lines.next()? {
        rows.push(&line)?;
    }
    rows.finish()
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
