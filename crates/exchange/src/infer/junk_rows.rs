//! Rows at the start of a file that were written before the device was running.

use crate::table::SampleTable;

const MAX_JUNK_ROWS: usize = 10;
/// Time jumps by this many lengths of the recording when a clock goes from zero to the date.
const MIN_JUMP_LENGTHS: f64 = 1000.0;

/// Drops the first few rows if their time has nothing to do with that of the rest.
pub(crate) fn drop_leading(table: &mut SampleTable) {
    let Some(timestamps) = table.timestamps.as_mut().filter(|_| table.metadata.rate_hz.is_none()) else { return };
    let times = &mut timestamps.values;
    let is_first_true_row = |&row: &usize| {
        let length = times[times.len() - 1] - times[row];
        length > 0.0 && (times[row] - times[row - 1]).abs() > MIN_JUMP_LENGTHS * length
    };
    // Most of the file must remain.
    let Some(count) = (1..=MAX_JUNK_ROWS.min(times.len() / MAX_JUNK_ROWS)).rfind(is_first_true_row) else { return };

    times.drain(..count);
    table.values.drain(..count * table.channels);
    if let Some(labels) = &mut table.labels {
        labels.rows.drain(..count);
    }
    for line in table.lines.drain(..count) {
        table.notes.push(format!("line {line}: skipped, as its time is far from that of the rows after it"));
    }
}
