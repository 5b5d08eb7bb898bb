//! What a column's first cells say about it.

use regrasp_record::Origin;

use super::names::{ColumnName, NameHint};
use crate::error::excerpt;
use crate::input::number::{NumberFormat, time_of_day_s};
use crate::options::cue_codes::intent_of_word;

/// A rising column rises in half of its steps, but at least twice. Eight times are enough, for a coarse clock.
const MIN_RISES: usize = 2;
const ENOUGH_RISES: usize = 8;
/// A rising column may fall once for this many rises.
const RISES_PER_FALL: usize = 20;
/// The share of a counter's steps that are exactly 1.
const COUNTER_PERCENT: usize = 90;
/// A steady column changes at most once in this many steps.
const STEPS_PER_CHANGE: usize = 8;

/// A column's name, and how its first cells behave.
pub(crate) struct Column {
    /// Counted from 0.
    pub(super) index: usize,
    pub name: ColumnName,
    pub(super) empty: bool,
    /// Most cells are numbers.
    pub(super) numeric: bool,
    /// Most cells are times of day.
    pub time_of_day: bool,
    /// Some cell is a word such as "open".
    pub(super) has_cue_word: bool,
    /// Some cell is a word such as "simulated".
    pub(super) has_origin_word: bool,
    /// How often a number is greater than the one before.
    pub(super) rises: usize,
    /// How often a number differs from the one before.
    pub(super) changes: usize,
    /// Rises often and hardly ever falls.
    pub(super) rising: bool,
    /// Rises by one a row, though it may wrap around.
    pub(super) counter: bool,
    /// Whole numbers that seldom change.
    pub(super) steady: bool,
}

impl Column {
    pub(crate) fn new(index: usize, name: ColumnName, cells: &[&str], number_format: NumberFormat) -> Self {
        let filled: Vec<&str> = cells.iter().copied().filter(|cell| !cell.is_empty()).collect();
        let is_most = |count: usize| 2 * count > filled.len();
        let mut numbers: Vec<f64> = filled.iter().filter_map(|cell| time_of_day_s(cell)).collect();
        let time_of_day = is_most(numbers.len());
        if !time_of_day {
            numbers = filled.iter().filter_map(|cell| number_format.parse(cell)).collect();
        }
        let numeric = is_most(numbers.len()) && !time_of_day;
        let are_whole = numbers.iter().all(|number| number.fract() == 0.0);

        let steps: Vec<f64> = numbers.windows(2).map(|pair| pair[1] - pair[0]).collect();
        let rises = steps.iter().filter(|&&step| step > 0.0).count();
        let falls = steps.iter().filter(|&&step| step < 0.0).count();
        let steps_of_one = steps.iter().filter(|&&step| step == 1.0).count();
        let rising = rises >= (steps.len() / 2).clamp(MIN_RISES, ENOUGH_RISES) && falls * RISES_PER_FALL <= rises;
        Self {
            index,
            name,
            empty: filled.is_empty(),
            numeric,
            time_of_day,
            has_cue_word: filled.iter().any(|cell| intent_of_word(cell).is_some()),
            has_origin_word: filled.iter().any(|cell| cell.parse::<Origin>().is_ok()),
            rises,
            changes: rises + falls,
            rising,
            counter: rises >= MIN_RISES && steps_of_one * 100 >= steps.len() * COUNTER_PERCENT,
            steady: numeric && are_whole && (rises + falls) * STEPS_PER_CHANGE <= steps.len(),
        }
    }

    /// Whether it holds numbers, and its name does not say that they are something other than a signal.
    pub(super) fn is_unclaimed_number(&self) -> bool {
        self.numeric && !matches!(self.name.hint, NameHint::Time | NameHint::Cue(_) | NameHint::Bookkeeping)
    }

    /// Whether it counts or keeps time.
    pub(super) fn advances(&self) -> bool {
        self.rising || self.counter
    }

    pub(super) fn may_be_signal(&self) -> bool {
        self.is_unclaimed_number() && !self.advances() && !self.steady
    }

    /// The column as a message names it.
    pub(crate) fn title(&self) -> String {
        match self.name.text.as_str() {
            "" => format!("column {}", self.index + 1),
            name => format!("column {}", excerpt(name)),
        }
    }
}
