//! Takes a session from step to step when there is no window.

use std::time::Duration;

use regrasp_session::{Forms, Motor, Phase, Purpose, Refusal, Step};
use regrasp_store::{Source, Status};

use super::actions::{Action, ActionKind, Refused, Standing};
use super::donning::Void;
use super::runner::Runner;

const OPERATOR: &str = "--arm";
/// Long enough for a band to come back, or to be seated again.
const PATIENCE: Duration = Duration::from_secs(30);
/// The signal is watched for this long before it is believed.
const SIGNAL_CHECK: Duration = Duration::from_secs(2);
/// Of a poor round, a recording that was cut short, or a missing check. More would only tire the person.
const MOST_REPEATS: u32 = 2;

/// Why the session cannot go on without a therapist's judgement.
#[derive(Debug, thiserror::Error)]
enum Impasse {
    #[error("{0}")]
    Fault(String),
    #[error(transparent)]
    Refused(#[from] Refused),
    #[error("The recording was cut short, and is not started again. {0}")]
    CutShort(String),
    #[error("This protocol records its support set with the motor on. Add --arm.")]
    SupportNeedsMotor,
    #[error(
        "The model's check was poor, so the motor was not armed. {0} \
         Seat the band and run the session again, or add --reason TEXT to arm anyway."
    )]
    PoorCheck(String),
    #[error("{0} The motor was not armed. Run the session again.")]
    VoidCheck(Void),
    #[error("Screening found: {0}. The motor was not armed. Look into it, and add --reason TEXT to arm anyway.")]
    Flag(String),
}

pub(super) struct Autopilot {
    may_arm: bool,
    reason: Option<String>,
    refused_since: Option<Duration>,
    repeated_rounds: u32,
    added_checks: u32,
    /// The step that was started last, and how often.
    starts: (u32, u32),
}

impl Autopilot {
    pub(super) fn new(may_arm: bool, reason: Option<String>) -> Self {
        Self { may_arm, reason, refused_since: None, repeated_rounds: 0, added_checks: 0, starts: (0, 0) }
    }

    /// Does what a therapist would do next, or ends the session where that would take their judgement.
    pub(super) fn steer(&mut self, runner: &mut Runner) {
        if runner.ending.is_none()
            && let Err(impasse) = self.try_to_steer(runner)
        {
            runner.end(Status::Failed, Some(impasse.to_string()));
            runner.settle();
        }
    }

    fn try_to_steer(&mut self, runner: &mut Runner) -> Result<(), Impasse> {
        let store_problem = runner.backlog.as_ref().filter(|backlog| backlog.is_grave).map(|backlog| &*backlog.message);
        if let Some(cause) = store_problem.or(runner.motor.fault.as_deref()).or(runner.learning.halted()) {
            return Err(Impasse::Fault(cause.into()));
        }
        let Some(action) = self.next_action(runner)? else { return Ok(()) };
        let is_arming = matches!(action, Action::Arm { .. });
        let (serial, is_start) = (runner.steps_entered, is_arming || action == Action::Proceed);
        let restarts = if self.starts.0 == serial { self.starts.1 } else { 0 };
        // `--arm` confirms each planned arming once.
        if is_start && restarts > if is_arming { 0 } else { MOST_REPEATS } {
            let verdict = runner.recorder.ended.last().map(|ended| ended.verdict.clone());
            return Err(Impasse::CutShort(verdict.unwrap_or_default()));
        }
        match runner.perform(action, OPERATOR) {
            Ok(()) => (self.refused_since, self.starts) = (None, (serial, restarts + u32::from(is_start))),
            Err(Refused::Signal(_)) if runner.now < *self.refused_since.get_or_insert(runner.now) + PATIENCE => {}
            Err(Refused::CheckVoid(_) | Refused::Arming(Refusal::Unchecked))
                if is_arming && self.added_checks < MOST_REPEATS && runner.permit(ActionKind::CheckAgain).is_ok() =>
            {
                self.added_checks += 1;
                runner.perform(Action::CheckAgain, OPERATOR)?;
                return Ok(());
            }
            Err(Refused::CheckVoid(why)) => return Err(Impasse::VoidCheck(why)),
            Err(refused) if refused.needs_reason() => {
                let doubt = match runner.conductor.step().map(|step| runner.standing(step)) {
                    Some(Standing::Doubted(doubt)) => doubt.to_string(),
                    _ => String::new(),
                };
                return Err(Impasse::PoorCheck(doubt));
            }
            Err(refused) => return Err(refused.into()),
        }
        if is_arming && !runner.motor.is_disarmed() && matches!(runner.conductor.step(), Some(Step::Live { .. })) {
            self.added_checks = 0;
        }
        Ok(())
    }

    fn next_action(&mut self, runner: &Runner) -> Result<Option<Action>, Impasse> {
        // Before any cue, so that nobody calibrates for a motor that will not be armed.
        if runner.forms.blocking_flag().is_some()
            && self.may_arm
            && runner.conductor.planned_steps().any(Step::uses_motor)
        {
            let reason = self.reason.clone().filter(|reason| !reason.trim().is_empty());
            let value = reason.ok_or_else(|| Impasse::Flag(runner.forms.flags().join("; ")))?;
            return Ok(Some(Action::SetField { key: Forms::SCREENING_REASON.into(), value }));
        }
        if self.wants_another_round(runner) {
            self.repeated_rounds += 1;
            return Ok(Some(Action::Redo));
        }
        let Some(step) = runner.conductor.step().filter(|_| runner.conductor.phase() == Phase::Ready) else {
            return Ok(None);
        };
        Ok(Some(match step {
            Step::Rest { .. } | Step::Personalise => return Ok(None),
            Step::Review | Step::Practice { .. } | Step::Live { .. } if runner.learning.is_working() => {
                return Ok(None);
            }
            Step::SignalCheck if runner.now < runner.step_since + SIGNAL_CHECK => return Ok(None),
            Step::Intake | Step::Fit | Step::Doffing => Action::Skip { reason: "It needs the window.".into() },
            _ if step.uses_motor() && self.may_arm => Action::Arm { reason: self.reason.clone() },
            Step::Record { motor: Motor::On, purpose: Purpose::Support, .. } => return Err(Impasse::SupportNeedsMotor),
            Step::Record { motor: Motor::On, .. } => Action::Skip { reason: "--arm was not given.".into() },
            _ => Action::Proceed,
        }))
    }

    /// A protocol without a rehearsal takes its support set as it comes.
    fn wants_another_round(&self, runner: &Runner) -> bool {
        let is_rehearsal = |step: &Step| matches!(step, Step::Record { purpose: Purpose::Rehearsal, .. });
        runner.recorder.ended.last().is_some_and(|ended| ended.offers_another_round)
            && self.repeated_rounds < MOST_REPEATS
            && runner.source != Source::Replay
            && runner.protocol.calibration().iter().any(is_rehearsal)
            && runner.permit(ActionKind::Redo).is_ok()
    }
}
