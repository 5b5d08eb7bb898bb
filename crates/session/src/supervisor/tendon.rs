//! Confirms each release by the motor's position. A controller's word that it has disarmed is not enough.

use std::time::Duration;

/// At or below this position the tendon pulls on nothing. It leaves room for a position loop's dead band.
const SLACK: u16 = 50;
/// A release must gain this much, which is more than a sensor's noise, within each `STILL_FOR`.
const PROGRESS: u16 = 15;
const STILL_FOR: Duration = Duration::from_secs(1);
/// The whole way may take half as long again as it would at the speed limit, and this much more.
const MARGIN: Duration = Duration::from_secs(1);

#[derive(Debug, Clone, Copy)]
struct Releasing {
    deadline: Duration,
    nearest: u16,
    gained_at: Duration,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Tendon {
    /// As last reported, or as last commanded if the controller has been silent since a stop.
    position: u16,
    releasing: Option<Releasing>,
    is_stuck: bool,
}

impl Tendon {
    pub(super) fn is_slack(&self) -> bool {
        self.position <= SLACK
    }

    pub(super) fn is_stuck(&self) -> bool {
        self.is_stuck
    }

    pub(super) fn handle_position(&mut self, position: u16) {
        self.position = position;
        self.is_stuck &= !self.is_slack();
    }

    /// The motor may have reached `setpoint` since it last answered.
    pub(super) fn handle_stop(&mut self, setpoint: u16) {
        self.position = self.position.max(setpoint);
    }

    /// The controller says itself that the release failed.
    pub(super) fn give_up(&mut self) {
        self.is_stuck = !self.is_slack();
    }

    /// Moves the clock on, and says whether the release has just become overdue.
    pub(super) fn falls_overdue(&mut self, now: Duration, is_letting_go: bool, speed_per_s: u16) -> bool {
        if !is_letting_go || self.is_slack() || self.is_stuck {
            self.releasing = None;
            return false;
        }
        let way = Duration::from_secs(self.position.into()) / speed_per_s.max(1).into();
        let start = Releasing { deadline: now + way * 3 / 2 + MARGIN, nearest: self.position, gained_at: now };
        let releasing = self.releasing.get_or_insert(start);
        if self.position + PROGRESS <= releasing.nearest {
            (releasing.nearest, releasing.gained_at) = (self.position, now);
        }
        self.is_stuck = now >= releasing.deadline.min(releasing.gained_at + STILL_FOR);
        self.is_stuck
    }
}
