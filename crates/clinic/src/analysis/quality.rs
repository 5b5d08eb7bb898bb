//! The measures of control over a recording with stretches left out, and over several recordings together.

use std::ops::Range;

use regrasp_signal::{Answer, Cue, Format, Hand, Intent, Measures, measure, wilson_interval};
use regrasp_store::ranges_outside;
use serde::Serialize;
use ts_rs::TS;

/// A decision stands for no longer than this, which is also when the supervisor stops the motor.
pub(super) const STANDS_FOR_S: f64 = 0.25;
const LEAST_CUES_FOR_INTERVAL: usize = 3;
/// Student's t at 97.5%, as a polynomial in the inverse of its degrees of freedom, highest power first.
const T_COEFFICIENTS: [f64; 5] = [1.590, 2.556, 2.823, 2.372, 1.960];

/// How well decisions followed cues.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct Quality {
    /// Samples by the intent cued (rows) and the intent recognised (columns): relax, open, close.
    pub confusion: [[u64; 3]; 3],
    /// The share of cued samples whose standing intent equals the cue.
    pub accuracy: f64,
    /// Its 95% interval, given three cues or more.
    pub interval: Option<(f64, f64)>,
    /// Open and close cues.
    pub movement_cues: u32,
    /// Those answered by exactly the right movement in time, and no other until the next.
    pub clean_cues: u32,
    /// Hand movements that no cue asked for.
    pub wrong_moves: u32,
    /// Those of them that opened the hand.
    pub drops: u32,
    /// Wrong moves for each minute measured.
    pub wrong_per_min: f64,
    /// The median time from cue to movement, over clean cues.
    pub delay_s: Option<f64>,
}

/// What was counted in one recording.
#[derive(Debug, Clone, Default)]
pub(super) struct Tally {
    /// For each cue, its samples by the intent recognised.
    cues: Vec<(Intent, [u64; 3])>,
    /// One for each unbroken piece.
    pieces: Vec<Measures>,
}

impl Tally {
    /// Counts what lies outside the `excluded` stretches and has a standing answer.
    pub(super) fn of(format: Format, cues: &[Cue], answers: &[Answer], excluded: &[Range<u64>]) -> Self {
        let (Some(first), Some(last)) = (cues.first(), cues.last()) else { return Self::default() };
        let span = first.start..last.end;
        let mut holes = [excluded, &unanswered(format, &span, answers)].concat();
        let counted =
            cues.iter().map(|cue| (cue.intent, recognised(&ranges_outside(cue.start..cue.end, &holes), answers)));
        let counted = counted.filter(|(_, counts)| counts != &[0; 3]).collect();

        // Part of a cue cannot show whether the hand answered it cleanly.
        let is_cut = |cue: &&Cue| holes.iter().any(|hole| hole.start < cue.end && cue.start < hole.end);
        let cut_movements = cues.iter().filter(|cue| cue.intent != Intent::Relax).filter(is_cut);
        let cut_movements: Vec<_> = cut_movements.map(|cue| cue.start..cue.end).collect();
        holes.extend(cut_movements);
        let pieces = ranges_outside(span.clone(), &holes).into_iter();
        let pieces = pieces.map(|piece| measure_piece(format, cues, answers, piece.start > span.start, piece));
        Self { cues: counted, pieces: pieces.collect() }
    }
}

/// The stretches of `span` without a model or without samples.
fn unanswered(format: Format, span: &Range<u64>, answers: &[Answer]) -> Vec<Range<u64>> {
    let mut holes = Vec::new();
    let mut from = span.start;
    for until in answers.iter().map(|answer| answer.sample).filter(|sample| span.contains(sample)).chain([span.end]) {
        if format.seconds(until - from) > STANDS_FOR_S {
            holes.push(from..until);
        }
        from = until;
    }
    holes
}

fn recognised(parts: &[Range<u64>], answers: &[Answer]) -> [u64; 3] {
    let mut counts = [0; 3];
    for part in parts {
        let (standing, within) = answers_over(answers, part);
        let mut from = part.start;
        let mut intent = standing.map_or(Intent::Relax, |answer| answer.intent);
        for answer in within {
            counts[intent.index()] += answer.sample - from;
            (from, intent) = (answer.sample, answer.intent);
        }
        counts[intent.index()] += part.end - from;
    }
    counts
}

/// The answer that stands at the start of `span`, and the later ones within it.
fn answers_over<'a>(answers: &'a [Answer], span: &Range<u64>) -> (Option<Answer>, &'a [Answer]) {
    let (before, after) = answers.split_at(answers.partition_point(|answer| answer.sample <= span.start));
    (before.last().copied(), &after[..after.partition_point(|answer| answer.sample < span.end)])
}

fn measure_piece(format: Format, cues: &[Cue], answers: &[Answer], follows_hole: bool, piece: Range<u64>) -> Measures {
    let (standing, within) = answers_over(answers, &piece);
    // The measures start from a closed hand. One that opened in the hole is measured with open and close exchanged.
    let is_mirrored = follows_hole && standing.is_some_and(|answer| answer.hand == Hand::Open);
    let intent = |intent| match intent {
        Intent::Open if is_mirrored => Intent::Close,
        Intent::Close if is_mirrored => Intent::Open,
        intent => intent,
    };
    let cue =
        |cue: &Cue| Cue { start: cue.start.max(piece.start), end: cue.end.min(piece.end), intent: intent(cue.intent) };
    let answer = |answer: &Answer| Answer {
        sample: answer.sample.max(piece.start),
        intent: intent(answer.intent),
        hand: if (answer.hand == Hand::Open) == is_mirrored { Hand::Closed } else { Hand::Open },
    };
    let cues: Vec<_> = cues.iter().map(cue).filter(|cue| cue.start < cue.end).collect();
    let answers: Vec<_> = standing.iter().chain(within).map(answer).collect();
    let measures = measure(format, &cues, &answers);
    let drops = measures.drops.map(|opened| if is_mirrored { measures.wrong_moves - opened } else { opened });
    Measures { duration_s: format.seconds(piece.end - piece.start), drops, ..measures }
}

impl Quality {
    /// The tallies taken together, if anything was counted.
    pub(super) fn of<'a>(tallies: impl Iterator<Item = &'a Tally> + Clone) -> Option<Self> {
        let mut confusion = [[0; 3]; 3];
        // For each cue, its samples that were right and all its samples.
        let mut right_of_all = Vec::new();
        for (cued, counts) in tallies.clone().flat_map(|tally| &tally.cues) {
            confusion[cued.index()].iter_mut().zip(counts).for_each(|(sum, count)| *sum += count);
            right_of_all.push((counts[cued.index()] as f64, counts.iter().sum::<u64>() as f64));
        }
        let (right, all) = right_of_all.iter().copied().reduce(|sum, cue| (sum.0 + cue.0, sum.1 + cue.1))?;

        let pieces = || tallies.clone().flat_map(|tally| &tally.pieces);
        let whole = Measures {
            accuracy: right / all,
            movement_cues: pieces().map(|piece| piece.movement_cues).sum(),
            clean_cues: pieces().map(|piece| piece.clean_cues).sum(),
            wrong_moves: pieces().map(|piece| piece.wrong_moves).sum(),
            drops: pieces().map(|piece| piece.drops).sum(),
            delays_s: pieces().flat_map(|piece| &piece.delays_s).copied().collect(),
            duration_s: pieces().map(|piece| piece.duration_s).sum(),
        };
        Some(Self {
            confusion,
            accuracy: whole.accuracy,
            interval: interval(&right_of_all, whole.accuracy, all),
            movement_cues: whole.movement_cues,
            clean_cues: whole.clean_cues,
            wrong_moves: whole.wrong_moves,
            drops: whole.drops.unwrap_or_default(),
            wrong_per_min: 60.0 * f64::from(whole.wrong_moves) / whole.duration_s.max(f64::EPSILON),
            delay_s: whole.median_delay_s(),
        })
    }
}

/// Wilson's interval, on as many independent samples as the spread between cues implies.
/// Neighbouring samples are nearly the same, so counting each would claim far too much.
fn interval(right_of_all: &[(f64, f64)], accuracy: f64, samples: f64) -> Option<(f64, f64)> {
    let cues = right_of_all.len() as f64;
    if right_of_all.len() < LEAST_CUES_FOR_INTERVAL {
        return None;
    }
    let squares: f64 = right_of_all.iter().map(|(right, all)| (right - accuracy * all).powi(2)).sum();
    let variance = cues / (cues - 1.0) * squares / samples.powi(2);
    let spread = accuracy * (1.0 - accuracy);
    let independent = if spread > 0.0 { (spread / variance).min(samples) } else { cues };

    let t = T_COEFFICIENTS.into_iter().fold(0.0, |sum, term| sum / (cues - 1.0) + term);
    Some(wilson_interval(accuracy, independent, t))
}

#[cfg(test)]
mod tests {
    use Intent::{Close, Open, Relax};
    use proptest::prelude::*;

    use super::*;

    const FORMAT: Format = Format::MYO_ENVELOPE;
    const ROUND: [Intent; 5] = [Relax, Open, Relax, Close, Relax];

    /// Cues of 5 s each.
    fn cues(intents: &[Intent]) -> Vec<Cue> {
        (0..).zip(intents).map(|(n, &intent)| Cue { start: n * 250, end: (n + 1) * 250, intent }).collect()
    }

    /// An answer for every sample, whose hand follows its intent at once.
    fn answers(intents: impl IntoIterator<Item = Intent>) -> Vec<Answer> {
        let mut hand = Hand::Closed;
        let answer = |(sample, intent): (u64, Intent)| {
            hand = intent.hand().unwrap_or(hand);
            Answer { sample, intent, hand }
        };
        (0..).zip(intents).map(answer).collect()
    }

    fn half_a_second_late() -> Vec<Answer> {
        answers((0..1250_usize).map(|sample| ROUND[sample.saturating_sub(25) / 250]))
    }

    fn quality(answers: &[Answer], excluded: Option<Range<u64>>) -> Option<Quality> {
        Quality::of([Tally::of(FORMAT, &cues(&ROUND), answers, excluded.as_slice())].iter())
    }

    #[test]
    fn the_matrix_has_a_row_for_each_cue_and_a_column_for_each_answer() {
        let quality = quality(&half_a_second_late(), None).unwrap();
        assert_eq!(quality.confusion, [[700, 25, 25], [25, 225, 0], [25, 0, 225]]);
        assert_eq!((quality.accuracy, quality.clean_cues, quality.delay_s), (0.92, 2, Some(0.5)));
    }

    #[test]
    fn excluding_part_of_a_cue_drops_its_movement_and_leaves_the_open_hand_blameless() {
        let quality = quality(&half_a_second_late(), Some(250..300)).unwrap();
        assert_eq!(quality.confusion[Open.index()], [0, 200, 0]);
        assert_eq!((quality.movement_cues, quality.clean_cues, quality.wrong_moves), (1, 1, 0));
    }

    #[test]
    fn a_wrong_move_is_a_drop_only_if_it_opens_the_hand_on_either_side_of_an_exclusion() {
        let mut intents: Vec<_> = half_a_second_late().iter().map(|answer| answer.intent).collect();
        intents[620..640].fill(Close);
        for excluded in [None, Some(250..300)] {
            let closed_early = quality(&answers(intents.clone()), excluded).unwrap();
            assert_eq!((closed_early.wrong_moves, closed_early.drops), (1, 0));
        }
        intents[1150..1170].fill(Open);
        for excluded in [None, Some(250..300)] {
            assert_eq!(quality(&answers(intents.clone()), excluded).unwrap().drops, 1);
        }
    }

    #[test]
    fn samples_without_a_decision_are_not_measured() {
        let late_model = &half_a_second_late()[600..];
        let measured = quality(late_model, None).unwrap();
        assert_eq!(measured.confusion.as_flattened().iter().sum::<u64>(), 650);
        assert_eq!((measured.movement_cues, measured.clean_cues, measured.wrong_moves), (1, 1, 0));
        assert_eq!(quality(&[], None), None);
    }

    #[test]
    fn cues_that_are_wholly_right_or_wrong_count_as_one_trial_each() {
        let trials: Vec<_> = (0..100).map(|cue| (if cue < 80 { 1000.0 } else { 0.0 }, 1000.0)).collect();
        let (low, high) = interval(&trials, 0.8, 100_000.0).unwrap();
        // Wilson's interval for 80 of 100 is 0.711 to 0.867.
        assert!((low - 0.711).abs() < 0.003 && (high - 0.867).abs() < 0.003, "{low} to {high}");
        assert!(interval(&[(1000.0, 1000.0); 5], 1.0, 5000.0).unwrap().0 < 0.5, "five right cues prove little");
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: proptest::test_runner::RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn with_nothing_excluded_the_measures_are_the_benchmarks(runs in prop::collection::vec((0..3usize, 1..300usize), 1..30)) {
            let intents = runs.iter().flat_map(|&(intent, length)| std::iter::repeat_n(Intent::ALL[intent], length));
            let answers = answers(intents.cycle().take(1250));
            let (ours, theirs) = (quality(&answers, None).unwrap(), measure(FORMAT, &cues(&ROUND), &answers));
            prop_assert_eq!(
                (ours.accuracy, ours.movement_cues, ours.clean_cues, ours.wrong_moves, ours.delay_s),
                (theirs.accuracy, theirs.movement_cues, theirs.clean_cues, theirs.wrong_moves, theirs.median_delay_s())
            );
            prop_assert!(ours.interval.is_some_and(|(low, high)| low <= ours.accuracy && ours.accuracy <= high));
        }
    }
}
