//! Eight unnamed columns of which the last turns out, over the whole file, to be a label.

use regrasp_signal::CHANNELS;

use crate::infer::cues::{Labels, Numbering};
use crate::table::Table;

/// No cue is shorter, and no working pod stays still for so long every time.
const SHORTEST_RUN: usize = 10;

/// Makes the last channel the cue if it steps between small whole numbers. A dead pod never steps.
pub(super) fn split_off(table: &mut Table) -> bool {
    if table.channels != CHANNELS || table.labels.is_some() || !behaves_like_label(table, CHANNELS - 1) {
        return false;
    }
    if (0..CHANNELS - 1).any(|channel| behaves_like_label(table, channel)) {
        return false;
    }
    let mut labels = Labels::new("the last column".into(), Numbering::Likely);
    for (row, &line) in table.values.chunks(CHANNELS).zip(&table.lines) {
        labels.push(&row[CHANNELS - 1].to_string(), line);
    }
    table.values = table.values.chunks(CHANNELS).flat_map(|row| &row[..CHANNELS - 1]).copied().collect();
    table.labels = Some(labels);
    table.channels -= 1;
    table.declared.channels.pop();
    table.notes.retain(|note| !note.starts_with("the channels are taken from"));
    table.notes.push("the last column behaves like a label, which leaves 7 channels. --columns chooses others".into());
    true
}

fn behaves_like_label(table: &Table, channel: usize) -> bool {
    let (mut previous, mut run, mut steps) = (table.values[channel], 0, 0);
    for &value in table.values.iter().skip(channel).step_by(CHANNELS) {
        let is_step = value != previous;
        if value != f32::from(value as u8) || (is_step && steps > 0 && run < SHORTEST_RUN) {
            return false;
        }
        (previous, run, steps) = (value, if is_step { 1 } else { run + 1 }, steps + usize::from(is_step));
    }
    steps > 0
}
