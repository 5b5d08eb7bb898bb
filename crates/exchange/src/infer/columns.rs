//! What a column's name says about it.

use crate::Channel;
use crate::infer::cues::Numbering;

const TIMES: &[&str] = &["t", "ts", "clock", "stamp", "zeit", "temps", "tiempo", "tempo", "tijd", "date"];
const CHANNEL_STEMS: &[&str] = &["ch", "chan", "channel", "pod", "electrode", "sensor", "kanal", "canal"];
/// Names that programs give to columns that had none.
const PLACEHOLDER_STEMS: &[&str] = &["", "v", "x", "var", "col", "column", "unnamed", "field"];
const OUR_CUES: &[&str] = &["gt", "groundtruth", "cue", "cues", "intent"];
const LIKELY_CUES: &[&str] =
    &["label", "labels", "class", "classlabel", "classid", "gesture", "gestureid", "target", "truelabel"];
const FOREIGN_CUES: &[&str] = &["restimulus", "stimulus", "motion", "movement", "pose"];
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

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Role {
    Time,
    Cue(Numbering),
    /// One of a family such as `emg0` to `emg7`; `stem` is the name without its number.
    Numbered {
        stem: String,
        number: u32,
    },
    /// Never a channel.
    Bookkeeping,
    Unnamed,
    Unknown,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Unit {
    /// This many in a second.
    Time(f64),
    Volts,
}

impl Unit {
    pub(crate) fn of(text: &str) -> Option<Self> {
        match text.trim_matches(|c: char| !c.is_alphanumeric()).to_lowercase().replace(['µ', 'μ'], "u").as_str() {
            "s" | "sec" | "secs" | "seconds" => Some(Self::Time(1.0)),
            "ms" | "msec" | "millis" | "milliseconds" => Some(Self::Time(1e3)),
            "us" | "usec" | "micros" | "microseconds" => Some(Self::Time(1e6)),
            "ns" | "nsec" | "nanos" | "nanoseconds" => Some(Self::Time(1e9)),
            "v" | "mv" | "uv" | "volts" | "millivolts" | "microvolts" => Some(Self::Volts),
            _ => None,
        }
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Name {
    pub text: String,
    pub role: Role,
    pub unit: Option<Unit>,
}

impl Name {
    pub(crate) fn new(text: &str) -> Self {
        let lower = text.to_lowercase();
        let (name, remark) = lower.split_once(['(', '[']).unwrap_or((&lower, ""));
        let mut words: Vec<&str> = name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
        let suffix = words.last().and_then(|word| Unit::of(word));
        if suffix.is_some() {
            words.pop();
        }
        let unit = suffix.or(Unit::of(remark));
        // In `emg[3]` the brackets hold the number.
        words.extend(remark.split([')', ']']).next().filter(|inside| inside.parse::<u32>().is_ok()));
        let role = match unit {
            Some(Unit::Time(_)) if words.is_empty() => Role::Time,
            _ => role(&words.concat()),
        };
        Self { text: text.to_owned(), role, unit }
    }

    /// The name apart from the unit that it ends with in brackets.
    pub(crate) fn channel(&self) -> Channel {
        let square = self.text.strip_suffix(']').and_then(|text| text.rsplit_once('['));
        let round = || self.text.strip_suffix(')')?.rsplit_once('(').filter(|(_, unit)| Unit::of(unit).is_some());
        let parts = square.filter(|(_, inside)| inside.parse::<u32>().is_err()).or_else(round);
        let (name, unit) = parts.unwrap_or((&self.text, ""));
        Channel { name: name.trim().to_owned(), unit: unit.trim().to_owned() }
    }

    pub(crate) fn is_channel(&self) -> bool {
        matches!(&self.role, Role::Numbered { stem, .. } if stem.contains("emg") || CHANNEL_STEMS.contains(&&**stem))
    }

    /// Whether this name marks its line as a header.
    pub(crate) fn is_known(&self) -> bool {
        self.is_channel() || matches!(self.role, Role::Time | Role::Cue(_))
    }
}

fn role(name: &str) -> Role {
    let cues = [(OUR_CUES, Numbering::Ours), (LIKELY_CUES, Numbering::Likely), (FOREIGN_CUES, Numbering::Foreign)];
    if let Some(&(_, numbering)) = cues.iter().find(|(names, _)| names.contains(&name)) {
        return Role::Cue(numbering);
    }
    if name.contains("time") || name.contains("elapsed") || TIMES.contains(&name) {
        return Role::Time;
    }
    if BOOKKEEPING.contains(&name) {
        return Role::Bookkeeping;
    }
    let through_number = name.trim_end_matches(|c: char| !c.is_ascii_digit());
    let before = through_number.trim_end_matches(|c: char| c.is_ascii_digit());
    let stem = format!("{before}{}", &name[through_number.len()..]);
    match through_number[before.len()..].parse() {
        Ok(_) if PLACEHOLDER_STEMS.contains(&&*stem) => Role::Unnamed,
        Ok(number) => Role::Numbered { stem, number },
        Err(_) if name.is_empty() => Role::Unnamed,
        Err(_) => Role::Unknown,
    }
}
