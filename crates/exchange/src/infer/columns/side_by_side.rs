//! A sheet may hold several recordings side by side, each with its own time and cues.
//!
//! `--columns` then chooses the channels of one. Another's cues would teach a model the wrong movements.

use super::names::NameHint;
use super::profile::Column;
use crate::error::Problem;

/// The columns of other recordings than the one whose channels were chosen.
pub(super) struct OtherRecordings<'a> {
    /// Those that empty columns set apart from the chosen channels.
    apart: Vec<&'a Column>,
}

impl<'a> OtherRecordings<'a> {
    /// None unless the table has at least as many signals again as were chosen.
    pub(super) fn beside(channels: &[usize], columns: &'a [Column]) -> Option<Self> {
        let is_chosen = |column: &Column| channels.contains(&column.index);
        let holds_recording = |block: &[Column]| {
            block.iter().filter(|column| column.may_be_signal() && !is_chosen(column)).count() >= channels.len()
        };
        if !holds_recording(columns) {
            return None;
        }
        let blocks = columns.split(|column| column.empty && column.name.text.is_empty());
        let apart = blocks.filter(|block| holds_recording(block) && !block.iter().any(is_chosen));
        Some(Self { apart: apart.flatten().collect() })
    }

    pub(super) fn contains(&self, index: usize) -> bool {
        self.apart.iter().any(|column| column.index == index)
    }

    /// Refuses a cue column that could be another recording's. `spare` are the columns that have no role yet.
    pub(super) fn check_cue(&self, cue: &Column, spare: &[&Column]) -> Result<(), Problem> {
        let is_rival =
            |other: &&Column| other.index != cue.index && !self.contains(other.index) && are_alike(cue, other);
        let mut candidates: Vec<usize> = spare.iter().copied().filter(is_rival).map(|rival| rival.index + 1).collect();
        if candidates.is_empty() && !self.contains(cue.index) {
            return Ok(());
        }
        candidates.push(cue.index + 1);
        candidates.sort_unstable();
        let places: Vec<String> = candidates.iter().map(|place| format!("column {place}")).collect();
        Err(Problem::AmbiguousCues { candidates: places.join(" or "), example: candidates[0] })
    }
}

/// Whether `other` could be to another recording what `cue` is to one.
fn are_alike(cue: &Column, other: &Column) -> bool {
    let NameHint::Cue(_) = cue.name.hint else { return other.has_cue_word };
    // A data frame makes the second "Labels" into "Labels.1".
    let is_renamed_copy = other.name.text.to_lowercase().starts_with(&cue.name.text.to_lowercase());
    is_renamed_copy || (matches!(other.name.hint, NameHint::Cue(_)) && !other.name.is_uncorrected_cue())
}
