//! The questions of the intake and doffing forms, and what each may hold.

use serde::Serialize;
use strum::VariantNames;
use ts_rs::TS;

use super::answer::{AffectedSide, Answer, Ashworth, NO, YES};

pub(super) const CONSENT: &str = "consent";
pub(super) const AFFECTED_SIDE: &str = "affected_side";
pub(super) const SCREENING_REASON: &str = "screening_reason";
const LONGEST_TEXT: usize = 10_000;
/// From here on a rating of 0 to 10 is commonly called severe.
const SEVERE_PAIN: u32 = 7;
/// The studies of this orthosis took people up to grade 2.
const HIGH_TONE: Ashworth = Ashworth::Three;

/// One of the two forms.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum Form {
    /// Before the session.
    Intake,
    /// After it.
    Doffing,
}

/// What a field may hold, besides nothing.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS)]
#[serde(tag = "type", rename_all = "snake_case")]
pub enum FieldKind {
    /// One of a few words.
    Choice {
        /// The words.
        options: &'static [&'static str],
    },
    /// A whole number from zero.
    Number {
        /// The greatest.
        max: u32,
    },
    /// Anything.
    Text,
}

/// One question.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS)]
pub struct Field {
    /// The name under which it is stored.
    pub key: &'static str,
    /// The form that asks it.
    pub form: Form,
    /// The heading that it stands under.
    pub group: &'static str,
    /// The question.
    pub label: &'static str,
    /// What it may hold.
    pub kind: FieldKind,
    /// Whether a worn orthosis needs it answered, in this visit or an earlier one.
    pub is_required: bool,
    /// The finding, if a yes, severe pain or high tone here speaks against using the motor.
    #[serde(skip)]
    pub(super) flag: Option<&'static str>,
    /// The intake question that this one asks again at the end of the visit.
    #[serde(skip)]
    pub(super) follows_up: Option<&'static str>,
}

impl Field {
    /// The field that is stored under `key`.
    pub fn named(key: &str) -> Result<&'static Self, FieldError> {
        FIELDS.iter().find(|field| field.key == key).ok_or_else(|| FieldError::Unknown(key.into()))
    }

    /// The answer that `typed` stands for, or none if it is blank.
    pub fn parse(&self, typed: &str) -> Result<Option<Answer>, FieldError> {
        let trimmed = typed.trim();
        match self.kind {
            _ if trimmed.is_empty() => Ok(None),
            FieldKind::Choice { options } if options.contains(&trimmed) => Ok(Answer::chosen(trimmed)),
            FieldKind::Choice { options } => Err(FieldError::NotAChoice(options)),
            FieldKind::Number { max } => match trimmed.parse() {
                Ok(number) if number <= max => Ok(Some(Answer::Number(number))),
                _ => Err(FieldError::NotInRange(max)),
            },
            FieldKind::Text if typed.chars().count() > LONGEST_TEXT => Err(FieldError::TooLong),
            FieldKind::Text => Ok(Some(Answer::Text(typed.into()))),
        }
    }

    pub(super) fn is_flagged_by(&self, answer: &Answer) -> bool {
        self.flag.is_some()
            && match *answer {
                Answer::YesNo(is_yes) => is_yes,
                Answer::Number(rating) => rating >= SEVERE_PAIN,
                Answer::Ashworth(grade) => grade >= HIGH_TONE,
                Answer::Side(_) | Answer::Text(_) => false,
            }
    }

    /// The question that this one's answer stands for at the next visit, if it binds that visit.
    pub(super) fn carries_over_to(&'static self) -> Option<&'static Self> {
        let field = self.follows_up.map_or(Some(self), |key| Self::named(key).ok())?;
        (field.is_required || field.flag.is_some()).then_some(field)
    }

    const fn required(self) -> Self {
        Self { is_required: true, ..self }
    }

    const fn flags(self, finding: &'static str) -> Self {
        Self { flag: Some(finding), ..self }
    }

    const fn follows_up(self, key: &'static str) -> Self {
        Self { follows_up: Some(key), ..self }
    }
}

const YES_NO: FieldKind = FieldKind::Choice { options: &[NO, YES] };
const SIDE: FieldKind = FieldKind::Choice { options: AffectedSide::VARIANTS };
const ASHWORTH: FieldKind = FieldKind::Choice { options: Ashworth::VARIANTS };
const RATING: FieldKind = FieldKind::Number { max: 10 };

const fn intake(group: &'static str, key: &'static str, label: &'static str, kind: FieldKind) -> Field {
    Field { key, form: Form::Intake, group, label, kind, is_required: false, flag: None, follows_up: None }
}

const fn doffing(group: &'static str, key: &'static str, label: &'static str, kind: FieldKind) -> Field {
    Field { form: Form::Doffing, ..intake(group, key, label, kind) }
}

const fn screening(key: &'static str, label: &'static str) -> Field {
    intake("Screening", key, label, YES_NO).required().flags(label)
}

const SCORES: &str = "Scores, without the orthosis";

pub(super) const FIELDS: &[Field] = &[
    intake("Participant", CONSENT, "Consent given", YES_NO).required(),
    intake("Participant", AFFECTED_SIDE, "Affected side", SIDE).required(),
    intake("Participant", "months_since_stroke", "Months since stroke", FieldKind::Number { max: 1200 }),
    intake("Participant", "therapist", "Therapist's initials", FieldKind::Text),
    intake("Skin before", "redness_before", "Redness", YES_NO),
    intake("Skin before", "blisters_before", "Blisters", YES_NO).flags("Blisters"),
    intake("Skin before", "swelling_before", "Swelling", YES_NO).flags("Swelling"),
    intake("Skin before", "numbness_before", "Numbness", YES_NO),
    screening("pain_on_movement", "Pain on movement"),
    screening("broken_skin", "Broken skin"),
    screening("contracture", "Contracture"),
    screening("rigid_spasticity", "Rigid spasticity"),
    screening("shoulder_subluxation", "Shoulder subluxation"),
    intake("Screening", SCREENING_REASON, "If flagged: why the motor may still be used", FieldKind::Text),
    intake("Comfort before", "pain_before", "Pain", RATING).flags("Severe pain"),
    intake("Comfort before", "fatigue_before", "Fatigue", RATING),
    intake(SCORES, "fm_ue", "Fugl-Meyer upper extremity", FieldKind::Number { max: 66 }),
    intake(SCORES, "arat", "Action Research Arm Test", FieldKind::Number { max: 57 }),
    intake(SCORES, "ashworth_fingers", "Ashworth, finger flexors", ASHWORTH).flags("High tone in the fingers"),
    intake(SCORES, "ashworth_wrist", "Ashworth, wrist flexors", ASHWORTH).flags("High tone in the wrist"),
    intake(SCORES, "ashworth_elbow", "Ashworth, elbow flexors", ASHWORTH).flags("High tone in the elbow"),
    intake("Notes", "notes_before", "Notes, without names", FieldKind::Text),
    doffing("Skin after", "redness_after", "Redness", YES_NO),
    doffing("Skin after", "blisters_after", "Blisters", YES_NO).follows_up("blisters_before"),
    doffing("Skin after", "swelling_after", "Swelling", YES_NO).follows_up("swelling_before"),
    doffing("Skin after", "numbness_after", "Numbness", YES_NO),
    doffing("Comfort after", "pain_after", "Pain", RATING).follows_up("pain_before"),
    doffing("Comfort after", "fatigue_after", "Fatigue", RATING),
    doffing("Notes", "armband_position", "Where the armband sat", FieldKind::Text),
    doffing("Notes", "adverse_events", "Adverse events", FieldKind::Text),
    doffing("Notes", "notes_after", "Notes, without names", FieldKind::Text),
];

/// A value that its field cannot hold.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum FieldError {
    /// No such field.
    #[error("The forms have no field named \"{0}\".")]
    Unknown(String),
    /// Not one of the words.
    #[error("Choose one of {}.", .0.join(", "))]
    NotAChoice(&'static [&'static str]),
    /// Not a whole number in range.
    #[error("Enter a whole number from 0 to {0}.")]
    NotInRange(u32),
    /// Too much text.
    #[error("Shorten this to {LONGEST_TEXT} characters.")]
    TooLong,
}
