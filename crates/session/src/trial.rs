//! One timed attempt at a functional task, and its score.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use strum::{EnumString, IntoStaticStr};
use ts_rs::TS;

use crate::Task;

const BOX_AND_BLOCK: Duration = Duration::from_secs(60);
const BOX_AND_BLOCK_WARM_UP: Duration = Duration::from_secs(15);
/// The test's box holds this many blocks.
const MOST_OBJECTS: u32 = 150;

/// Which hand does the task.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS, EnumString, IntoStaticStr)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum TestedHand {
    /// The one that wears the orthosis.
    Affected,
    /// The other.
    Unaffected,
}

/// A count that cannot be right.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("A count of {0} is too high. Enter a whole number from 0 to {MOST_OBJECTS}.")]
pub struct TrialError(u32);

/// The result of a trial.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, TS)]
pub struct Score {
    /// The task.
    pub task: Task,
    /// The hand that did it.
    pub hand: TestedHand,
    /// Whether the orthosis was armed on that hand at any time in the trial.
    pub assisted: bool,
    /// How long it took.
    pub duration_s: f64,
    /// Objects or blocks moved.
    pub count: u32,
}

/// A trial, as the therapist sees it.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, TS)]
pub struct TrialStatus {
    /// Time used.
    pub elapsed_s: f64,
    /// Time left, if the task has a limit.
    pub left_s: Option<f64>,
    /// Whether the timer has stopped and the count is due.
    pub awaits_count: bool,
    /// Whether it will be scored as assisted.
    pub assisted: bool,
}

/// A running or just finished attempt.
#[derive(Debug, Clone)]
pub struct Trial {
    task: Task,
    hand: TestedHand,
    is_warm_up: bool,
    started: Duration,
    elapsed: Duration,
    stopped: bool,
    assisted: bool,
}

impl Trial {
    /// Starts the timer. A warm-up is not scored.
    pub fn start(now: Duration, task: Task, hand: TestedHand, is_warm_up: bool) -> Self {
        Self { task, hand, is_warm_up, started: now, elapsed: Duration::ZERO, stopped: false, assisted: false }
    }

    /// Moves the timer on, and stops it at the task's limit.
    pub fn handle_tick(&mut self, now: Duration, is_armed: bool) {
        if !self.stopped {
            self.elapsed = now.saturating_sub(self.started).min(self.limit().unwrap_or(Duration::MAX));
            self.assisted |= is_armed && self.hand == TestedHand::Affected;
            self.stopped = Some(self.elapsed) == self.limit();
        }
    }

    /// Stops the timer.
    pub fn stop(&mut self) {
        self.stopped = true;
    }

    /// Whether it is a finished warm-up, which leaves nothing to enter.
    pub fn is_spent(&self) -> bool {
        self.stopped && self.is_warm_up
    }

    /// Where it stands.
    pub fn status(&self) -> TrialStatus {
        TrialStatus {
            elapsed_s: self.elapsed.as_secs_f64(),
            left_s: self.limit().map(|limit| (limit - self.elapsed).as_secs_f64()),
            awaits_count: self.stopped,
            assisted: self.assisted,
        }
    }

    /// Its score, given the therapist's count.
    pub fn score(&self, count: u32) -> Result<Score, TrialError> {
        if count > MOST_OBJECTS {
            return Err(TrialError(count));
        }
        Ok(Score {
            task: self.task,
            hand: self.hand,
            assisted: self.assisted,
            duration_s: self.elapsed.as_secs_f64(),
            count,
        })
    }

    fn limit(&self) -> Option<Duration> {
        match (self.task, self.is_warm_up) {
            (Task::PickAndPlace, _) => None,
            (Task::BoxAndBlock, true) => Some(BOX_AND_BLOCK_WARM_UP),
            (Task::BoxAndBlock, false) => Some(BOX_AND_BLOCK),
        }
    }
}
