//! What an operator can do in a session.

mod added_steps;
mod perform;
mod permit;

pub(super) use added_steps::Standing;
use regrasp_session::{ArmMovement, FieldError, HoldError, Limits, LimitsError, Refusal, TestedHand, TrialError};
use regrasp_signal::Hand;
use serde::{Deserialize, Serialize};
use strum::{EnumDiscriminants, EnumIter};
use ts_rs::TS;

use super::donning::Void;

/// A request from the operator.
#[derive(Debug, Clone, PartialEq, Deserialize, TS, EnumDiscriminants)]
#[serde(tag = "type", rename_all = "snake_case")]
#[strum_discriminants(name(ActionKind), derive(Serialize, TS, EnumIter), serde(rename_all = "snake_case"))]
#[strum_discriminants(doc = "An action without its details.")]
pub enum Action {
    /// Start or resume the step without the motor, or go on from it.
    Proceed,
    /// Arm the motor, and start the step if it waits.
    Arm {
        /// Why, should the check have been poor.
        reason: Option<String>,
    },
    /// Release and disarm.
    Stop,
    /// Stop the motor and hold the step.
    Pause,
    /// End a rest, practice or live control before its time.
    Finish,
    /// Leave the step undone.
    Skip {
        /// Why.
        reason: String,
    },
    /// Leave out every step before the closing form.
    GoToDoffing,
    /// Discard the recording that ended last, and make it again.
    Redo,
    /// Put a rest before this step.
    Rest,
    /// Put a fitting of the orthosis before this step.
    Fit,
    /// Record the check that is missing, or else one more round to learn from and one to check by.
    ExtraRound,
    /// While fitting, move the motor one small step.
    Jog {
        /// Which way.
        towards: Hand,
    },
    /// While fitting, take the motor's position as the travel limit.
    KeepTravel,
    /// Change the participant's limits. The travel can only be lowered.
    SetLimits {
        /// The new ones.
        limits: Limits,
    },
    /// Open the hand and hold it, or release it and let the model go on.
    MoveHand {
        /// Which.
        hand: Hand,
    },
    /// Trade speed against wrong moves.
    SetSensitivity {
        /// From 1, the most careful, to 5.
        level: u8,
    },
    /// Note that the hand just did what the wearer did not mean.
    MarkWrong,
    /// Answer a question of a form.
    SetField {
        /// The field.
        key: String,
        /// As typed.
        value: String,
    },
    /// Give up personalising.
    CancelLearning,
    /// Personalise again after a failure or a cancel.
    RetryLearning,
    /// Start the task's timer.
    StartTrial {
        /// The hand that does it.
        hand: TestedHand,
        /// Whether this is only the warm-up.
        warm_up: bool,
    },
    /// Stop the task's timer.
    StopTrial,
    /// Enter the trial's count, or none to drop the trial.
    ScoreTrial {
        /// Objects or blocks moved.
        count: Option<u32>,
    },
    /// Open the orthosis's port again.
    Reconnect,
    /// Put a whole new calibration and check before this step.
    Recalibrate,
    /// Keep the model, and put the checks that live control lacks before this step.
    CheckAgain,
    /// Say that the band was taken off or moved, which voids the check.
    BandTakenOff,
    /// Go on without a flat pod: learn without it, and check again.
    LeaveOutPod {
        /// Counted from 0.
        pod: usize,
    },
    /// Change how long the participant's hand may be held open at a stretch.
    SetLongestHold {
        /// From 5 to 120.
        seconds: u16,
    },
    /// Choose the movements of the arm that the person can do.
    SetMovements {
        /// At least one.
        movements: Vec<ArmMovement>,
    },
    /// Answer the alarm for a hand that was not released. The motor stays off.
    SilenceAlarm,
}

/// What the therapist must do before the step can go on.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum Remedy {
    /// Record consent, the affected side and the screening.
    AnswerForm,
    /// Give a reason for using the motor despite a finding.
    ReasonForFlag,
    /// Find the range of the orthosis.
    Fit,
    /// Check the model, or learn afresh.
    Check,
    /// Better the model, or give a reason for using it as it is.
    ReasonForCheck,
    /// Seat a flat pod, or leave it out.
    DeadPod,
}

/// Why an action was not carried out, with the remedy.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[allow(missing_docs, reason = "the messages say it")]
pub enum Refused {
    #[error("That cannot be done at this point of the session.")]
    NotNow,
    #[error(transparent)]
    Arming(#[from] Refusal),
    #[error("{0}")]
    Signal(String),
    #[error("The model is not ready yet. Wait for personalisation to finish.")]
    NoModel,
    #[error("Record the participant's consent before going on.")]
    NoConsent,
    #[error("Without consent the session cannot go on. Press End session.")]
    ConsentRefused,
    #[error("Screening found: {0}. The motor stays off until you give a reason for using it.")]
    Screening(&'static str),
    #[error("Answer \"{0}\" in the intake form before the orthosis is armed.")]
    Unanswered(&'static str),
    #[error("The orthosis has not been fitted to this hand. Find its range before arming it.")]
    NotFitted,
    #[error(
        "The orthosis has not been fitted to this hand, and a replay cannot fit it. Do so in a session with a band."
    )]
    ReplayCannotFit,
    #[error("The model takes closing for opening, so it would pull against a grip. Seat the band, and learn afresh.")]
    Reversed,
    #[error("{0} Check the model again, or learn afresh.")]
    CheckVoid(Void),
    #[error("The travel can be raised only by jogging. Fit the orthosis again.")]
    TravelRaised,
    #[error("Only a flat pod can be left out, and two at most. Seat the band again, or use another.")]
    PodNeeded,
    #[error("Keep at least one movement, or skip the step.")]
    NoMovements,
    #[error(transparent)]
    Hold(#[from] HoldError),
    #[error("Give a reason.")]
    NoReason,
    #[error("Sensitivity runs from 1 to 5.")]
    Sensitivity,
    #[error(transparent)]
    Limits(#[from] LimitsError),
    #[error(transparent)]
    Field(#[from] FieldError),
    #[error(transparent)]
    Trial(#[from] TrialError),
}

impl Refused {
    /// Whether the same arming would be allowed with a reason.
    pub fn needs_reason(&self) -> bool {
        *self == Self::Arming(Refusal::NeedsReason)
    }

    pub(super) fn remedy(&self) -> Option<Remedy> {
        match self {
            Self::NoConsent | Self::ConsentRefused | Self::Unanswered(_) => Some(Remedy::AnswerForm),
            Self::Screening(_) => Some(Remedy::ReasonForFlag),
            Self::NotFitted => Some(Remedy::Fit),
            Self::CheckVoid(_) | Self::Reversed | Self::Arming(Refusal::Unchecked) => Some(Remedy::Check),
            _ => None,
        }
    }
}
