//! Turns lines into a table's rows, and accounts for every line that is not one.

use super::columns::Columns;
use super::dialect::is_blank;
use super::head::Head;
use super::number::time_of_day_s;
use super::regrasp_csv;
use crate::Origin;
use crate::error::{Problem, excerpt};
use crate::infer::columns::Unit;
use crate::infer::cues::Labels;
use crate::input::text::Line;
use crate::table::{Declared, Findings, MAX_VALUE, Stamps, Table, check_size};

/// A file is refused when it loses more than this many rows and more than a tenth of them.
const TOLERATED_SKIPS: usize = 10;
/// With this many lost, the rest of the file is not waited for.
const HOPELESS_SKIPS: usize = 100_000;
/// This many cells with equal decimals, some ending in zero, were written to a fixed format.
const FIXED_FORMAT_ROWS: usize = 20;
const DAY_S: f64 = 86_400.0;

#[derive(Clone, Copy)]
enum Use {
    Channel(usize),
    Time,
    Cue,
    Origin,
    Nothing,
}

enum Flaw<'a> {
    Cells(usize),
    Cell(usize, &'a str),
}

pub(super) struct Rows<'a> {
    head: &'a Head<'a>,
    uses: Vec<Use>,
    min_cells: usize,
    time_of_day: bool,
    row: Vec<f32>,
    table: Table,
    skipped: Findings,
}

impl<'a> Rows<'a> {
    pub(super) fn new(head: &'a Head<'a>, columns: &Columns, notes: Vec<String>) -> Self {
        let mut uses = vec![Use::Nothing; head.names.len()];
        for (channel, &column) in columns.channels.iter().enumerate() {
            uses[column] = Use::Channel(channel);
        }
        let stamps = columns.time.map(|column| {
            uses[column] = Use::Time;
            let per_second = match head.names[column].unit {
                _ if columns.time_of_day => Some(1.0),
                Some(Unit::Time(per_second)) => Some(per_second),
                _ => None,
            };
            Stamps { values: Vec::new(), per_second }
        });
        let labels = columns.cue.map(|(column, numbering)| {
            uses[column] = Use::Cue;
            Labels::new(head.title(column), numbering)
        });
        if let Some(column) = columns.origin {
            uses[column] = Use::Origin;
        }
        let declared = Declared {
            channels: columns.channels.iter().map(|&column| head.names[column].channel()).collect(),
            ..Declared::default()
        };
        let channels = columns.channels.len();
        let volts = columns.channels.iter().any(|&column| head.names[column].unit == Some(Unit::Volts));
        let needed = columns.channels.iter().chain(&columns.time).map(|column| column + 1);
        Self {
            head,
            uses,
            min_cells: needed.fold(head.full_width, usize::max),
            time_of_day: columns.time_of_day,
            row: vec![0.0; channels],
            table: Table {
                channels,
                values: Vec::new(),
                volts,
                stamps,
                labels,
                cues: Ok(Vec::new()),
                lines: Vec::new(),
                notes,
                declared,
            },
            skipped: Findings::new("rows were skipped"),
        }
    }

    pub(super) fn push(&mut self, line: &Line) -> Result<(), Problem> {
        if is_blank(&line.text) {
            return Ok(());
        }
        let parsed = self.parse(&line.text);
        if !line.ended && self.is_cut(&line.text, parsed.as_ref().err()) {
            return Err(Problem::Truncated(line.number));
        }
        if !line.ended && parsed.is_ok() {
            self.check_last_cell(line)?;
        }
        match parsed {
            Ok((stamp, label)) => self.keep(stamp, label, line.number),
            Err(flaw) => self.skip(&flaw, line.number),
        }
    }

    pub(super) fn finish(mut self) -> Result<Table, Problem> {
        if self.table.lines.is_empty() || self.has_lost(TOLERATED_SKIPS) {
            return Err(self.damaged());
        }
        self.table.notes.extend(self.skipped.into_notes());
        regrasp_csv::declare(self.head, self.table.stamps.as_ref(), &mut self.table.declared);
        Ok(self.table)
    }

    /// Fills `self.row`, and gives the row's time stamp and cue.
    fn parse<'t>(&mut self, text: &'t str) -> Result<(f64, &'t str), Flaw<'t>> {
        let (mut stamp, mut label, mut cells, mut overflows, mut flaw) = (0.0, "", 0, false, None);
        let marks = self.head.marks;
        for (column, cell) in self.head.separator.cells(text).enumerate() {
            cells += 1;
            match self.uses.get(column) {
                Some(&Use::Channel(channel)) => match marks.parse(cell).filter(|value| value.abs() <= MAX_VALUE) {
                    Some(value) => self.row[channel] = value as f32,
                    None => flaw = flaw.or(Some(Flaw::Cell(column, cell))),
                },
                Some(Use::Time) => match if self.time_of_day { time_of_day_s(cell) } else { marks.parse(cell) } {
                    Some(value) if value.abs() < 1e20 => stamp = value,
                    _ => flaw = flaw.or(Some(Flaw::Cell(column, cell))),
                },
                Some(Use::Cue) => label = cell,
                Some(Use::Origin) => {
                    let mark = &mut self.table.declared.mark;
                    *mark = mark.or(cell.parse().ok().filter(|&origin| Origin::is_artificial(origin)));
                }
                Some(Use::Nothing) => {}
                // A remark beside the table is harmless, but one number too many may have shifted the others.
                None => overflows |= marks.parse(cell).is_some(),
            }
        }
        if cells < self.min_cells || overflows {
            return Err(Flaw::Cells(cells));
        }
        flaw.map_or(Ok((stamp, label)), Err)
    }

    /// Whether a last line without a line end is the start of a row, rather than a whole row or a footer.
    fn is_cut(&self, text: &str, flaw: Option<&Flaw>) -> bool {
        let cells: Vec<&str> = self.head.separator.cells(text).collect();
        let first = cells[0].trim_start_matches(['"', '-', '\u{2212}']);
        let starts_a_row = first.chars().next().is_none_or(|c| c.is_ascii_digit() || c == '\0' || c == '\u{fffd}')
            || self.head.cells[0].iter().rev().skip(1).any(|cell| cell.starts_with(first));
        match flaw {
            Some(Flaw::Cells(count)) => starts_a_row && *count < self.min_cells,
            Some(Flaw::Cell(column, _)) => column + 1 == cells.len(),
            None => cells.len() == self.min_cells && cells[cells.len() - 1].is_empty(),
        }
    }

    /// A cut inside a file's very last cell leaves a number. Only a column with fixed decimals can show it for sure.
    fn check_last_cell(&mut self, line: &Line) -> Result<(), Problem> {
        let Some((column, cell)) = self.head.separator.cells(&line.text).enumerate().last() else { return Ok(()) };
        if !matches!(self.uses.get(column), Some(Use::Channel(_) | Use::Time)) {
            return Ok(());
        }
        // The last of these may be the cell itself.
        let earlier = self.head.cells[column].split_last().map_or(&[][..], |(_, earlier)| earlier);
        let decimals = |cell: &str| cell.rsplit_once(['.', ',']).map_or(0, |(_, decimals)| decimals.len());
        let is_fixed = earlier.len() >= FIXED_FORMAT_ROWS
            && earlier.windows(2).all(|pair| decimals(pair[0]) == decimals(pair[1]))
            && earlier.iter().any(|cell| cell.ends_with('0'));
        if is_fixed && decimals(cell) < decimals(earlier[0]) {
            return Err(Problem::Truncated(line.number));
        }
        let digits = |cell: &str| cell.trim_start_matches('-').len();
        if earlier.iter().any(|earlier| digits(earlier) > digits(cell)) {
            let (number, cell) = (line.number, excerpt(cell));
            self.table
                .notes
                .push(format!("line {number} has no line end: if the file was cut, {cell} may lack digits"));
        }
        Ok(())
    }

    fn keep(&mut self, mut stamp: f64, label: &str, line: u32) -> Result<(), Problem> {
        let table = &mut self.table;
        check_size(table.lines.len() + 1, table.channels)?;
        table.values.extend_from_slice(&self.row);
        table.lines.push(line);
        if let Some(stamps) = &mut table.stamps {
            if let Some(previous) = stamps.values.last().filter(|_| self.time_of_day) {
                // Keeps counting past midnight.
                stamp += DAY_S * ((previous - stamp) / DAY_S).round();
            }
            stamps.values.push(stamp);
        }
        if let Some(labels) = &mut table.labels {
            labels.push(label, line);
        }
        Ok(())
    }

    fn skip(&mut self, flaw: &Flaw, line: u32) -> Result<(), Problem> {
        self.skipped.add(line, || match *flaw {
            Flaw::Cells(count) => format!("skipped, as the table has {} columns and this has {count}", self.uses.len()),
            Flaw::Cell(column, "") => format!("skipped, as {} is empty", self.head.title(column)),
            Flaw::Cell(column, cell) => {
                format!("skipped, as {} in {} is not a usable number", excerpt(cell), self.head.title(column))
            }
        });
        if self.has_lost(HOPELESS_SKIPS) { Err(self.damaged()) } else { Ok(()) }
    }

    fn has_lost(&self, rows: usize) -> bool {
        self.skipped.count() > rows.max(self.table.lines.len() / 9)
    }

    fn damaged(&self) -> Problem {
        let skipped = self.skipped.count();
        Problem::Damaged { skipped, rows: skipped + self.table.lines.len(), first: self.skipped.first().to_owned() }
    }
}
