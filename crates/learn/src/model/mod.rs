//! A personalised model, and its file.

pub(crate) mod rule;
pub(crate) mod weights;

use regrasp_signal::{CHANNELS, Stream};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::classifiers::forest::Forest;
use crate::classifiers::metaemg::Adapted;
use crate::classifiers::statistical::Statistical;
use crate::classifiers::transformer::Transformer;
use crate::dead_pods::DeadPods;
use crate::drift::Placements;
use crate::model::rule::Rule;
use crate::sealed::Seal;
use crate::{LearnError, Recipe};

/// Raise the format when the contents, or the meaning of any of them, change, and keep reading the older ones.
const SEAL: Seal = Seal { magic: b"REGRASPM", format: 2 };
/// A model of format 1 is written back as it was read, since stored sessions name their models by hash.
const FORMAT_1_SEAL: Seal = Seal { format: 1, ..SEAL };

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
    /// Seconds of labelled real EMG that it learned from. Format 1 does not say.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) real_s: Option<f64>,
    #[serde(default, skip_serializing_if = "DeadPods::is_empty")]
    pub(crate) dead_pods: DeadPods,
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
        if self.0.real_s.is_some() { SEAL } else { FORMAT_1_SEAL }.close(&self.0)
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

    /// The pods that were flat throughout its support set. It never reads them, whatever they send later.
    pub fn ignored_pods(&self) -> [bool; CHANNELS] {
        self.0.dead_pods.0
    }

    /// Seconds of synthetic EMG that it learned from.
    pub fn synthetic_s(&self) -> f64 {
        self.0.synthetic_s
    }
}
