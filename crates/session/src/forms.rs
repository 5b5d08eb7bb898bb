//! The intake and doffing forms: their fields, and what each may hold.

use std::collections::BTreeMap;

use serde::Serialize;
use ts_rs::TS;

const LONGEST_TEXT: usize = 10_000;
const CONSENT: &str = "consent";
const SCREENING: &str = "Screening";
const SCREENING_REASON: &str = "screening_reason";
const YES: &str = "yes";
const NO: &str = "no";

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
}

const YES_NO: FieldKind = FieldKind::Choice { options: &[NO, YES] };
const SIDE: FieldKind = FieldKind::Choice { options: &["left", "right"] };
const ASHWORTH: FieldKind = FieldKind::Choice { options: &["0", "1", "1+", "2", "3", "4"] };
const RATING: FieldKind = FieldKind::Number { max: 10 };

const fn intake(group: &'static str, key: &'static str, label: &'static str, kind: FieldKind) -> Field {
    Field { key, form: Form::Intake, group, label, kind }
}

const fn doffing(group: &'static str, key: &'static str, label: &'static str, kind: FieldKind) -> Field {
    Field { key, form: Form::Doffing, group, label, kind }
}

const FIELDS: &[Field] = &[
    intake("Participant", CONSENT, "Consent given", YES_NO),
    intake("Participant", "affected_side", "Affected side", SIDE),
    intake("Participant", "months_since_stroke", "Months since stroke", FieldKind::Number { max: 1200 }),
    intake("Participant", "therapist", "Therapist's initials", FieldKind::Text),
    intake("Skin before", "redness_before", "Redness", YES_NO),
    intake("Skin before", "blisters_before", "Blisters", YES_NO),
    intake("Skin before", "swelling_before", "Swelling", YES_NO),
    intake("Skin before", "numbness_before", "Numbness", YES_NO),
    intake(SCREENING, "pain_on_movement", "Pain on movement", YES_NO),
    intake(SCREENING, "broken_skin", "Broken skin", YES_NO),
    intake(SCREENING, "contracture", "Contracture", YES_NO),
    intake(SCREENING, "rigid_spasticity", "Rigid spasticity", YES_NO),
    intake(SCREENING, "shoulder_subluxation", "Shoulder subluxation", YES_NO),
    intake(SCREENING, SCREENING_REASON, "If any is yes: why the motor may still be used", FieldKind::Text),
    intake("Comfort before", "pain_before", "Pain", RATING),
    intake("Comfort before", "fatigue_before", "Fatigue", RATING),
    intake("Scores, without the orthosis", "fm_ue", "Fugl-Meyer upper extremity", FieldKind::Number { max: 66 }),
    intake("Scores, without the orthosis", "arat", "Action Research Arm Test", FieldKind::Number { max: 57 }),
    intake("Scores, without the orthosis", "ashworth_fingers", "Ashworth, finger flexors", ASHWORTH),
    intake("Scores, without the orthosis", "ashworth_wrist", "Ashworth, wrist flexors", ASHWORTH),
    intake("Scores, without the orthosis", "ashworth_elbow", "Ashworth, elbow flexors", ASHWORTH),
    intake("Notes", "notes_before", "Notes, without names", FieldKind::Text),
    doffing("Skin after", "redness_after", "Redness", YES_NO),
    doffing("Skin after", "blisters_after", "Blisters", YES_NO),
    doffing("Skin after", "swelling_after", "Swelling", YES_NO),
    doffing("Skin after", "numbness_after", "Numbness", YES_NO),
    doffing("Comfort after", "pain_after", "Pain", RATING),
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

/// The answers so far.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Forms {
    values: BTreeMap<&'static str, String>,
}

impl Forms {
    /// Every field of both forms, in the order asked.
    pub const FIELDS: &'static [Field] = FIELDS;

    /// Checks and keeps an answer, and gives it as it is to be stored. An empty one clears the field.
    pub fn set(&mut self, key: &str, typed: &str) -> Result<String, FieldError> {
        let field = FIELDS.iter().find(|field| field.key == key).ok_or_else(|| FieldError::Unknown(key.into()))?;
        let trimmed = typed.trim();
        let value = match field.kind {
            _ if trimmed.is_empty() => String::new(),
            FieldKind::Choice { options } if options.contains(&trimmed) => trimmed.into(),
            FieldKind::Choice { options } => return Err(FieldError::NotAChoice(options)),
            FieldKind::Number { max } => trimmed
                .parse::<u32>()
                .ok()
                .filter(|&number| number <= max)
                .ok_or(FieldError::NotInRange(max))?
                .to_string(),
            FieldKind::Text if typed.chars().count() > LONGEST_TEXT => return Err(FieldError::TooLong),
            FieldKind::Text => typed.into(),
        };
        self.values.insert(field.key, value.clone());
        Ok(value)
    }

    /// The answers, by key.
    pub fn values(&self) -> &BTreeMap<&'static str, String> {
        &self.values
    }

    /// Whether the participant has consented.
    pub fn has_consent(&self) -> bool {
        self.value(CONSENT) == YES
    }

    /// Whether the participant has said no, which no reason overrules.
    pub fn has_refused_consent(&self) -> bool {
        self.value(CONSENT) == NO
    }

    /// The screening question that keeps the motor off, until a reason is given.
    pub fn blocking_flag(&self) -> Option<&'static str> {
        let is_flag = |field: &&Field| field.group == SCREENING && field.kind == YES_NO && self.value(field.key) == YES;
        FIELDS.iter().find(is_flag).filter(|_| self.value(SCREENING_REASON).is_empty()).map(|field| field.label)
    }

    /// The therapist's reason for using the motor despite a screening flag: the key to [`Forms::set`] it under.
    pub const SCREENING_REASON: &'static str = SCREENING_REASON;

    fn value(&self, key: &str) -> &str {
        self.values.get(key).map_or("", String::as_str)
    }
}
