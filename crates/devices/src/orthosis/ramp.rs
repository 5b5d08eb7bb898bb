//! Travel, speed and stalls, for controllers that leave them to the host.

use std::time::Duration;

use regrasp_session::Limits;

use super::STALL;

/// A late request covers no more ground than this much time allows.
const LONGEST_STEP: Duration = Duration::from_millis(100);
/// A motor this far from its target must be seen to move.
const FAR: u16 = 40;
const PROGRESS: u16 = 5;

/// The target that follows `target` after `elapsed`, on the way to `goal`.
pub(super) fn step(target: u16, goal: u16, elapsed: Duration, limits: Limits) -> u16 {
    let reach = (f64::from(limits.max_speed_per_s) * elapsed.min(LONGEST_STEP).as_secs_f64()).ceil() as u16;
    goal.min(limits.max_position).clamp(target.saturating_sub(reach), target.saturating_add(reach))
}

/// When and where the motor was last moving or near its target.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Progress {
    pub time: Duration,
    position: u16,
}

impl Progress {
    /// Takes a measured position.
    pub(super) fn has_stalled(&mut self, now: Duration, position: u16, target: u16) -> bool {
        if position.abs_diff(target) < FAR || position.abs_diff(self.position) >= PROGRESS {
            *self = Self { time: now, position };
        }
        now.saturating_sub(self.time) >= STALL
    }
}
