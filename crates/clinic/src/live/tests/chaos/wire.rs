//! A bad wire to a controller, with a log of what the motor really did.

use std::time::Duration;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use regrasp_devices::SimulatedController;

use crate::live::tests::rig::ms;

pub(super) struct Wire {
    pub(super) controller: SimulatedController,
    /// The controller's own clock.
    uptime: Duration,
    random: ChaCha8Rng,
    /// The chance that a byte is damaged, either way.
    pub(super) noise: f64,
    pub(super) is_cut: bool,
    /// What the host has written, and whether anything came back.
    pub(super) frames: Vec<(String, bool)>,
    pub(super) log: MotorLog,
}

/// What a report should say of the motor.
#[derive(Debug, Default)]
pub(super) struct MotorLog {
    pub(super) armed: Duration,
    pub(super) armings: u32,
    pub(super) farthest: u16,
    was_armed: bool,
}

impl Wire {
    pub(super) fn new(seed: u64) -> Self {
        let (controller, random) = (SimulatedController::default(), ChaCha8Rng::seed_from_u64(seed));
        Self {
            controller,
            uptime: ms(0),
            random,
            noise: 0.0,
            is_cut: false,
            frames: Vec::new(),
            log: MotorLog::default(),
        }
    }

    pub(super) fn exchange(&mut self, bytes: &[u8]) -> Vec<u8> {
        let sent = self.carry(bytes);
        let replies = self.controller.exchange(self.uptime, &sent);
        let replies = self.carry(&replies);
        self.frames.push((String::from_utf8_lossy(bytes).into(), !replies.is_empty()));
        replies
    }

    fn carry(&mut self, bytes: &[u8]) -> Vec<u8> {
        let mut carried = if self.is_cut { Vec::new() } else { bytes.to_vec() };
        for byte in &mut carried {
            *byte ^= u8::from(self.random.random_bool(self.noise)) << self.random.random_range(0..8);
        }
        carried
    }

    /// Lets time pass, and gives whether the motor is armed and where it is.
    pub(super) fn run_for(&mut self, length: Duration) -> (bool, u16) {
        self.uptime += length;
        self.controller.exchange(self.uptime, &[]);
        let state = self.controller.state();
        self.log.armed += if state.armed { length } else { ms(0) };
        self.log.armings += u32::from(state.armed && !self.log.was_armed);
        (self.log.farthest, self.log.was_armed) = (self.log.farthest.max(state.position), state.armed);
        (state.armed, state.position)
    }

    pub(super) fn restart_controller(&mut self) {
        (self.controller, self.uptime) = (SimulatedController::default(), ms(0));
    }
}
