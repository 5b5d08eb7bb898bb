//! From samples to rows of features: the envelope of EMG, and windows of one second that overlap by half.

use ndarray::{Array2, ArrayView2, Axis};
use regrasp_learn::classical::statistics;
use regrasp_learn::signal_generator::peak_envelope;
use serde::{Deserialize, Serialize};

/// The least time between the peaks that the envelope joins.
const PEAK_SEPARATION_S: f64 = 0.1;

/// One window.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct Example {
    pub(super) class: usize,
    pub(super) features: Vec<f32>,
}

/// When the envelope is taken.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Envelope {
    /// For EEG, and for EMG that was recorded as an envelope.
    Never,
    BeforeGenerators,
    AfterGenerators,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Framing {
    pub(super) rate_hz: f64,
    pub(super) envelope: Envelope,
}

impl Framing {
    pub(super) fn samples(self, seconds: f64) -> usize {
        (seconds * self.rate_hz).round() as usize
    }

    pub(super) fn window(self) -> usize {
        self.samples(1.0)
    }

    pub(super) fn windows_in(self, samples: usize) -> usize {
        samples.checked_sub(self.window()).map_or(0, |spare| 1 + spare / (self.window() / 2))
    }

    /// Recorded samples, as the generators learn and make them.
    pub(super) fn as_learned(self, recorded: ArrayView2<f32>) -> Array2<f32> {
        self.envelope_if(Envelope::BeforeGenerators, recorded)
    }

    /// Those, as the features are taken from them.
    pub(super) fn as_classified(self, learned: ArrayView2<f32>) -> Array2<f32> {
        self.envelope_if(Envelope::AfterGenerators, learned)
    }

    pub(super) fn examples(self, class: usize, learned: ArrayView2<f32>) -> Vec<Example> {
        let (signal, window) = (self.as_classified(learned), self.window());
        let starts = (0..self.windows_in(signal.nrows())).map(|place| place * (window / 2));
        starts
            .map(|start| Example {
                class,
                features: statistics(signal.slice_axis(Axis(0), (start..start + window).into())),
            })
            .collect()
    }

    /// The features of the window that ends at `now`. Its envelope sees the second before it, and nothing after it.
    pub(super) fn live(self, recorded: ArrayView2<f32>, now: usize) -> Vec<f32> {
        let past = recorded.slice_axis(Axis(0), (now.saturating_sub(2 * self.window())..now).into());
        let signal = self.as_classified(self.as_learned(past).view());
        statistics(signal.slice_axis(Axis(0), (signal.nrows() - self.window()..).into()))
    }

    fn envelope_if(self, moment: Envelope, samples: ArrayView2<f32>) -> Array2<f32> {
        if self.envelope == moment {
            peak_envelope(samples, self.samples(PEAK_SEPARATION_S))
        } else {
            samples.to_owned()
        }
    }
}
