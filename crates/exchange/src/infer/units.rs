//! Channels that a file gives in different units, such as some in µV and some in mV.

use super::columns::Unit;
use crate::error::{excerpt, listed};
use crate::table::SampleTable;

/// Marks the table as volts where its `units` are, and gives it the unit of its first channel if they all are.
///
/// Returns the factor by which the reader must multiply each channel's values.
pub(crate) fn unify(units: &[Option<Unit>], table: &mut SampleTable) -> Vec<f64> {
    let per_volt: Vec<f64> = units.iter().filter_map(|unit| unit.and_then(Unit::per_volt)).collect();
    table.volts = !per_volt.is_empty();
    let channels = &mut table.metadata.channels;
    if per_volt.len() < units.len() {
        let stated = || channels.iter().map(|channel| channel.unit.as_str()).filter(|unit| !unit.is_empty());
        if table.volts && stated().count() > per_volt.len() {
            table.notes.push(format!(
                "the channels have different units ({}), so some may not be EMG. --columns chooses others",
                listed(stated())
            ));
        }
        return vec![1.0; units.len()];
    }
    let factors: Vec<f64> = per_volt.iter().map(|own| per_volt[0] / own).collect();
    if factors.iter().any(|&factor| factor != 1.0) {
        let first = channels[0].clone();
        channels.iter_mut().for_each(|channel| channel.unit = first.unit.clone());
        let name = excerpt(&first.name);
        table.notes.push(format!("the channels have different units, so all are converted to that of {name}"));
    }
    factors
}
