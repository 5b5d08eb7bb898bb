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
use crate::classifiers::transformer::templates::Templates;
use crate::classifiers::transformer::{self, Transformer, Tuning};
use crate::drift::Placements;
use crate::examples::{Examples, Take};
use crate::model::rule::Rule;
use crate::model::{Contents, Recogniser};
use crate::monitor::Progress;
use crate::nn::Network;
use crate::segments::Segments;
use crate::synthesis::Synthesiser;
use crate::{Classifier, LearnError, Model, Monitor, Random, Recipe, Step, Synthesis, Weights};

const COMPLETIONS: usize = 120;
/// 200 s.
const SPLICED_FRAMES: usize = 10_000;
/// On one recording, longer training takes longer and decides no better.
const TUNING: Tuning = Tuning { steps: 50, learning_rate: 1.5e-3 };
/// Further recordings are lost on a network that is not also given further steps.
const TUNING_ON_SEVERAL: Tuning = Tuning { steps: 120, ..TUNING };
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
    let fitting = Fitting { real, synthesis, weights, parts, progress };
    let Fitted { placements, recogniser, rule, synthetic_frames } = match classifier {
        Classifier::Transformer => fitting.transformer(random)?,
        Classifier::Lda => fitting.other(random, |_, _, _| Ok(Recogniser::Lda))?,
        Classifier::Forest => fitting.other(random, |examples, random, progress| {
            Ok(Recogniser::Forest(Forest::fit(examples, random, progress)?))
        })?,
        Classifier::Svm => fitting.statistical(Kind::Svm, random)?,
        Classifier::Knn => fitting.statistical(Kind::Knn, random)?,
        Classifier::Logistic => fitting.statistical(Kind::Logistic, random)?,
        Classifier::Bayes => fitting.statistical(Kind::Bayes, random)?,
        Classifier::Metaemg => fitting.other(random, |examples, random, progress| {
            let start = parts.metaemg.unwrap_or_else(|| Initialisation::shipped());
            Ok(Recogniser::Metaemg(Box::new(Adapted::fit(start, examples, random, progress)?)))
        })?,
    };
    fitting.training().report(1, 1)?;
    let synthetic_s = synthetic_frames as f64 / FRAME_RATE_HZ;
    let dead_pods = real.dead_pods;
    tracing::info!(synthetic_s, dead_pods = dead_pods.0.iter().filter(|&&dead| dead).count(), "learned");
    Ok(Model(Contents { recipe, stream, synthetic_s, placements, recogniser, rule, real_s: Some(real_s), dead_pods }))
}

/// What every classifier is fitted from.
struct Fitting<'a> {
    real: &'a Examples,
    synthesis: Synthesis,
    weights: &'a Weights,
    parts: Parts<'a>,
    progress: Progress<'a>,
}

/// The parts of a model that depend on its classifier.
struct Fitted {
    placements: Placements,
    recogniser: Recogniser,
    rule: Rule,
    synthetic_frames: usize,
}

impl Fitting<'_> {
    fn transformer(&self, random: &mut Random) -> Result<Fitted, LearnError> {
        let segments = Segments::new(self.real);
        let synthesiser = self.synthesiser(&segments, random)?;
        let (examples, takes) = (synthesiser.examples(SPLICED_FRAMES, random), synthesiser.training_takes(random));
        let placements = Placements::fit(&segments.cued).expecting(self.real).guarded();
        let placements = if self.parts.drift_tracking { placements } else { placements.fixed() };
        let (discriminants, templates) = (Discriminants::fit(&segments.cued, &examples), Templates::fit(&segments));
        let rule = Rule::evidence(templates.effort_height());
        let recordings = self.real.takes.iter().filter(|take| !take.is_correction).count();
        let (network, tuning) = if self.parts.pretrained {
            (self.weights.classifier.clone(), if recordings > 1 { TUNING_ON_SEVERAL } else { TUNING })
        } else {
            (Network::new(transformer::SHAPE, random), TUNING_FROM_SCRATCH)
        };
        let transformer = Transformer::new(network, self.parts.pretrained, discriminants, templates);
        let transformer = transformer.adapt(tuning, &placements, &takes, random, self.training())?;
        let synthetic_frames =
            self.synthetic_frames(&examples.takes) + self.synthetic_frames(takes.iter().map(|targeted| &targeted.take));
        Ok(Fitted { placements, recogniser: Recogniser::Transformer(Box::new(transformer)), rule, synthetic_frames })
    }

    fn statistical(&self, kind: Kind, random: &mut Random) -> Result<Fitted, LearnError> {
        self.other(random, |examples, random, progress| {
            Ok(Recogniser::Statistical(Box::new(Statistical::fit(kind, examples, random, progress)?)))
        })
    }

    /// Any classifier but the Transformer. It learns from the recordings as they are, unless synthesis is asked for.
    fn other(
        &self,
        random: &mut Random,
        fit: impl FnOnce(&Examples, &mut Random, Progress) -> Result<Recogniser, LearnError>,
    ) -> Result<Fitted, LearnError> {
        let examples = match self.synthesis {
            Synthesis::Default | Synthesis::None => self.real.clone(),
            Synthesis::Augment | Synthesis::Prompted => {
                let segments = Segments::new(self.real);
                segments.with_movements(&self.synthesiser(&segments, random)?.examples(SPLICED_FRAMES, random))
            }
        };
        let recogniser = fit(&examples, random, self.training())?;
        let placements = Placements::fit(if recogniser == Recogniser::Lda { &examples } else { self.real });
        let placements = if self.parts.drift_tracking { placements } else { placements.fixed() };
        Ok(Fitted {
            placements,
            recogniser,
            rule: Rule::DWELL,
            synthetic_frames: self.synthetic_frames(&examples.takes),
        })
    }

    fn synthesiser<'a>(&self, segments: &'a Segments, random: &mut Random) -> Result<Synthesiser<'a>, LearnError> {
        let progress = self.progress.part(Step::Synthesising, 0.02, 0.2);
        Synthesiser::new(segments, self.synthesis, (&self.weights.generator, COMPLETIONS), random, progress)
    }

    fn training(&self) -> Progress<'_> {
        self.progress.part(Step::Training, 0.2, 1.0)
    }

    /// The frames of the takes that follow the real ones.
    fn synthetic_frames<'a>(&self, takes: impl IntoIterator<Item = &'a Take>) -> usize {
        takes.into_iter().skip(self.real.takes.len()).map(|take| take.frames.len()).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::classifiers::transformer::tokens::FORMAT_1_FEATURES;
    use crate::nn::Shape;
    use crate::toy::{ROUND, perform};
    use crate::{Seal, Sensitivity, Unwatched, evaluate};

    #[test]
    fn weights_of_format_1_still_load_and_make_a_model() {
        let shape = Shape { inputs: FORMAT_1_FEATURES, ..transformer::SHAPE };
        let classifier = Network::new(shape, &mut Random::seed_from_u64(0));
        let file = Seal { magic: b"REGRASPW", format: 1 }.close(&Weights { classifier, ..Weights::shipped().clone() });
        let weights = Weights::from_bytes(&file).unwrap();
        let parts = Parts { weights: Some(&weights), ..Parts::default() };
        let model = personalise_from(parts, &perform(&ROUND, 0), &[], Recipe::default(), &Unwatched).unwrap();
        let model = Model::from_bytes(&model.to_bytes()).unwrap();
        assert!(evaluate(&model, &perform(&ROUND, 1), Sensitivity::default()).accuracy > 0.9);
    }
}
