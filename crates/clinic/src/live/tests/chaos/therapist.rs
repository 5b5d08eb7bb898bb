//! A therapist who does what the screen asks, and who may also press anything at any time.

use rand::Rng;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;
use regrasp_session::{ArmMovement, Forms, Limits, MotorMode, Step, TestedHand};
use regrasp_signal::Hand;

use crate::live::actions::Remedy;
use crate::live::runner::Runner;
use crate::live::{Action, ActionKind};

const TRAVEL: u16 = 400;

fn set(key: &str, value: &str) -> Action {
    Action::SetField { key: key.into(), value: value.into() }
}

/// The way on, which must always exist.
pub(super) fn next_action(runner: &Runner) -> Option<Action> {
    let (view, arm) = (runner.view(), Action::Arm { reason: Some("A test.".into()) });
    Some(match (view.step?, view.remedy) {
        _ if view.learning.halted.is_some() => Action::RetryLearning,
        _ if view.trial.is_some_and(|trial| trial.awaits_count) => Action::ScoreTrial { count: Some(1) },
        _ if view.trial.is_some() => Action::StopTrial,
        (_, Some(Remedy::AnswerForm)) => match runner.forms.unanswered().map(|field| field.key) {
            None | Some("consent") => set("consent", "yes"),
            Some("affected_side") => set("affected_side", "right"),
            Some(key) => set(key, "no"),
        },
        (_, Some(Remedy::ReasonForFlag)) => set(Forms::SCREENING_REASON, "A test."),
        (_, Some(Remedy::Fit)) => Action::Fit,
        (_, Some(Remedy::Check)) if view.allowed.contains(&ActionKind::CheckAgain) => Action::CheckAgain,
        (_, Some(Remedy::Check)) => Action::Recalibrate,
        (Step::Fit, _) if view.motor.mode == MotorMode::Disarmed && view.motor.is_fitted => Action::Proceed,
        (Step::Fit, _) if view.motor.mode == MotorMode::Armed => match view.motor.controller {
            Some(state) if state.position >= TRAVEL => Action::KeepTravel,
            _ => Action::Jog { towards: Hand::Open },
        },
        (step, _) if step.uses_motor() => arm,
        _ => Action::Proceed,
    })
}

pub(super) fn any_action(random: &mut ChaCha8Rng) -> Action {
    let hand = if random.random() { Hand::Open } else { Hand::Closed };
    let limits = Limits {
        max_position: random.random_range(0..1100),
        max_speed_per_s: random.random_range(50..1100),
        max_force_dn: random.random_range(100..900),
    };
    let actions = [
        Action::Proceed,
        Action::Arm { reason: None },
        Action::Stop,
        Action::Pause,
        Action::Finish,
        Action::Skip { reason: "A slip.".into() },
        Action::GoToDoffing,
        Action::Redo,
        Action::Rest,
        Action::Fit,
        Action::ExtraRound,
        Action::Jog { towards: hand },
        Action::KeepTravel,
        Action::SetLimits { limits },
        Action::SetLimits { limits: limits.narrowed_to(Limits { max_position: 300, ..Limits::HIGHEST }) },
        Action::MoveHand { hand },
        Action::MoveHand { hand: Hand::Open },
        Action::SetSensitivity { level: random.random_range(0..7) },
        Action::MarkWrong,
        set("broken_skin", "yes"),
        set("contracture", ""),
        set("consent", "no"),
        Action::CancelLearning,
        Action::RetryLearning,
        Action::StartTrial { hand: TestedHand::Affected, warm_up: random.random() },
        Action::StopTrial,
        Action::ScoreTrial { count: None },
        Action::Recalibrate,
        Action::CheckAgain,
        Action::BandTakenOff,
        Action::LeaveOutPod { pod: random.random_range(1..4) },
        Action::SetLongestHold { seconds: random.random_range(3..12) },
        Action::SetMovements { movements: vec![ArmMovement::Lift] },
        Action::SilenceAlarm,
    ];
    actions.choose(random).unwrap().clone()
}
