//! Progress bars on standard error. They draw only on a terminal.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use regrasp_clinic::{LearningStep, Monitor, Watcher};

const STEPS: u64 = 1000;

/// A bar that goes from 0 to 1, and leaves no trace.
pub(crate) struct Bar(ProgressBar);

impl Bar {
    pub(crate) fn new() -> Self {
        let style = ProgressStyle::with_template("{bar:30} {percent:>3}%  {wide_msg}");
        let bar = ProgressBar::new(STEPS).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
        Self(bar.with_finish(ProgressFinish::AndClear))
    }

    pub(crate) fn show(&self, fraction: f64, message: String) {
        self.0.set_position((fraction * STEPS as f64) as u64);
        self.0.set_message(message);
    }

    pub(crate) fn clear(&self) {
        self.0.finish_and_clear();
    }

    /// Writes a line that stays, above the bar.
    pub(crate) fn tell(&self, line: &str) {
        self.0.suspend(|| crate::tell(line));
    }
}

impl Watcher for Bar {
    fn progress(&self, stage: &str, fraction: f32) {
        self.show(fraction.into(), stage.into());
    }

    /// Ctrl-C ends the process, and a file is only ever written whole.
    fn cancelled(&self) -> bool {
        false
    }
}

impl Monitor for Bar {
    fn progress(&self, step: LearningStep, fraction: f32) {
        Watcher::progress(self, &step.to_string(), fraction);
    }

    fn cancelled(&self) -> bool {
        Watcher::cancelled(self)
    }
}
