//! What a field of a form can hold.

use std::fmt;

use strum::{Display, EnumString, VariantNames};

/// The side of the body that the stroke weakened.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Display, EnumString, VariantNames)]
#[strum(serialize_all = "snake_case")]
#[allow(missing_docs, reason = "the names say it")]
pub enum AffectedSide {
    Left,
    Right,
}

/// A grade of the modified Ashworth scale of muscle tone, from none to rigid.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Display, EnumString, VariantNames)]
#[allow(missing_docs, reason = "the scale's own grades")]
pub enum Ashworth {
    #[strum(serialize = "0")]
    Zero,
    #[strum(serialize = "1")]
    One,
    #[strum(serialize = "1+")]
    OnePlus,
    #[strum(serialize = "2")]
    Two,
    #[strum(serialize = "3")]
    Three,
    #[strum(serialize = "4")]
    Four,
}

pub(super) const YES: &str = "yes";
pub(super) const NO: &str = "no";

/// One answer. It is displayed as it is stored.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Answer {
    /// Yes or no.
    YesNo(bool),
    /// Left or right.
    Side(AffectedSide),
    /// A score, a rating or a count.
    Number(u32),
    /// A grade of tone.
    Ashworth(Ashworth),
    /// Anything, as typed.
    Text(String),
}

impl Answer {
    /// The answer that a word of a choice stands for. No two choices share a word.
    pub(super) fn chosen(word: &str) -> Option<Self> {
        match word {
            YES | NO => Some(Self::YesNo(word == YES)),
            _ => word.parse().map(Self::Side).or_else(|_| word.parse().map(Self::Ashworth)).ok(),
        }
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::YesNo(is_yes) => formatter.write_str(if *is_yes { YES } else { NO }),
            Self::Side(side) => side.fmt(formatter),
            Self::Number(number) => number.fmt(formatter),
            Self::Ashworth(grade) => grade.fmt(formatter),
            Self::Text(text) => formatter.write_str(text),
        }
    }
}
