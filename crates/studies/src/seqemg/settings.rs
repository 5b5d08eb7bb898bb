//! What sizes and tunes the study and the synthesis.

use serde::{Deserialize, Serialize};
use strum::VariantArray;

use super::autodiff::Optimiser;
use super::gan::{FRAMES_PER_STEP, Variant};
use super::splits::{PARTS, Protocol};
use crate::Size;
use crate::settings::within;

/// Bounds the memory of a training step, and the time until it can be cancelled.
const MOST_ACTIVATIONS: usize = 1 << 18;
const MOST_UPDATES: usize = 10_000_000;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Settings {
    /// The most people to take.
    pub(super) people: usize,
    /// The most to take of one person's gesture, evenly spread.
    pub(super) repetitions: usize,
    /// How many splits of each protocol to run.
    pub(super) folds: usize,
    pub(super) protocols: Vec<Protocol>,
    /// The generators that are compared with the whole model.
    pub(super) rivals: Vec<Variant>,
    /// Of the one generator that a synthesis trains.
    pub(super) synthesis_updates: usize,
    pub(super) gan: GanSettings,
    pub(super) classifiers: ClassifierSettings,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) struct GanSettings {
    /// The length of a clip, in steps of 160 ms.
    pub(super) clip_steps: usize,
    pub(super) width: usize,
    pub(super) batch: usize,
    pub(super) updates: usize,
    pub(super) optimiser: Optimiser,
    pub(super) learning_rate: f64,
    /// The paper's alpha. The divergence has a weight of 1.
    pub(super) adversarial_weight: f64,
    /// Of the distance to the real EMG, which the paper's loss does not have.
    pub(super) reconstruction_weight: f64,
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub(super) struct ClassifierSettings {
    /// Generated clips for each real one.
    pub(super) generated_per_real: usize,
    /// Of the neural ones.
    pub(super) width: usize,
    pub(super) updates: usize,
}

impl GanSettings {
    pub(super) fn clip_frames(&self) -> usize {
        self.clip_steps * FRAMES_PER_STEP
    }
}

impl crate::settings::Settings for Settings {
    fn of(size: Size) -> Self {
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
            protocols: Protocol::VARIANTS.into(),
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
                let (batch, updates, optimiser) = (32, 63_200, Optimiser::Sgd);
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

    fn check(&self) -> Result<(), String> {
        let Self { gan, classifiers, .. } = self;
        within("people", self.people, 1..=500)?;
        within("repetitions", self.repetitions, 2..=1000)?;
        within("folds", self.folds, 1..=PARTS)?;
        within("the number of protocols", self.protocols.len(), 1..=Protocol::VARIANTS.len())?;
        within("synthesis_updates", self.synthesis_updates, 1..=MOST_UPDATES)?;
        within("gan.clip_steps", gan.clip_steps, 4..=64)?;
        within("gan.width", gan.width, 2..=256)?;
        within("gan.batch", gan.batch, 2..=256)?;
        let activations = gan.batch * gan.clip_steps * gan.width;
        within("gan.batch times gan.clip_steps times gan.width", activations, 1..=MOST_ACTIVATIONS)?;
        within("gan.updates", gan.updates, 1..=MOST_UPDATES)?;
        within("gan.learning_rate", gan.learning_rate, 1e-6..=0.1)?;
        within("gan.adversarial_weight", gan.adversarial_weight, 0.001..=1000.0)?;
        within("gan.reconstruction_weight", gan.reconstruction_weight, 0.0..=1000.0)?;
        within("classifiers.generated_per_real", classifiers.generated_per_real, 1..=4)?;
        within("classifiers.width", classifiers.width, 2..=256)?;
        within("classifiers.updates", classifiers.updates, 1..=MOST_UPDATES)
    }
}
