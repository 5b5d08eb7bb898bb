//! The layout of Regrasp's own CSV, which leaves nothing to guess.

use std::ops::Range;

use regrasp_record::Channel;

use super::layout::Layout;
use crate::table::{RATES_HZ, SampleTable, rounded_rate_hz};

/// The columns before the channels.
pub(crate) const LEADING_NAMES: [&str; 2] = ["time_elapsed", "gt"];
/// The columns after them. The last one's name carries the version of the layout.
pub(crate) const TRAILING_NAMES: [&str; 2] = ["stream", "source_v1"];
/// A channel with no unit in its name is in counts, so an unknown unit needs a name.
pub(crate) const UNKNOWN_UNIT: &str = "a.u.";
/// How far a time may lie from a whole number of samples, in samples.
const CLOCK_TOLERANCE: f64 = 1e-3;

/// The columns of the channels, if the table has this layout.
pub(super) fn channels(layout: &Layout) -> Option<Range<usize>> {
    let names: Vec<&str> = layout.names().collect();
    let between = names.strip_prefix(&LEADING_NAMES)?.strip_suffix(&TRAILING_NAMES)?;
    (!between.is_empty()).then_some(LEADING_NAMES.len()..LEADING_NAMES.len() + between.len())
}

/// Adds what a table with this layout says of itself.
pub(super) fn add_metadata(layout: &Layout, table: &mut SampleTable) {
    let Some(channels) = channels(layout) else { return };
    table.metadata.stream = layout.cells[channels.end].first().and_then(|cell| cell.parse().ok());
    table.metadata.rate_hz = table.timestamps.as_ref().and_then(|timestamps| exact_rate_hz(&timestamps.values));
    for Channel { unit, .. } in &mut table.metadata.channels {
        match unit.as_str() {
            "" => *unit = Channel::COUNT.into(),
            UNKNOWN_UNIT => unit.clear(),
            _ => {}
        }
    }
}

/// The rate of which every time is a whole number of samples. Editing the file may have left none.
fn exact_rate_hz(times_s: &[f64]) -> Option<f64> {
    let period_s = times_s.windows(2).map(|pair| pair[1] - pair[0]).reduce(f64::min)?;
    let last_s = *times_s.last()?;
    let rate_hz = rounded_rate_hz((last_s / period_s).round(), last_s);
    let is_on_clock =
        |time_s: &f64| *time_s >= 0.0 && (time_s * rate_hz - (time_s * rate_hz).round()).abs() < CLOCK_TOLERANCE;
    (period_s > 0.0 && RATES_HZ.contains(&rate_hz) && times_s.iter().all(is_on_clock)).then_some(rate_hz)
}
