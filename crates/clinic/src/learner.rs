//! How a session or `train` makes its models: the recipe, and any weights of the clinic's own.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use regrasp_learn::metaemg::Initialisation;
use regrasp_learn::{Classifier, Parts, Recipe};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::ClinicError;

/// Far above any model, so that a wrong file is refused without being read whole.
const LARGEST_MODEL_BYTES: u64 = 256 << 20;

#[derive(Debug, Clone)]
pub(crate) struct Learner {
    pub(crate) recipe: Recipe,
    pub(crate) own: Option<OwnWeights>,
}

/// What meta-training made.
#[derive(Debug, Clone)]
pub(crate) struct OwnWeights {
    pub(crate) path: PathBuf,
    pub(crate) sha256: String,
    start: Arc<Initialisation>,
}

/// The store's `sessions.recipe`. It goes into anonymous exports, so it names the weights by hash and not by path.
#[derive(Serialize, Deserialize)]
pub(crate) struct StoredRecipe {
    #[serde(flatten)]
    pub(crate) recipe: Recipe,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) weights_sha256: Option<String>,
}

impl Learner {
    pub(crate) fn new(recipe: Recipe, weights: Option<&Path>) -> Result<Self, ClinicError> {
        let read = |path: &Path| {
            if recipe.classifier != Classifier::Metaemg {
                return Err(ClinicError::WeightsUnused(recipe.classifier));
            }
            let unreadable = |source| ClinicError::WeightsUnreadable { path: path.into(), source };
            let bytes = read_learned(path).map_err(unreadable)?;
            let start = Initialisation::from_bytes(&bytes)
                .map_err(|source| ClinicError::Model { path: path.into(), source })?;
            let path = std::path::absolute(path).map_err(unreadable)?;
            Ok(OwnWeights { path, sha256: format!("{:x}", Sha256::digest(bytes)), start: start.into() })
        };
        Ok(Self { recipe, own: weights.map(read).transpose()? })
    }

    pub(crate) fn parts(&self) -> Parts<'_> {
        Parts { metaemg: self.own.as_ref().map(|own| &*own.start), ..Parts::default() }
    }

    pub(crate) fn stored(&self) -> StoredRecipe {
        StoredRecipe { recipe: self.recipe, weights_sha256: self.own.as_ref().map(|own| own.sha256.clone()) }
    }
}

/// The bytes of a model, or of weights.
pub(crate) fn read_learned(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(LARGEST_MODEL_BYTES).read_to_end(&mut bytes)?;
    Ok(bytes)
}
