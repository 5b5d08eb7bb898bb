//! Carries out the operator's actions.

use regrasp_learn::{Correction, Sensitivity};
use regrasp_record::ENDED_EARLY;
use regrasp_session::{Cause, Driver, Field, FieldError, FieldKind, Form, Forms, Limits, LongestHold, Step, Trial};
use regrasp_signal::{ChannelState, Hand};
use regrasp_store::{Entry, EventKind};
use serde_json::json;

use super::{Action, Refused};
use crate::live::corrections::stored_name;
use crate::live::donning::Void;
use crate::live::runner::Runner;

/// A fortieth of the travel: small enough to stop where the fingers are straight.
const JOG_POSITIONS: u16 = 25;
const REST: Step = Step::Rest { seconds: 120 };
/// With fewer than six pods left, a band that is off the arm would hardly be told from one that is on.
const MOST_PODS_LEFT_OUT: usize = 2;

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
                self.log.event(EventKind::Paused, "");
                self.pause("The recording was paused.");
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
                if let Some(number) = self.recorder.discard_last("The therapist chose to record it again.", &self.log) {
                    self.learning.discard(number, &self.log);
                }
                self.conductor.repeat(moment);
            }
            Action::Rest => self.conductor.insert(moment, &[REST]),
            Action::Fit => self.conductor.insert(moment, &[Step::Fit]),
            Action::ExtraRound => self.conductor.insert(moment, &self.steps_of_extra_round()),
            Action::CheckAgain => self.conductor.start_afresh(moment, &self.steps_to_check_again()),
            Action::Recalibrate => {
                self.void_check(Void::LearningAfresh);
                self.conductor.start_afresh(moment, &self.steps_to_recalibrate());
            }
            Action::BandTakenOff => {
                self.void_check(Void::BandOff);
                self.pause("The band was taken off.");
            }
            Action::LeaveOutPod { pod } => self.leave_out(pod)?,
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
                self.log.event(EventKind::Fitted, max_position);
                self.keep_for_participant(Entry::Fitted);
                self.motor.supervisor.handle_stop(now, Cause::Operator);
            }
            Action::SetLimits { limits } if limits.max_position > self.motor.limits.max_position => {
                return Err(Refused::TravelRaised);
            }
            Action::SetLimits { limits } => self.set_limits(limits)?,
            Action::SetLongestHold { seconds } => {
                let longest = LongestHold::new(seconds)?;
                self.motor.supervisor.set_longest_hold(longest);
                self.log.event(EventKind::LongestHold, seconds);
                self.keep_for_participant(Entry::LongestHold(longest));
            }
            Action::SetMovements { movements } => {
                if !self.conductor.set_movements(&movements) {
                    return Err(Refused::NoMovements);
                }
                self.log.event(EventKind::Movements, json!(self.conductor.movements()));
            }
            Action::SilenceAlarm => self.alerts.is_silenced = true,
            Action::MoveHand { hand } => {
                // Ending a hold of the therapist's own says nothing of the model.
                let correction = self.recognition.recent.overruled(hand).filter(|_| !self.is_held_open);
                self.learn_from(correction);
                let position = self.position_for(hand);
                self.motor.supervisor.handle_target(now, now, position, Cause::Operator);
                self.is_held_open = self.motor.supervisor.goal() > 0;
                if hand == Hand::Closed && self.recognition.reads_opening() {
                    self.recognition.await_new_effort(moment.received, &self.log);
                } else {
                    self.recognition.release(moment.received, &self.log);
                }
            }
            Action::SetSensitivity { level } => {
                self.recognition.set_sensitivity(Sensitivity::new(level).ok_or(Refused::Sensitivity)?, &self.log);
            }
            Action::MarkWrong => {
                self.marked_wrong += 1;
                self.log.event(EventKind::MarkedWrong, "");
                let correction = self.recognition.recent.wrong_move();
                self.learn_from(correction);
            }
            Action::SetField { key, value } => {
                let outcome = self.set_field(Field::named(&key)?, &value);
                if self.forms.has_refused_consent() {
                    self.pause("Consent was withdrawn.");
                } else if self.permit_motor().is_err() && !self.motor.is_disarmed() {
                    self.perform(Action::Stop, operator)?;
                }
                self.settle();
                return outcome;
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
        self.log.event(EventKind::Limits, json!(limits));
        self.keep_for_participant(Entry::Limits(limits));
        Ok(())
    }

    fn keep_for_participant(&self, entry: Entry) {
        if self.keeps_limits {
            self.log.write(entry);
        }
    }

    fn pause(&mut self, reason: &str) {
        self.motor.supervisor.handle_stop(self.now, Cause::Operator);
        self.trial.iter_mut().for_each(Trial::stop);
        self.conductor.interrupt(self.feed.moment(self.now), reason);
    }

    fn leave_out(&mut self, pod: usize) -> Result<(), Refused> {
        let contact = self.feed.contact();
        let left_out = self.feed.left_out.iter().filter(|&&is_left_out| is_left_out).count();
        if contact.0.get(pod) != Some(&ChannelState::Flat) || contact.is_off_arm() || left_out >= MOST_PODS_LEFT_OUT {
            return Err(Refused::PodNeeded);
        }
        self.log.event(EventKind::PodLeftOut, pod + 1);
        self.void_check(Void::PodLeftOut);
        self.learning.leave_out(pod);
        // A calibration that is under way goes on, and leads to a model and a check by itself.
        let is_calibrating = self.conductor.is_calibrating() || self.conductor.step() == Some(Step::SignalCheck);
        if self.learning.has_support() && !is_calibrating {
            self.conductor.start_afresh(self.feed.moment(self.now), &self.steps_to_learn_and_check());
        }
        Ok(())
    }

    fn learn_from(&mut self, correction: Option<Correction>) {
        if let Some(correction) = correction {
            self.log.event(EventKind::Correction, stored_name(correction.mistake));
            self.learning.correct(correction);
        }
    }

    fn set_field(&mut self, field: &'static Field, typed: &str) -> Result<(), Refused> {
        let (was, was_blocked) = (self.forms.answer(field.key), self.forms.blocking_flag().is_some());
        let outcome = self.forms.set(field.key, typed);
        let value = match &outcome {
            Ok(value) => value.clone(),
            // Values are saved as they are typed, so a refused 67 would otherwise leave its 6 behind.
            Err(FieldError::NotInRange(_)) => self.forms.set(field.key, "")?,
            Err(error) => return Err(error.clone().into()),
        };
        self.log.write(Entry::FormEntry(field.key.into(), value));

        let own_step = if field.form == Form::Intake { Step::Intake } else { Step::Doffing };
        if self.conductor.step() != Some(own_step) && !self.reopened_fields.contains(&field.key) {
            self.reopened_fields.push(field.key);
            // Events go into anonymous exports, so they hold no typed text.
            let was = was.filter(|_| field.kind != FieldKind::Text).map(|answer| answer.to_string());
            self.log.event(EventKind::FormChanged, json!({ "field": field.key, "was": was }));
        }
        if field.key == Forms::SCREENING_REASON && was_blocked && self.forms.blocking_flag().is_none() {
            self.log.event(EventKind::Flags, format!("A reason was given for: {}.", self.forms.flags().join("; ")));
        }
        Ok(outcome.map(drop)?)
    }
}

fn stated(reason: Option<String>) -> Option<String> {
    reason.filter(|reason| !reason.trim().is_empty())
}
