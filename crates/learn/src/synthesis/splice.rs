//! New recordings from pieces: cues of random order and length, each varied as a person varies.

use std::array::from_fn;
use std::ops::Range;

use rand::Rng;
use regrasp_signal::Intent;

use super::arm::{Arm, bounce, built_up, gains, log_uniform, normal, swell};
use super::pieces::Pieces;
use crate::examples::Take;
use crate::pods::rotate;
use crate::{PerIntent, Random};

/// The chance that a cue is drawn from the generator's output, where there is some.
const GENERATED_SHARE: f64 = 0.5;
/// The chance that a cue starts where its piece does, with the burst that begins an effort.
const ONSET_SHARE: f64 = 0.3;
const ROTATION_SPREAD_PODS: f32 = 0.15;
const MOST_TONE: f32 = 0.35;

/// How far spliced cues stray from their pieces.
pub(super) struct Variation {
    cue_frames: Range<usize>,
    /// Spreads of log gain: for all pods together, and for each alone.
    effort_spread: f32,
    pod_gain_spread: f32,
    slowest_build_up_frames: f32,
    /// The most of an effort that is gone by the end of its cue, if efforts fade.
    most_fading: Option<f32>,
    slowest_release_s: f32,
    /// The most of an effort that is held through a relax cue, and through the opposite effort.
    most_tension: f32,
    most_co_contraction: f32,
    /// The chance of a moment of effort in a relax cue.
    twitch_chance: f64,
    /// What the effort is multiplied by, for each intent. A first opening is often fainter than later ones, and a
    /// grip in use is weaker than the one that was asked for.
    effort_biases: PerIntent<f32>,
    /// Relax cues are up to this many times as long as the others, to leave room for the arm to move.
    longest_relax_stretch: usize,
    /// For a take in which the arm moves: the largest spread of the log gain that each pod keeps throughout.
    pub(super) contact_spread: Option<f32>,
}

impl Variation {
    /// For discriminants, which mixed intents would blur.
    pub(super) const MILD: Self = Self {
        cue_frames: 40..120,
        effort_spread: 0.4,
        pod_gain_spread: 0.12,
        slowest_build_up_frames: 30.0,
        most_fading: None,
        slowest_release_s: 0.0,
        most_tension: 0.0,
        most_co_contraction: 0.0,
        twitch_chance: 0.0,
        effort_biases: [1.0; 3],
        longest_relax_stretch: 1,
        contact_spread: None,
    };

    /// For the network, which must meet the cases that discriminants get wrong.
    pub(super) const HARD: Self = Self {
        cue_frames: 40..250,
        effort_spread: 0.27,
        pod_gain_spread: 0.1,
        slowest_build_up_frames: 15.0,
        most_fading: Some(0.3),
        slowest_release_s: 0.5,
        most_tension: 0.3,
        most_co_contraction: 0.45,
        twitch_chance: 0.45,
        effort_biases: [1.0, 1.2, 0.85],
        longest_relax_stretch: 3,
        contact_spread: Some(0.1),
    };

    /// The same where no arm movement was recorded. Nothing then shows where an effort must end, and a narrow guess
    /// would cost real efforts.
    pub(super) const HARD_AND_WIDE: Self =
        Self { effort_spread: 0.35, pod_gain_spread: 0.13, contact_spread: Some(0.25), ..Self::HARD };
}

/// At least `frames` frames of cues made of `real` and `generated` pieces.
pub(super) fn splice(
    (real, generated): (&Pieces, Option<&Pieces>),
    variation: &Variation,
    frames: usize,
    random: &mut Random,
) -> Take {
    let mut arm = Arm::new(real.floor());
    let mut intent = Intent::Relax;
    while arm.take.frames.len() < frames {
        let piece = generated.filter(|_| random.random_bool(GENERATED_SHARE)).unwrap_or(real).draw(intent, random);
        let start = if random.random_bool(ONSET_SHARE) { 0 } else { random.random_range(0..piece.len()) };
        let stretch =
            if intent == Intent::Relax { random.random_range(1..=variation.longest_relax_stretch) } else { 1 };
        let length = stretch * random.random_range(variation.cue_frames.clone());
        let effort = gains(variation.effort_spread, variation.pod_gain_spread, random);
        let effort = effort.map(|gain| gain * variation.effort_biases[intent.index()]);
        let pods = ROTATION_SPREAD_PODS * normal(random);

        let (mut build_up, mut twitch) = (0.0, None);
        let intrusion = if intent == Intent::Relax {
            if random.random_bool(variation.twitch_chance) {
                let (start, frames) = (random.random_range(0..length), log_uniform(6.0, 40.0, random));
                twitch = Some((start, frames, random.random_range(0.3..1.0)));
            }
            mostly_small(variation.most_tension, random)
        } else {
            (arm.tone_share, arm.tone_s) = (MOST_TONE * random.random::<f32>(), log_uniform(0.2, 3.0, random));
            build_up = mostly_small(variation.slowest_build_up_frames, random);
            mostly_small(variation.most_co_contraction, random)
        };
        let (intruder, uneven) = (real.stream(next_intent(intent, 0.0, random), random), gains(0.0, 0.3, random));
        arm.release_s = mostly_small(variation.slowest_release_s, random);
        let most_fading = variation.most_fading.filter(|_| intent != Intent::Relax);
        let fading = most_fading.map_or(0.0, |most| most * random.random::<f32>());

        arm.join();
        for (step, (frame, intruder)) in bounce(piece, start).zip(intruder).take(length).enumerate() {
            let twitching =
                twitch.map_or(0.0, |(start, frames, peak)| peak * swell(step.saturating_sub(start), frames));
            let background = arm.activity(intruder, &from_fn(|pod| (intrusion + twitching) * uneven[pod]));
            let effort =
                effort.map(|gain| gain * built_up(step, build_up) * (1.0 - fading * step as f32 / length as f32));
            arm.play(&rotate(frame, pods), &effort, &background, intent, random);
        }
        intent = next_intent(intent, 0.7, random);
    }
    arm.take
}

fn mostly_small(most: f32, random: &mut Random) -> f32 {
    most * random.random::<f32>().powi(2)
}

/// A cue to follow `intent`: after an effort, relax with chance `rest_chance`, or else the opposite effort.
pub(crate) fn next_intent(intent: Intent, rest_chance: f64, random: &mut Random) -> Intent {
    match intent {
        Intent::Relax => Intent::ALL[random.random_range(1..3)],
        _ if random.random_bool(rest_chance) => Intent::Relax,
        Intent::Open => Intent::Close,
        Intent::Close => Intent::Open,
    }
}
