//! The only thing that tells the motor to move. `docs/safety.md` has the rules that it keeps.

mod cause;
mod governor;

use std::collections::VecDeque;
use std::time::Duration;

pub use cause::{Cause, Command, Driver, Hazard, MotorMode, Order, Refusal};
use governor::Governor;

use crate::{ControllerState, Limits, Reply, Request};

/// EMG measured longer ago than this moves nothing.
const FRESH_FOR: Duration = Duration::from_millis(250);
/// A controller that owes a reply for this long is silent.
const REPLY_WITHIN: Duration = Duration::from_millis(250);
/// Between requests. Far inside the controller's 300 ms watchdog.
const PERIOD: Duration = Duration::from_millis(50);
/// Arming that takes longer is given up, so that the motor never arms long after it was asked to.
const ARM_WITHIN: Duration = Duration::from_secs(1);
/// Room for a position loop's overshoot and its sensor's noise.
const OVERTRAVEL_MARGIN: u16 = 50;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum State {
    /// STOP is being repeated until the controller confirms it.
    Stopping,
    Disarmed,
    Arming {
        step: ArmingStep,
        deadline: Duration,
    },
    Armed,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum ArmingStep {
    AwaitingEmg,
    SendingLimits,
    SendingArm,
}

/// The safety supervisor. Feed it with `handle_*`, then drain both `poll_*` methods.
#[derive(Debug, Clone)]
pub struct Supervisor {
    participant: i64,
    limits: Limits,
    state: State,
    driver: Driver,
    governor: Governor,
    /// Hazards that others report, for as long as they last.
    standing: Vec<Hazard>,
    newest_sample: Option<Duration>,
    controller: Option<ControllerState>,
    unanswered_since: Option<Duration>,
    last_sent: Option<Duration>,
    send_now: bool,
    commands: VecDeque<Command>,
}

impl Supervisor {
    /// A disarmed supervisor for one participant.
    pub fn new(participant: i64) -> Self {
        Self {
            participant,
            limits: Limits::INITIAL,
            state: State::Disarmed,
            driver: Driver::Operator,
            governor: Governor::default(),
            standing: Vec::new(),
            newest_sample: None,
            controller: None,
            unanswered_since: None,
            last_sent: None,
            send_now: false,
            commands: VecDeque::new(),
        }
    }

    /// Whether the motor can move.
    pub fn mode(&self) -> MotorMode {
        match self.state {
            State::Stopping | State::Disarmed => MotorMode::Disarmed,
            State::Arming { .. } => MotorMode::Arming,
            State::Armed => MotorMode::Armed,
        }
    }

    /// Whether a STOP still awaits the controller's confirmation.
    pub fn is_stopping(&self) -> bool {
        self.state == State::Stopping
    }

    /// The position that the motor is heading for.
    pub fn goal(&self) -> u16 {
        self.governor.goal()
    }

    /// What the controller last reported, unless it has since fallen silent.
    pub fn controller(&self, now: Duration) -> Option<ControllerState> {
        self.controller.filter(|_| !self.is_silent(now))
    }

    /// Whether the hand has reversed so often that opening must wait.
    pub fn is_resting(&self, now: Duration) -> bool {
        self.governor.is_resting(now)
    }

    /// A person asks to arm. The motor is armed once EMG is fresh and the controller has taken `limits`.
    pub fn handle_arm(&mut self, now: Duration, driver: Driver, limits: Limits) -> Result<(), Refusal> {
        self.check_arming(now, driver)?;
        (self.driver, self.limits) = (driver, limits);
        self.state = State::Arming { step: ArmingStep::AwaitingEmg, deadline: now + ARM_WITHIN };
        self.commands.push_back(Command { order: Order::Arm, cause: Cause::Operator });
        Ok(())
    }

    /// What [`Supervisor::handle_arm`] would answer.
    pub fn check_arming(&self, now: Duration, driver: Driver) -> Result<(), Refusal> {
        if self.mode() != MotorMode::Disarmed {
            return Err(Refusal::AlreadyArmed);
        }
        if let Some(hazard) = self.hazard(now) {
            return Err(hazard.into());
        }
        match driver {
            Driver::Model { fitted_to, .. } if fitted_to != self.participant => Err(Refusal::OtherParticipant),
            Driver::Model { check_is_good: None, .. } => Err(Refusal::Unchecked),
            Driver::Model { check_is_good: Some(false), has_reason: false, .. } => Err(Refusal::NeedsReason),
            _ => Ok(()),
        }
    }

    /// Releases and disarms. STOP is sent even when the motor is believed to be disarmed.
    pub fn handle_stop(&mut self, now: Duration, cause: Cause) {
        if self.mode() != MotorMode::Disarmed || matches!(cause, Cause::Hazard(_)) {
            self.commands.push_back(Command { order: Order::Stop, cause });
        }
        self.governor.release(now);
        (self.state, self.send_now) = (State::Stopping, true);
    }

    /// A hazard has begun or ended. While it lasts, the motor is stopped and cannot be armed.
    pub fn handle_hazard(&mut self, now: Duration, hazard: Hazard, present: bool) {
        self.standing.retain(|&other| other != hazard);
        if present {
            self.standing.push(hazard);
        }
        self.enforce(now);
    }

    /// Samples arrived, the newest of them measured at `measured_at`.
    pub fn handle_samples(&mut self, now: Duration, measured_at: Duration) {
        // First, so that the samples which end a stall cannot hide it.
        self.enforce(now);
        self.newest_sample = self.newest_sample.max(Some(measured_at));
    }

    /// Something wants the motor at `position`, going by what it knew at `measured_at`.
    pub fn handle_target(&mut self, now: Duration, measured_at: Duration, position: u16, cause: Cause) {
        self.enforce(now);
        let is_entitled = matches!(
            (cause, self.driver),
            (Cause::Operator, _) | (Cause::Cue, Driver::Cue) | (Cause::Model, Driver::Model { .. })
        );
        if self.state == State::Armed
            && is_entitled
            && is_fresh(now, measured_at)
            && self.governor.aim(now, position, self.limits)
        {
            self.commands.push_back(Command { order: Order::Move(self.governor.goal()), cause });
            self.send_now = true;
        }
    }

    /// The controller answered.
    pub fn handle_reply(&mut self, now: Duration, Reply { request, state }: Reply) {
        self.enforce(now);
        let before = self.controller.replace(state);
        self.unanswered_since = None;

        let must_be_armed = match self.state {
            State::Armed => true,
            State::Arming { step: ArmingStep::SendingArm, .. } => request == Request::Arm,
            _ => false,
        };
        // A fault left over from before is cleared by arming. A new one is news even while disarmed.
        let fault = state.fault.filter(|_| must_be_armed || before.is_some_and(|before| before.fault.is_none()));
        if let Some(fault) = fault {
            return self.handle_stop(now, Cause::Hazard(fault.into()));
        }
        if must_be_armed && !state.armed {
            return self.handle_stop(now, Cause::Hazard(Hazard::ControllerDisarmed));
        }
        match self.state {
            State::Stopping if request == Request::Stop && !state.armed => self.state = State::Disarmed,
            State::Disarmed if state.armed => (self.state, self.send_now) = (State::Stopping, true),
            State::Arming { step: ArmingStep::SendingLimits, deadline }
                if request == Request::Limits(self.limits) && !state.armed =>
            {
                (self.state, self.send_now) = (State::Arming { step: ArmingStep::SendingArm, deadline }, true);
            }
            State::Arming { .. } if must_be_armed => (self.state, self.send_now) = (State::Armed, true),
            _ => {}
        }
        // A motor that is still letting go from a wider range is no hazard.
        let is_advancing = before.is_some_and(|before| state.position > before.position);
        if self.state == State::Armed && is_advancing && state.position > self.limits.max_position + OVERTRAVEL_MARGIN {
            self.handle_stop(now, Cause::Hazard(Hazard::Overtravel));
        }
        self.enforce(now);
    }

    /// The request to write now, if one is due.
    pub fn poll_request(&mut self, now: Duration) -> Option<Request> {
        self.enforce(now);
        if let State::Arming { step: ArmingStep::AwaitingEmg, deadline } = self.state
            && self.has_fresh_emg(now)
        {
            (self.state, self.send_now) = (State::Arming { step: ArmingStep::SendingLimits, deadline }, true);
        }
        let elapsed = self.last_sent.map_or(PERIOD, |sent| now.saturating_sub(sent));
        if !std::mem::take(&mut self.send_now) && elapsed < PERIOD {
            return None;
        }
        self.last_sent = Some(now);
        self.unanswered_since.get_or_insert(now);
        Some(match self.state {
            // Arming may have overtaken a STOP, and limits are taken only while disarmed.
            State::Stopping | State::Arming { step: ArmingStep::AwaitingEmg, .. } => Request::Stop,
            State::Arming { step: ArmingStep::SendingLimits, .. }
                if self.controller.is_some_and(|state| state.armed) =>
            {
                Request::Stop
            }
            State::Disarmed => Request::Poll,
            State::Arming { step: ArmingStep::SendingLimits, .. } => Request::Limits(self.limits),
            State::Arming { step: ArmingStep::SendingArm, .. } => Request::Arm,
            State::Armed => Request::Move(self.governor.step(elapsed, self.limits)),
        })
    }

    /// The next change of command to store, oldest first.
    pub fn poll_command(&mut self) -> Option<Command> {
        self.commands.pop_front()
    }

    /// Stops the motor if anything says that it must not be armed.
    fn enforce(&mut self, now: Duration) {
        let stale = (!self.has_fresh_emg(now)).then_some(Hazard::StaleEmg);
        let hazard = match self.state {
            State::Stopping | State::Disarmed => None,
            State::Arming { deadline, .. } if now > deadline => {
                self.hazard(now).or(stale).or(Some(Hazard::ControllerDisarmed))
            }
            State::Arming { step: ArmingStep::AwaitingEmg, .. } => self.hazard(now),
            State::Arming { .. } | State::Armed => stale.or(self.hazard(now)),
        };
        if let Some(hazard) = hazard {
            self.handle_stop(now, Cause::Hazard(hazard));
        }
    }

    fn hazard(&self, now: Duration) -> Option<Hazard> {
        let controller = self.controller.unwrap_or_default();
        let is_overloaded = self.mode() != MotorMode::Disarmed
            && controller.force_dn.is_some_and(|force| force > self.limits.max_force_dn);
        (self.standing.first().copied())
            .or(self.is_silent(now).then_some(Hazard::ControllerSilent))
            .or(controller.button.then_some(Hazard::Button))
            .or(is_overloaded.then_some(Hazard::Force))
    }

    fn is_silent(&self, now: Duration) -> bool {
        self.unanswered_since.is_some_and(|since| now.saturating_sub(since) >= REPLY_WITHIN)
    }

    fn has_fresh_emg(&self, now: Duration) -> bool {
        self.newest_sample.is_some_and(|measured_at| is_fresh(now, measured_at))
    }
}

fn is_fresh(now: Duration, measured_at: Duration) -> bool {
    now.saturating_sub(measured_at) < FRESH_FOR
}
