//! Deals the cues of a replayed file out to the steps of a protocol.

use std::ops::Range;

use regrasp_signal::{Cue, Format, Intent, Recording};

use super::Planned;
use crate::Step;

/// Why a file cannot stand in for a participant.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error(
    "has no \"{0}\" cue, so no support set can be taken from it. Replay a recording that cues relax, open and close."
)]
pub struct ScriptError(Intent);

/// The part of the file that one step plays.
#[derive(Debug, Clone)]
pub(super) struct Passage {
    pub(super) format: Format,
    pub(super) samples: Range<u64>,
    pub(super) cues: Vec<Cue>,
}

/// Recordings take the file's rounds in turn, and the last live step takes the rest.
/// Other steps that need EMG are left out, since they would use up the file.
pub(super) fn deal(steps: Vec<Planned>, file: &Recording) -> Result<Vec<Planned>, ScriptError> {
    if let Some(missing) = Intent::ALL.into_iter().find(|&intent| file.cues.iter().all(|cue| cue.intent != intent)) {
        return Err(ScriptError(missing));
    }
    let file_end = file.samples.len() as u64;
    let last_live = steps.iter().rposition(|planned| matches!(planned.step, Step::Live { .. }));
    let (mut cues, mut start, mut dealt) = (file.cues.as_slice(), 0, Vec::new());

    for (index, mut planned) in steps.into_iter().enumerate() {
        let cue_count = match planned.step {
            step if step.needs_a_person() => continue,
            Step::Record { rounds, .. } => (0..rounds).fold(0, |taken, _| taken + cues_in_round(&cues[taken..])),
            Step::Live { .. } if Some(index) == last_live => cues.len(),
            Step::Live { .. } | Step::Practice { .. } | Step::Rest { .. } | Step::SignalCheck | Step::Fit => continue,
            Step::Intake | Step::Personalise | Step::Review | Step::Doffing => {
                dealt.push(planned);
                continue;
            }
        };
        let (own, later) = cues.split_at(cue_count);
        let end = match (planned.step, later.first(), own.last()) {
            (Step::Record { .. }, Some(next), _) => next.start,
            (Step::Record { .. }, None, last) => last.map_or(start, |cue| cue.end),
            _ => file_end,
        };
        if end > start {
            planned.passage = Some(Passage { format: file.format, samples: start..end, cues: own.to_vec() });
            dealt.push(planned);
        }
        (cues, start) = (later, end);
    }
    Ok(dealt)
}

/// A round lasts until it has cued all three intents, and takes the relax that follows.
fn cues_in_round(cues: &[Cue]) -> usize {
    let last_needed = Intent::ALL.map(|intent| cues.iter().position(|cue| cue.intent == intent).unwrap_or(cues.len()));
    let count = last_needed.into_iter().max().map_or(0, |index| index + 1).min(cues.len());
    count + cues[count..].iter().take_while(|cue| cue.intent == Intent::Relax).count()
}
