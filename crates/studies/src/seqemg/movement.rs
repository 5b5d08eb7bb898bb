//! A stretch of EMG with the joint angles that went with it.

use ndarray::ArrayView2;

use super::autodiff::{Matrix, rows};

/// Who did what, as places in the lists of people and gestures.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Label {
    pub(super) person: usize,
    pub(super) gesture: usize,
}

/// At least a clip's worth of frames.
#[derive(Debug, Clone)]
pub(super) struct Movement {
    pub(super) label: Label,
    /// Later sessions have higher numbers.
    pub(super) session: usize,
    /// The envelope, by frame and channel.
    pub(super) emg: Matrix,
    /// By frame and joint.
    pub(super) angles: Matrix,
}

/// All that a generator is told of a clip.
#[derive(Debug, Clone, Copy)]
pub(super) struct Prompt<'a> {
    pub(super) angles: ArrayView2<'a, f32>,
    /// For the label-conditioned baseline alone.
    pub(super) label: Label,
}

impl Movement {
    /// The prompt and the EMG of so many frames.
    pub(super) fn clip(&self, start: usize, frames: usize) -> (Prompt<'_>, ArrayView2<'_, f32>) {
        let [angles, emg] = [&self.angles, &self.emg].map(|all| rows(all, start..start + frames));
        (Prompt { angles, label: self.label }, emg)
    }

    /// The clip that is measured and classified.
    pub(super) fn middle(&self, frames: usize) -> (Prompt<'_>, ArrayView2<'_, f32>) {
        self.clip((self.emg.nrows() - frames) / 2, frames)
    }
}
