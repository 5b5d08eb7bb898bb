//! From samples to rows of features: the envelope of EMG, and windows of one second that overlap by half.

use ndarray::{Array2, ArrayView2};
use regrasp_learn::classical::statistics;
use regrasp_learn::signal_generator::peak_envelope;
use serde::{Deserialize, Serialize};

use crate::matrix::rows;

const WINDOW_S: f64 = 1.0;
/// The least time between the peaks that the envelope joins.
const PEAK_SEPARATION_S: f64 = 0.1;

/// The features of one window, and its class.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct Example {
    pub(super) class: usize,
    pub(super) features: Vec<f32>,
}

/// At what point the envelope is taken.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum EnvelopeStage {
    /// For EEG, and for EMG that was recorded as an envelope.
    Never,
    /// The generators learn the envelope, as in the paper.
    BeforeGenerators,
    /// The generators learn the raw signal.
    AfterGenerators,
}

/// How one cohort's signals are turned into windows.
#[derive(Debug, Clone, Copy)]
pub(super) struct Windowing {
    pub(super) rate_hz: f64,
    pub(super) envelope: EnvelopeStage,
}

impl Windowing {
    pub(super) fn samples(self, seconds: f64) -> usize {
        (seconds * self.rate_hz).round() as usize
    }

    /// The samples in a window.
    pub(super) fn window(self) -> usize {
        self.samples(WINDOW_S)
    }

    /// The samples from the start of one window to that of the next.
    fn hop(self) -> usize {
        self.window() / 2
    }

    pub(super) fn windows_in(self, samples: usize) -> usize {
        samples.checked_sub(self.window()).map_or(0, |spare| 1 + spare / self.hop())
    }

    /// Turns recorded samples into what the generators learn and make.
    pub(super) fn for_generators(self, recorded: ArrayView2<f32>) -> Array2<f32> {
        self.envelope_at(EnvelopeStage::BeforeGenerators, recorded)
    }

    /// Turns what the generators learn and make into what the features are taken from.
    pub(super) fn for_classifiers(self, signal: ArrayView2<f32>) -> Array2<f32> {
        self.envelope_at(EnvelopeStage::AfterGenerators, signal)
    }

    /// Every window of a signal that is as the generators have it.
    pub(super) fn examples(self, class: usize, signal: ArrayView2<f32>) -> Vec<Example> {
        let signal = self.for_classifiers(signal);
        let example = |index: usize| {
            let start = index * self.hop();
            Example { class, features: statistics(rows(&signal, start..start + self.window())) }
        };
        (0..self.windows_in(signal.nrows())).map(example).collect()
    }

    /// The features of the window that ends at `now`. Its envelope sees the second before it, and nothing after it.
    pub(super) fn causal_features(self, recorded: ArrayView2<f32>, now: usize) -> Vec<f32> {
        let past = rows(recorded, now.saturating_sub(2 * self.window())..now);
        let signal = self.for_classifiers(self.for_generators(past).view());
        statistics(rows(&signal, signal.nrows() - self.window()..signal.nrows()))
    }

    fn envelope_at(self, stage: EnvelopeStage, samples: ArrayView2<f32>) -> Array2<f32> {
        if self.envelope == stage {
            peak_envelope(samples, self.samples(PEAK_SEPARATION_S))
        } else {
            samples.to_owned()
        }
    }
}
