//! Judges each step of a clip: is it real, and does it go with what the generator was told?

use super::FRAMES_PER_STEP;
use crate::seqemg::autodiff::{Network, Taps, Value};
use crate::seqemg::settings::GanSettings;

/// The paper's equation 6, in parts, so that real and generated EMG share the work on the condition.
pub(super) struct Discriminator<'t> {
    pub(super) network: Network<'t>,
    pub(super) settings: GanSettings,
}

impl<'t> Discriminator<'t> {
    /// What the condition leads it to expect at each step.
    pub(super) fn expect(&self, conditions: &Value<'t>) -> Value<'t> {
        let Self { network, settings: GanSettings { width, .. } } = self;
        let told = network.dense("told", conditions, *width).leaky_relu();
        network.convolution("expected", &told, self.neighbours(), *width)
    }

    /// What it sees at each step: the waveform's shape, and the course of the amplitude around it.
    pub(super) fn see(&self, levels: &Value<'t>) -> Value<'t> {
        let (network, width) = (&self.network, self.settings.width);
        let taps =
            Taps { length: self.settings.clip_frames(), kernel: FRAMES_PER_STEP / 2, stride: FRAMES_PER_STEP / 2 };
        // The second difference: the level itself would drown the shape.

        let ripple = levels.blended(taps.length, 2.0, -1.0);
        let shape = network.convolution("shape", &ripple, taps, width).leaky_relu().reshaped(2 * width);
        let amplitude = levels.averaged(FRAMES_PER_STEP).windows(self.neighbours());
        network.dense("seen", &shape.beside(&amplitude), width).leaky_relu()
    }

    /// The log odds that each step is real. The product of the seen and the expected says how well they agree.
    pub(super) fn judge(&self, seen: &Value<'t>, expected: &Value<'t>) -> Value<'t> {
        let (network, steps, width) = (&self.network, self.settings.clip_steps, self.settings.width);
        let whole = network.dense("whole clip", &seen.averaged(steps), width).repeated(steps);
        let weighed = network.dense("weighed", &seen.beside(expected), width).plus(&whole).leaky_relu();
        network.dense("verdict", &weighed.beside(&seen.times(expected)), 1)
    }

    fn neighbours(&self) -> Taps {
        Taps { length: self.settings.clip_steps, kernel: 3, stride: 1 }
    }
}
