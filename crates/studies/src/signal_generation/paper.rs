//! What the paper found, and where this study departs from it.

use super::settings::Modality;
use crate::report::mean;

/// A column of one of the paper's tables: the accuracy in percent of SVM, forest, KNN, LDA, logistic and Bayes.
pub(super) type Column = [f64; 6];

/// Each pair but the first is without synthesis, and with it.
pub(super) struct Paper {
    /// Real to synthetic, and synthetic to real.
    pub(super) cross_test: [Column; 2],
    pub(super) folds: [Column; 2],
    pub(super) uncalibrated: [Column; 2],
    pub(super) calibrated: [Column; 2],
    /// The gain in points of its best model with synthesis over its best without.
    pub(super) streamed_gain: Option<f64>,
}

impl Paper {
    pub(super) fn of(modality: Modality) -> Self {
        match modality {
            // Tables II, V and VI.
            Modality::Emg => Self {
                cross_test: [[35.63, 61.78, 62.07, 50.00, 37.36, 62.36], [71.27, 71.23, 78.24, 60.69, 71.71, 64.39]],
                folds: [[93.42, 93.62, 91.23, 91.95, 93.75, 77.73], [93.46, 93.90, 91.11, 92.59, 93.86, 74.46]],
                uncalibrated: [[39.60, 67.33, 75.25, 65.35, 60.40, 95.05], [62.38, 69.31, 75.25, 67.33, 87.13, 94.06]],
                calibrated: [[44.55, 74.26, 78.22, 86.14, 60.40, 96.04], [46.53, 75.25, 78.22, 79.21, 87.13, 97.03]],
                streamed_gain: Some(89.5 - 68.29),
            },
            // Tables I, III and IV.
            Modality::Eeg => Self {
                cross_test: [[90.84, 88.14, 85.18, 77.90, 70.22, 67.52], [66.88, 70.71, 72.13, 68.90, 64.91, 74.71]],
                folds: [[93.67, 95.81, 89.83, 91.93, 93.71, 70.27], [93.71, 96.69, 90.68, 94.03, 93.30, 72.41]],
                uncalibrated: [[47.11, 38.84, 48.29, 56.07, 46.35, 48.25], [47.00, 42.90, 48.78, 57.48, 47.01, 48.97]],
                calibrated: [[53.45, 59.75, 59.64, 63.85, 46.92, 49.62], [52.80, 59.98, 60.60, 66.02, 48.10, 50.37]],
                streamed_gain: None,
            },
        }
    }
}

/// The gain in the mean of the six classifiers, in points.
pub(super) fn gain([before, after]: [Column; 2]) -> Option<f64> {
    Some(mean(&after) - mean(&before))
}

pub(super) const DEVIATIONS: [&str; 7] = [
    "The paper fine-tunes GPT-2 on samples written as text. Here each generator is Regrasp's own decoder-only \
     Transformer, trained from nothing. A token is one sample of all channels, and the next is drawn from a normal \
     distribution.",
    "The generator attends to the newest samples of its prompt, and knows the rest by their level and roughness. Its \
     signals start from real prompts, which are not part of them, and stay within the range of the real signal. \
     Each generation is scaled back towards the loudness of that prompt, times a random gain for each channel.",
    "Unless learn_envelope is set, the generators learn raw EMG, and the envelope is taken of what they make.",
    "The paper shuffles overlapping windows into folds, and its generators learn from all of them. That split is \
     reported as leaky. The clean split keeps repetitions whole, and trains new generators for each fold.",
    "The data is not the paper's. In the Myo readings, wrist extension stands in for the open hand. Everyone takes a \
     turn as an unseen person, and calibrates with their first repetition of each class.",
    "The features give the spectrum in 12 bands, not at every frequency, and are standardised. Each tree \
     of the forest learns from a draw of the windows, so synthetic ones displace real ones there.",
    "The stream is a replay of recordings, scored against the cue. It moves no gripper.",
];
