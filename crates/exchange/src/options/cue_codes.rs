//! What the values of a cue column mean: by the codes of `--cues`, or as everyday words.

use std::fmt;
use std::str::FromStr;

use regrasp_signal::Intent;

const COLUMN_KEY: &str = "column=";

/// What a file's own cue values mean, written like `relax=0,open=2,close=7`. Other values are unlabelled.
///
/// `column=10`, alone or among those, says which column holds them.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct CueCodes {
    /// Counted from 0.
    pub(crate) column: Option<usize>,
    pub(crate) meanings: Vec<(String, Intent)>,
}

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
        let mut codes = Self { column: None, meanings: Vec::new() };
        for part in text.split(',') {
            if let Some(place) = part.trim().strip_prefix(COLUMN_KEY) {
                let Some(index) = place.trim().parse::<usize>().ok().and_then(|place| place.checked_sub(1)) else {
                    return Err(format!("{place:?} is not a column. Count from 1, as in column=10"));
                };
                codes.column = Some(index);
                continue;
            }
            let pair = part.split_once('=').and_then(|(name, value)| Some((normalise(value), intent_of_word(name)?)));
            let Some((value, intent)) = pair.filter(|(value, _)| !value.is_empty()) else {
                return Err(format!("{part:?} is not INTENT=VALUE. Write the cues like relax=0,open=2,close=7"));
            };
            if codes.meanings.iter().any(|(earlier, _)| *earlier == value) {
                return Err(format!("the value {value:?} is given twice. Give each value one intent"));
            }
            codes.meanings.push((value, intent));
        }
        Ok(codes)
    }
}

/// The intent of a label, an annotation or a class: by the person's codes if there are any, and otherwise as a word.
pub(crate) fn intent_of_name(name: &str, codes: Option<&CueCodes>) -> Option<Intent> {
    let Some(codes) = codes else { return intent_of_word(name) };
    let name = normalise(name);
    codes.meanings.iter().find(|(value, _)| *value == name).map(|&(_, intent)| intent)
}

/// The intent that a word stands for, in any letter case and with or without "hand".
pub(crate) fn intent_of_word(word: &str) -> Option<Intent> {
    match normalise(word).replace("hand", "").as_str() {
        "relax" | "relaxed" | "relaxing" | "rest" | "resting" | "neutral" | "idle" | "nomotion" | "nomovement" => {
            Some(Intent::Relax)
        }
        "open" | "opened" | "opening" => Some(Intent::Open),
        "close" | "closed" | "closing" | "fist" | "closedfist" | "grasp" | "grip" => Some(Intent::Close),
        _ => None,
    }
}

/// The number that a label is, if it is one.
pub(crate) fn label_number(value: &str) -> Option<f64> {
    value.replace('\u{2212}', "-").trim().replace(',', ".").parse().ok().filter(|number: &f64| number.is_finite())
}

/// One spelling for `1`, `1.0` and `1e0`, and for `Hand_Open` and `hand open`.
pub(crate) fn normalise(value: &str) -> String {
    match label_number(value) {
        Some(number) => number.to_string(),
        None => value.to_lowercase().chars().filter(|c| c.is_alphanumeric()).collect(),
    }
}
