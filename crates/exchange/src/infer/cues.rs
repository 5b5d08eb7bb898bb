//! From the values of a cue column to intents, without guessing.

use std::fmt;
use std::str::FromStr;

use regrasp_signal::{Cue, Intent};

use crate::error::excerpt;

/// What a file's own cue values mean, written like `relax=0,open=2,close=7`. Other values are unlabelled.
///
/// `column=10`, alone or among those, says which column holds them.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct CueCodes {
    /// Counted from 0.
    pub(crate) column: Option<usize>,
    pub(crate) meanings: Vec<(String, Intent)>,
}

/// No cue is shorter than this.
const ROWS_PER_MARKER: usize = 10;
const COLUMN_KEY: &str = "column=";

impl fmt::Display for CueCodes {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let column = self.column.map(|column| format!("{COLUMN_KEY}{}", column + 1));
        let meanings = self.meanings.iter().map(|(value, intent)| format!("{intent}={value}"));
        formatter.write_str(&column.into_iter().chain(meanings).collect::<Vec<_>>().join(","))
    }
}

impl FromStr for CueCodes {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (mut column, mut codes) = (None, Vec::<(String, Intent)>::new());
        for part in text.split(',') {
            if let Some(place) = part.trim().strip_prefix(COLUMN_KEY) {
                let index = place.trim().parse::<usize>().ok().and_then(|place| place.checked_sub(1));
                column =
                    Some(index.ok_or_else(|| format!("{place:?} is not a column. Count from 1, as in column=10"))?);
                continue;
            }
            let pair = part.split_once('=').and_then(|(name, value)| Some((plain(value), intent_of_word(name)?)));
            let Some((value, intent)) = pair.filter(|(value, _)| !value.is_empty()) else {
                return Err(format!("{part:?} is not INTENT=VALUE. Write the cues like relax=0,open=2,close=7"));
            };
            if codes.iter().any(|(earlier, _)| *earlier == value) {
                return Err(format!("the value {value:?} is given twice. Give each value one intent"));
            }
            codes.push((value, intent));
        }
        Ok(Self { column, meanings: codes })
    }
}

/// What the numbers in a cue column are known to mean.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Numbering {
    /// The column's name promises 0 relax, 1 open and 2 close.
    Ours,
    /// Taken as ours, with a note, if no other number appears.
    Likely,
    /// Public data sets use this name for their own lists of movements.
    Foreign,
}

/// A cue column as written.
pub(crate) struct Labels {
    column: String,
    numbering: Numbering,
    /// Each distinct value, with the line where it first appears.
    distinct: Vec<(String, u32)>,
    /// Per row, a place in `distinct`, or one past it when that is full.
    rows: Vec<u8>,
}

impl Labels {
    pub(crate) fn new(column: String, numbering: Numbering) -> Self {
        Self { column, numbering, distinct: Vec::new(), rows: Vec::new() }
    }

    pub(crate) fn push(&mut self, value: &str, line: u32) {
        let place = self.distinct.iter().position(|(known, _)| known == value).unwrap_or(self.distinct.len());
        if place == self.distinct.len() && place < usize::from(u8::MAX) {
            self.distinct.push((value.to_owned(), line));
        }
        self.rows.push(place as u8);
    }

    /// The cues, or a sentence on why there are none and how to get them.
    pub(crate) fn cues(&self, codes: Option<&CueCodes>, notes: &mut Vec<String>) -> Result<Vec<Cue>, String> {
        if self.distinct.iter().all(|(value, _)| value.is_empty()) {
            return Ok(Vec::new());
        }
        let values: Vec<String> = self.distinct.iter().map(|(value, _)| plain(value)).collect();
        let intents: Vec<Option<Intent>> = match codes {
            Some(_) => self.distinct.iter().map(|(value, _)| intent_of_name(value, codes)).collect(),
            None => values.iter().map(|value| intent_of_word(value).or(intent_of_number(value))).collect(),
        };
        let mut numbers = values.iter().filter(|value| number(value).is_some()).peekable();
        let numbered = codes.is_none() && numbers.peek().is_some();
        let foreign = self.numbering == Numbering::Foreign || numbers.any(|value| intent_of_number(value).is_none());
        if (numbered && foreign) || intents.iter().all(Option::is_none) {
            return Err(self.not_understood());
        }
        if numbered && self.numbering == Numbering::Likely {
            notes.push(format!("{} is read as 0 relax, 1 open, 2 close. Pass --cues if that is wrong", self.column));
        }

        let blank = self.blank_between_markers();
        notes.extend(blank.map(|_| format!("{} marks changes only, so each cue lasts until the next", self.column)));
        let places = self.rows.iter().scan(u8::MAX, move |standing, &place| {
            *standing = if Some(place) == blank { *standing } else { place };
            Some(*standing)
        });
        let labels = places.map(|place| intents.get(usize::from(place)).copied().flatten());
        let is_unknown = |(value, _): &(String, u32), intent: &Option<Intent>| {
            intent.is_none() && !(value.is_empty() && blank.is_some())
        };
        let mut unknown = self.distinct.iter().zip(&intents).filter(|(value, intent)| is_unknown(value, intent));
        if let Some(((value, line), _)) = unknown.next() {
            notes.push(format!(
                "line {line}: the cue {} is not relax, open or close. Rows left without a cue: {}",
                excerpt(value),
                labels.clone().filter(Option::is_none).count()
            ));
        }
        Ok(Cue::from_labels(labels))
    }

    /// The place of the empty value, if the column is empty but for several single rows that stand far apart.
    fn blank_between_markers(&self) -> Option<u8> {
        let blank = self.distinct.iter().position(|(value, _)| value.is_empty())? as u8;
        let markers = self.rows.iter().filter(|&&place| place != blank).count();
        let are_apart = self.rows.windows(2).all(|pair| pair.contains(&blank));
        (are_apart && (2..=self.rows.len() / ROWS_PER_MARKER).contains(&markers)).then_some(blank)
    }

    fn not_understood(&self) -> String {
        format!(
            "no cues are read: {} holds {}, whose meaning is not known. Give it like --cues relax=0,open=2,close=7",
            self.column,
            listed(self.distinct.iter().map(|(value, _)| value.as_str()))
        )
    }
}

/// The first few different values, for a message.
pub(crate) fn listed<'a>(values: impl IntoIterator<Item = &'a str>) -> String {
    const SHOWN: usize = 6;
    let mut shown: Vec<String> = Vec::new();
    for value in values.into_iter().map(excerpt) {
        match shown.contains(&value) {
            true => {}
            false if shown.len() == SHOWN => return shown.join(", ") + " and more",
            false => shown.push(value),
        }
    }
    shown.join(", ")
}

/// The intent of an annotation or a class: by the person's codes if there are any, and otherwise as a word.
pub(crate) fn intent_of_name(name: &str, codes: Option<&CueCodes>) -> Option<Intent> {
    let Some(codes) = codes else { return intent_of_word(name) };
    let name = plain(name);
    codes.meanings.iter().find(|code| code.0 == name).map(|code| code.1)
}

/// The intent that a word stands for, in any letter case and with or without "hand".
pub(crate) fn intent_of_word(word: &str) -> Option<Intent> {
    match plain(word).replace("hand", "").as_str() {
        "relax" | "relaxed" | "relaxing" | "rest" | "resting" | "neutral" | "idle" | "nomotion" | "nomovement" => {
            Some(Intent::Relax)
        }
        "open" | "opened" | "opening" => Some(Intent::Open),
        "close" | "closed" | "closing" | "fist" | "closedfist" | "grasp" | "grip" => Some(Intent::Close),
        _ => None,
    }
}

fn intent_of_number(value: &str) -> Option<Intent> {
    Intent::ALL.get(value.parse::<usize>().ok()?).copied()
}

fn number(value: &str) -> Option<f64> {
    value.trim().replace(',', ".").parse().ok().filter(|number: &f64| number.is_finite())
}

/// One spelling for `1`, `1.0` and `1e0`, and for `Hand_Open` and `hand open`.
fn plain(value: &str) -> String {
    let value = value.replace('\u{2212}', "-");
    match number(&value) {
        Some(number) => number.to_string(),
        None => value.to_lowercase().chars().filter(|c| c.is_alphanumeric()).collect(),
    }
}
