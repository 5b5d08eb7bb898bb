//! A stretch of EMG with the joint angles that went with it.

use ndarray::ArrayView2;

use crate::matrix::{Matrix, rows};

/// Who did what, as indices into the lists of people and gestures.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Label {
    pub(super) person: usize,
    pub(super) gesture: usize,
}

/// EMG and angles with the same frames, at least a clip's worth of them.
#[derive(Debug, Clone)]
pub(crate) struct Movement {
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
pub(crate) struct GeneratorInput<'a> {
    pub(super) angles: ArrayView2<'a, f32>,
    /// For the label-conditioned baseline alone.
    pub(super) label: Label,
}

/// A part of a movement, as long as the networks take.
pub(super) struct Clip<'a> {
    pub(super) input: GeneratorInput<'a>,
    /// The real envelope.
    pub(super) emg: ArrayView2<'a, f32>,
}

impl Movement {
    pub(super) fn clip(&self, start: usize, frames: usize) -> Clip<'_> {
        let input = GeneratorInput { angles: rows(&self.angles, start..start + frames), label: self.label };
        Clip { input, emg: rows(&self.emg, start..start + frames) }
    }

    /// The clip that is measured and classified.
    pub(super) fn middle(&self, frames: usize) -> Clip<'_> {
        self.clip((self.emg.nrows() - frames) / 2, frames)
    }
}
