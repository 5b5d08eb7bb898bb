//! The words of the supervisor: why the motor does what it does, and why it will not.

use serde::Serialize;
use strum::IntoStaticStr;
use ts_rs::TS;

use crate::ControllerFault;

/// Something that makes movement unsafe. Each message gives the remedy.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error, IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub enum Hazard {
    /// No sample measured in the last 250 ms.
    #[error("No fresh EMG came from the armband. Check that it is charged and near the computer.")]
    StaleEmg,
    /// Half the pods or more are flat.
    #[error("The armband's signal is flat, as if it were off the arm. Seat it firmly on bare skin.")]
    OffArm,
    /// A pod sits at the end of its range.
    #[error("The armband's signal is railing. Seat every pod on the skin, away from power leads.")]
    Railing,
    /// The model gave NaN or infinity.
    #[error("The model gave an answer that is not a number. Record the support set again.")]
    NonFiniteOutput,
    /// No reply in 250 ms, or the port failed.
    #[error("The orthosis controller stopped answering. Check its cable and power.")]
    ControllerSilent,
    /// The controller did not arm, or disarmed, and named no fault.
    #[error("The orthosis controller disarmed without saying why; it may have restarted. Check its power.")]
    ControllerDisarmed,
    /// The controller's own watchdog fired.
    #[error("The orthosis controller missed its commands and released. Close other programs and check the cable.")]
    Watchdog,
    /// The host or the controller saw too much force.
    #[error("The tendon force passed its limit. Check the hand and the tendon, then lower the travel.")]
    Force,
    /// The motor is far beyond the travel limit.
    #[error("The motor went past its travel limit. Check the controller's position sensor before using it again.")]
    Overtravel,
    /// The motor was driven and did not move.
    #[error("The motor stalled. Check that nothing blocks the fingers or the tendon.")]
    Stall,
    /// Someone pressed the release button.
    #[error("The release button was pressed. Ask why, and let go of it before arming again.")]
    Button,
    /// The window stopped asking for news, so its Stop may not work.
    #[error("The window stopped answering. Close other programs before arming again.")]
    WindowSilent,
    /// Commands cannot be stored.
    #[error("The session cannot be saved. Free some disk space, and close any program that has the store open.")]
    StoreFailing,
    /// The motor's position does not show a release that is overdue.
    #[error(
        "The hand may still be pulled open: the motor did not confirm its release. \
         Unhook the tendon or undo the finger straps now, then switch the orthosis off."
    )]
    NotReleased,
    /// The controller cannot measure force, and so cannot limit it.
    #[error("The orthosis's force sensor has failed. Have its wiring checked before the orthosis is worn again.")]
    ForceSensor,
    /// The controller cannot tell where the motor is.
    #[error("The orthosis's position sensor has failed. Free the hand, and have the sensor's wiring checked.")]
    PositionSensor,
    /// This pod, counted from 0, has stayed flat.
    #[error("Pod {} reads nothing. Press it onto bare skin, or leave it out and check again.", .0 + 1)]
    DeadPod(usize),
    /// The check no longer holds for the way that the band is worn.
    #[error("The model's check no longer holds. Check it again before arming.")]
    CheckVoid,
    /// Escape cannot reach the window.
    #[error("Regrasp's window was out of sight or without the keyboard, so Stop was out of reach. Bring it back.")]
    WindowHidden,
    /// The lock screen takes every key.
    #[error("The screen was locked, so Stop was out of reach. Unlock it before arming again.")]
    ScreenLocked,
    /// The computer is about to sleep.
    #[error("The computer went to sleep. Keep its lid open and its power plugged in during a session.")]
    Sleep,
}

impl From<ControllerFault> for Hazard {
    fn from(fault: ControllerFault) -> Self {
        match fault {
            ControllerFault::Watchdog => Self::Watchdog,
            ControllerFault::Force => Self::Force,
            ControllerFault::Stall => Self::Stall,
            ControllerFault::Button => Self::Button,
            ControllerFault::NotReleased => Self::NotReleased,
            ControllerFault::ForceSensor => Self::ForceSensor,
            ControllerFault::PositionSensor => Self::PositionSensor,
        }
    }
}

/// Why the supervisor let go of a pulled hand. The motor stays armed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error, IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub enum Release {
    /// The pull lasted as long as this participant's may.
    #[error("The hand was released after its longest hold. Let it rest, and then open it again.")]
    LongestHold,
    /// This pod, counted from 0, went flat, so an attempt to close might not be seen.
    #[error("The hand was released because pod {} went flat. Press the pod onto bare skin.", .0 + 1)]
    FlatPod(usize),
    /// The model could make nothing of the signal for 3 s.
    #[error("The hand was released because the signal is unfamiliar. See that the band has not moved.")]
    Unfamiliar,
}

/// Why a command changed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Cause {
    /// A person asked for it.
    Operator,
    /// The motor follows the cue.
    Cue,
    /// The model recognised an intent.
    Model,
    /// The step that used the motor is over.
    StepEnded,
    /// The session is over, the window closed or the process was told to end.
    SessionEnded,
    /// It was unsafe to go on.
    Hazard(Hazard),
    /// The pull had outlasted its reason.
    Release(Release),
}

impl Cause {
    /// The name under which it is stored.
    pub fn name(self) -> &'static str {
        match self {
            Self::Operator => "operator",
            Self::Cue => "cue",
            Self::Model => "model",
            Self::StepEnded => "step_ended",
            Self::SessionEnded => "session_ended",
            Self::Hazard(hazard) => hazard.into(),
            Self::Release(release) => release.into(),
        }
    }
}

/// A change in what the motor is told.
#[derive(Debug, Clone, Copy, PartialEq, Eq, IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub enum Order {
    /// Movement is allowed from now on.
    Arm,
    /// Head for this position.
    Move(u16),
    /// Release and disarm.
    Stop,
}

/// An order with its cause, for the store.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Command {
    /// What changed.
    pub order: Order,
    /// Why.
    pub cause: Cause,
}

/// What is to move the motor once it is armed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Driver {
    /// The operator alone.
    Operator,
    /// The cues.
    Cue,
    /// A model. The operator may overrule it.
    Model {
        /// The participant it was fitted to.
        fitted_to: i64,
        /// Whether its check on unseen real data was good, if it has had one.
        check_is_good: Option<bool>,
        /// Whether the operator gave a reason for arming.
        has_reason: bool,
    },
}

/// Why the motor was not armed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    /// It is unsafe now.
    #[error(transparent)]
    Hazard(#[from] Hazard),
    /// It is armed or arming already.
    #[error("The motor is armed already. Stop it first.")]
    AlreadyArmed,
    /// The model is someone else's.
    #[error("This model was fitted to another participant. Record a support set for this one.")]
    OtherParticipant,
    /// The model has had no check.
    #[error("The model has not been checked yet. Wait for the result, or record a check round.")]
    Unchecked,
    /// The check was poor and no reason was given.
    #[error("The model's check was poor. Record another round, or give a reason for arming anyway.")]
    NeedsReason,
}

/// Whether the motor can move.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum MotorMode {
    /// It cannot.
    Disarmed,
    /// A person has armed it, and the controller has yet to confirm.
    Arming,
    /// It can.
    Armed,
}
