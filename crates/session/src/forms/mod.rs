//! The answers of a session's forms, with those of earlier visits behind them, and the flags that they raise.

mod answer;
mod fields;

use std::collections::BTreeMap;

pub use answer::{AffectedSide, Answer, Ashworth};
use fields::{AFFECTED_SIDE, CONSENT, FIELDS, SCREENING_REASON};
pub use fields::{Field, FieldError, FieldKind, Form};

const OTHER_ARM: &str = "The band is set for the arm that is not the affected one";

/// The answers so far.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Forms {
    values: BTreeMap<&'static str, String>,
    /// What earlier visits said of the participant. Each binds until this visit answers anew.
    earlier: BTreeMap<&'static str, String>,
    band_side: Option<AffectedSide>,
    /// The flags that stood when the reason was given. It does not answer a later one.
    excused: Vec<&'static str>,
}

impl Forms {
    /// Every field of both forms, in the order asked.
    pub const FIELDS: &'static [Field] = FIELDS;
    /// The therapist's reason for using the motor despite a screening flag: the key to [`Forms::set`] it under.
    pub const SCREENING_REASON: &'static str = SCREENING_REASON;

    /// Checks and keeps an answer, and gives it as it is to be stored. An empty one clears the field.
    pub fn set(&mut self, key: &str, typed: &str) -> Result<String, FieldError> {
        let field = Field::named(key)?;
        let value = field.parse(typed)?.map(|answer| answer.to_string()).unwrap_or_default();
        self.values.insert(field.key, value.clone());
        if field.key == SCREENING_REASON {
            self.excused = if value.is_empty() { Vec::new() } else { self.flags() };
        }
        Ok(value)
    }

    /// Takes in an answer of an earlier visit, oldest first. One that is not `trusted` can only make things stricter.
    pub fn recall(&mut self, key: &str, stored: &str, trusted: bool) {
        let Some(field) = Field::named(key).ok().and_then(Field::carries_over_to) else { return };
        let Ok(Some(answer)) = field.parse(stored) else { return };
        if trusted || field.is_flagged_by(&answer) || (field.key, &answer) == (CONSENT, &Answer::YesNo(false)) {
            self.earlier.insert(field.key, answer.to_string());
        }
    }

    /// Says which arm a real band is set for, so that the other arm raises a flag.
    pub fn set_band_side(&mut self, side: AffectedSide) {
        self.band_side = Some(side);
    }

    /// This visit's answers, by key.
    pub fn values(&self) -> &BTreeMap<&'static str, String> {
        &self.values
    }

    /// What earlier visits said, by key.
    pub fn earlier_values(&self) -> &BTreeMap<&'static str, String> {
        &self.earlier
    }

    /// This visit's answer to one question.
    pub fn answer(&self, key: &str) -> Option<Answer> {
        parsed(&self.values, key)
    }

    /// Whether the participant has consented in this visit.
    pub fn has_consent(&self) -> bool {
        self.answer(CONSENT) == Some(Answer::YesNo(true))
    }

    /// Whether the participant's newest word is no, which no reason overrules.
    pub fn has_refused_consent(&self) -> bool {
        self.standing(CONSENT) == Some(Answer::YesNo(false))
    }

    /// The side that the stroke weakened, if any visit has said.
    pub fn affected_side(&self) -> Option<AffectedSide> {
        match self.standing(AFFECTED_SIDE)? {
            Answer::Side(side) => Some(side),
            _ => None,
        }
    }

    /// The first question that a worn orthosis needs answered, and that no visit has.
    pub fn unanswered(&self) -> Option<&'static Field> {
        FIELDS.iter().find(|field| field.is_required && self.standing(field.key).is_none())
    }

    /// Every finding that speaks against using the motor.
    pub fn flags(&self) -> Vec<&'static str> {
        let is_flagged = |field: &&Field| {
            let follow_ups = FIELDS.iter().filter(|later| later.follows_up == Some(field.key));
            let later = follow_ups.filter_map(|later| self.answer(later.key));
            self.standing(field.key).into_iter().chain(later).any(|answer| field.is_flagged_by(&answer))
        };
        let is_other_arm = self.band_side.zip(self.affected_side()).is_some_and(|(band, affected)| band != affected);
        let findings = FIELDS.iter().filter(is_flagged).filter_map(|field| field.flag);
        findings.chain(is_other_arm.then_some(OTHER_ARM)).collect()
    }

    /// The finding that keeps the motor off, until a reason is given.
    pub fn blocking_flag(&self) -> Option<&'static str> {
        self.flags().into_iter().find(|flag| !self.excused.contains(flag))
    }

    fn standing(&self, key: &str) -> Option<Answer> {
        self.answer(key).or_else(|| parsed(&self.earlier, key))
    }
}

fn parsed(values: &BTreeMap<&'static str, String>, key: &str) -> Option<Answer> {
    Field::named(key).ok()?.parse(values.get(key)?).ok()?
}
