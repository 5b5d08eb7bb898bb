//! Cuts recordings into a support set, which is the first round, and a query, which is the others.

use std::ops::Range;

use regrasp_signal::{Cue, Intent, LabelledFrames};

/// The first round and the remainder of a recording, if another round follows the first.
pub(super) fn after_first_round(recording: &LabelledFrames) -> Option<[LabelledFrames; 2]> {
    // The first round is not over until every intent has been cued.
    let mut all_cued = 0;
    for intent in Intent::ALL {
        let first_cue = recording.labels.iter().position(|&label| label == Some(intent))?;
        all_cued = all_cued.max(first_cue);
    }
    let cut = cut_points(recording).into_iter().find(|&cut| cut > all_cued)?;
    Some([slice(recording, 0..cut), slice(recording, cut..recording.frames.len())])
}

/// Rounds made of one trial from each of two recordings, each of which alternates rest with one motion.
pub(super) fn interleaved(open: &LabelledFrames, close: &LabelledFrames) -> Vec<LabelledFrames> {
    let trials = |motion: &LabelledFrames| -> Vec<_> {
        cut_points(motion).windows(2).map(|ends| slice(motion, ends[0]..ends[1])).collect()
    };
    trials(open).into_iter().zip(trials(close)).map(|(open, close)| join(open, close)).collect()
}

/// The first round, and all the others joined, if there are two or more.
pub(super) fn first_and_others(rounds: Vec<LabelledFrames>) -> Option<[LabelledFrames; 2]> {
    let mut rounds = rounds.into_iter();
    Some([rounds.next()?, rounds.reduce(join)?])
}

/// A frame before each open or close: the middle of the rest that leads to it, or its start if it follows the other.
fn cut_points(recording: &LabelledFrames) -> Vec<usize> {
    let cues = Cue::from_labels(recording.labels.iter().copied());
    let cut = |pair: &[Cue]| match (pair[0].intent, pair[1].intent) {
        (_, Intent::Relax) => None,
        (Intent::Relax, _) => Some(pair[0].start.midpoint(pair[0].end) as usize),
        (before, effort) => (before != effort).then_some(pair[1].start as usize),
    };
    cues.windows(2).filter_map(cut).collect()
}

fn slice(recording: &LabelledFrames, span: Range<usize>) -> LabelledFrames {
    let LabelledFrames { stream, frames, labels } = recording;
    LabelledFrames { stream: *stream, frames: frames[span.clone()].into(), labels: labels[span].into() }
}

fn join(mut first: LabelledFrames, second: LabelledFrames) -> LabelledFrames {
    first.frames.extend(second.frames);
    first.labels.extend(second.labels);
    first
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};
    use regrasp_signal::{CHANNELS, Stream};

    use super::*;

    const LETTERS: [(char, Option<Intent>); 4] =
        [('r', Some(Intent::Relax)), ('o', Some(Intent::Open)), ('c', Some(Intent::Close)), ('-', None)];

    /// A frame for each letter, whose level is its place.
    fn cued(letters: &str) -> LabelledFrames {
        let labels = letters.chars().filter_map(|letter| Some(LETTERS.iter().find(|known| known.0 == letter)?.1));
        let frames = (0..letters.len()).map(|index| [index as f32; CHANNELS]).collect();
        LabelledFrames { stream: Stream::Raw, frames, labels: labels.collect() }
    }

    fn letters(recording: LabelledFrames) -> String {
        recording.labels.iter().filter_map(|label| Some(LETTERS.iter().find(|known| known.1 == *label)?.0)).collect()
    }

    #[test]
    fn the_first_round_ends_in_the_rest_before_the_next_effort() {
        let cut = |text| after_first_round(&cued(text)).map(|parts| parts.map(letters).join("|"));
        assert_eq!(cut("oorrccrroorrccrr").as_deref(), Some("oorrccr|roorrccrr"));
        assert_eq!(cut("rrooc-coocc").as_deref(), Some("rrooc-c|oocc"));
        assert_eq!([cut("rroorrccrr"), cut("rroorroorr"), cut("")], [None, None, None]);
    }

    #[test]
    fn two_motions_take_turns_and_only_whole_trials_are_used() {
        let rounds = interleaved(&cued("rroorroorroorroo"), &cued("rrrrcrrrrcrrrrcrrrrc"));
        let parts = first_and_others(rounds).expect("three rounds").map(letters);
        assert_eq!(parts, ["roorrrcrr", "roorrrcrrroorrrcrr"]);
    }

    proptest! {
        #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

        #[test]
        fn every_frame_is_in_the_support_set_or_the_query_and_none_in_both(cues in prop::collection::vec(0..4_usize, 0..40)) {
            let recording = cued(&cues.iter().map(|&cue| LETTERS[cue].0).collect::<String>());
            if let Some([support, query]) = after_first_round(&recording) {
                prop_assert!(Intent::ALL.iter().all(|&intent| support.labels.contains(&Some(intent))));
                prop_assert_eq!(join(support, query), recording);
            }
        }
    }
}
