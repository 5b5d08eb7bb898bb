//! How well decisions followed cues: accuracy, clean cues, wrong moves and delay.

use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::{Cue, Format, Hand, Intent};

/// A person may move this long before the cue.
const LEAD_S: f64 = 0.5;
/// A cue must be answered this soon.
const ANSWER_S: f64 = 2.0;
/// A movement this long after a cue's end still belongs to it.
const LAG_S: f64 = 1.0;

/// A decision, which stands from its sample until the next decision.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Answer {
    /// Index of the newest sample used.
    pub sample: u64,
    /// The intent recognised.
    pub intent: Intent,
    /// The decision rule's target.
    pub hand: Hand,
}

/// The measures of control over one run of cues.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
pub struct Measures {
    /// The share of cued samples whose standing intent equals the cue, from 0 to 1.
    pub accuracy: f64,
    /// Open and close cues.
    pub movement_cues: u32,
    /// Those answered by exactly the right movement in time, and no other until the next.
    pub clean_cues: u32,
    /// Hand movements that no cue asked for.
    pub wrong_moves: u32,
    /// Those of them that opened the hand, and so dropped what it held. Release 0.1.0 did not store them.
    #[serde(default)]
    pub drops: Option<u32>,
    /// Time from cue to movement, for each clean cue that needed one.
    pub delays_s: Vec<f64>,
    /// Time from the start of the first cue to the end of the last.
    pub duration_s: f64,
}

impl Measures {
    /// The median of [`Measures::delays_s`].
    pub fn median_delay_s(&self) -> Option<f64> {
        let mut delays = self.delays_s.clone();
        delays.sort_by(f64::total_cmp);
        let upper = *delays.get(delays.len() / 2)?;
        Some(f64::midpoint(delays[(delays.len() - 1) / 2], upper))
    }
}

/// Measures `answers` against `cues`, both in order and on one sample clock. The hand starts closed.
pub fn measure(format: Format, cues: &[Cue], answers: &[Answer]) -> Measures {
    let mut moves: Vec<(f64, Hand)> = Vec::new();
    for answer in answers {
        if answer.hand != moves.last().map_or(Hand::Closed, |&(_, hand)| hand) {
            moves.push((format.seconds(answer.sample), answer.hand));
        }
    }
    let asked: Vec<(f64, f64, Hand)> = cues
        .iter()
        .filter_map(|cue| Some((format.seconds(cue.start), format.seconds(cue.end), cue.intent.hand()?)))
        .collect();

    let (mut clean_cues, mut delays_s, mut previous) = (0, Vec::new(), Hand::Closed);
    for (number, &(start_s, _, wanted)) in asked.iter().enumerate() {
        let until_s = asked.get(number + 1).map_or(f64::INFINITY, |next| next.0 - LEAD_S);
        let (earlier, rest) = moves.split_at(moves.partition_point(|&(at_s, _)| at_s < start_s - LEAD_S));
        let hand_before = earlier.last().map_or(Hand::Closed, |&(_, hand)| hand);
        match rest[..rest.partition_point(|&(at_s, _)| at_s < until_s)] {
            [(at_s, hand)] if hand == wanted && at_s <= start_s + ANSWER_S => {
                clean_cues += 1;
                delays_s.push(at_s - start_s);
            }
            [] if hand_before == wanted && previous == wanted => clean_cues += 1,
            _ => {}
        }
        previous = wanted;
    }

    let was_asked_for = |&(at_s, hand): &(f64, Hand)| {
        asked
            .iter()
            .any(|&(start_s, end_s, wanted)| hand == wanted && (start_s - LEAD_S..=end_s + LAG_S).contains(&at_s))
    };
    let wrong_moves = || moves.iter().filter(|&made| !was_asked_for(made));
    let span = cues.first().zip(cues.last()).map_or(0, |(first, last)| last.end - first.start);
    Measures {
        accuracy: accuracy(cues, answers),
        movement_cues: asked.len() as u32,
        clean_cues,
        wrong_moves: wrong_moves().count() as u32,
        drops: Some(wrong_moves().filter(|&&(_, hand)| hand == Hand::Open).count() as u32),
        delays_s,
        duration_s: format.seconds(span),
    }
}

fn accuracy(cues: &[Cue], answers: &[Answer]) -> f64 {
    let (mut right, mut cued) = (0u64, 0u64);
    let (mut upcoming, mut standing) = (answers.iter().peekable(), Intent::Relax);
    for cue in cues {
        for sample in cue.start..cue.end {
            while let Some(answer) = upcoming.next_if(|answer| answer.sample <= sample) {
                standing = answer.intent;
            }
            right += u64::from(standing == cue.intent);
            cued += 1;
        }
    }
    right as f64 / cued.max(1) as f64
}

#[cfg(test)]
mod tests {
    use super::*;
    use Hand::{Closed, Open as Opened};
    use Intent::{Close, Open, Relax};

    /// Cues of 5 s each, and answers at whole tenths of a second.
    fn measured(intents: &[Intent], answers: &[(u64, Intent, Hand)]) -> Measures {
        let cues: Vec<_> =
            (0..).zip(intents).map(|(n, &intent)| Cue { start: n * 1000, end: (n + 1) * 1000, intent }).collect();
        let answers: Vec<_> =
            answers.iter().map(|&(tenths, intent, hand)| Answer { sample: tenths * 20, intent, hand }).collect();
        measure(Format::MYO_RAW, &cues, &answers)
    }

    #[test]
    fn prompt_answers_are_clean_and_their_delay_costs_accuracy() {
        let result =
            measured(&[Relax, Open, Relax, Close], &[(55, Open, Opened), (100, Relax, Opened), (165, Close, Closed)]);
        assert_eq!((result.clean_cues, result.movement_cues, result.wrong_moves), (2, 2, 0));
        assert_eq!(result.median_delay_s(), Some(1.0));
        assert_eq!(result.accuracy, 0.9);
    }

    #[test]
    fn a_late_answer_is_neither_clean_nor_wrong() {
        let result = measured(&[Relax, Open], &[(75, Open, Opened)]);
        assert_eq!((result.clean_cues, result.wrong_moves, result.median_delay_s()), (0, 0, None));
    }

    #[test]
    fn letting_go_during_relax_is_wrong_and_spoils_both_cues() {
        let result = measured(&[Open, Relax, Close], &[(5, Open, Opened), (70, Close, Closed)]);
        assert_eq!((result.clean_cues, result.wrong_moves, result.drops), (0, 1, Some(0)));
    }

    #[test]
    fn an_opening_that_no_cue_asked_for_is_a_drop() {
        let result = measured(&[Close, Relax, Relax], &[(70, Open, Opened), (120, Close, Closed)]);
        assert_eq!((result.wrong_moves, result.drops), (2, Some(1)));
    }

    #[test]
    fn a_repeated_cue_is_clean_when_the_hand_stays() {
        let result = measured(&[Open, Relax, Open], &[(5, Open, Opened)]);
        assert_eq!((result.clean_cues, result.delays_s.len()), (2, 1));
    }
}
