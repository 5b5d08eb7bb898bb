//! The things that a protocol can ask for.

use std::fmt;
use std::time::Duration;

use serde::{Deserialize, Serialize};
use strum::{Display, EnumString, IntoStaticStr};
use ts_rs::TS;

/// One thing to do.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS, IntoStaticStr)]
#[serde(tag = "kind", rename_all = "snake_case", deny_unknown_fields)]
#[strum(serialize_all = "snake_case")]
pub enum Step {
    /// Fill in the intake form.
    Intake,
    /// Place the armband until every pod reads muscle.
    SignalCheck,
    /// Find the orthosis's range by jogging it.
    Fit,
    /// Record rounds of cues after one relax cue, or with the arm moving, the movements.
    Record {
        /// What the recording is for.
        purpose: Purpose,
        /// How many rounds.
        #[serde(default = "one_round")]
        rounds: u32,
        /// Where the arm is.
        #[serde(default)]
        arm: Arm,
        /// Whether the motor follows the cues.
        #[serde(default)]
        motor: Motor,
    },
    /// Do nothing for a while.
    Rest {
        /// How long.
        seconds: u32,
    },
    /// Wait until the model is ready.
    Personalise,
    /// Look at the result of the check.
    Review,
    /// Watch the model's answers, with the motor off.
    Practice {
        /// How long.
        seconds: u32,
    },
    /// Let the model drive the motor.
    Live {
        /// How long.
        seconds: u32,
        /// Where the arm is.
        #[serde(default)]
        arm: Arm,
        /// The task to time, if any.
        #[serde(default)]
        task: Option<Task>,
    },
    /// Fill in the closing form.
    Doffing,
}

fn one_round() -> u32 {
    1
}

impl Step {
    /// One round of cues.
    pub const fn round(purpose: Purpose, Condition { arm, motor }: Condition) -> Self {
        Self::Record { purpose, rounds: 1, arm, motor }
    }

    /// The condition in which this step checks the model, if it does.
    pub fn checks(self) -> Option<Condition> {
        self.recording().filter(|&(purpose, _)| purpose == Purpose::Check).map(|(_, condition)| condition)
    }

    /// Whether it rehearses or moves the arm, which only a person can do and a replayed file cannot.
    pub(crate) fn needs_a_person(self) -> bool {
        matches!(self, Self::Record { purpose: Purpose::Rehearsal, .. } | Self::Record { arm: Arm::Moving, .. })
    }

    /// What this step's recording is for and its condition, if it makes one.
    pub fn recording(self) -> Option<(Purpose, Condition)> {
        match self {
            Self::Record { purpose, arm, motor, .. } => Some((purpose, Condition { arm, motor })),
            Self::Practice { .. } => Some((Purpose::Practice, Condition::default())),
            Self::Live { arm, .. } => Some((Purpose::Live, Condition { arm, motor: Motor::On })),
            _ => None,
        }
    }

    /// How long it lasts, if it is one stretch of time without cues.
    pub fn duration(self) -> Option<Duration> {
        match self {
            Self::Rest { seconds } | Self::Practice { seconds } | Self::Live { seconds, .. } => {
                Some(Duration::from_secs(seconds.into()))
            }
            _ => None,
        }
    }

    /// Whether the motor may be armed in it.
    pub fn uses_motor(self) -> bool {
        matches!(self, Self::Fit | Self::Live { .. } | Self::Record { motor: Motor::On, .. })
    }
}

/// What a recording is for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS)]
#[derive(Display, EnumString, IntoStaticStr)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Purpose {
    /// The model is personalised on it.
    Support,
    /// It may refine the model.
    Train,
    /// It judges the model, which is never trained on it.
    Check,
    /// Feedback without cues.
    Practice,
    /// Live control.
    Live,
    /// A round before the support set, with live feedback. The model learns from it too.
    Rehearsal,
    /// The arm moves and the hand is left as it is, so that the model learns what to ignore.
    Moving,
}

impl Purpose {
    /// Whether the recording follows cues, and so can teach or judge a model.
    pub fn is_cued(self) -> bool {
        !matches!(self, Self::Practice | Self::Live)
    }
}

/// Where the arm is.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, TS)]
#[derive(Display, EnumString, IntoStaticStr)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Arm {
    /// Resting on the table.
    #[default]
    OnTable,
    /// Held above it.
    OffTable,
    /// Led through the [`ArmMovement`]s.
    Moving,
}

/// An everyday movement of the arm, during which the hand must stay as it is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS)]
#[derive(Display, EnumString, IntoStaticStr)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum ArmMovement {
    /// Forwards, and back.
    Reach,
    /// Up from the table, and down.
    Lift,
    /// The palm up, and down.
    TurnPalm,
    /// The wrist up, and down.
    BendWrist,
    /// From one side to the other, above the table.
    Carry,
}

impl ArmMovement {
    /// Every movement, in the order in which they are led.
    pub const ALL: [Self; 5] = [Self::Reach, Self::Lift, Self::TurnPalm, Self::BendWrist, Self::Carry];
}

/// Whether the motor moves the hand.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, TS)]
#[derive(Display, EnumString, IntoStaticStr)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Motor {
    /// It does not.
    #[default]
    Off,
    /// It does.
    On,
}

/// The circumstances in which EMG is recorded.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, TS)]
pub struct Condition {
    /// Where the arm is.
    pub arm: Arm,
    /// Whether the motor moves the hand.
    pub motor: Motor,
}

impl Condition {
    /// The arm is led through its movements.
    pub const MOVING: Self = Self { arm: Arm::Moving, motor: Motor::Off };

    /// For the end of a sentence, such as "with the arm moving".
    pub fn in_words(self) -> &'static str {
        match (self.arm, self.motor) {
            (Arm::OnTable, Motor::Off) => "with the arm on the table",
            (Arm::OnTable, Motor::On) => "with the arm on the table and the motor on",
            (Arm::OffTable, Motor::Off) => "with the arm off the table",
            (Arm::OffTable, Motor::On) => "with the arm off the table and the motor on",
            (Arm::Moving, _) => "with the arm moving",
        }
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "arm_{}_motor_{}", self.arm, self.motor)
    }
}

/// A functional task.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS, EnumString, IntoStaticStr)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Task {
    /// Move objects, against a stopwatch.
    PickAndPlace,
    /// Move as many blocks as possible in 60 s.
    BoxAndBlock,
}
