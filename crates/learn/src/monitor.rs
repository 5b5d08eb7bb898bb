//! Progress and cancellation of long work.

use strum::Display;

use crate::LearnError;

/// What a task is busy with, in words for the clinic.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Display)]
pub enum Step {
    /// Checking and aligning the recordings.
    #[strum(to_string = "Reading the cues")]
    Preparing,
    /// Generating and splicing.
    #[strum(to_string = "Making synthetic EMG")]
    Synthesising,
    /// Fitting the classifier.
    #[strum(to_string = "Learning this person's signals")]
    Training,
    /// Comparing models on data that neither saw.
    #[strum(to_string = "Checking the new model")]
    Checking,
    /// Pretraining the generator on the corpus.
    #[strum(to_string = "Pretraining the generator")]
    PretrainingGenerator,
    /// Pretraining the classifier on the corpus.
    #[strum(to_string = "Pretraining the classifier")]
    PretrainingClassifier,
}

/// Watches a task, and may stop it.
pub trait Monitor: Sync {
    /// The task is at `step`, and `fraction` of the whole, from 0 to 1, is done.
    fn progress(&self, step: Step, fraction: f32);
    /// Whether the task should end with [`LearnError::Cancelled`].
    fn cancelled(&self) -> bool;
}

/// A monitor for work that nobody watches or cancels.
#[derive(Debug, Clone, Copy)]
pub struct Unwatched;

impl Monitor for Unwatched {
    fn progress(&self, _step: Step, _fraction: f32) {}

    fn cancelled(&self) -> bool {
        false
    }
}

/// A part of a task, which reports its own progress from 0 to 1. It is a [`Monitor`] too, for work that takes one.
#[derive(Clone, Copy)]
pub struct Progress<'a> {
    monitor: &'a dyn Monitor,
    step: Step,
    start: f32,
    end: f32,
}

impl<'a> Progress<'a> {
    /// The whole of the task that `monitor` watches.
    pub fn new(monitor: &'a dyn Monitor) -> Self {
        Self { monitor, step: Step::Preparing, start: 0.0, end: 1.0 }
    }

    /// The part of this one from `start` to `end`.
    pub fn part(self, step: Step, start: f32, end: f32) -> Self {
        Self { monitor: self.monitor, step, start: self.overall(start), end: self.overall(end) }
    }

    /// Reports that `done` of `total` units are finished, and fails if the task was cancelled.
    pub fn report(self, done: usize, total: usize) -> Result<(), LearnError> {
        self.monitor.progress(self.step, self.overall(done as f32 / total as f32));
        if self.monitor.cancelled() { Err(LearnError::Cancelled) } else { Ok(()) }
    }

    fn overall(self, fraction: f32) -> f32 {
        self.start * (1.0 - fraction) + self.end * fraction
    }
}

impl Monitor for Progress<'_> {
    fn progress(&self, step: Step, fraction: f32) {
        self.monitor.progress(step, self.overall(fraction));
    }

    fn cancelled(&self) -> bool {
        self.monitor.cancelled()
    }
}
