//! Holds the motor to its travel, its speed and a number of reversals a minute.

use std::collections::VecDeque;
use std::time::Duration;

use crate::Limits;

const REVERSALS_PER_MINUTE: usize = 30;
const MINUTE: Duration = Duration::from_secs(60);
/// A late step covers no more ground than this much time allows, so a hiccup is no jerk.
const LONGEST_STEP: Duration = Duration::from_millis(60);

#[derive(Debug, Clone, Default)]
pub(super) struct Governor {
    goal: u16,
    setpoint: u16,
    pulling: bool,
    /// Outlives a stop, so that arming again buys no more reversals.
    reversals: VecDeque<Duration>,
}

impl Governor {
    pub(super) fn goal(&self) -> u16 {
        self.goal
    }

    /// The position that was sent last.
    pub(super) fn setpoint(&self) -> u16 {
        self.setpoint
    }

    /// Heads for `position`, and says whether the goal changed. Letting go is never refused.
    pub(super) fn aim(&mut self, now: Duration, position: u16, limits: Limits) -> bool {
        let goal = position.min(limits.max_position);
        if goal == self.goal {
            return false;
        }
        let pulling = goal > self.setpoint;
        if pulling != self.pulling {
            if pulling && self.is_resting(now) {
                return false;
            }
            self.reverse(now);
        }
        self.goal = goal;
        true
    }

    /// Whether a new pull must wait. It needs room for the release that will follow it.
    pub(super) fn is_resting(&self, now: Duration) -> bool {
        let recent = self.reversals.iter().filter(|&&at| now.saturating_sub(at) < MINUTE).count();
        !self.pulling && recent + 2 > REVERSALS_PER_MINUTE
    }

    /// The position to send, `elapsed` after the last.
    pub(super) fn step(&mut self, elapsed: Duration, limits: Limits) -> u16 {
        let reach = (u128::from(limits.max_speed_per_s) * elapsed.min(LONGEST_STEP).as_millis() / 1000) as u16;
        self.setpoint = self.goal.clamp(self.setpoint.saturating_sub(reach), self.setpoint.saturating_add(reach));
        self.setpoint
    }

    pub(super) fn release(&mut self, now: Duration) {
        if self.pulling {
            self.reverse(now);
        }
        (self.goal, self.setpoint) = (0, 0);
    }

    fn reverse(&mut self, now: Duration) {
        self.pulling = !self.pulling;
        if self.reversals.len() == REVERSALS_PER_MINUTE {
            self.reversals.pop_front();
        }
        self.reversals.push_back(now);
    }
}
