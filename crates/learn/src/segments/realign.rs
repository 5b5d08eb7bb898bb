//! Moves each cue's start to where the person answered it.

use regrasp_signal::{Cue, Intent};

use crate::discriminant::RIDGE;
use crate::examples::Examples;
use crate::pods::levels;

/// A change is sought up to 1.5 s after the cue.
const LATE_FRAMES: usize = 75;
/// No frame argues more strongly than this for one side.
const STRONGEST_CASE: f32 = 6.0;

/// The examples with every boundary between two cues at the best change point, up to `early_frames` before it.
///
/// A cue gives up at most a third of itself at either end, so no intent is lost.
pub(crate) fn realign(examples: &Examples, early_frames: usize) -> Examples {
    let discriminant = examples.moments(levels).discriminant(RIDGE);
    let mut realigned = examples.clone();
    for take in &mut realigned.takes {
        let cues = Cue::from_labels(take.labels.iter().copied());
        for pair in cues.windows(2).filter(|pair| pair[0].end == pair[1].start) {
            let third = |cue: Cue| (cue.end - cue.start) as usize / 3;
            let boundary = pair[1].start as usize;
            let span = boundary - early_frames.min(third(pair[0]))..boundary + LATE_FRAMES.min(third(pair[1]));
            let (before, after): (Intent, Intent) = (pair[0].intent, pair[1].intent);

            let (mut cost, mut least, mut change) = (0.0, 0.0, span.start);
            for index in span.clone() {
                let distances = discriminant.distances(&levels(&take.frames[index]));
                cost += (distances[before.index()] - distances[after.index()]).clamp(-STRONGEST_CASE, STRONGEST_CASE);
                if cost < least {
                    (least, change) = (cost, index + 1);
                }
            }
            take.labels[span.start..change].fill(Some(before));
            take.labels[change..span.end].fill(Some(after));
        }
    }
    realigned
}
