//! Adds to a spliced take what the support set lacks: efforts during arm movements, other motions, and changing tone.

use std::array::from_fn;
use std::ops::Range;

use rand::Rng;
use rand::seq::IndexedRandom;
use regrasp_signal::{Cue, Frame, Intent};

use super::arm::{Wander, activity, add_power, bounce, built_up, gains, log_uniform, normal};
use super::pieces::Pieces;
use crate::Random;
use crate::examples::Take;
use crate::pods::rotate;
use crate::segments::Movement;

/// The chance that a stretch of a relax cue holds one of the participant's own movements, or else an imagined one.
const OWN_CHANCE: f64 = 0.65;
const IMAGINED_CHANCE: f64 = 0.2;
/// The chance that an effort is made during one of their movements, and how vigorous that movement then is.
const DURING_EFFORT_CHANCE: f64 = 0.25;
const VIGOUR_DURING_EFFORT: Range<f32> = 0.3..0.9;
/// Spreads of log gain between repeats of a movement: for all pods together, and for each alone.
const VIGOUR_SPREAD: f32 = 0.35;
const POD_SPREAD: f32 = 0.15;
/// How far an imagined motion lies from the effort that it is made of: in pods, and in the log gain of each pod.
const IMAGINED_TURN_SPREAD: f32 = 1.5;
const IMAGINED_POD_SPREAD: f32 = 0.45;
const IMAGINED_VIGOUR: Range<f32> = 0.25..0.7;
/// The chance that a take has tone, and that the tone of one posture is the flexors'.
const TONE_CHANCE: f64 = 0.7;
const FLEXOR_TONE_CHANCE: f64 = 0.6;
/// The most tone, as a share of closing and of opening.
const MOST_FLEXOR_TONE: f32 = 0.55;
const MOST_EXTENSOR_TONE: f32 = 0.4;
const MOVEMENT_FRAMES: Range<usize> = 100..300;
const POSTURE_FRAMES: Range<usize> = 600..3000;
/// A movement dies away over this many frames.
const RELEASE_FRAMES: f32 = 10.0;

/// `contact_spread` is the largest spread of the log gain that each pod then keeps throughout the take.
pub(super) fn add_everyday_life(
    take: &mut Take,
    pieces: &Pieces,
    movements: &[Movement],
    contact_spread: f32,
    random: &mut Random,
) {
    let floor = pieces.floor();
    let has_own = !movements.is_empty();
    for cue in Cue::from_labels(take.labels.iter().copied()) {
        let frames = &mut take.frames[cue.start as usize..cue.end as usize];
        if cue.intent != Intent::Relax {
            if has_own && random.random_bool(DURING_EFFORT_CHANCE) {
                add_own(frames, movements, &floor, random.random_range(VIGOUR_DURING_EFFORT), random);
            }
            continue;
        }
        let start = random.random_range(0..=frames.len().min(150) / 2);
        for stretch in frames[start..].chunks_mut(random.random_range(MOVEMENT_FRAMES)) {
            if has_own && random.random_bool(OWN_CHANCE) {
                add_own(stretch, movements, &floor, 1.0, random);
            } else if random.random_bool(IMAGINED_CHANCE) {
                add_imagined(stretch, pieces, &floor, random);
            }
        }
    }
    if random.random_bool(TONE_CHANCE) {
        add_tone(&mut take.frames, pieces, &floor, random);
    }
    let contact = gains(0.1, contact_spread * random.random::<f32>(), random);
    take.frames.iter_mut().for_each(|frame| *frame = from_fn(|pod| frame[pod] * contact[pod]));
}

/// One of the participant's own movements, made a little differently.
fn add_own(frames: &mut [Frame], movements: &[Movement], floor: &Frame, vigour: f32, random: &mut Random) {
    let Ok(movement) = movements.choose_weighted(random, |movement| movement.weight * movement.frames.len() as f32)
    else {
        return;
    };
    let sources = bounce(&movement.frames, random.random_range(0..movement.frames.len()));
    let repeat = gains(VIGOUR_SPREAD, POD_SPREAD, random).map(|gain| gain * vigour);
    overlay(frames, sources.map(|source| activity(source, floor, &repeat)), random);
}

/// A motion that was never recorded: an effort, made by muscles elsewhere round the arm and in other proportions.
fn add_imagined(frames: &mut [Frame], pieces: &Pieces, floor: &Frame, random: &mut Random) {
    let sources = pieces.stream(Intent::ALL[random.random_range(1..3)], random);
    let pods = IMAGINED_TURN_SPREAD * normal(random);
    let vigour = log_uniform(IMAGINED_VIGOUR.start, IMAGINED_VIGOUR.end, random);
    let proportions = gains(0.0, IMAGINED_POD_SPREAD, random);
    let (mut wander, depth) = (Wander::new(0.9), 0.5 * random.random::<f32>().powi(2));
    let courses: Vec<f32> = frames.iter().map(|_| vigour * (depth * wander.step(random)[0]).exp()).collect();
    let moved = |(source, course): (&Frame, f32)| {
        rotate(&activity(source, floor, &proportions.map(|gain| gain * course)), pods)
    };
    overlay(frames, sources.zip(courses).map(moved), random);
}

/// The steady activity of one posture after another: mostly the flexors', which a lifted arm sets off after a stroke.
fn add_tone(frames: &mut [Frame], pieces: &Pieces, floor: &Frame, random: &mut Random) {
    for posture in frames.chunks_mut(random.random_range(POSTURE_FRAMES)) {
        let (intent, most) = if random.random_bool(FLEXOR_TONE_CHANCE) {
            (Intent::Close, MOST_FLEXOR_TONE)
        } else {
            (Intent::Open, MOST_EXTENSOR_TONE)
        };
        let share = most * random.random::<f32>();
        let gains = gains(0.0, 0.2, random).map(|gain| gain * share);
        overlay(posture, pieces.stream(intent, random).map(|source| activity(source, floor, &gains)), random);
    }
}

fn overlay(frames: &mut [Frame], sources: impl Iterator<Item = Frame>, random: &mut Random) {
    let (length, onset_frames) = (frames.len(), log_uniform(4.0, 30.0, random));
    for (step, (frame, source)) in frames.iter_mut().zip(sources).enumerate() {
        let share = built_up(step, onset_frames) * built_up(length - step, RELEASE_FRAMES);
        add_power(frame, &source.map(|level| share * level));
    }
}
