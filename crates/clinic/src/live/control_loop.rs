//! The control thread: keeps the time, and hears the operator between ticks.

use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use regrasp_session::Hazard;
use regrasp_signal::Sample;
use regrasp_store::Status;
use tokio::sync::{oneshot, watch};

use super::autopilot::Autopilot;
use super::runner::Runner;
use super::writer::Backlog;
use super::{Action, Refused, View};
use crate::Preview;

const REAL_TICK: Duration = Duration::from_millis(4);
const VIRTUAL_TICK: Duration = Duration::from_millis(10);
/// Virtual time that has fallen further behind than this is not made up for.
const LONGEST_CATCH_UP: Duration = Duration::from_secs(1);
const PUBLISH_EVERY: Duration = Duration::from_millis(40);
/// The window asks for news 25 times a second. One that has not for this long may not hear a Stop either.
const WINDOW_SILENT_AFTER: Duration = Duration::from_secs(2);

pub(super) enum Message {
    Act(Action, oneshot::Sender<Result<(), Refused>>),
    End(String),
    Heartbeat,
    Hazard(Hazard, bool),
}

/// How the session's clock runs.
#[derive(Debug, Clone, Copy)]
pub(super) enum Pace {
    /// With the monotonic clock, as hardware does.
    Real,
    /// In exact steps, at this many times life's speed, so that a busy computer changes no result.
    Virtual(f64),
}

/// A view with the newest samples.
pub(super) struct Snapshot {
    pub(super) view: Arc<View>,
    pub(super) recent: Vec<Sample>,
    pub(super) received: u64,
    pub(super) preview: Arc<OnceLock<Preview>>,
}

impl Snapshot {
    pub(super) fn of(runner: &Runner) -> Arc<Self> {
        let recent = runner.feed.recent.iter().copied().collect();
        Arc::new(Self {
            view: runner.view().into(),
            recent,
            received: runner.feed.received,
            preview: Arc::clone(&runner.learning.preview),
        })
    }
}

pub(super) struct ControlLoop {
    pub(super) runner: Runner,
    pub(super) pace: Pace,
    /// Stands in for the operator. Without one there is a window, which must keep answering.
    pub(super) autopilot: Option<Autopilot>,
    pub(super) inbox: Receiver<Message>,
    pub(super) backlog: watch::Receiver<Option<Backlog>>,
    pub(super) snapshots: watch::Sender<Arc<Snapshot>>,
}

impl ControlLoop {
    pub(super) fn run(mut self) {
        let (started, origin) = (Instant::now(), self.runner.now);
        let (mut next_tick, mut published, mut heartbeat) = (started, started, started);
        while !self.runner.is_over() {
            let message = match self.inbox.recv_timeout(next_tick.saturating_duration_since(Instant::now())) {
                Ok(message) => Some(message),
                Err(RecvTimeoutError::Timeout) => None,
                Err(RecvTimeoutError::Disconnected) => Some(Message::End("Regrasp was closed.".into())),
            };
            let real_now = Instant::now();
            let is_due = real_now >= next_tick;
            let now = match self.pace {
                Pace::Real => origin + (real_now - started),
                Pace::Virtual(_) if is_due && !self.is_waiting_for_learning() => self.runner.now + VIRTUAL_TICK,
                Pace::Virtual(_) => self.runner.now,
            };
            if is_due {
                next_tick = match self.pace {
                    Pace::Virtual(speed) if now > self.runner.now => {
                        let on_time =
                            real_now.checked_sub(LONGEST_CATCH_UP).map_or(next_tick, |oldest| next_tick.max(oldest));
                        on_time + VIRTUAL_TICK.div_f64(speed)
                    }
                    _ => real_now + REAL_TICK,
                };
            }

            // The operator is heard before anything else, so that no MOVE leaves after a Stop has arrived.
            self.runner.set_time(now);
            let is_heard = match message {
                Some(Message::Act(action, reply)) => {
                    let outcome = self.runner.perform(action, "window");
                    // First the view, so that whoever is answered finds the action in it.
                    self.snapshots.send_replace(Snapshot::of(&self.runner));
                    reply.send(outcome).is_ok()
                }
                Some(Message::End(cause)) => {
                    self.runner.end(Status::Interrupted, Some(cause));
                    self.runner.settle();
                    true
                }
                Some(Message::Heartbeat) => true,
                Some(Message::Hazard(hazard, is_present)) => {
                    self.runner.set_hazard(hazard, is_present);
                    false
                }
                None => false,
            };
            let is_window_silent = self.autopilot.is_none() && real_now - heartbeat > WINDOW_SILENT_AFTER;
            if is_heard {
                heartbeat = real_now;
            }
            if self.backlog.has_changed().unwrap_or(false) {
                self.runner.backlog.clone_from(&self.backlog.borrow_and_update());
            }
            self.runner.tick(now, is_window_silent);
            if let Some(autopilot) = &mut self.autopilot {
                autopilot.steer(&mut self.runner);
            }
            if real_now - published >= PUBLISH_EVERY {
                published = real_now;
                self.snapshots.send_replace(Snapshot::of(&self.runner));
            }
        }
        self.runner.close();
        self.snapshots.send_replace(Snapshot::of(&self.runner));
    }

    /// Sped-up time stands still for learning, which cannot be sped up. The same seed then gives the same session.
    fn is_waiting_for_learning(&self) -> bool {
        matches!(self.pace, Pace::Virtual(speed) if speed > 1.0)
            && self.runner.learning.is_working()
            && self.runner.ending.is_none()
    }
}
