//! Carries out the operator's actions.

use regrasp_learn::Sensitivity;
use regrasp_session::{Arm, Cause, Driver, FieldError, Limits, Motor, Purpose, Step, Trial};
use regrasp_signal::Hand;
use regrasp_store::{Entry, EventKind, Source};
use serde_json::json;

use super::{Action, Refused};
use crate::live::runner::Runner;

/// A fortieth of the travel: small enough to stop where the fingers are straight.
const JOG_POSITIONS: u16 = 25;
const ENDED_EARLY: &str = "The therapist ended the session early.";
const REST: Step = Step::Rest { seconds: 120 };
const fn one_round(purpose: Purpose) -> Step {
    Step::Record { purpose, rounds: 1, arm: Arm::OnTable, motor: Motor::Off }
}

impl Runner {
    /// Carries out `action` if it is allowed. `operator` is stored as who confirmed an arming.
    pub(in crate::live) fn perform(&mut self, action: Action, operator: &str) -> Result<(), Refused> {
        self.permit((&action).into())?;
        let (now, moment) = (self.now, self.feed.moment(self.now));
        let position = self.motor.supervisor.controller(now).map_or(0, |state| state.position);
        match action {
            Action::Proceed => self.conductor.proceed(moment),
            Action::Arm { reason } => self.arm(reason, operator)?,
            Action::Stop => {
                self.motor.supervisor.handle_stop(now, Cause::Operator);
                self.interrupt_assisted_recording("The motor was stopped.");
            }
            Action::Pause => {
                self.motor.supervisor.handle_stop(now, Cause::Operator);
                self.log.event(EventKind::Paused, "");
                self.trial.iter_mut().for_each(Trial::stop);
                self.conductor.interrupt(moment, "The recording was paused.");
            }
            Action::Finish => self.conductor.leave(moment, ""),
            Action::Skip { reason } => {
                let reason = stated(Some(reason)).ok_or(Refused::NoReason)?;
                self.log.event(EventKind::Skipped, &reason);
                self.conductor.leave(moment, &format!("It was skipped: {reason}"));
            }
            Action::GoToDoffing => {
                self.log.event(EventKind::Skipped, ENDED_EARLY);
                self.conductor.leave_for_doffing(moment, ENDED_EARLY);
                self.early_end = Some(ENDED_EARLY);
            }
            Action::Redo => {
                if let Some(number) = self.takes.discard_last("The therapist chose to record it again.", &self.log) {
                    self.learning.discard(number, &self.log);
                }
                self.conductor.repeat(moment);
            }
            Action::Rest => self.conductor.insert(moment, &[REST]),
            Action::Fit => self.conductor.insert(moment, &[Step::Fit]),
            Action::ExtraRound => {
                // With every check skipped, the round that is missing is the one to judge by.
                let purpose = if self.learning.has_check_recording() { Purpose::Train } else { Purpose::Check };
                self.conductor.insert(moment, &[one_round(purpose), Step::Personalise]);
            }
            Action::Jog { towards } => {
                // From where the motor is, so that quick presses cannot queue up a long pull.
                let goal = self.motor.supervisor.goal().min(position + JOG_POSITIONS);
                let goal =
                    if towards == Hand::Open { goal + JOG_POSITIONS } else { goal.saturating_sub(JOG_POSITIONS) };
                self.motor.supervisor.handle_target(now, now, goal, Cause::Operator);
            }
            Action::KeepTravel => {
                // Only as far as the hand has been seen to go.
                let max_position = self.motor.supervisor.goal().min(position);
                self.set_limits(Limits { max_position, ..self.motor.limits })?;
                self.motor.is_fitted = true;
                self.motor.supervisor.handle_stop(now, Cause::Operator);
            }
            Action::SetLimits { limits } => self.set_limits(limits)?,
            Action::MoveHand { hand } => {
                let position = self.position_for(hand);
                self.motor.supervisor.handle_target(now, now, position, Cause::Operator);
                self.is_held_open = self.motor.supervisor.goal() > 0;
                self.recognition.release(moment.received, &self.log);
            }
            Action::SetSensitivity { level } => {
                self.recognition.set_sensitivity(Sensitivity::new(level).ok_or(Refused::Sensitivity)?, &self.log);
            }
            Action::MarkWrong => {
                self.marked_wrong += 1;
                self.log.event(EventKind::MarkedWrong, "");
            }
            Action::SetField { key, value } => {
                let outcome = self.forms.set(&key, &value);
                // Values are saved as they are typed, so a refused 67 would otherwise leave its 6 behind.
                if matches!(outcome, Err(FieldError::NotInRange(_))) {
                    self.log.write(Entry::FormEntry(key.clone(), self.forms.set(&key, "")?));
                }
                self.log.write(Entry::FormEntry(key, outcome?));
                if self.forms.blocking_flag().is_some() && !self.motor.is_disarmed() {
                    return self.perform(Action::Stop, operator);
                }
            }
            Action::CancelLearning => self.learning.cancel(&self.log),
            Action::RetryLearning => self.learning.retry(),
            Action::StartTrial { hand, warm_up } => {
                if let Some(Step::Live { task: Some(task), .. }) = self.conductor.step() {
                    self.trial = Some(Trial::start(now, task, hand, warm_up));
                }
            }
            Action::StopTrial => self.trial.iter_mut().for_each(Trial::stop),
            Action::ScoreTrial { count } => {
                if let Some((trial, count)) = self.trial.as_ref().zip(count) {
                    let score = trial.score(count)?;
                    self.log.write(Entry::Score(score));
                    self.scores.push(score);
                }
                self.trial = None;
            }
            Action::Reconnect => self.motor.reconnect(now),
        }
        self.settle();
        Ok(())
    }

    fn arm(&mut self, reason: Option<String>, operator: &str) -> Result<(), Refused> {
        let reason = stated(reason);
        let driver = self.driver(reason.is_some())?;
        let limits = if driver == Driver::Operator { self.motor.limits.for_fitting() } else { self.motor.limits };
        self.motor.supervisor.handle_arm(self.now, driver, limits)?;
        self.motor.fault = None;
        self.log.event(EventKind::Arming, json!({ "confirmed_by": operator, "reason": reason, "limits": limits }));
        if driver != Driver::Operator {
            self.conductor.proceed(self.feed.moment(self.now));
        }
        Ok(())
    }

    fn set_limits(&mut self, limits: Limits) -> Result<(), Refused> {
        self.motor.limits = limits.checked()?;
        // A range found in practice, or on a motor that is not worn, says nothing of this person's fingers.
        if self.motor.is_worn() && self.source == Source::Armband {
            self.log.write(Entry::Limits(limits));
        }
        self.log.event(EventKind::Limits, json!(limits));
        Ok(())
    }
}

fn stated(reason: Option<String>) -> Option<String> {
    reason.filter(|reason| !reason.trim().is_empty())
}
