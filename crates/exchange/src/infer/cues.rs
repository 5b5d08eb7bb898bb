//! From the labels of a cue column to intents, without guessing.

use regrasp_signal::{Cue, Intent};

use crate::error::excerpt;
use crate::options::cue_codes::{CueCodes, intent_of_name, intent_of_word, label_number, normalise};
use crate::table::{Labels, Numbering, SHORTEST_CUE_ROWS, UnknownCues};

/// The cues that a column gives, by `codes` if there are any.
pub(crate) fn from_labels(
    labels: &Labels,
    codes: Option<&CueCodes>,
    notes: &mut Vec<String>,
) -> Result<Vec<Cue>, UnknownCues> {
    if labels.distinct.iter().all(|label| label.text.is_empty()) {
        return Ok(Vec::new());
    }
    let intents = intents(labels, codes, notes)?;
    let filler = filler_between_markers(labels);
    if filler.is_some() {
        notes.push(format!("{} marks changes only, so each cue lasts until the next", labels.title));
    }
    let row_intents = labels.rows.iter().scan(None, |current, &index| {
        if Some(index) != filler {
            *current = intents.get(usize::from(index)).copied().flatten();
        }
        Some(*current)
    });

    let is_unknown = |&index: &usize| intents[index].is_none() && Some(index as u8) != filler;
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

/// The index of the empty label, if the column is empty but for several single rows that stand far apart.
fn filler_between_markers(labels: &Labels) -> Option<u8> {
    let filler = labels.distinct.iter().position(|label| label.text.is_empty())? as u8;
    let markers = labels.rows.iter().filter(|&&index| index != filler).count();
    let are_apart = labels.rows.windows(2).all(|pair| pair.contains(&filler));
    let are_few = (2..=labels.rows.len() / SHORTEST_CUE_ROWS).contains(&markers);
    (are_apart && are_few).then_some(filler)
}
