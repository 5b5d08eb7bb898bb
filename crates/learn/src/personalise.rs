//! From labelled recordings to a model.

use rand::SeedableRng;
use regrasp_signal::{LabelledFrames, Stream};

use crate::drift::Placements;
use crate::examples::Examples;
use crate::forest::Forest;
use crate::model::{Contents, Recogniser};
use crate::monitor::Progress;
use crate::rule::Rule;
use crate::{Classifier, LearnError, Model, Monitor, Random, Recipe, Step};

/// All earlier sessions together count for this much beside today's support set.
const HISTORY_SHARE: f32 = 0.5;

/// Learns a participant from every labelled frame of their support set.
pub fn personalise(support: &LabelledFrames, recipe: Recipe, monitor: &dyn Monitor) -> Result<Model, LearnError> {
    personalise_with_history(support, &[], recipe, monitor)
}

/// Learns a returning participant from today's support set and, with less weight, their earlier recordings.
///
/// An earlier recording that is of another stream, or is unusable, is left out: it must not stop today's session.
pub fn personalise_with_history(
    support: &LabelledFrames,
    earlier: &[LabelledFrames],
    recipe: Recipe,
    monitor: &dyn Monitor,
) -> Result<Model, LearnError> {
    let progress = Progress::new(monitor);
    let mut examples = Examples::new(support)?;
    let earlier_frames: usize = earlier.iter().map(|recording| recording.frames.len()).sum();
    let weight = HISTORY_SHARE * (support.frames.len() as f32 / earlier_frames as f32).min(1.0);
    for recording in earlier.iter().filter(|recording| recording.stream == support.stream) {
        progress.report(0, 1)?;
        if let Err(error) = examples.add_aligned(recording, weight) {
            tracing::warn!(%error, "an earlier recording was left out");
        }
    }
    fit(&examples, support.stream, recipe, progress)
}

pub(crate) fn fit(
    examples: &Examples,
    stream: Stream,
    recipe: Recipe,
    progress: Progress,
) -> Result<Model, LearnError> {
    progress.report(0, 1)?;
    let mut random = Random::seed_from_u64(recipe.seed);
    let placements = Placements::fit(examples);
    let training = progress.part(Step::Training, 0.1, 1.0);
    let recogniser = match recipe.classifier {
        Classifier::Lda | Classifier::Transformer => Recogniser::Lda,
        Classifier::Forest => Recogniser::Forest(Forest::fit(examples, &mut random, training)?),
    };
    training.report(1, 1)?;
    Ok(Model(Contents { recipe, stream, synthetic_s: 0.0, placements, recogniser, rule: Rule::DWELL }))
}
