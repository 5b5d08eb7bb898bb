//! From the labels of a cue column to intents, without guessing.

use regrasp_signal::{Cue, Intent};

use crate::error::excerpt;
use crate::options::cue_codes::{CueCodes, intent_of_name, intent_of_word, label_number, normalise};
use crate::table::{Labels, Numbering, SHORTEST_CUE_ROWS, UnknownCues};

/// A trigger box holds its code for some milliseconds. Nobody is cued so briefly.
const LONGEST_PULSE_S: f64 = 0.1;

/// What a column holds between markers, which are written only where the cue changes.
#[derive(Clone, Copy, PartialEq)]
enum Filler {
    Empty,
    Zero,
}

impl Filler {
    fn of(text: &str) -> Option<Self> {
        if text.is_empty() { Some(Self::Empty) } else { (label_number(text) == Some(0.0)).then_some(Self::Zero) }
    }
}

/// The cues that a column gives, by `codes` if there are any.
pub(crate) fn from_labels(
    labels: &Labels,
    codes: Option<&CueCodes>,
    rate_hz: f64,
    notes: &mut Vec<String>,
) -> Result<Vec<Cue>, UnknownCues> {
    if labels.distinct.iter().all(|label| label.text.is_empty()) {
        return Ok(Vec::new());
    }
    let filler = filler_between_markers(labels, rate_hz);
    let is_filler =
        |index: usize| filler.is_some_and(|filler| Filler::of(&labels.distinct[index].text) == Some(filler));
    if filler == Some(Filler::Zero) && (codes.is_none() || intent_of_name("0", codes).is_some()) {
        // If 0 were relax, every movement would last a moment.
        return Err(UnknownCues::in_markers(labels));
    }
    let intents = intents(labels, codes, notes)?;
    let fillers: Vec<bool> = (0..intents.len()).map(is_filler).collect();
    if filler.is_some() {
        notes.push(format!("{} marks changes only, so each cue lasts until the next", labels.title));
    }
    let row_intents = labels.rows.iter().scan(None, |current, &index| {
        if fillers.get(usize::from(index)) != Some(&true) {
            *current = intents.get(usize::from(index)).copied().flatten();
        }
        Some(*current)
    });

    let is_unknown = |&index: &usize| intents[index].is_none() && !fillers[index];
    if let Some(index) = (0..intents.len()).find(is_unknown) {
        notes.push(format!(
            "line {}: the cue {} is not relax, open or close. Rows left without a cue: {}",
            labels.distinct[index].first_line,
            excerpt(&labels.distinct[index].text),
            row_intents.clone().filter(Option::is_none).count()
        ));
    }
    Ok(Cue::from_labels(row_intents))
}

/// The intent of each distinct label. At least one has one.
fn intents(
    labels: &Labels,
    codes: Option<&CueCodes>,
    notes: &mut Vec<String>,
) -> Result<Vec<Option<Intent>>, UnknownCues> {
    let texts = || labels.distinct.iter().map(|label| label.text.as_str());
    let intents: Vec<Option<Intent>> = match codes {
        Some(_) => texts().map(|text| intent_of_name(text, codes)).collect(),
        None => texts().map(|text| intent_of_word(text).or(intent_of_number(text))).collect(),
    };
    let numbers: Vec<&str> = texts().filter(|text| label_number(&normalise(text)).is_some()).collect();
    let has_unexplained_numbers = codes.is_none() && !numbers.is_empty();
    let is_foreign =
        labels.numbering == Numbering::Foreign || numbers.iter().any(|text| intent_of_number(text).is_none());
    if (has_unexplained_numbers && is_foreign) || intents.iter().all(Option::is_none) {
        return Err(UnknownCues::in_column(labels));
    }
    if has_unexplained_numbers && labels.numbering == Numbering::Likely {
        notes.push(format!("{} is read as 0 relax, 1 open, 2 close. Pass --cues if that is wrong", labels.title));
    }
    Ok(intents)
}

fn intent_of_number(text: &str) -> Option<Intent> {
    Intent::ALL.get(normalise(text).parse::<usize>().ok()?).copied()
}

/// What fills the column, if it holds nothing else but a few brief markers that stand apart.
fn filler_between_markers(labels: &Labels, rate_hz: f64) -> Option<Filler> {
    let kinds: Vec<Option<Filler>> = labels.distinct.iter().map(|label| Filler::of(&label.text)).collect();
    let has_markers = |filler: Filler, longest_rows: usize| {
        let is_filler = |&index: &u8| kinds.get(usize::from(index)) == Some(&Some(filler));
        let markers = || labels.rows.split(is_filler).filter(|rows| !rows.is_empty());
        let are_few = (2..=labels.rows.len() / SHORTEST_CUE_ROWS).contains(&markers().count());
        are_few && markers().all(|rows| rows.len() <= longest_rows)
    };
    if has_markers(Filler::Empty, 1) {
        return Some(Filler::Empty);
    }
    // Under Regrasp's own names for the column, 0 is relax for certain.
    let pulse_rows = (LONGEST_PULSE_S * rate_hz).ceil() as usize;
    (labels.numbering != Numbering::Regrasp && has_markers(Filler::Zero, pulse_rows)).then_some(Filler::Zero)
}
