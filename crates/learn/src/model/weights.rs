//! The pretrained networks, and the copy that ships inside the binary.

use std::sync::LazyLock;

use serde::{Deserialize, Serialize};

use crate::classifiers::transformer::is_classifier;
use crate::nn::Network;
use crate::sealed::Seal;
use crate::{Generator, LearnError};

const SEAL: Seal = Seal { magic: b"REGRASPW", format: 2 };

static SHIPPED: LazyLock<Weights> = LazyLock::new(|| {
    Weights::from_bytes(include_bytes!("../../../../assets/weights/pretrained.bin"))
        .expect("the shipped weights are tested")
});

/// What [`pretrain`](crate::pretrain) makes: the generator, and the classifier before it meets a participant.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Weights {
    pub(crate) generator: Generator,
    pub(crate) classifier: Network,
}

impl Weights {
    /// The name of their file in `assets/weights`.
    pub const FILE_NAME: &str = "pretrained.bin";

    /// The weights inside this binary.
    pub fn shipped() -> &'static Self {
        &SHIPPED
    }

    /// The prompted generator.
    pub fn generator(&self) -> &Generator {
        &self.generator
    }

    /// Their file.
    pub fn to_bytes(&self) -> Vec<u8> {
        SEAL.close(self)
    }

    /// Reads what [`Weights::to_bytes`] wrote.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, LearnError> {
        let weights: Self = SEAL.open(bytes)?;
        let is_sound = weights.generator.is_sound() && is_classifier(&weights.classifier);
        if is_sound { Ok(weights) } else { Err(LearnError::DamagedModel) }
    }
}
