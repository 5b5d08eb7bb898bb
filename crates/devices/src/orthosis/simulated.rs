//! A controller, motor and hand in software, which follow the same rules as the reference firmware.

use std::collections::VecDeque;
use std::time::Duration;

use regrasp_session::{ControllerFault, ControllerState, FULL_TRAVEL, Limits, Request};

use super::wire::{Message, PROTOCOL, Parser, VERSION};
use super::{NO_LIMITS_YET, RELEASED, STALL, WATCHDOG};

const TICK: Duration = Duration::from_millis(2);
/// The motor's own top speed in positions per second, at which it also releases.
const TOP_SPEED_PER_S: u16 = 1000;
/// Twice the time of a full release, and half a second.
const RELEASE_WITHIN: Duration = Duration::from_millis(2500);
const PULLS_PER_MINUTE: usize = 30;
const MINUTE: Duration = Duration::from_secs(60);
/// The fingers resist like a spring: 8 N when fully open.
const HAND_FORCE_DN_PER_POSITION: f64 = 0.08;

/// The far end of the serial protocol: bytes and time in, bytes out.
#[derive(Debug)]
pub struct SimulatedController {
    parser: Parser,
    clock: Duration,
    limits: Limits,
    armed: bool,
    fault: Option<ControllerFault>,
    target: u16,
    last_move: Duration,
    last_progress: Duration,
    pulling: bool,
    pull_starts: VecDeque<Duration>,
    position: f64,
    button: bool,
    blocked: bool,
    load_dn: u16,
    release_speed_per_s: u16,
    force_sensor_failed: bool,
    position_wire_broken: bool,
    /// When it was last armed or slack, from which a release is timed.
    release_began: Duration,
}

impl Default for SimulatedController {
    fn default() -> Self {
        Self {
            parser: Parser::default(),
            clock: Duration::ZERO,
            limits: NO_LIMITS_YET,
            armed: false,
            fault: None,
            target: 0,
            last_move: Duration::ZERO,
            last_progress: Duration::ZERO,
            pulling: false,
            pull_starts: VecDeque::new(),
            position: 0.0,
            button: false,
            blocked: false,
            load_dn: 0,
            release_speed_per_s: TOP_SPEED_PER_S,
            force_sensor_failed: false,
            position_wire_broken: false,
            release_began: Duration::ZERO,
        }
    }
}

impl SimulatedController {
    /// Runs until `now`, takes `bytes` (which may be none) and gives the replies.
    pub fn exchange(&mut self, now: Duration, bytes: &[u8]) -> Vec<u8> {
        while self.clock + TICK <= now {
            self.tick();
        }
        let mut replies = Vec::new();
        for (number, message) in self.parser.push(bytes) {
            let reply = match message {
                Message::Hello => {
                    self.release();
                    Message::Identity { protocol: PROTOCOL.into(), version: VERSION.into(), name: "simulated".into() }
                }
                Message::Request(request) => {
                    self.obey(request);
                    Message::State(self.state())
                }
                Message::Identity { .. } | Message::State(_) => continue,
            };
            replies.extend(reply.encode(number));
        }
        replies
    }

    /// What it would report now, but with the true position even when the position wire is broken.
    pub fn state(&self) -> ControllerState {
        ControllerState {
            armed: self.armed,
            position: self.position.round() as u16,
            force_dn: Some(self.force_dn()).filter(|_| !self.force_sensor_failed),
            button: self.button,
            fault: (self.position_wire_broken.then_some(ControllerFault::PositionSensor))
                .or(self.force_sensor_failed.then_some(ControllerFault::ForceSensor))
                .or(self.fault),
        }
    }

    /// Presses or lets go of the release button.
    pub fn press_button(&mut self, down: bool) {
        self.button = down;
    }

    /// Jams or frees the motor. Jammed, it stays where it is, and still answers STOP with `disarmed`.
    pub fn block_motor(&mut self, blocked: bool) {
        self.blocked = blocked;
    }

    /// Adds this many tenths of a newton to the tendon's force, as a spasm does.
    pub fn load_tendon(&mut self, load_dn: u16) {
        self.load_dn = load_dn;
    }

    /// Lets the tendon out no faster than this, as a worn gearbox does.
    pub fn slow_release(&mut self, speed_per_s: u16) {
        self.release_speed_per_s = speed_per_s;
    }

    /// Fails or mends the force sensor.
    pub fn fail_force_sensor(&mut self, failed: bool) {
        self.force_sensor_failed = failed;
    }

    /// Breaks or mends the position sensor's wire.
    pub fn break_position_wire(&mut self, broken: bool) {
        self.position_wire_broken = broken;
    }

    fn force_dn(&self) -> u16 {
        self.load_dn.saturating_add((self.position * HAND_FORCE_DN_PER_POSITION) as u16)
    }

    fn obey(&mut self, request: Request) {
        match request {
            Request::Limits(limits) if !self.armed => self.limits = limits,
            // Arming again must not feed the watchdog.
            Request::Arm if !self.armed => {
                self.fault = self.standing_cause();
                self.armed = self.fault.is_none();
                self.last_move = self.clock;
                if self.armed {
                    self.last_progress = self.clock;
                }
            }
            Request::Move(position) if self.armed => {
                self.last_move = self.clock;
                self.aim_at(position.min(self.limits.max_position).min(FULL_TRAVEL));
            }
            Request::Stop => self.release(),
            _ => {}
        }
    }

    /// Letting go is always allowed. Starting to pull again is rationed.
    fn aim_at(&mut self, target: u16) {
        if target > self.target && !self.pulling {
            self.pull_starts.retain(|&start| self.clock - start < MINUTE);
            if self.pull_starts.len() >= PULLS_PER_MINUTE {
                return;
            }
            self.pull_starts.push_back(self.clock);
        }
        if target != self.target {
            (self.pulling, self.target) = (target > self.target, target);
        }
    }

    fn release(&mut self) {
        self.armed = false;
        self.aim_at(0);
    }

    /// What forbids being armed.
    fn standing_cause(&self) -> Option<ControllerFault> {
        let overloaded = self.force_dn() > self.limits.max_force_dn;
        (self.button.then_some(ControllerFault::Button))
            .or(overloaded.then_some(ControllerFault::Force))
            .or(self.failure())
    }

    /// What is reported even while disarmed, in the words of protocol 1.
    fn failure(&self) -> Option<ControllerFault> {
        let is_overdue = self.clock - self.release_began >= RELEASE_WITHIN || self.is_stalled();
        let is_not_released = !self.armed && !self.is_slack() && is_overdue;
        ((is_not_released || self.position_wire_broken).then_some(ControllerFault::Stall))
            .or(self.force_sensor_failed.then_some(ControllerFault::Force))
    }

    fn is_slack(&self) -> bool {
        self.position <= f64::from(RELEASED)
    }

    fn is_stalled(&self) -> bool {
        self.clock - self.last_progress >= STALL
    }

    fn move_motor(&mut self) {
        let speed_per_s = if self.armed { self.limits.max_speed_per_s.min(TOP_SPEED_PER_S) } else { TOP_SPEED_PER_S };
        let reach = |speed_per_s: u16| f64::from(speed_per_s) * TICK.as_secs_f64();
        let error = f64::from(self.target) - self.position;
        if !self.blocked {
            self.position += error.clamp(-reach(speed_per_s.min(self.release_speed_per_s)), reach(speed_per_s));
        }
        if !self.blocked || error.abs() < f64::EPSILON {
            self.last_progress = self.clock;
        }
    }

    fn tick(&mut self) {
        self.clock += TICK;
        self.move_motor();
        if self.armed || self.is_slack() {
            self.release_began = self.clock;
        }
        if !self.armed {
            self.fault = self.failure().or(self.fault);
            return;
        }
        self.fault = self
            .standing_cause()
            .or((self.clock - self.last_move >= WATCHDOG).then_some(ControllerFault::Watchdog))
            .or(self.is_stalled().then_some(ControllerFault::Stall));
        if self.fault.is_some() {
            self.release();
        }
    }
}
