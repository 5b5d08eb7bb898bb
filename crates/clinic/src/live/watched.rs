//! A running session, as the threads that watch the computer see it.

use std::sync::{Arc, Weak, mpsc};
use std::thread;
use std::time::{Duration, Instant};

use regrasp_session::{Hazard, MotorMode};
use tokio::sync::watch;

use super::control_loop::{Message, Snapshot};
use super::log::FLUSH_EVERY;
use super::writer::Backlog;
use crate::computer::{self, Watched};

/// At or below this position the tendon pulls on nothing.
const SLACK: u16 = 50;

/// Starts those threads, and gives a note for each thing that this computer cannot do.
pub(super) fn watch_computer(
    inbox: &Arc<mpsc::Sender<Message>>,
    snapshots: &watch::Receiver<Arc<Snapshot>>,
    backlog: &watch::Receiver<Option<Backlog>>,
) -> Vec<String> {
    let session =
        WatchedSession { inbox: Arc::downgrade(inbox), snapshots: snapshots.clone(), backlog: backlog.clone() };
    computer::watch(session).iter().map(ToString::to_string).collect()
}

struct WatchedSession {
    /// Weak, because a session ends when its last handle is dropped, and this is no handle.
    inbox: Weak<mpsc::Sender<Message>>,
    snapshots: watch::Receiver<Arc<Snapshot>>,
    /// Set after each attempt to write to the store.
    backlog: watch::Receiver<Option<Backlog>>,
}

impl WatchedSession {
    fn send(&self, message: Message) {
        let _ = self.inbox.upgrade().map(|inbox| inbox.send(message));
    }

    /// A Jrk must be driven until the hand is free, so a STOP that has been written is not enough.
    fn is_released(&self) -> bool {
        let motor = &self.snapshots.borrow().view.motor;
        motor.mode == MotorMode::Disarmed
            && motor.controller.is_none_or(|state| !state.armed && state.position <= SLACK)
    }

    fn time_s(&self) -> f64 {
        self.snapshots.borrow().view.time_s
    }
}

impl Watched for WatchedSession {
    fn set_hazard(&self, hazard: Hazard, present: bool) {
        self.send(Message::Hazard(hazard, present));
    }

    fn end(&self, cause: &str) {
        self.send(Message::End(cause.into()));
    }

    fn wait_until_safe(&self, limit: Duration) {
        let deadline = Instant::now() + limit;
        let wait_until = |is_met: &mut dyn FnMut() -> bool| {
            while !is_met() && !self.is_over() && Instant::now() < deadline {
                thread::sleep(Duration::from_millis(10));
            }
        };
        wait_until(&mut || self.is_released());
        let handed_over_s = self.time_s() + FLUSH_EVERY.as_secs_f64();
        wait_until(&mut || self.time_s() > handed_over_s);
        // A write takes all that is queued, but the first to end may have begun too early.
        let mut writes = self.backlog.clone();
        for _ in 0..2 {
            writes.mark_unchanged();
            wait_until(&mut || writes.has_changed().unwrap_or(false) && writes.borrow_and_update().is_none());
        }
    }

    fn is_over(&self) -> bool {
        self.snapshots.has_changed().is_err() && self.backlog.has_changed().is_err()
    }
}
