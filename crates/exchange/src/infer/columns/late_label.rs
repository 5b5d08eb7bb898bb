//! Eight unnamed columns of which the last turns out, over the whole file, to be a label.

use regrasp_signal::CHANNELS;

use super::roles::GUESSED_CHANNELS;
use crate::table::{Labels, Numbering, SHORTEST_CUE_ROWS, SampleTable};

/// Makes the last channel the cue if it steps between small whole numbers. A dead pod never steps.
pub(crate) fn split_off(table: &mut SampleTable) -> bool {
    if table.channels != CHANNELS || table.labels.is_some() || !behaves_like_label(table, CHANNELS - 1) {
        return false;
    }
    if (0..CHANNELS - 1).any(|channel| behaves_like_label(table, channel)) {
        return false;
    }
    let mut labels = Labels::new("the last column".into(), Numbering::Likely);
    for (row, &line) in table.rows().zip(&table.lines) {
        labels.push(&row[CHANNELS - 1].to_string(), line);
    }
    table.values = table.rows().flat_map(|row| &row[..CHANNELS - 1]).copied().collect();
    table.labels = Some(labels);
    table.channels -= 1;
    table.metadata.channels.pop();
    table.notes.retain(|note| !note.starts_with(GUESSED_CHANNELS));
    table.notes.push("the last column behaves like a label, which leaves 7 channels. --columns chooses others".into());
    true
}

/// Whether a channel holds small whole numbers, each for as long as a cue. No working pod stays so still every time.
fn behaves_like_label(table: &SampleTable, channel: usize) -> bool {
    let mut previous = table.values[channel];
    let mut last_step = None;
    for (row, values) in table.rows().enumerate() {
        let value = values[channel];
        if value != f32::from(value as u8) {
            return false;
        }
        if value != previous {
            if last_step.is_some_and(|last_step| row - last_step < SHORTEST_CUE_ROWS) {
                return false;
            }
            last_step = Some(row);
        }
        previous = value;
    }
    last_step.is_some()
}
