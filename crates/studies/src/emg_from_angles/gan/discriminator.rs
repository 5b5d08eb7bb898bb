//! Judges each step of a clip: is it real, and does it go with the condition?

use crate::emg_from_angles::autodiff::{Network, SECOND_DIFFERENCE, Taps, Value};
use crate::emg_from_angles::settings::{FRAMES_PER_STEP, GanSettings};

/// The paper's equation 6, in parts, so that real and generated EMG share the work on the condition.
pub(super) struct Discriminator<'t> {
    pub(super) network: Network<'t>,
    pub(super) settings: GanSettings,
}

impl<'t> Discriminator<'t> {
    /// Features of the condition at each step.
    pub(super) fn embed_condition(&self, conditions: &Value<'t>) -> Value<'t> {
        let width = self.settings.width;
        let hidden = self.network.dense("told", conditions, width).leaky_relu();
        self.network.convolution("expected", &hidden, self.neighbouring_steps(), width)
    }

    /// Features of the EMG at each step: of its fine shape, and of its amplitude there and on either side.
    pub(super) fn embed_emg(&self, levels: &Value<'t>) -> Value<'t> {
        let width = self.settings.width;
        let frames = self.settings.clip_frames();
        let half_steps = Taps { length: frames, kernel: FRAMES_PER_STEP / 2, stride: FRAMES_PER_STEP / 2 };
        // The level itself would drown the shape.
        let ripple = levels.filtered(frames, SECOND_DIFFERENCE);
        let shape = self.network.convolution("shape", &ripple, half_steps, width).leaky_relu().reshaped(2 * width);
        let amplitude = levels.averaged(FRAMES_PER_STEP).windows(self.neighbouring_steps());
        self.network.dense("seen", &shape.concatenated(&amplitude), width).leaky_relu()
    }

    /// The log odds that each step is real. The product of the two embeddings says how well they agree.
    pub(super) fn log_odds(&self, emg: &Value<'t>, condition: &Value<'t>) -> Value<'t> {
        let GanSettings { clip_steps, width, .. } = self.settings;
        let whole_clip = self.network.dense("whole clip", &emg.averaged(clip_steps), width).repeated(clip_steps);
        let hidden = self.network.dense("weighed", &emg.concatenated(condition), width).plus(&whole_clip).leaky_relu();
        self.network.dense("verdict", &hidden.concatenated(&emg.times(condition)), 1)
    }

    fn neighbouring_steps(&self) -> Taps {
        Taps { length: self.settings.clip_steps, kernel: 3, stride: 1 }
    }
}
