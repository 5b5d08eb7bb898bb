//! From labelled recordings to a model.

pub(crate) mod correction;
pub(crate) mod refine;

use rand::SeedableRng;
use regrasp_signal::{FRAME_RATE_HZ, LabelledFrames, Stream};

use crate::classical::Kind;
use crate::classifiers::forest::Forest;
use crate::classifiers::metaemg::{Adapted, Initialisation};
use crate::classifiers::statistical::Statistical;
use crate::classifiers::transformer::features::Discriminants;
use crate::classifiers::transformer::{self, Transformer, Tuning};
use crate::drift::Placements;
use crate::examples::Examples;
use crate::model::rule::Rule;
use crate::model::{Contents, Recogniser};
use crate::monitor::Progress;
use crate::nn::Network;
use crate::synthesis::Synthesiser;
use crate::{Classifier, LearnError, Model, Monitor, Random, Recipe, Step, Synthesis, Weights};

const COMPLETIONS: usize = 300;
/// Five minutes.
const SPLICED_FRAMES: usize = 15_000;
/// Longer training makes the network surer than one round can justify.
const TUNING: Tuning = Tuning { steps: 60, learning_rate: 1e-3 };
/// A network with no pretraining has everything to learn.
const TUNING_FROM_SCRATCH: Tuning = Tuning { steps: 100, learning_rate: 3e-3 };
/// All earlier sessions together count for this much beside today's support set.
const HISTORY_SHARE: f32 = 0.5;

/// Learns a participant from every labelled frame of their support set.
pub fn personalise(support: &LabelledFrames, recipe: Recipe, monitor: &dyn Monitor) -> Result<Model, LearnError> {
    personalise_from(Parts::default(), support, &[], recipe, monitor)
}

/// [`personalise`] from chosen parts and, with less weight, from a returning participant's earlier recordings.
///
/// An earlier recording that is of another stream, or is unusable, is left out: it must not stop today's session.
pub fn personalise_from(
    parts: Parts,
    support: &LabelledFrames,
    earlier: &[LabelledFrames],
    recipe: Recipe,
    monitor: &dyn Monitor,
) -> Result<Model, LearnError> {
    let progress = Progress::new(monitor);
    let mut examples = Examples::new(support)?;
    let earlier_frames: usize = earlier.iter().map(|recording| recording.frames.len()).sum();
    let weight = HISTORY_SHARE * (support.frames.len() as f32 / earlier_frames as f32).min(1.0);
    let mut pods = 0.0;
    for recording in earlier.iter().filter(|recording| recording.stream == support.stream) {
        progress.report(0, 1)?;
        match examples.add_aligned(recording, weight, pods) {
            Ok(turn) => pods = turn,
            Err(error) => tracing::warn!(%error, "an earlier recording was left out"),
        }
    }
    fit(&examples, support.stream, recipe, parts, progress)
}

/// What a model is built from. A session uses the default; a study swaps a part or leaves one out.
#[derive(Debug, Clone, Copy)]
pub struct Parts<'a> {
    /// The pretrained networks, if not the shipped ones.
    pub weights: Option<&'a Weights>,
    /// What MetaEMG starts from, if not the shipped initialisation.
    pub metaemg: Option<&'a Initialisation>,
    /// Whether the Transformer starts from those weights, or from random ones.
    pub pretrained: bool,
    /// Whether the model follows a band that turns.
    pub drift_tracking: bool,
}

impl Default for Parts<'_> {
    fn default() -> Self {
        Self { weights: None, metaemg: None, pretrained: true, drift_tracking: true }
    }
}

pub(crate) fn fit(
    real: &Examples,
    stream: Stream,
    recipe: Recipe,
    parts: Parts,
    progress: Progress,
) -> Result<Model, LearnError> {
    let Recipe { classifier, synthesis, seed } = recipe;
    let real_s = real.labelled_s();
    let _span = tracing::info_span!("personalisation", %classifier, %synthesis, seed, %stream, real_s).entered();
    progress.report(0, 1)?;
    let random = &mut Random::seed_from_u64(recipe.seed);
    let weights = parts.weights.unwrap_or_else(|| Weights::shipped());
    let place =
        |examples| if parts.drift_tracking { Placements::fit(examples) } else { Placements::fit(examples).fixed() };

    let (examples, training_takes) = match (recipe.classifier, recipe.synthesis) {
        (classifier, Synthesis::Default | Synthesis::None) if classifier != Classifier::Transformer => {
            (real.clone(), Vec::new())
        }
        (classifier, synthesis) => {
            let synthesising = progress.part(Step::Synthesising, 0.02, 0.2);
            let synthesiser =
                Synthesiser::new(real, synthesis, (&weights.generator, COMPLETIONS), random, synthesising)?;
            let examples = synthesiser.examples(SPLICED_FRAMES, random);
            (
                examples,
                if classifier == Classifier::Transformer { synthesiser.training_takes(random) } else { Vec::new() },
            )
        }
    };

    let training = progress.part(Step::Training, 0.2, 1.0);
    let placements = place(if recipe.classifier == Classifier::Lda { &examples } else { real });
    let statistical = |kind, random| {
        let classifier = Statistical::fit(kind, &examples, random, training)?;
        Ok::<_, LearnError>((Recogniser::Statistical(Box::new(classifier)), Rule::DWELL))
    };
    let (recogniser, rule) = match recipe.classifier {
        Classifier::Lda => (Recogniser::Lda, Rule::DWELL),
        Classifier::Forest => (Recogniser::Forest(Forest::fit(&examples, random, training)?), Rule::DWELL),
        Classifier::Svm => statistical(Kind::Svm, random)?,
        Classifier::Knn => statistical(Kind::Knn, random)?,
        Classifier::Logistic => statistical(Kind::Logistic, random)?,
        Classifier::Bayes => statistical(Kind::Bayes, random)?,
        Classifier::Metaemg => {
            let start = parts.metaemg.unwrap_or_else(|| Initialisation::shipped());
            let network = Adapted::fit(start, &examples, random, training)?;
            (Recogniser::Metaemg(Box::new(network)), Rule::DWELL)
        }
        Classifier::Transformer => {
            let (network, tuning) = if parts.pretrained {
                (weights.classifier.clone(), TUNING)
            } else {
                (Network::new(transformer::SHAPE, random), TUNING_FROM_SCRATCH)
            };
            let front = (&placements, Discriminants::fit(real, &examples));
            let transformer = Transformer::adapt(&network, tuning, front, &training_takes, random, training)?;
            (Recogniser::Transformer(Box::new(transformer)), Rule::EVIDENCE)
        }
    };
    training.report(1, 1)?;
    let trained_on = training_takes.iter().map(|targeted| &targeted.take).skip(real.takes.len());
    let synthetic = examples.takes.iter().skip(real.takes.len()).chain(trained_on);
    let synthetic_s = synthetic.map(|take| take.frames.len()).sum::<usize>() as f64 / FRAME_RATE_HZ;
    let dead_pods = real.dead_pods;
    tracing::info!(synthetic_s, dead_pods = dead_pods.0.iter().filter(|&&dead| dead).count(), "learned");
    Ok(Model(Contents { recipe, stream, synthetic_s, placements, recogniser, rule, real_s: Some(real_s), dead_pods }))
}
