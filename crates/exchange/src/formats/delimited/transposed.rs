//! A table with a row for each channel, as NumPy saves an array of channels by samples.

use super::separator::Separator;
use crate::input::number::NumberFormat;
use crate::input::text::TextLine;

/// More rows than this are samples, however long they are.
const MAX_CHANNELS: usize = 64;
/// Rows are channels only if they are this many times longer than they are many, and longer than any row of channels.
const MIN_ASPECT: usize = 4;

/// The table with a row for each sample, if `lines`, which are the whole file, are a few long rows of numbers.
///
/// A row may start with its channel's name. The lines that are given are numbered as the file's columns.
pub(super) fn transpose(lines: &[TextLine]) -> Option<Vec<TextLine<'static>>> {
    if !(2..=MAX_CHANNELS).contains(&lines.len()) {
        return None;
    }
    let separator = Separator::of(lines);
    let mut rows: Vec<Vec<&str>> = lines.iter().map(|line| separator.cells(&line.text).collect()).collect();
    for row in &mut rows {
        row.pop_if(|last| last.is_empty());
    }
    let length = rows[0].len();
    let is_long = length > MAX_CHANNELS.max(MIN_ASPECT * rows.len());
    let is_number = |cell: &&str| NumberFormat::default().parse(cell).is_some();
    if !is_long || !rows.iter().all(|row| row.len() == length && row[1..].iter().all(is_number)) {
        return None;
    }
    let line = |column: usize| {
        let cells: Vec<&str> = rows.iter().map(|row| row[column]).collect();
        TextLine { number: column as u32 + 1, text: cells.join("\t").into(), ended: true }
    };
    Some((0..length).map(line).collect())
}
