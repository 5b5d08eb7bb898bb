//! The size of the study and of its generators.

use regrasp_learn::signal_generator::Design;
use serde::{Deserialize, Serialize};
use strum::Display;

use crate::runner::settings::check_range;
use crate::{Result, Size, StudyError};

/// A kind of signal.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, Display)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "UPPERCASE")]
pub(super) enum Modality {
    Emg,
    Eeg,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Settings {
    /// Each is studied if the data has it.
    pub(super) signals: Vec<Modality>,
    /// The first so many people are used.
    pub(super) people: usize,
    /// The most repetitions that are taken of each class from each person.
    pub(super) repetitions: usize,
    /// The time that is left out after each change of cue, while the person reacts.
    pub(super) reaction_s: f64,
    /// A longer repetition is cut short.
    pub(super) repetition_s: f64,
    /// The folds of cross-validation.
    pub(super) folds: usize,
    /// People are left out in so many groups, each with its own generators.
    pub(super) groups: usize,
    /// How much of an unseen person's first repetition of each class calibrates the classifiers.
    pub(super) calibration_s: f64,
    /// How much of each of an unseen person's recordings is replayed as a stream.
    pub(super) stream_s: f64,
    /// How much synthetic signal is made of each class.
    pub(super) synthetic_s: f64,
    /// How long a signal goes on from one real prompt.
    pub(super) unbroken_s: f64,
    /// Whether the generators learn the envelope of EMG. Otherwise they learn raw EMG, whose envelope is then taken.
    pub(super) learn_envelope: bool,
    pub(super) generator: Design,
}

impl crate::runner::settings::Settings for Settings {
    fn preset(size: Size) -> Self {
        let generator = Design {
            width: 32,
            heads: 2,
            blocks: 1,
            context: 16,
            generation: 400,
            drift: 0.3,
            variety: 0.2,
            steps: 300,
            batch: 32,
            learning_rate: 0.01,
        };
        let default = Self {
            signals: vec![Modality::Emg, Modality::Eeg],
            people: 15,
            repetitions: 6,
            reaction_s: 1.0,
            repetition_s: 60.0,
            folds: 10,
            groups: 5,
            calibration_s: 10.0,
            stream_s: 60.0,
            synthetic_s: 240.0,
            unbroken_s: 5.0,
            learn_envelope: false,
            generator,
        };
        match size {
            Size::Default => default,
            Size::Tiny => Self {
                people: 3,
                repetitions: 2,
                repetition_s: 5.0,
                folds: 2,
                groups: 2,
                stream_s: 12.0,
                synthetic_s: 18.0,
                unbroken_s: 3.0,
                generator: Design { width: 16, context: 8, steps: 80, batch: 16, learning_rate: 0.03, ..generator },
                ..default
            },
            // The smallest GPT-2. Its 1,024 tokens of text hold about 64 rows of samples.
            Size::Paper => Self {
                stream_s: 180.0,
                synthetic_s: 60.0,
                unbroken_s: 60.0,
                learn_envelope: true,
                generator: Design {
                    width: 768,
                    heads: 12,
                    blocks: 12,
                    context: 64,
                    steps: 1000,
                    batch: 1,
                    learning_rate: 1e-4,
                    drift: 1.0,
                    variety: 0.0,
                    ..generator
                },
                ..default
            },
        }
    }

    fn check(&self) -> Result<()> {
        if self.signals.is_empty() {
            return Err(StudyError::Settings("signals is empty, and must name \"emg\", \"eeg\" or both".into()));
        }
        check_range("people", self.people, 1..=200)?;
        check_range("repetitions", self.repetitions, 2..=100)?;
        check_range("reaction_s", self.reaction_s, 0.0..=10.0)?;
        check_range("repetition_s", self.repetition_s, 2.0..=600.0)?;
        check_range("folds", self.folds, 2..=100)?;
        check_range("groups", self.groups, 2..=200)?;
        check_range("calibration_s", self.calibration_s, 1.0..=600.0)?;
        check_range("stream_s", self.stream_s, 2.0..=600.0)?;
        check_range("synthetic_s", self.synthetic_s, 2.0..=1200.0)?;
        check_range("unbroken_s", self.unbroken_s, 2.0..=3600.0)?;
        self.generator.validate().map_err(|error| StudyError::Settings(error.to_string()))
    }
}
