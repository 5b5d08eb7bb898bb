//! A new model from more recordings, judged against the one in use.

use regrasp_signal::{LabelledFrames, Measures};

use super::correction::Correction;
use crate::dead_pods::DeadPods;
use crate::examples::{Examples, check_frames};
use crate::monitor::Progress;
use crate::personalise::fit;
use crate::{LearnError, Model, Monitor, Parts, Recipe, Sensitivity, Step, evaluate};

/// Each recording counts this much beside the one after it.
const AGEING: f32 = 0.8;
/// With equal movements, a new model must be this much more accurate: less is noise.
const ACCURACY_MARGIN: f64 = 0.005;
/// With equal movements and more real data behind it, it may be this much less accurate.
const TIE_MARGIN: f64 = 0.02;

/// A candidate to replace the model in use.
#[derive(Debug, Clone)]
pub struct Refinement {
    /// The new model.
    pub model: Model,
    /// How it did on the held-out recording.
    pub measures: Measures,
    /// How the model in use did on the same recording.
    pub current_measures: Option<Measures>,
    /// Whether the new model should replace it. True when none is in use.
    pub better: bool,
}

/// Trains on `recordings`, oldest first, and judges that model and `current` on `held_out`, which is new to both.
///
/// The newest recording that holds every intent sets the placement of the band, and the others are turned to match.
pub fn refine(
    parts: Parts,
    current: Option<&Model>,
    recordings: &[LabelledFrames],
    held_out: &LabelledFrames,
    recipe: Recipe,
    monitor: &dyn Monitor,
) -> Result<Refinement, LearnError> {
    refine_with_corrections(parts, current, recordings, &[], held_out, recipe, monitor)
}

/// [`refine`], learning also from mistakes in use. A correction that shows nothing to learn from is left out.
pub fn refine_with_corrections(
    parts: Parts,
    current: Option<&Model>,
    recordings: &[LabelledFrames],
    corrections: &[Correction],
    held_out: &LabelledFrames,
    recipe: Recipe,
    monitor: &dyn Monitor,
) -> Result<Refinement, LearnError> {
    let progress = Progress::new(monitor);
    check_frames(held_out)?;
    if !held_out.labels.iter().flatten().any(|intent| intent.hand().is_some()) {
        return Err(LearnError::NothingToCheck);
    }
    if let Some(other) = recordings.iter().find(|recording| recording.stream != held_out.stream) {
        return Err(LearnError::MixedStreams(other.stream, held_out.stream));
    }
    let ignored = current.map(|current| current.0.dead_pods).unwrap_or_default();
    let mut examples = gather(recordings, ignored, progress)?;
    let corrected: Vec<_> = corrections.iter().filter_map(|correction| correction.take(&examples)).collect();
    examples.takes.extend(corrected);
    let model = fit(&examples, held_out.stream, recipe, parts, progress.part(Step::Preparing, 0.0, 0.95))?;

    let checking = progress.part(Step::Checking, 0.95, 1.0);
    let measures = evaluate(&model, held_out, Sensitivity::default());
    checking.report(1, 2)?;
    let current_measures = current.map(|current| evaluate(current, held_out, Sensitivity::default()));
    checking.report(2, 2)?;
    let has_more_data = current.is_some_and(|current| model.0.real_s > current.0.real_s);
    let better = current_measures.as_ref().is_none_or(|current| is_better(&measures, current, has_more_data));
    Ok(Refinement { model, measures, current_measures, better })
}

/// The recordings, weighted by age and turned to one placement, without any pod that is dead in one of them.
fn gather(recordings: &[LabelledFrames], ignored: DeadPods, progress: Progress) -> Result<Examples, LearnError> {
    let newest = recordings.len().checked_sub(1).ok_or(LearnError::NoRecordings)?;
    let anchor = recordings.iter().rposition(|recording| Examples::new(recording).is_ok()).unwrap_or(newest);
    let dead_pods = recordings.iter().fold(ignored, |dead, recording| dead.and(DeadPods::of(&recording.frames)));
    let mut examples = Examples::without(dead_pods, &recordings[anchor])?;
    let mut pods = 0.0;
    for (index, recording) in recordings.iter().enumerate() {
        progress.report(0, 1)?;
        let weight = AGEING.powi(anchor.saturating_sub(index) as i32);
        pods = if index == anchor { 0.0 } else { examples.add_aligned(recording, weight, pods)? };
    }
    Ok(examples)
}

/// No accuracy makes up for a wrong move or a missed cue.
fn is_better(new: &Measures, current: &Measures, has_more_data: bool) -> bool {
    let no_worse = new.wrong_moves <= current.wrong_moves && new.clean_cues >= current.clean_cues;
    let moves_better = new.wrong_moves < current.wrong_moves || new.clean_cues > current.clean_cues;
    let needed = if has_more_data { -TIE_MARGIN } else { ACCURACY_MARGIN };
    no_worse && (moves_better || new.accuracy > current.accuracy + needed)
}
