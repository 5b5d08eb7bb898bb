//! A new model from more recordings, judged against the one in use.

use regrasp_signal::{LabelledFrames, Measures};

use crate::examples::{Examples, check_frames};
use crate::monitor::Progress;
use crate::personalise::fit;
use crate::{LearnError, Model, Monitor, Parts, Recipe, Sensitivity, Step, evaluate};

/// Each recording counts this much beside the one after it.
const AGEING: f32 = 0.8;
/// With equal movements, a new model must be this much more accurate: less is noise.
const ACCURACY_MARGIN: f64 = 0.005;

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
    let progress = Progress::new(monitor);
    check_frames(held_out)?;
    if !held_out.labels.iter().flatten().any(|intent| intent.hand().is_some()) {
        return Err(LearnError::NothingToCheck);
    }
    if let Some(other) = recordings.iter().find(|recording| recording.stream != held_out.stream) {
        return Err(LearnError::MixedStreams(other.stream, held_out.stream));
    }
    let newest = recordings.len().checked_sub(1).ok_or(LearnError::NoRecordings)?;
    let anchor = recordings.iter().rposition(|recording| Examples::new(recording).is_ok()).unwrap_or(newest);
    let mut examples = Examples::new(&recordings[anchor])?;
    for (index, recording) in recordings.iter().enumerate().rev().filter(|&(index, _)| index != anchor) {
        progress.report(0, 1)?;
        examples.add_aligned(recording, AGEING.powi(anchor.saturating_sub(index) as i32))?;
    }
    let model = fit(&examples, held_out.stream, recipe, parts, progress.part(Step::Preparing, 0.0, 0.95))?;

    let checking = progress.part(Step::Checking, 0.95, 1.0);
    let measures = evaluate(&model, held_out, Sensitivity::default());
    checking.report(1, 2)?;
    let current_measures = current.map(|current| evaluate(current, held_out, Sensitivity::default()));
    checking.report(2, 2)?;
    let better = current_measures.as_ref().is_none_or(|current| is_better(&measures, current));
    Ok(Refinement { model, measures, current_measures, better })
}

/// No accuracy makes up for a wrong move or a missed cue.
fn is_better(new: &Measures, current: &Measures) -> bool {
    let no_worse = new.wrong_moves <= current.wrong_moves && new.clean_cues >= current.clean_cues;
    let moves_better = new.wrong_moves < current.wrong_moves || new.clean_cues > current.clean_cues;
    no_worse && (moves_better || new.accuracy > current.accuracy + ACCURACY_MARGIN)
}
