//! A protocol: the stages and steps of a session, read from TOML.

mod needs;
mod step;
mod words;

use std::ops::RangeInclusive;

use regrasp_signal::Intent;
use serde::Deserialize;
pub use step::{Arm, ArmMovement, Condition, Motor, Purpose, Step, Task};
pub use words::{CueTexts, MovementTexts};

/// The newest. Format 1 is the same without rehearsal and moving.
const FORMAT: i64 = 2;
const MOST_STEPS: usize = 1000;
const BUILT_IN: [(&str, &str); 2] = [
    ("quick", include_str!("../../../../assets/protocols/quick.toml")),
    ("standard", include_str!("../../../../assets/protocols/standard.toml")),
];

/// Why a text is no protocol. Each message continues "The protocol file ...".
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum ProtocolError {
    /// It is not TOML, or not of the right shape.
    #[error("cannot be read at line {line}: {problem}. Correct that line; docs/protocols.md has examples.")]
    Syntax {
        /// Counted from 1.
        line: usize,
        /// What the parser found.
        problem: String,
    },
    /// It names no format.
    #[error("has no `format = {FORMAT}` line. Add it at the top, without quotes; docs/protocols.md has examples.")]
    NoFormat,
    /// A later release wrote it.
    #[error("has format {0}, and this Regrasp reads 1 to {FORMAT}. Update Regrasp, or write it in format {FORMAT}.")]
    Format(i64),
    /// It reads, but could not be run.
    #[error("{0}")]
    Invalid(String),
}

/// A titled part of the session.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Stage {
    /// Shown to the therapist.
    pub title: String,
    /// The time planned for it. It guides the therapist and ends nothing.
    pub minutes: f64,
    /// Its steps, in order.
    pub steps: Vec<Step>,
}

/// The plan of a session. It has been checked, so it can be run.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Protocol {
    format: i64,
    /// Stored with each session that follows it.
    pub name: String,
    /// The length of each cue.
    pub cue_s: f64,
    /// The cues of one round.
    pub round: Vec<Intent>,
    /// The words shown as cues.
    #[serde(default = "CueTexts::english")]
    pub words: CueTexts,
    /// The words shown for the movements of the arm.
    #[serde(default = "MovementTexts::english")]
    pub movement_words: MovementTexts,
    /// WAV files to play as cues, relative to the protocol's file.
    pub clips: Option<CueTexts>,
    /// The stages, in order.
    #[serde(rename = "stage")]
    pub stages: Vec<Stage>,
}

impl Protocol {
    /// The TOML text of the built-in protocol of this name.
    pub fn built_in(name: &str) -> Option<&'static str> {
        BUILT_IN.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|&(_, text)| text)
    }

    /// Reads and checks a protocol.
    pub fn parse(text: &str) -> Result<Self, ProtocolError> {
        // Word processors and web pages put these in place of spaces and quotes. Inside a text they may be meant.
        let plain = || text.replace(['\u{a0}', '\u{202f}'], " ").replace(['“', '”', '„'], "\"");
        Self::parse_exactly(text).or_else(|_| Self::parse_exactly(&plain()))
    }

    fn parse_exactly(text: &str) -> Result<Self, ProtocolError> {
        let syntax = |error: toml::de::Error| ProtocolError::Syntax {
            line: 1 + text
                .bytes()
                .take(error.span().map_or(0, |span| span.start))
                .filter(|&byte| byte == b'\n')
                .count(),
            problem: error.message().split_whitespace().collect::<Vec<_>>().join(" "),
        };
        // The format is read alone first, so that a newer file is not blamed for its new keys.
        let table: toml::Table = text.parse().map_err(syntax)?;
        match table.get("format").and_then(toml::Value::as_integer) {
            Some(1..=FORMAT) => {}
            Some(other) => return Err(ProtocolError::Format(other)),
            None => return Err(ProtocolError::NoFormat),
        }
        let mut protocol: Self = toml::from_str(text).map_err(syntax)?;
        for step in protocol.stages.iter_mut().flat_map(|stage| &mut stage.steps) {
            if let Step::Record { purpose: Purpose::Moving, arm, .. } = step {
                *arm = Arm::Moving;
            }
        }
        protocol.check_values().and_then(|()| protocol.check_order()).map_err(ProtocolError::Invalid)?;
        protocol.check_no_setting_is_ignored(&table).map_err(ProtocolError::Invalid)?;
        Ok(protocol)
    }

    /// Every step in order, with the index of its stage.
    pub fn steps(&self) -> impl Iterator<Item = (usize, Step)> {
        self.stages.iter().enumerate().flat_map(|(index, stage)| stage.steps.iter().map(move |&step| (index, step)))
    }

    fn check_values(&self) -> Result<(), String> {
        within("cue_s", self.cue_s, 1.0..=60.0)?;
        within("the number of cues in a round", self.round.len() as f64, 3.0..=24.0)?;
        within("the number of steps", self.steps().count() as f64, 1.0..=MOST_STEPS as f64)?;
        if let Some(missing) = Intent::ALL.into_iter().find(|intent| !self.round.contains(intent)) {
            return Err(format!("has a round without \"{missing}\". Add it to `round`."));
        }
        let cue_words = Intent::ALL.map(|intent| self.words.of(intent));
        let movement_words = ArmMovement::ALL.map(|movement| self.movement_words.of(movement));
        let mut texts = cue_words.into_iter().chain(movement_words).chain([&*self.name, &self.movement_words.hold]);
        if texts.any(|text| text.trim().is_empty()) {
            return Err("has an empty name or cue word. Fill it in.".into());
        }
        for stage in &self.stages {
            within("minutes", stage.minutes, 0.0..=1440.0)?;
        }
        self.steps().try_for_each(|(_, step)| match step {
            Step::Record { purpose: purpose @ (Purpose::Practice | Purpose::Live), .. } => Err(format!(
                "records for the purpose \"{purpose}\". Choose rehearsal, support, moving, train or check."
            )),
            _ if step.needs_a_person() && self.format < 2 => {
                Err("has a rehearsal or a moving arm, which format 1 lacks. Write `format = 2` at the top.".into())
            }
            Step::Record {
                purpose: Purpose::Moving | Purpose::Check,
                arm: Arm::Moving,
                rounds: 1,
                motor: Motor::Off,
            } => Ok(()),
            Step::Record { arm: Arm::Moving, .. } | Step::Live { arm: Arm::Moving, .. } => {
                Err("moves the arm where it cannot. Use one round with the motor off, for moving or check.".into())
            }
            Step::Record { rounds, .. } => within("rounds", rounds.into(), 1.0..=20.0),
            _ => step.duration().map_or(Ok(()), |time| within("seconds", time.as_secs_f64(), 1.0..=86_400.0)),
        })
    }

    fn check_order(&self) -> Result<(), String> {
        let (mut has_support, mut has_check) = (false, false);
        for (stage, step) in self.steps() {
            let lacks = |earlier: &str| {
                let (kind, title): (&str, _) = (step.into(), &self.stages[stage].title);
                Err(format!("has a {kind} step in \"{title}\" before any {earlier} recording. Add one earlier."))
            };
            match step {
                Step::Record { purpose: Purpose::Support, .. } if has_support => {
                    return Err("has two support recordings. Give the later one the purpose \"train\".".into());
                }
                Step::Record { purpose: Purpose::Support, .. } => has_support = true,
                Step::Record { purpose: Purpose::Rehearsal, .. } if has_support => {
                    return Err("has a rehearsal after its support recording. Put the rehearsal first.".into());
                }
                Step::Record { purpose: Purpose::Rehearsal, .. } => {}
                Step::Record { .. } | Step::Personalise | Step::Practice { .. } if !has_support => {
                    return lacks("support");
                }
                Step::Record { purpose: Purpose::Check, arm: Arm::OnTable | Arm::OffTable, .. } => has_check = true,
                Step::Review | Step::Live { .. } if !has_check => return lacks("check"),
                _ => {}
            }
        }
        Ok(())
    }

    /// Serde lets any key through on a step that takes none.
    fn check_no_setting_is_ignored(&self, table: &toml::Table) -> Result<(), String> {
        let stages = table.get("stage").and_then(toml::Value::as_array).into_iter().flatten();
        let written = stages.filter_map(|stage| stage.get("steps")?.as_array()).flatten();
        for ((_, step), written) in self.steps().zip(written) {
            let takes_settings = step.duration().is_some() || step.recording().is_some();
            let setting = written.as_table().and_then(|keys| keys.keys().find(|&key| key != "kind"));
            if let (false, Some(key)) = (takes_settings, setting) {
                return Err(format!(
                    "sets `{key}` on a {} step, which has no settings. Remove it.",
                    <&str>::from(step)
                ));
            }
        }
        Ok(())
    }
}

fn within(name: &str, value: f64, allowed: RangeInclusive<f64>) -> Result<(), String> {
    if allowed.contains(&value) {
        return Ok(());
    }
    Err(format!("sets {name} to {value}. Choose from {} to {}.", allowed.start(), allowed.end()))
}
