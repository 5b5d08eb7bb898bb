//! A practice session: an imagined wearer's support set, then a query with the band perhaps moved.

use std::array::from_fn;

use rand::Rng;
use regrasp_signal::CHANNELS;
use regrasp_signal::Intent::{self, Close, Open, Relax};

use super::corpus::Donor;
use super::wearer::Wearer;
use crate::Random;
use crate::examples::Take;
use crate::pods::rotate;
use crate::synthesis::arm::{gains, normal};
use crate::synthesis::next_intent;
use crate::synthesis::targets::{LONGEST_PAUSE, TargetedTake};

const QUERY_FRAMES: usize = 3000;
const IMPAIRED_SHARE: f64 = 0.55;
const TURNED_SHARE: f64 = 0.25;

/// A support set and a query that share no trial.
pub(super) struct Episode {
    pub(super) support: Take,
    pub(super) query: TargetedTake,
}

pub(super) fn episode(donor: &Donor, random: &mut Random) -> Episode {
    let wearer = Wearer::new(donor, IMPAIRED_SHARE, random);
    let support_trial = random.random_range(0..3);
    let pauses = wearer.reaction_frames.is_some() && random.random_bool(0.5);
    let (support_cues, query_cues) = (support_cues(random), query_cues(random));
    let mut perform = |cues: Vec<(Intent, usize)>, is_support: bool| {
        let cues = if pauses { with_pauses(&cues, random) } else { cues };
        wearer.perform(&cues, |trial| (trial == support_trial) == is_support, random)
    };
    let mut takes = [perform(support_cues, true), perform(query_cues, false)].map(TargetedTake::immediate);
    if let Some(reaction_frames) = wearer.reaction_frames {
        takes = takes.map(|targeted| targeted.cued_ahead(reaction_frames, random));
    }
    wear(takes, random.random_bool(TURNED_SHARE), random)
}

/// A support set and a query as a band reads them, on either arm and anywhere round it.
pub(super) fn wear(takes: [TargetedTake; 2], turned: bool, random: &mut Random) -> Episode {
    let [TargetedTake { take: mut support, .. }, mut query] = takes;
    let placement = random.random_range(0..CHANNELS) as f32;
    // A turn is shared between the two, so that neither is always the one blurred by interpolation.
    let turn = if turned { random.random_range(-2.0..2.0) } else { 0.05 * normal(random) };
    let (support_turn, query_turn) = if random.random_bool(0.3) { (-turn, 0.0) } else { (0.0, turn) };
    let contact = gains(0.06, if turned { 0.2 } else { 0.08 } * random.random::<f32>(), random);
    let (loudness, mirrored) = (gains(0.2, 0.1, random), random.random_bool(0.5));
    for (take, turn, contact) in [(&mut support, support_turn, [1.0; CHANNELS]), (&mut query.take, query_turn, contact)]
    {
        for frame in &mut take.frames {
            if mirrored {
                frame.reverse();
            }
            let moved = rotate(&from_fn(|pod| frame[pod] * loudness[pod]), placement + turn);
            *frame = from_fn(|pod| moved[pod] * contact[pod]);
        }
    }
    Episode { support, query }
}

/// Puts a moment of relaxing between opposite efforts.
pub(super) fn with_pauses(cues: &[(Intent, usize)], random: &mut Random) -> Vec<(Intent, usize)> {
    let mut paused: Vec<(Intent, usize)> = Vec::new();
    for &cue in cues {
        if cue.0 != Relax && paused.last().is_some_and(|last| last.0 != Relax) {
            paused.push((Relax, random.random_range(8..LONGEST_PAUSE)));
        }
        paused.push(cue);
    }
    paused
}

/// One round, laid out as one lab or another does it.
pub(super) fn support_cues(random: &mut Random) -> Vec<(Intent, usize)> {
    let (first, second) = if random.random_bool(0.7) { (Open, Close) } else { (Close, Open) };
    let (effort, rest) = (random.random_range(180..280), random.random_range(100..300));
    match random.random_range(0..4) {
        0 => vec![(Relax, rest), (first, effort), (second, effort), (Relax, rest)],
        1 => vec![(Relax, rest), (first, effort), (Relax, rest), (second, effort)],
        _ => vec![(Relax, rest), (first, effort), (Relax, rest), (second, effort), (Relax, rest)],
    }
}

/// Cues of random order and length, so that neither predicts anything.
fn query_cues(random: &mut Random) -> Vec<(Intent, usize)> {
    let rest_chance = if random.random_bool(0.5) { 0.45 } else { 0.95 };
    let mut intent = if random.random_bool(0.7) { Relax } else { next_intent(Relax, rest_chance, random) };
    let (mut cues, mut total) = (Vec::new(), 0);
    while total < QUERY_FRAMES {
        let frames = match intent {
            Relax if random.random_bool(0.04) => random.random_range(400..1500),
            Relax => random.random_range(60..350),
            _ => random.random_range(100..380),
        };
        cues.push((intent, frames));
        total += frames;
        intent = next_intent(intent, rest_chance, random);
    }
    cues
}
