//! A bad wire to a controller, and a judge of every frame that the host writes to it.

use std::time::Duration;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use regrasp_devices::SimulatedController;
use regrasp_session::Limits;

use super::rig::ms;

pub(super) struct Wire {
    controller: SimulatedController,
    /// The controller's own clock.
    uptime: Duration,
    random: ChaCha8Rng,
    /// The chance that a byte is damaged, either way.
    pub(super) noise: f64,
    pub(super) is_cut: bool,
    /// What the host has written, and whether anything came back.
    pub(super) frames: Vec<(String, bool)>,
}

impl Wire {
    pub(super) fn new(seed: u64) -> Self {
        let (controller, random) = (SimulatedController::default(), ChaCha8Rng::seed_from_u64(seed));
        Self { controller, uptime: ms(0), random, noise: 0.0, is_cut: false, frames: Vec::new() }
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
        (self.controller.state().armed, self.controller.state().position)
    }

    pub(super) fn restart_controller(&mut self) {
        (self.controller, self.uptime) = (SimulatedController::default(), ms(0));
    }
}

/// How far a person's last arming has been used.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) enum Permit {
    #[default]
    None,
    Given(Duration),
    Arming(Duration),
    Moving,
}

/// The safety rules, as they look from the wire. It shares no code with the supervisor.
#[derive(Default)]
pub(super) struct Judge {
    pub(super) permit: Permit,
    last_frame_at: Duration,
    position: u16,
    unanswered_since: Option<Duration>,
    pub(super) pulls: u64,
}

impl Judge {
    /// `may_move` is whether the EMG is fresh and the window answers.
    pub(super) fn hear(&mut self, now: Duration, frame: &str, is_answered: bool, may_move: bool) -> Result<(), &str> {
        let words: Vec<_> = frame.split([',', '*']).collect();
        let since_last = now - std::mem::replace(&mut self.last_frame_at, now);
        match (words[1], self.permit) {
            ("ARM", Permit::Given(at) | Permit::Arming(at)) if now - at <= ms(1000) => self.permit = Permit::Arming(at),
            ("MOVE", Permit::Arming(_) | Permit::Moving) => {
                let position: u16 = words[2].parse().unwrap();
                let reach = f64::from(Limits::INITIAL.max_speed_per_s) * since_last.as_secs_f64() + 1.0;
                if !may_move || self.unanswered_since.is_some_and(|since| now - since >= ms(250)) {
                    return Err("it moved during a hazard");
                }
                if position > Limits::INITIAL.max_position || f64::from(position) > f64::from(self.position) + reach {
                    return Err("it pulled too far or too fast");
                }
                self.pulls += u64::from(position > self.position);
                (self.permit, self.position) = (Permit::Moving, position);
            }
            ("ARM" | "MOVE", _) => return Err("nobody had armed it"),
            ("STOP", Permit::Arming(_) | Permit::Moving) => (self.permit, self.position) = (Permit::None, 0),
            ("STOP", _) => self.position = 0,
            _ => {}
        }
        self.unanswered_since = self.unanswered_since.or(Some(now)).filter(|_| !is_answered);
        Ok(())
    }
}
