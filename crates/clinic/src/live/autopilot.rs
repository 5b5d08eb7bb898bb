//! Takes a session from step to step when there is no window.

use std::time::Duration;

use regrasp_session::{Motor, Phase, Purpose, Step};
use regrasp_store::Status;

use super::runner::Runner;
use super::{Action, Refused};

const OPERATOR: &str = "--arm";
/// Long enough for a band to come back, or to be seated again.
const PATIENCE: Duration = Duration::from_secs(30);
/// The signal is watched for this long before it is believed.
const SIGNAL_CHECK: Duration = Duration::from_secs(2);

pub(super) struct Autopilot {
    may_arm: bool,
    reason: Option<String>,
    refused_since: Option<Duration>,
}

impl Autopilot {
    pub(super) fn new(may_arm: bool, reason: Option<String>) -> Self {
        Self { may_arm, reason, refused_since: None }
    }

    /// Does what a therapist would do next, or ends the session where that would take their judgement.
    pub(super) fn steer(&mut self, runner: &mut Runner) {
        if runner.ending.is_none()
            && let Err(cause) = self.try_to_steer(runner)
        {
            runner.end(Status::Failed, Some(cause));
            runner.settle();
        }
    }

    fn try_to_steer(&mut self, runner: &mut Runner) -> Result<(), String> {
        let store_problem = runner.backlog.as_ref().filter(|backlog| backlog.is_grave).map(|backlog| &*backlog.message);
        if let Some(cause) = store_problem.or(runner.motor.fault.as_deref()).or(runner.learning.halted()) {
            return Err(cause.into());
        }
        let Some(step) = runner.conductor.step().filter(|_| runner.conductor.phase() == Phase::Ready) else {
            return Ok(());
        };
        let action = match step {
            Step::Rest { .. } | Step::Personalise => return Ok(()),
            Step::Review | Step::Practice { .. } | Step::Live { .. } if runner.learning.is_working() => return Ok(()),
            Step::SignalCheck if runner.now < runner.stage_since.1 + SIGNAL_CHECK => return Ok(()),
            Step::Intake | Step::Fit | Step::Doffing => Action::Skip { reason: "It needs the window.".into() },
            _ if step.uses_motor() && self.may_arm => Action::Arm { reason: self.reason.clone() },
            Step::Record { motor: Motor::On, purpose: Purpose::Support, .. } => {
                return Err("This protocol records its support set with the motor on. Add --arm.".into());
            }
            Step::Record { motor: Motor::On, .. } => Action::Skip { reason: "--arm was not given.".into() },
            _ => Action::Proceed,
        };
        match runner.perform(action, OPERATOR) {
            Ok(()) => self.refused_since = None,
            Err(Refused::Signal(_)) if runner.now < *self.refused_since.get_or_insert(runner.now) + PATIENCE => {}
            Err(refused) if refused.needs_reason() => {
                return Err("The model's check was poor, so the motor was not armed. \
                            Seat the band and run the session again, or add --reason TEXT to arm anyway."
                    .into());
            }
            Err(refused) => return Err(refused.to_string()),
        }
        Ok(())
    }
}
