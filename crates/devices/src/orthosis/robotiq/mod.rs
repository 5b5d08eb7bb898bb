//! The Robotiq 2F-85, a robot's gripper that mirrors the hand and is never worn.
//!
//! Position 0 is closed, as it is for a hand. But closing is what hurts here, so the safe state is standing still.

mod registers;
#[cfg(test)]
mod tests;
mod turns;
mod wire;

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use regrasp_session::{ControllerFault, ControllerState, FULL_TRAVEL, Limits, Reply, Request};

use self::registers::{Command, Fault, Status};
use self::turns::{Outcome, Turns};
use self::wire::{Answer, Parser};
use super::link::Link;
use super::log::DriverLog;
use super::ramp::{self, Progress};
use super::{NO_LIMITS_YET, Orthosis, WATCHDOG};
use crate::DeviceError;

const HANDSHAKE_TRIES: u32 = 8;
const HANDSHAKE_WAIT: Duration = Duration::from_millis(250);
const ACTIVATE_WITHIN: Duration = Duration::from_secs(10);
/// A gripper unheard for longer may have restarted, and would take any command but a reset as an activation.
const TRUSTED_FOR: Duration = Duration::from_millis(250);
/// While dropping: how often the port is looked at, and how many times.
const CLOSING_STEP: Duration = Duration::from_millis(5);
const CLOSING_STEPS: u32 = 60;

/// How far an armed gripper has come. The stroke outlasts the second that arming may take, so it runs while armed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Stage {
    Checking,
    Resetting,
    Activating,
    Following,
}

#[derive(Debug, Clone, Copy)]
struct Armed {
    stage: Stage,
    since: Duration,
    last_move: Duration,
}

/// A gripper that has answered. It knows nothing of arming or travel, so those are kept here, on the host.
pub(super) struct Robotiq<L: Link> {
    link: L,
    log: DriverLog,
    turns: Turns,
    armed: Option<Armed>,
    limits: Limits,
    fault: Option<ControllerFault>,
    target: u16,
    progress: Progress,
    /// When a status last showed it activated, unless it has been reset since.
    seen_activated: Option<Duration>,
    /// Outweighs any status, which may be older than the reset.
    was_reset: bool,
    /// From the first sign of movement until a status confirms the stop.
    needs_stop: bool,
    clock: Duration,
}

impl<L: Link> Robotiq<L> {
    /// Only reads the status, so nothing moves.
    pub(super) fn connect(mut link: L, cancel: &AtomicBool) -> Result<Self, DeviceError> {
        let mut parser = Parser::default();
        for _ in 0..HANDSHAKE_TRIES {
            if cancel.load(Ordering::Relaxed) {
                return Err(DeviceError::Cancelled);
            }
            link.write(Duration::ZERO, &wire::read_status())?;
            link.pause(HANDSHAKE_WAIT);
            let Some(Answer::Status(status)) = parser.push(&link.read(Duration::ZERO)?).pop() else { continue };
            if !status.is_activated() {
                tracing::warn!(
                    "The gripper is not activated. Arming will close and open it fully, whatever the limits. \
                     Keep its fingers clear."
                );
            }
            return Ok(Self {
                link,
                log: DriverLog::start()?,
                turns: Turns::default(),
                armed: None,
                limits: NO_LIMITS_YET,
                fault: None,
                target: 0,
                progress: Progress::default(),
                seen_activated: None,
                was_reset: false,
                needs_stop: false,
                clock: Duration::ZERO,
            });
        }
        Err(DeviceError::RobotiqSilent { port: link.name().into() })
    }

    fn disarm(&mut self, fault: Option<ControllerFault>) {
        (self.armed, self.fault) = (None, fault.or(self.fault));
    }

    fn obey(&mut self, now: Duration, request: Request) {
        if self.armed.is_some_and(|armed| now.saturating_sub(armed.last_move) >= WATCHDOG) {
            self.disarm(Some(ControllerFault::Watchdog));
        }
        match (request, &mut self.armed) {
            (Request::Stop, _) => self.disarm(None),
            (Request::Move(position), Some(armed)) => {
                self.target = ramp::step(self.target, position, now.saturating_sub(armed.last_move), self.limits);
                armed.last_move = now;
            }
            (_, Some(_)) | (Request::Move(_) | Request::Poll, None) => {}
            (Request::Limits(limits), None) => self.limits = limits,
            (Request::Arm, None) if registers::can_keep(self.limits) => {
                (self.armed, self.fault) = (Some(Armed { stage: Stage::Checking, since: now, last_move: now }), None);
            }
            (Request::Arm, None) => {
                self.log
                    .warn("The gripper cannot grip with less than 20 N. Raise the force limit to 20 N or more.", None);
                self.disarm(Some(ControllerFault::Force));
            }
        }
    }

    /// What the command registers must be set to, if anything.
    fn command(&self, now: Duration) -> Option<Command> {
        let is_activated = self.seen_activated.is_some_and(|seen| now.saturating_sub(seen) < TRUSTED_FOR);
        match self.armed.map(|armed| armed.stage) {
            None | Some(Stage::Checking) => {
                self.needs_stop.then_some(if is_activated { Command::Activate } else { Command::Reset })
            }
            Some(Stage::Resetting) => Some(Command::Reset),
            Some(Stage::Activating) => Some(Command::Activate),
            Some(Stage::Following) => {
                is_activated.then_some(Command::Go { position: self.target, limits: self.limits })
            }
        }
    }

    /// Writes the next frame of a request that the control loop has made, once the line is free.
    fn transmit(&mut self, now: Duration) -> Result<(), DeviceError> {
        self.clock = now;
        let Some((frame, command)) = self.turns.next_frame(now, self.command(now)) else { return Ok(()) };
        match command {
            Some(Command::Reset) => (self.was_reset, self.seen_activated) = (true, None),
            Some(_) => (self.was_reset, self.needs_stop) = (false, true),
            None => {}
        }
        self.link.write(now, &frame)
    }

    fn watch(&mut self, now: Duration, armed: Armed, status: Status) {
        let is_activated = self.seen_activated.is_some();
        // Stopping short while closing is a grip, so only opening can stall.
        let opening_to = self.target.max(status.position);
        let stage = match (armed.stage, status.fault) {
            (_, Some(fault @ Fault::Hot)) | (Stage::Activating | Stage::Following, Some(fault)) => {
                return self.give_up(fault);
            }
            (Stage::Checking | Stage::Activating, _) if is_activated => {
                (self.target, self.progress.time) = (status.position, now);
                Stage::Following
            }
            (Stage::Checking, _) => Stage::Resetting,
            (Stage::Resetting, _) if status.is_reset() => Stage::Activating,
            (Stage::Resetting | Stage::Activating, _) if now.saturating_sub(armed.since) >= ACTIVATE_WITHIN => {
                return self.give_up(Fault::Activation);
            }
            (Stage::Following, _) if !is_activated => return self.disarm(None),
            (Stage::Following, _) if self.progress.has_stalled(now, status.position, opening_to) => {
                return self.disarm(Some(ControllerFault::Stall));
            }
            (stage, _) => stage,
        };
        self.armed = Some(Armed { stage, ..armed });
    }

    fn give_up(&mut self, fault: Fault) {
        self.log.warn(fault, None);
        self.disarm(match fault {
            Fault::Overcurrent => Some(ControllerFault::Force),
            Fault::Activation => Some(ControllerFault::Stall),
            Fault::Hot | Fault::Undervoltage | Fault::Other(_) => None,
        });
    }

    fn conclude(&mut self, now: Duration, Outcome { request, command, status }: Outcome) -> Reply {
        self.seen_activated = (status.is_activated() && !self.was_reset).then_some(now);
        let was_driving = matches!(request, Request::Arm | Request::Move(_));
        self.needs_stop = status.is_driven() || self.needs_stop && (was_driving || command.is_none());
        if let Some(armed) = self.armed {
            self.watch(now, armed, status);
        }
        // A stop is confirmed by the gripper, not by having been sent.
        let armed = self.armed.is_some() || !was_driving && self.needs_stop;
        // An unknown position counts as open, so that the end of the activation stroke is not taken for overtravel.
        let position = if self.seen_activated.is_some() { status.position } else { FULL_TRAVEL };
        Reply { request, state: ControllerState { armed, position, force_dn: None, button: false, fault: self.fault } }
    }
}

impl<L: Link> Orthosis for Robotiq<L> {
    fn name(&self) -> &str {
        "Robotiq 2F-85"
    }

    fn releases_without_host(&self) -> bool {
        false
    }

    fn send(&mut self, now: Duration, request: Request) -> Result<(), DeviceError> {
        self.obey(now, request);
        self.turns.queue(request);
        self.transmit(now)
    }

    fn poll(&mut self, now: Duration) -> Result<Vec<Reply>, DeviceError> {
        let reply = self.turns.hear(now, &self.link.read(now)?).map(|outcome| self.conclude(now, outcome));
        self.transmit(now)?;
        Ok(reply.into_iter().collect())
    }
}

impl<L: Link> Drop for Robotiq<L> {
    /// Resets a gripper that may be moving: with no clock here, the age of its last status is unknown.
    fn drop(&mut self) {
        (self.seen_activated, self.was_reset) = (None, true);
        for _ in 0..CLOSING_STEPS {
            let now = self.clock + CLOSING_STEP;
            if !self.needs_stop || self.send(now, Request::Stop).is_err() {
                return;
            }
            self.link.pause(CLOSING_STEP);
            let _ = self.poll(now);
        }
    }
}
