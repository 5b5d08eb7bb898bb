//! The choices that, with the data, fix a model.

use serde::{Deserialize, Serialize};
use strum::{Display, EnumString, VariantNames};

/// What recognises the intent.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[derive(Display, EnumString, VariantNames)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Classifier {
    /// The pretrained Transformer, adapted to the participant.
    #[default]
    Transformer,
    /// Linear discriminant analysis of the newest frame: the reference.
    Lda,
    /// A random forest on the newest frame and its recent mean.
    Forest,
    /// MetaEMG's meta-trained network on 2 s windows, fine-tuned on the participant.
    Metaemg,
    /// A support vector machine on the newest frame and its recent mean.
    Svm,
    /// Nearest neighbours on the same features.
    Knn,
    /// Logistic regression on them.
    Logistic,
    /// Gaussian naive Bayes on them.
    Bayes,
}

/// What synthetic EMG the classifier learns from, beside the real.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[derive(Display, EnumString, VariantNames)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Synthesis {
    /// Generated and real pieces, spliced and varied, for the Transformer. None for the others.
    #[default]
    Default,
    /// Real data alone.
    None,
    /// Real pieces, spliced and varied in effort, gain, rotation and residual tone.
    Augment,
    /// The generator's continuations of real prompts, as they come.
    Prompted,
}

/// How to personalise. The same recipe and data give the same model.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Recipe {
    /// What recognises the intent.
    pub classifier: Classifier,
    /// What synthetic EMG it learns from.
    pub synthesis: Synthesis,
    /// Seeds every random choice.
    pub seed: u64,
}
