//! Which actions are allowed now. The window's buttons and the actions themselves ask the same question.

use regrasp_session::{Driver, Motor, MotorMode, Phase, Purpose, Step};
use regrasp_signal::ChannelState;
use regrasp_store::Source;

use super::{ActionKind, Refused, Standing};
use crate::live::runner::Runner;

impl Runner {
    /// Whether an action of this kind may be carried out, given a reason where one is needed.
    pub(in crate::live) fn permit(&self, kind: ActionKind) -> Result<(), Refused> {
        if kind == ActionKind::SilenceAlarm {
            return allow_if(self.motor.supervisor.is_stuck() && !self.alerts.is_silenced);
        }
        let Some(step) = self.conductor.step().filter(|_| self.ending.is_none()) else {
            return allow_if(kind == ActionKind::Stop);
        };
        let phase = self.conductor.phase();
        let is_armed = self.motor.supervisor.mode() == MotorMode::Armed;
        let is_live = matches!(step, Step::Live { .. });
        let trial = self.trial.as_ref().map(|trial| trial.status());
        let can_start_over = (is_live || matches!(step, Step::Practice { .. })) && trial.is_none();
        // A file cannot be asked to rest or to try again.
        let is_between_steps =
            (phase == Phase::Ready || can_start_over) && self.motor.is_disarmed() && self.source != Source::Replay;

        // Entering another step would drop a trial that has no count yet.
        let can_start_afresh = self.source != Source::Replay && trial.is_none() && step != Step::Doffing;

        allow_if(match kind {
            ActionKind::Proceed => return self.permit_proceeding(step),
            ActionKind::Arm => {
                return self
                    .driver(true)
                    .and_then(|driver| Ok(self.motor.supervisor.check_arming(self.now, driver)?));
            }
            ActionKind::Stop | ActionKind::SetField => true,
            ActionKind::Pause => phase == Phase::Running,
            ActionKind::Finish => {
                phase != Phase::Ready && step.duration().is_some() && trial.is_none() && self.source != Source::Replay
            }
            ActionKind::Skip if self.forms.has_refused_consent() => false,
            ActionKind::Skip => {
                // Nothing after them can work without a model.
                let is_essential = matches!(step, Step::Personalise | Step::Record { purpose: Purpose::Support, .. });
                !is_essential && trial.is_none() && (self.source != Source::Replay || step.recording().is_none())
            }
            ActionKind::GoToDoffing => self.conductor.has_doffing_ahead() && step != Step::Intake && trial.is_none(),
            // Not before the model has been run over it, or a poor check could go unseen.
            ActionKind::Redo => self.conductor.can_repeat() && self.motor.is_disarmed() && !self.learning.is_judging(),
            ActionKind::Rest => is_between_steps && step.recording().is_some(),
            ActionKind::Fit => is_between_steps && step.uses_motor() && step != Step::Fit,
            ActionKind::ExtraRound => {
                let is_using_model = matches!(step, Step::Review | Step::Practice { .. } | Step::Live { .. });
                is_between_steps && is_using_model && self.learning.model().is_some() && !self.learning.is_judging()
            }
            ActionKind::Recalibrate => can_start_afresh && self.learning.has_support(),
            ActionKind::CheckAgain => {
                let is_ready = self.learning.model().is_some() && !self.learning.is_judging();
                let is_using_model =
                    matches!(step, Step::Rest { .. } | Step::Review | Step::Practice { .. }) || is_live;
                can_start_afresh && is_ready && is_using_model && !self.missing_checks().is_empty()
            }
            ActionKind::BandTakenOff => self.source != Source::Replay && self.learning.has_support(),
            ActionKind::LeaveOutPod => can_start_afresh && self.feed.contact().0.contains(&ChannelState::Flat),
            ActionKind::SetMovements => phase == Phase::Ready || !matches!(step, Step::Record { .. }),
            ActionKind::SilenceAlarm => false,
            ActionKind::Jog | ActionKind::KeepTravel => step == Step::Fit && is_armed,
            ActionKind::SetLimits | ActionKind::SetLongestHold => self.motor.is_disarmed(),
            ActionKind::MoveHand => is_live && is_armed,
            ActionKind::SetSensitivity => self.learning.model().is_some(),
            ActionKind::MarkWrong => phase != Phase::Ready && (is_live || matches!(step, Step::Practice { .. })),
            ActionKind::CancelLearning => self.learning.is_working(),
            ActionKind::RetryLearning => self.learning.halted().is_some(),
            ActionKind::StartTrial => {
                phase == Phase::Running && matches!(step, Step::Live { task: Some(_), .. }) && trial.is_none()
            }
            ActionKind::StopTrial => trial.is_some_and(|trial| !trial.awaits_count),
            ActionKind::ScoreTrial => trial.is_some_and(|trial| trial.awaits_count),
            ActionKind::Reconnect => self.motor.can_reconnect(self.now),
        })
    }

    fn permit_proceeding(&self, step: Step) -> Result<(), Refused> {
        match step {
            _ if self.conductor.phase() == Phase::Running => Err(Refused::NotNow),
            Step::Doffing => Ok(()),
            _ if self.forms.has_refused_consent() => Err(Refused::ConsentRefused),
            Step::Intake if !self.forms.has_consent() => Err(Refused::NoConsent),
            Step::SignalCheck => {
                self.permit_recording()?;
                let flat = self.feed.contact().0.iter().position(|&channel| channel != ChannelState::Good);
                flat.map_or(Ok(()), |pod| {
                    Err(Refused::Signal(format!("Pod {} has no contact. Press it onto bare skin.", pod + 1)))
                })
            }
            Step::Personalise | Step::Record { motor: Motor::On, .. } => Err(Refused::NotNow),
            Step::Review if self.learning.is_working() => Err(Refused::NoModel),
            Step::Practice { .. } | Step::Live { .. } if self.learning.model().is_none() => Err(Refused::NoModel),
            _ if step.recording().is_some() => self.permit_recording(),
            _ => Ok(()),
        }
    }

    fn permit_recording(&self) -> Result<(), Refused> {
        self.feed.problem(self.now).map_or(Ok(()), |problem| Err(Refused::Signal(problem)))
    }

    /// What would drive the motor if it were armed now.
    pub(super) fn driver(&self, has_reason: bool) -> Result<Driver, Refused> {
        let driver = match self.conductor.step() {
            Some(Step::Fit) => Driver::Operator,
            Some(Step::Record { motor: Motor::On, .. }) => Driver::Cue,
            Some(Step::Live { .. }) if self.overrun_since.is_some() => return Err(Refused::NotNow),
            Some(Step::Live { .. }) if self.learning.model().is_none() => return Err(Refused::NoModel),
            Some(step @ Step::Live { .. }) if self.standing(step) == Standing::Reversed => {
                return Err(Refused::Reversed);
            }
            Some(step @ Step::Live { .. }) => Driver::Model {
                // A session's model is made from its own participant's recordings, and no other can be loaded.
                fitted_to: self.participant.id,
                check_is_good: match self.standing(step) {
                    Standing::Unchecked => None,
                    standing => Some(standing == Standing::Good),
                },
                has_reason,
            },
            _ => return Err(Refused::NotNow),
        };
        self.permit_motor()?;
        if driver != Driver::Operator && self.asks_the_therapist() && !self.was_fitted && !self.motor.is_fitted {
            return Err(if self.source == Source::Replay { Refused::ReplayCannotFit } else { Refused::NotFitted });
        }
        self.permit_recording()?;
        match (driver, self.learning.void()) {
            (Driver::Model { check_is_good: None, .. }, Some(why)) => Err(Refused::CheckVoid(why)),
            _ => Ok(driver),
        }
    }

    /// Whether what is known of the participant lets the motor be used at all.
    pub(super) fn permit_motor(&self) -> Result<(), Refused> {
        if self.forms.has_refused_consent() {
            return Err(Refused::ConsentRefused);
        }
        if let Some(field) = self.forms.unanswered().filter(|_| self.asks_the_therapist()) {
            return Err(Refused::Unanswered(field.label));
        }
        self.forms.blocking_flag().map_or(Ok(()), |flag| Err(Refused::Screening(flag)))
    }

    /// A terminal has no forms and cannot jog, so whoever gives `--arm` answers for both.
    fn asks_the_therapist(&self) -> bool {
        self.has_window && self.motor.is_worn()
    }
}

fn allow_if(is_allowed: bool) -> Result<(), Refused> {
    if is_allowed { Ok(()) } else { Err(Refused::NotNow) }
}
