//! A personalised model, and its file.

pub(crate) mod rule;
pub(crate) mod weights;

use regrasp_signal::Stream;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::classifiers::forest::Forest;
use crate::classifiers::metaemg::Adapted;
use crate::classifiers::statistical::Statistical;
use crate::classifiers::transformer::Transformer;
use crate::drift::Placements;
use crate::model::rule::Rule;
use crate::sealed::Seal;
use crate::{LearnError, Recipe};

/// Raise the format when the contents, or the meaning of any of them, change, and keep reading the older ones.
const SEAL: Seal = Seal { magic: b"REGRASPM", format: 1 };

/// Everything needed to decide for one participant. It depends on no weights or settings outside itself.
#[derive(Debug, Clone, PartialEq)]
pub struct Model(pub(crate) Contents);

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Contents {
    pub(crate) recipe: Recipe,
    pub(crate) stream: Stream,
    pub(crate) synthetic_s: f64,
    pub(crate) placements: Placements,
    pub(crate) recogniser: Recogniser,
    pub(crate) rule: Rule,
}

/// The fitted part that is particular to a classifier.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) enum Recogniser {
    /// The placements' own discriminants are the classifier.
    Lda,
    Forest(Forest),
    Transformer(Box<Transformer>),
    Metaemg(Box<Adapted>),
    Statistical(Box<Statistical>),
}

impl Model {
    /// The file: a magic, the format version, the contents as MessagePack, and the SHA-256 of all that.
    pub fn to_bytes(&self) -> Vec<u8> {
        SEAL.close(&self.0)
    }

    /// Reads what [`Model::to_bytes`] wrote, in this release or an earlier one.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, LearnError> {
        let contents: Contents = SEAL.open(bytes)?;
        let is_sound = match &contents.recogniser {
            Recogniser::Lda => true,
            Recogniser::Forest(forest) => forest.is_sound(),
            Recogniser::Transformer(transformer) => transformer.is_sound(),
            Recogniser::Metaemg(network) => network.is_sound(),
            Recogniser::Statistical(classifier) => classifier.is_sound(),
        };
        if is_sound { Ok(Self(contents)) } else { Err(LearnError::DamagedModel) }
    }

    /// The SHA-256 of the file, in hexadecimal.
    pub fn hash(&self) -> String {
        format!("{:x}", Sha256::digest(self.to_bytes()))
    }

    /// How it was made.
    pub fn recipe(&self) -> Recipe {
        self.0.recipe
    }

    /// The stream that it was fitted on.
    pub fn stream(&self) -> Stream {
        self.0.stream
    }

    /// Seconds of synthetic EMG that it learned from.
    pub fn synthetic_s(&self) -> f64 {
        self.0.synthetic_s
    }
}
