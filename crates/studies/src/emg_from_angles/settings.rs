//! What sizes and tunes the study and the synthesis.

use serde::{Deserialize, Serialize};
use strum::VariantArray;

use super::autodiff::Optimiser;
use crate::runner::settings::check_range;
use crate::{Result, Size};

/// The generator doubles the rate of the angles three times.
pub(super) const FRAMES_PER_STEP: usize = 8;
/// One part in so many of the repetitions is for testing, so there can be no more folds than this.
pub(super) const REPETITION_PARTS: usize = 5;

/// Bounds the memory of a training step, and the time until it can be cancelled.
const MAX_ACTIVATIONS: usize = 1 << 18;
const MAX_UPDATES: usize = 10_000_000;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Settings {
    /// The most people to take.
    pub(super) people: usize,
    /// The most repetitions to take of one person's gesture, evenly spread.
    pub(super) repetitions: usize,
    /// How many folds to run for each of `protocols`.
    pub(super) folds: usize,
    /// What is held out, in each of the experiments.
    pub(super) protocols: Vec<Holdout>,
    /// The generators that are compared with the whole model.
    pub(super) rivals: Vec<Variant>,
    /// Takes the place of `gan.updates` in `regrasp synth angles`, which trains only one generator.
    pub(super) synthesis_updates: usize,
    pub(super) gan: GanSettings,
    pub(super) classifiers: ClassifierSettings,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) struct GanSettings {
    /// The length of a clip, in steps of 160 ms.
    pub(super) clip_steps: usize,
    pub(super) width: usize,
    pub(super) batch: usize,
    pub(super) updates: usize,
    pub(super) optimiser: Optimiser,
    pub(super) learning_rate: f64,
    /// The paper's alpha. The divergence has a weight of 1.
    pub(super) adversarial_weight: f64,
    /// The weight of the distance to the real EMG, which the paper's loss does not have.
    pub(super) reconstruction_weight: f64,
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub(super) struct ClassifierSettings {
    /// Generated clips for each real one.
    pub(super) generated_per_real: usize,
    /// The size of the two neural classifiers.
    pub(super) width: usize,
    pub(super) updates: usize,
}

impl GanSettings {
    pub(super) fn clip_frames(&self) -> usize {
        self.clip_steps * FRAMES_PER_STEP
    }
}

impl crate::runner::settings::Settings for Settings {
    fn preset(size: Size) -> Self {
        let gan = GanSettings {
            clip_steps: 24,
            width: 48,
            batch: 8,
            updates: 3000,
            optimiser: Optimiser::Adam,
            learning_rate: 0.003,
            adversarial_weight: 2.0,
            reconstruction_weight: 15.0,
        };
        let classifiers = ClassifierSettings { generated_per_real: 1, width: 32, updates: 400 };
        let default = Self {
            people: 30,
            repetitions: 20,
            folds: 3,
            protocols: Holdout::VARIANTS.into(),
            rivals: Variant::VARIANTS.iter().copied().filter(|&variant| variant != Variant::Whole).collect(),
            synthesis_updates: 10_000,
            gan,
            classifiers,
        };
        match size {
            Size::Tiny => Self {
                people: 2,
                folds: 1,
                synthesis_updates: 500,
                gan: GanSettings { width: 16, updates: 500, learning_rate: 0.006, ..gan },
                classifiers: ClassifierSettings { width: 16, updates: 80, ..classifiers },
                ..default
            },
            Size::Default => default,
            Size::Paper => {
                // 100 epochs of 20,203 samples. The paper gives no widths.
                let batch = 32;
                let updates = 63_200;
                let optimiser = Optimiser::Sgd;
                let gan = GanSettings { learning_rate: 0.002, reconstruction_weight: 0.0, ..gan };
                Self {
                    people: 193,
                    folds: 5,
                    synthesis_updates: updates,
                    gan: GanSettings { width: 128, batch, updates, optimiser, ..gan },
                    classifiers: ClassifierSettings { width: 128, updates, ..classifiers },
                    ..default
                }
            }
        }
    }

    fn check(&self) -> Result<()> {
        let Self { gan, classifiers, .. } = self;
        check_range("people", self.people, 1..=500)?;
        check_range("repetitions", self.repetitions, 2..=1000)?;
        check_range("folds", self.folds, 1..=REPETITION_PARTS)?;
        check_range("the number of protocols", self.protocols.len(), 1..=Holdout::VARIANTS.len())?;
        check_range("synthesis_updates", self.synthesis_updates, 1..=MAX_UPDATES)?;
        check_range("gan.clip_steps", gan.clip_steps, 4..=64)?;
        check_range("gan.width", gan.width, 2..=256)?;
        check_range("gan.batch", gan.batch, 2..=256)?;
        let activations = gan.batch * gan.clip_steps * gan.width;
        check_range("gan.batch times gan.clip_steps times gan.width", activations, 1..=MAX_ACTIVATIONS)?;
        check_range("gan.updates", gan.updates, 1..=MAX_UPDATES)?;
        check_range("gan.learning_rate", gan.learning_rate, 1e-6..=0.1)?;
        check_range("gan.adversarial_weight", gan.adversarial_weight, 0.001..=1000.0)?;
        check_range("gan.reconstruction_weight", gan.reconstruction_weight, 0.0..=1000.0)?;
        check_range("classifiers.generated_per_real", classifiers.generated_per_real, 1..=4)?;
        check_range("classifiers.width", classifiers.width, 2..=256)?;
        check_range("classifiers.updates", classifiers.updates, 1..=MAX_UPDATES)
    }
}

/// What is kept from the generator, to be tested on.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, VariantArray)]
#[serde(rename_all = "snake_case")]
pub(super) enum Holdout {
    /// Repetitions drawn at random: the paper's sample-wise split.
    Repetitions,
    /// Each person's last session, or with one session their last repetitions.
    Later,
    People,
    /// Whole gestures, and repetitions of the others.
    Gestures,
    PeopleAndGestures,
}

impl Holdout {
    pub(super) fn hides_gestures(self) -> bool {
        matches!(self, Self::Gestures | Self::PeopleAndGestures)
    }

    pub(super) fn title(self) -> &'static str {
        match self {
            Self::Repetitions => "unseen repetitions",
            Self::Later => "later recordings",
            Self::People => "unseen people",
            Self::Gestures => "unseen gestures",
            Self::PeopleAndGestures => "unseen people and gestures",
        }
    }
}

/// A kind of generator: two baselines, four ablations and the whole model.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, VariantArray)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Variant {
    /// Conditioned on nothing.
    Plain,
    /// Conditioned on the gesture and the person.
    Labelled,
    NoAngleEncoder,
    NoGru,
    NoAng2gist,
    NoDiscriminator,
    Whole,
}

impl Variant {
    pub(super) fn title(self) -> &'static str {
        match self {
            Self::Plain => "Plain GAN",
            Self::Labelled => "Label-conditioned GAN",
            Self::NoAngleEncoder => "Without the angle encoder",
            Self::NoGru => "Without the GRU",
            Self::NoAng2gist => "Without Ang2Gist",
            Self::NoDiscriminator => "Without the discriminator",
            Self::Whole => "SeqEMG-GAN",
        }
    }

    pub(super) fn reads_angles(self) -> bool {
        !matches!(self, Self::Plain | Self::Labelled)
    }
}
