//! What a column's name says about it.

use regrasp_record::Channel;

use crate::table::Numbering;

// These lists are in lower case, without spaces and punctuation.
const TIMES: &[&str] = &["t", "ts", "clock", "stamp", "zeit", "temps", "tiempo", "tempo", "tijd", "date"];
const CHANNEL_STEMS: &[&str] = &["ch", "chan", "channel", "pod", "electrode", "sensor", "kanal", "canal"];
/// Names that programs give to columns that had none.
const PLACEHOLDER_STEMS: &[&str] = &["", "v", "x", "var", "col", "column", "unnamed", "field"];
const REGRASP_CUES: &[&str] = &["gt", "groundtruth", "cue", "cues", "intent"];
const LIKELY_CUES: &[&str] =
    &["label", "labels", "class", "classlabel", "classid", "gesture", "gestureid", "target", "truelabel"];
const FOREIGN_CUES: &[&str] = &["restimulus", "stimulus", "motion", "movement", "pose"];
/// Numbers that are not EMG. The last two are the motor's position and a load cell.
const BOOKKEEPING: &[&str] = &[
    "idx",
    "index",
    "id",
    "n",
    "no",
    "row",
    "sample",
    "frame",
    "counter",
    "trial",
    "rep",
    "repetition",
    "rerepetition",
    "subject",
    "participant",
    "session",
    "marker",
    "motorposition",
    "futek",
];

/// What a name says that its column holds.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum NameHint {
    Time,
    Cue(Numbering),
    /// One of a family such as `emg0` to `emg7`; `stem` is the name without its number.
    Numbered {
        stem: String,
        number: u32,
    },
    /// Never a channel.
    Bookkeeping,
    /// Empty, or made up by a program.
    Unnamed,
    /// A name that says nothing to Regrasp.
    Unknown,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Unit {
    /// This many in a second.
    Time(f64),
    /// This many in a volt.
    Volts(f64),
}

impl Unit {
    pub(crate) fn of(text: &str) -> Option<Self> {
        match text.trim_matches(|c: char| !c.is_alphanumeric()).to_lowercase().replace(['µ', 'μ'], "u").as_str() {
            "s" | "sec" | "secs" | "seconds" => Some(Self::Time(1.0)),
            "ms" | "msec" | "millis" | "milliseconds" => Some(Self::Time(1e3)),
            "us" | "usec" | "micros" | "microseconds" => Some(Self::Time(1e6)),
            "ns" | "nsec" | "nanos" | "nanoseconds" => Some(Self::Time(1e9)),
            "v" | "volts" => Some(Self::Volts(1.0)),
            "mv" | "millivolts" => Some(Self::Volts(1e3)),
            "uv" | "microvolts" => Some(Self::Volts(1e6)),
            _ => None,
        }
    }

    pub(crate) fn per_volt(self) -> Option<f64> {
        match self {
            Self::Volts(per_volt) => Some(per_volt),
            Self::Time(_) => None,
        }
    }
}

#[derive(Debug, Clone)]
pub(crate) struct ColumnName {
    pub text: String,
    pub hint: NameHint,
    pub unit: Option<Unit>,
}

impl ColumnName {
    pub(crate) fn new(text: &str) -> Self {
        let lower = text.to_lowercase();
        let (name, in_brackets) = lower.split_once(['(', '[']).unwrap_or((&lower, ""));
        let mut words: Vec<&str> = name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
        let suffix = words.last().and_then(|word| Unit::of(word));
        if suffix.is_some() {
            words.pop();
        }
        let unit = suffix.or(Unit::of(in_brackets));
        // In `emg[3]` the brackets hold the number.
        words.extend(in_brackets.split([')', ']']).next().filter(|inside| inside.parse::<u32>().is_ok()));
        let hint = match unit {
            Some(Unit::Time(_)) if words.is_empty() => NameHint::Time,
            _ => hint(&words.concat()),
        };
        Self { text: text.to_owned(), hint, unit }
    }

    /// The name apart from the unit that it ends with in brackets.
    pub(crate) fn channel(&self) -> Channel {
        let square = self.text.strip_suffix(']').and_then(|text| text.rsplit_once('['));
        let round = || self.text.strip_suffix(')')?.rsplit_once('(').filter(|(_, unit)| Unit::of(unit).is_some());
        let parts = square.filter(|(_, inside)| inside.parse::<u32>().is_err()).or_else(round);
        let (name, unit) = parts.unwrap_or((&self.text, ""));
        Channel { name: name.trim().to_owned(), unit: unit.trim().to_owned() }
    }

    /// Whether it is a name like `emg0` or `Channel_1`.
    pub(crate) fn is_channel(&self) -> bool {
        let NameHint::Numbered { stem, .. } = &self.hint else { return false };
        stem.contains("emg") || CHANNEL_STEMS.contains(&stem.as_str())
    }

    /// Ninapro's `restimulus` is its `stimulus`, corrected to when the hand moved.
    pub(super) fn is_uncorrected_cue(&self) -> bool {
        self.text == "stimulus"
    }

    /// Whether this name marks its line as a header.
    pub(crate) fn is_known(&self) -> bool {
        self.is_channel() || matches!(self.hint, NameHint::Time | NameHint::Cue(_))
    }
}

fn hint(name: &str) -> NameHint {
    let cues =
        [(REGRASP_CUES, Numbering::Regrasp), (LIKELY_CUES, Numbering::Likely), (FOREIGN_CUES, Numbering::Foreign)];
    if let Some(&(_, numbering)) = cues.iter().find(|(names, _)| names.contains(&name)) {
        return NameHint::Cue(numbering);
    }
    if name.contains("time") || name.contains("elapsed") || TIMES.contains(&name) {
        return NameHint::Time;
    }
    if BOOKKEEPING.contains(&name) {
        return NameHint::Bookkeeping;
    }
    // The last run of digits is the number, and what stands around it is the stem.
    let through_number = name.trim_end_matches(|c: char| !c.is_ascii_digit());
    let before = through_number.trim_end_matches(|c: char| c.is_ascii_digit());
    let stem = format!("{before}{}", &name[through_number.len()..]);
    match through_number[before.len()..].parse() {
        Ok(_) if PLACEHOLDER_STEMS.contains(&&*stem) => NameHint::Unnamed,
        Ok(number) => NameHint::Numbered { stem, number },
        Err(_) if name.is_empty() => NameHint::Unnamed,
        Err(_) => NameHint::Unknown,
    }
}
