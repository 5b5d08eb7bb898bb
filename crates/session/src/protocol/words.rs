//! The words that are shown as cues.

use regrasp_signal::Intent;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::step::ArmMovement;

/// One text for each intent.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(deny_unknown_fields)]
pub struct CueTexts {
    /// For relax.
    pub relax: String,
    /// For open.
    pub open: String,
    /// For close.
    pub close: String,
}

impl CueTexts {
    /// The text for `intent`.
    pub fn of(&self, intent: Intent) -> &str {
        [&self.relax, &self.open, &self.close][intent.index()]
    }

    /// The built-in words.
    pub fn english() -> Self {
        Self { relax: "Relax".into(), open: "Open".into(), close: "Close".into() }
    }
}

/// One text for each movement of the arm.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, TS)]
#[serde(deny_unknown_fields)]
#[allow(missing_docs, reason = "each is named for its `ArmMovement`")]
pub struct MovementTexts {
    /// Shown with every movement: the hand is to stay as it is.
    pub hold: String,
    pub reach: String,
    pub lift: String,
    pub turn_palm: String,
    pub bend_wrist: String,
    pub carry: String,
}

impl MovementTexts {
    /// The text for `movement`.
    pub fn of(&self, movement: ArmMovement) -> &str {
        match movement {
            ArmMovement::Reach => &self.reach,
            ArmMovement::Lift => &self.lift,
            ArmMovement::TurnPalm => &self.turn_palm,
            ArmMovement::BendWrist => &self.bend_wrist,
            ArmMovement::Carry => &self.carry,
        }
    }

    /// The built-in words.
    pub fn english() -> Self {
        Self {
            hold: "Leave the hand as it is".into(),
            reach: "Reach".into(),
            lift: "Lift".into(),
            turn_palm: "Turn the palm".into(),
            bend_wrist: "Bend the wrist".into(),
            carry: "Carry".into(),
        }
    }
}
