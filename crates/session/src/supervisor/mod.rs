//! The only thing that tells the motor to move. `docs/safety.md` has the rules that it keeps.

mod cause;
mod governor;
mod hold;
mod signal;
mod tendon;

use std::collections::VecDeque;
use std::time::Duration;

pub use cause::{Cause, Command, Driver, Hazard, MotorMode, Order, Refusal, Release};
use governor::Governor;
use hold::Hold;
pub use hold::{HoldError, LongestHold};
use signal::SignalWatch;
use tendon::Tendon;

use crate::{ControllerFault, ControllerState, Limits, Reply, Request};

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
    /// A gripper pulls on no fingers, and its safe state is to stand still.
    is_worn: bool,
    hold: Hold,
    tendon: Tendon,
    signal: SignalWatch,
    /// What set the present goal.
    goal_cause: Cause,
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
            is_worn: true,
            hold: Hold::default(),
            tendon: Tendon::default(),
            signal: SignalWatch::default(),
            goal_cause: Cause::Operator,
            standing: Vec::new(),
            newest_sample: None,
            controller: None,
            unanswered_since: None,
            last_sent: None,
            send_now: false,
            commands: VecDeque::new(),
        }
    }

    /// The same for a gripper, which is not worn: it is never closed unasked, and may stay open after a stop.
    pub fn for_gripper(participant: i64) -> Self {
        Self { is_worn: false, ..Self::new(participant) }
    }

    /// Sets how long one pull may last. It binds a pull that is under way.
    pub fn set_longest_hold(&mut self, longest: LongestHold) {
        self.hold.longest = longest;
    }

    /// How long one pull may last.
    pub fn longest_hold(&self) -> LongestHold {
        self.hold.longest
    }

    /// The time until the present pull is released, if there is one.
    pub fn hold_left(&self, now: Duration) -> Option<Duration> {
        self.hold.left(now).filter(|_| self.is_worn && self.goal() > 0)
    }

    /// Whether a release is under way, and still has time to show in the motor's position.
    pub fn is_releasing(&self) -> bool {
        self.is_worn && self.goal() == 0 && !self.tendon.is_slack() && !self.tendon.is_stuck()
    }

    /// The pod that has been flat for so long that the motor cannot be armed, counted from 0.
    pub fn dead_pod(&self) -> Option<usize> {
        self.signal.dead_pod()
    }

    /// Whether a release is overdue, so that someone must free the hand.
    pub fn is_stuck(&self) -> bool {
        self.tendon.is_stuck()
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

    /// Whether an opening by the model would be refused now, for any reason that passes by itself.
    pub fn defers_opening(&self, now: Duration) -> bool {
        self.is_resting(now) || self.hold.is_resting(now) || self.signal.objection(Cause::Model).is_some()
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
        self.tendon.handle_stop(self.governor.setpoint());
        self.governor.release(now);
        self.hold.handle_letting_go();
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

    /// The first pod that is flat and in use, if any, and whether the model finds the signal unfamiliar.
    pub fn handle_signal(&mut self, now: Duration, flat_pod: Option<usize>, is_unfamiliar: bool) {
        self.signal.update(now, flat_pod, is_unfamiliar);
        self.enforce(now);
    }

    /// Something wants the motor at `position`, going by what it knew at `measured_at`.
    pub fn handle_target(&mut self, now: Duration, measured_at: Duration, position: u16, cause: Cause) {
        self.enforce(now);
        let is_entitled = matches!(
            (cause, self.driver),
            (Cause::Operator, _) | (Cause::Cue, Driver::Cue) | (Cause::Model, Driver::Model { .. })
        );
        if self.state != State::Armed || !is_entitled || !is_fresh(now, measured_at) {
            return;
        }
        if position == 0 {
            self.hold.handle_letting_go();
        }
        let may_pull = self.hold.allows_pull(now, cause) && self.signal.objection(cause).is_none();
        if position <= self.goal() || may_pull {
            self.aim(now, position, cause);
        }
    }

    fn aim(&mut self, now: Duration, position: u16, cause: Cause) {
        let is_new = self.governor.aim(now, position, self.limits);
        if is_new {
            self.commands.push_back(Command { order: Order::Move(self.goal()), cause });
            self.send_now = true;
        }
        // An operator who opens an open hand takes the pull over from the model.
        if is_new || cause == Cause::Operator {
            self.goal_cause = cause;
        }
        if self.goal() > 0 {
            self.hold.handle_pull(now);
        }
    }

    /// The controller answered.
    pub fn handle_reply(&mut self, now: Duration, Reply { request, state }: Reply) {
        self.enforce(now);
        let before = self.controller.replace(state);
        self.unanswered_since = None;
        if state.fault != Some(ControllerFault::PositionSensor) {
            self.tendon.handle_position(state.position);
        }

        let must_be_armed = match self.state {
            State::Armed => true,
            State::Arming { step: ArmingStep::SendingArm, .. } => request == Request::Arm,
            _ => false,
        };
        // A fault left over from before is cleared by arming. A new one is news even while disarmed.
        let is_news = |&fault: &ControllerFault| {
            if fault.is_standing() {
                before.is_none_or(|before| before.fault != Some(fault))
            } else {
                before.is_some_and(|before| before.fault.is_none())
            }
        };
        match state.fault.filter(|fault| must_be_armed || is_news(fault)) {
            Some(ControllerFault::NotReleased) if self.tendon.is_stuck() => {}
            Some(fault) => {
                if fault == ControllerFault::NotReleased {
                    self.tendon.give_up();
                }
                return self.handle_stop(now, Cause::Hazard(fault.into()));
            }
            None => {}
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

    fn enforce(&mut self, now: Duration) {
        if self.is_worn {
            self.end_needless_pull(now);
            self.confirm_release(now);
        }
        self.stop_for_hazards(now);
    }

    fn end_needless_pull(&mut self, now: Duration) {
        if self.goal() == 0 && self.governor.setpoint() == 0 && self.tendon.is_slack() {
            self.hold.handle_slack(now);
        }
        let is_overdue = self.hold.left(now).is_some_and(|left| left.is_zero());
        let release = self.signal.objection(self.goal_cause).or(is_overdue.then_some(Release::LongestHold));
        if let Some(release) = release.filter(|_| self.goal() > 0) {
            self.hold.handle_forced_release();
            self.aim(now, 0, Cause::Release(release));
        }
    }

    fn confirm_release(&mut self, now: Duration) {
        let is_letting_go = self.goal() == 0;
        if self.tendon.falls_overdue(now, is_letting_go, self.limits.max_speed_per_s) {
            self.handle_stop(now, Cause::Hazard(Hazard::NotReleased));
        }
    }

    /// Stops the motor if anything says that it must not be armed.
    fn stop_for_hazards(&mut self, now: Duration) {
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
        (self.tendon.is_stuck().then_some(Hazard::NotReleased))
            .or(self.standing.first().copied())
            .or(self.is_silent(now).then_some(Hazard::ControllerSilent))
            .or(controller.fault.filter(|fault| fault.is_standing()).map(Hazard::from))
            .or(controller.button.then_some(Hazard::Button))
            .or(is_overloaded.then_some(Hazard::Force))
            .or(self.signal.dead_pod().map(Hazard::DeadPod))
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
