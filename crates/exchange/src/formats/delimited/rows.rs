//! Turns lines into a table's rows, and accounts for every line that is not one.

use regrasp_record::Origin;

use super::layout::Layout;
use super::separator::is_blank;
use crate::error::{Problem, excerpt};
use crate::infer::columns::{ColumnRoles, Unit};
use crate::infer::units;
use crate::input::number::time_of_day_s;
use crate::input::text::TextLine;
use crate::table::{Labels, LineNotes, MAX_VALUE, SampleTable, Timestamps, check_size};

/// A file is refused when it loses more than this many rows, and more than one for every nine that it keeps.
const TOLERATED_SKIPS: usize = 10;
const KEPT_PER_SKIP: usize = 9;
/// With this many lost, the rest of the file is not waited for.
const HOPELESS_SKIPS: usize = 100_000;
/// This many cells with equal decimals, some ending in zero, were written to a fixed format.
const FIXED_FORMAT_ROWS: usize = 20;
/// Above any date in nanoseconds since 1970.
const MAX_TIMESTAMP: f64 = 1e20;
const DAY_S: f64 = 86_400.0;

/// What is done with a column's cells.
#[derive(Clone, Copy)]
enum CellUse {
    /// Its values are multiplied by `factor`, into the unit of the table.
    Channel {
        channel: usize,
        factor: f64,
    },
    Time,
    Cue,
    Origin,
    Nothing,
}

/// What a row holds beside its channels.
#[derive(Default)]
struct RowExtras<'a> {
    timestamp: f64,
    label: &'a str,
}

/// Why a line is not a row.
enum RowError<'a> {
    CellCount(usize),
    NotANumber { column: usize, cell: &'a str },
}

pub(super) struct RowParser<'a> {
    layout: &'a Layout<'a>,
    /// One per column.
    uses: Vec<CellUse>,
    min_cells: usize,
    /// Whether the time column holds times of day rather than numbers.
    time_of_day: bool,
    /// The channels of the line that was parsed last.
    row: Vec<f32>,
    table: SampleTable,
    skipped: LineNotes,
}

impl<'a> RowParser<'a> {
    pub(super) fn new(layout: &'a Layout<'a>, roles: &ColumnRoles, notes: Vec<String>) -> Self {
        let channel_names = || roles.channels.iter().map(|&index| &layout.columns[index].name);
        let mut table = SampleTable::new(channel_names().map(|name| name.channel()).collect());
        table.notes = notes;
        let factors = units::unify(&channel_names().map(|name| name.unit).collect::<Vec<_>>(), &mut table);

        let mut uses = vec![CellUse::Nothing; layout.columns.len()];
        for (channel, &index) in roles.channels.iter().enumerate() {
            uses[index] = CellUse::Channel { channel, factor: factors[channel] };
        }
        let time_of_day = roles.time.is_some_and(|index| layout.columns[index].time_of_day);
        if let Some(index) = roles.time {
            uses[index] = CellUse::Time;
            let per_second = match layout.columns[index].name.unit {
                _ if time_of_day => Some(1.0),
                Some(Unit::Time(per_second)) => Some(per_second),
                _ => None,
            };
            table.timestamps = Some(Timestamps { values: Vec::new(), per_second });
        }
        if let Some(cue) = roles.cue {
            uses[cue.index] = CellUse::Cue;
            table.labels = Some(Labels::new(layout.columns[cue.index].title(), cue.numbering));
        }
        if let Some(index) = roles.origin {
            uses[index] = CellUse::Origin;
        }
        let needed_cells = roles.channels.iter().chain(&roles.time).map(|index| index + 1);
        Self {
            layout,
            uses,
            min_cells: needed_cells.fold(layout.full_width, usize::max),
            time_of_day,
            row: vec![0.0; table.channels],
            table,
            skipped: LineNotes::new("rows were skipped"),
        }
    }

    pub(super) fn push(&mut self, line: &TextLine) -> Result<(), Problem> {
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
            Ok(extras) => self.keep(extras, line.number),
            Err(error) => self.skip(&error, line.number),
        }
    }

    pub(super) fn finish(mut self) -> Result<SampleTable, Problem> {
        if self.table.row_count() == 0 || self.has_lost(TOLERATED_SKIPS) {
            return Err(self.damaged());
        }
        self.table.notes.extend(self.skipped.into_notes());
        Ok(self.table)
    }

    /// Fills `self.row`, and gives the rest of the line.
    fn parse<'t>(&mut self, text: &'t str) -> Result<RowExtras<'t>, RowError<'t>> {
        let number = |cell| self.layout.number_format.parse(cell);
        let mut extras = RowExtras::default();
        let mut cell_count = 0;
        let mut has_extra_number = false;
        let mut first_error = None;
        for (column, cell) in self.layout.separator.cells(text).enumerate() {
            cell_count += 1;
            let not_a_number = RowError::NotANumber { column, cell };
            match self.uses.get(column) {
                Some(&CellUse::Channel { channel, factor }) => match number(cell).map(|value| value * factor) {
                    Some(value) if value.abs() <= MAX_VALUE => self.row[channel] = value as f32,
                    _ => first_error = first_error.or(Some(not_a_number)),
                },
                Some(CellUse::Time) => match if self.time_of_day { time_of_day_s(cell) } else { number(cell) } {
                    Some(value) if value.abs() < MAX_TIMESTAMP => extras.timestamp = value,
                    _ => first_error = first_error.or(Some(not_a_number)),
                },
                Some(CellUse::Cue) => extras.label = cell,
                Some(CellUse::Origin) => {
                    let origin = &mut self.table.metadata.artificial_origin;
                    *origin = origin.or(cell.parse().ok().filter(|&origin| Origin::is_artificial(origin)));
                }
                Some(CellUse::Nothing) => {}
                // A remark beside the table is harmless, but one number too many may have shifted the others.
                None => has_extra_number |= number(cell).is_some(),
            }
        }
        if cell_count < self.min_cells || has_extra_number {
            return Err(RowError::CellCount(cell_count));
        }
        first_error.map_or(Ok(extras), Err)
    }

    /// Whether a last line without a line end is the start of a row, rather than a whole row or a footer.
    fn is_cut(&self, text: &str, error: Option<&RowError>) -> bool {
        let cells: Vec<&str> = self.layout.separator.cells(text).collect();
        match error {
            Some(RowError::CellCount(count)) => *count < self.min_cells && self.could_start_row(cells[0]),
            Some(RowError::NotANumber { column, .. }) => column + 1 == cells.len(),
            None => cells.len() == self.min_cells && cells[cells.len() - 1].is_empty(),
        }
    }

    fn could_start_row(&self, cell: &str) -> bool {
        let cell = cell.trim_start_matches(['"', '-', '\u{2212}']);
        // A crash can leave zero bytes, and a cut can leave half a character.
        let starts_like_number = cell.chars().next().is_none_or(|c| matches!(c, '0'..='9' | '\0' | '\u{fffd}'));
        starts_like_number || self.earlier_cells(0).iter().any(|earlier| earlier.starts_with(cell))
    }

    /// A column's first cells, without the last of them, which in a short file is the one being judged.
    fn earlier_cells(&self, column: usize) -> &'a [&'a str] {
        self.layout.cells[column].split_last().map_or(&[], |(_, earlier)| earlier)
    }

    /// A cut inside a file's very last cell leaves a number. Only a column with fixed decimals can show it for sure.
    fn check_last_cell(&mut self, line: &TextLine) -> Result<(), Problem> {
        let Some((column, cell)) = self.layout.separator.cells(&line.text).enumerate().last() else { return Ok(()) };
        if !matches!(self.uses.get(column), Some(CellUse::Channel { .. } | CellUse::Time)) {
            return Ok(());
        }
        let earlier = self.earlier_cells(column);
        let decimals = |cell: &str| cell.rsplit_once(['.', ',']).map_or(0, |(_, decimals)| decimals.len());
        let is_fixed = earlier.len() >= FIXED_FORMAT_ROWS
            && earlier.windows(2).all(|pair| decimals(pair[0]) == decimals(pair[1]))
            && earlier.iter().any(|cell| cell.ends_with('0'));
        if is_fixed && decimals(cell) < decimals(earlier[0]) {
            return Err(Problem::Truncated(line.number));
        }
        let digits = |cell: &str| cell.trim_start_matches('-').len();
        if earlier.iter().any(|earlier| digits(earlier) > digits(cell)) {
            let note =
                format!("line {} has no line end: if the file was cut, {} may lack digits", line.number, excerpt(cell));
            self.table.notes.push(note);
        }
        Ok(())
    }

    fn keep(&mut self, RowExtras { mut timestamp, label }: RowExtras, line: u32) -> Result<(), Problem> {
        let table = &mut self.table;
        check_size(table.row_count() + 1, table.channels)?;
        table.values.extend_from_slice(&self.row);
        table.lines.push(line);
        if let Some(timestamps) = &mut table.timestamps {
            if let Some(previous) = timestamps.values.last().filter(|_| self.time_of_day) {
                // Keeps counting past midnight.
                timestamp += DAY_S * ((previous - timestamp) / DAY_S).round();
            }
            timestamps.values.push(timestamp);
        }
        if let Some(labels) = &mut table.labels {
            labels.push(label, line);
        }
        Ok(())
    }

    fn skip(&mut self, error: &RowError, line: u32) -> Result<(), Problem> {
        let columns = &self.layout.columns;
        self.skipped.add(line, || match *error {
            RowError::CellCount(count) => {
                format!("skipped, as the table has {} columns and this has {count}", columns.len())
            }
            RowError::NotANumber { column, cell: "" } => format!("skipped, as {} is empty", columns[column].title()),
            RowError::NotANumber { column, cell } => {
                format!("skipped, as {} in {} is not a usable number", excerpt(cell), columns[column].title())
            }
        });
        if self.has_lost(HOPELESS_SKIPS) { Err(self.damaged()) } else { Ok(()) }
    }

    fn has_lost(&self, rows: usize) -> bool {
        self.skipped.count() > rows.max(self.table.row_count() / KEPT_PER_SKIP)
    }

    fn damaged(&self) -> Problem {
        let skipped = self.skipped.count();
        Problem::Damaged { skipped, rows: skipped + self.table.row_count(), first: self.skipped.first().to_owned() }
    }
}
