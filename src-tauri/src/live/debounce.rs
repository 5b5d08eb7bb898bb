//! Keeps a press that was meant for one screen from landing on the next.
//!
//! The next action is always the same key and the same place on the screen. Its meaning changes when a step times out
//! or the motor stops, while the therapist is watching the hand. So it is held back until the change can have been seen.

use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use regrasp_clinic::{ActionKind, MotorMode, Phase, View};

const TIME_TO_NOTICE: Duration = Duration::from_secs(1);
/// Those that leave a step or arm the motor. Stop and Pause are never held back.
const ONWARD: &[ActionKind] = &[ActionKind::Proceed, ActionKind::Finish, ActionKind::Arm, ActionKind::KeepTravel];

/// All that decides what the next action is.
#[derive(PartialEq)]
struct Screen {
    step_serial: u32,
    phase: Phase,
    is_disarmed: bool,
}

/// The newest screen, and when it was first seen.
#[derive(Default)]
pub(crate) struct Debounce(Mutex<Option<(Screen, Instant)>>);

impl Debounce {
    /// The actions that must wait, now that the session shows `view`.
    pub(crate) fn held_back(&self, view: &View) -> &'static [ActionKind] {
        let is_disarmed = view.motor.mode == MotorMode::Disarmed;
        let screen = Screen { step_serial: view.step_serial, phase: view.phase, is_disarmed };
        let mut newest = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        newest.take_if(|(shown, _)| *shown != screen);
        let (_, since) = newest.get_or_insert((screen, Instant::now()));
        if since.elapsed() < TIME_TO_NOTICE { ONWARD } else { &[] }
    }
}
