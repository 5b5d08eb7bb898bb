//! What sizes and tunes the study, and the network that `regrasp synth combined` learns.

use serde::{Deserialize, Serialize};

use super::layout::WRIST_AND_FOREARM;
use crate::runner::settings::check_range;
use crate::{Result, Size, StudyError};

const MAX_PEOPLE: usize = 500;
/// Of one degree of freedom.
const MAX_STATES: usize = 4;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Settings {
    /// A file's numbers for its motions: a row for each state of the first degree of freedom and a column for each of
    /// the second, with the neutral state first.
    pub(super) motions: Vec<Vec<usize>>,
    pub(super) most_people: usize,
    /// How many people each network leaves out and is tested on.
    pub(super) people_per_fold: usize,
    pub(super) most_folds: usize,
    /// The first repetitions of each motion train the classifiers, and the others test them.
    pub(super) training_repetitions: usize,
    /// The samples in a stretch from which the classifiers' features are taken.
    pub(super) feature_samples: usize,
    /// The samples from the start of one such stretch to the next.
    pub(super) feature_step: usize,
    pub(super) network: Design,
    pub(super) training: Training,
}

/// The shape of the network.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) struct Design {
    pub(super) window_samples: usize,
    /// The feature maps of the encoder's three pairs of layers, and of the decoder's in reverse.
    pub(super) depths: [usize; 3],
    pub(super) output: Output,
}

/// What the decoder's last layer gives.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Output {
    /// The EMG itself, as in the paper.
    Waveform,
    /// Values whose mean over time is the logarithm of each channel's gain on the sum of the two inputs.
    Gain,
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub(super) struct Training {
    pub(super) steps: usize,
    pub(super) batch: usize,
    pub(super) learning_rate: f32,
    /// Whether the rate falls to nothing by the last step.
    pub(super) anneal: bool,
    pub(super) dropout: f32,
    /// Whether examples are turned, mirrored and shifted at random.
    pub(super) augment: bool,
    /// The spectral loss cuts a window into so many frames, and compares each.
    pub(super) frames: usize,
    /// How many neighbouring frequencies the spectral loss pools.
    pub(super) band_bins: usize,
    /// Whether it compares the logarithms of their magnitudes.
    pub(super) logarithmic: bool,
    /// The other two losses have a weight of 1.
    pub(super) divergence_weight: f32,
}

impl crate::runner::settings::Settings for Settings {
    fn preset(size: Size) -> Self {
        let default = Self {
            motions: WRIST_AND_FOREARM.map(Vec::from).into(),
            most_people: MAX_PEOPLE,
            people_per_fold: 1,
            most_folds: MAX_PEOPLE,
            training_repetitions: 2,
            feature_samples: 50,
            feature_step: 1,
            network: Design { window_samples: 300, depths: [8, 16, 64], output: Output::Gain },
            training: Training {
                steps: 2000,
                batch: 32,
                learning_rate: 0.003,
                anneal: true,
                dropout: 0.0,
                augment: true,
                frames: 1,
                band_bins: 15,
                logarithmic: true,
                divergence_weight: 1.0,
            },
        };
        match size {
            Size::Tiny => Self {
                people_per_fold: 5,
                most_folds: 1,
                feature_step: 5,
                training: Training { steps: 3000, ..default.training },
                ..default
            },
            Size::Default => default,
            Size::Paper => Self {
                network: Design { window_samples: 600, depths: [64, 256, 1024], output: Output::Waveform },
                // 5,000 epochs of the paper's 2,052 examples.
                training: Training {
                    steps: 10_000,
                    batch: 1024,
                    learning_rate: 1e-4,
                    anneal: false,
                    dropout: 0.5,
                    augment: false,
                    frames: 1,
                    band_bins: 1,
                    logarithmic: false,
                    divergence_weight: 1.0,
                },
                ..default
            },
        }
    }

    fn check(&self) -> Result<()> {
        self.check_motions()?;
        check_range("most_people", self.most_people, 2..=MAX_PEOPLE)?;
        check_range("people_per_fold", self.people_per_fold, 1..=MAX_PEOPLE)?;
        check_range("most_folds", self.most_folds, 1..=MAX_PEOPLE)?;
        check_range("training_repetitions", self.training_repetitions, 1..=5)?;
        let window = self.network.window_samples;
        let training = &self.training;
        check_range("network.window_samples", window, 20..=1200)?;
        self.network.depths.iter().try_for_each(|&depth| check_range("each of network.depths", depth, 2..=1024))?;
        check_range("feature_samples", self.feature_samples, 3..=window)?;
        check_range("feature_step", self.feature_step, 1..=window)?;
        check_range("training.steps", training.steps, 1..=10_000_000)?;
        check_range("training.batch", training.batch, 1..=4096)?;
        check_range("training.learning_rate", training.learning_rate, 1e-7..=0.1)?;
        check_range("training.dropout", training.dropout, 0.0..=0.9)?;
        check_range("training.divergence_weight", training.divergence_weight, 0.0..=100.0)?;
        check_range("training.band_bins", training.band_bins, 1..=window)?;
        check_range("training.frames", training.frames, 1..=window / 2)?;
        let uneven = || format!("training.frames must divide network.window_samples, which is {window}");
        if window.is_multiple_of(training.frames) { Ok(()) } else { Err(StudyError::Settings(uneven())) }
    }
}

impl Settings {
    /// Whether a synthetic window is a mean over every placement of the band. Gains can be averaged, and waveforms
    /// cannot.
    pub(super) fn averages_placements(&self) -> bool {
        self.training.augment && self.network.output == Output::Gain
    }

    fn check_motions(&self) -> Result<()> {
        check_range("the number of rows in motions", self.motions.len(), 2..=MAX_STATES)?;
        let columns = self.motions[0].len();
        check_range("the number of columns in motions", columns, 2..=MAX_STATES)?;
        let mut numbers = self.motions.concat();
        numbers.iter().try_for_each(|&number| check_range("each of motions", number, 0..=u16::MAX.into()))?;
        numbers.sort_unstable();
        let is_grid = self.motions.iter().all(|row| row.len() == columns) && numbers.is_sorted_by(|a, b| a < b);
        let fault = "motions must have rows of one length, and no number twice";
        if is_grid { Ok(()) } else { Err(StudyError::Settings(fault.into())) }
    }
}
