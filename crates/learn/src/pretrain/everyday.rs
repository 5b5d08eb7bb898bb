//! A practice session in which the arm does more than open and close: it moves, and its tone changes.

use std::array::from_fn;
use std::ops::Range;

use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};
use regrasp_signal::Intent::{self, Close, Open, Relax};
use regrasp_signal::{CHANNELS, Cue, Frame};

use super::corpus::{Donor, Motion, SETTLED, Trial};
use super::episode::{Episode, support_cues, wear, with_pauses};
use super::wearer::Wearer;
use crate::Random;
use crate::examples::Take;
use crate::synthesis::arm::{Gains, Wander, activity, add_power, bounce, built_up, gains, log_uniform, normal};
use crate::synthesis::next_intent;
use crate::synthesis::targets::TargetedTake;

const QUERY_FRAMES: usize = 4500;
/// The kinds of movement that one wearer makes. A support set shows five of them, for 6 s each.
const MOVEMENTS: usize = 6;
const SHOWN_MOVEMENTS: usize = 5;
const SHOWN_FRAMES: usize = 300;

const IMPAIRED_SHARE: f64 = 0.45;
/// The share of support sets that show the arm's movements.
const SHOWN_SHARE: f64 = 0.45;
/// The share of support sets whose first opening is faint.
const FAINT_SHARE: f64 = 0.08;
const FAINT_SHARE_IF_IMPAIRED: f64 = 0.35;
/// The share of queries in which the arm moves. It is low for a weak wearer who showed no movement, because telling
/// one from a faint effort would then cost them their efforts.
const MOVING_SHARE: f64 = 0.7;
const MOVING_SHARE_IF_SHOWN: f64 = 0.85;
const MOVING_SHARE_IF_IMPAIRED: f64 = 0.2;
/// The share of queries with the band turned, and what that leaves of the shares above.
const TURNED_SHARE: f64 = 0.2;
const MOVING_SHARE_OF_TURNED: f64 = 0.3;
/// The share of other queries in which each pod meets the skin anew, and the largest spread of its log gain.
const NEW_CONTACT_SHARE: f64 = 0.15;
const MOST_CONTACT_SPREAD: f32 = 0.25;
const TONE_SHARE: f64 = 0.45;
/// The share of queries whose efforts differ from the support set's: in strength, and in the log gain of each pod.
const VARIED_SHARE: f64 = 0.4;
const OPENING_STRENGTH: Range<f32> = 0.8..1.5;
const CLOSING_STRENGTH: Range<f32> = 0.45..1.3;
const MOST_PATTERN_SPREAD: f32 = 0.2;
/// An activity's strength beside an effort's, and the chance that it goes on through the next effort.
const VIGOUR: Range<f32> = 0.15..0.8;
const THROUGH_EFFORT_SHARE: f64 = 0.3;

/// One motion's part in a movement.
struct Component<'a> {
    motion: &'a Motion<'a>,
    gains: Gains,
}

/// Something that the arm does, and that must not move the hand.
enum Movement<'a> {
    /// Another motion of the wrist, made and held.
    Held(Component<'a>),
    /// Motions that come and go together, as in typing or reaching. The efforts' own muscles take part.
    Activity { components: Vec<Component<'a>>, depth: f32, memory: f32 },
}

/// A wearer, and what their arm does beside opening and closing.
struct Day<'a> {
    donor: &'a Donor<'a>,
    wearer: Wearer<'a>,
    movements: Vec<Movement<'a>>,
    /// The spread of log gain with which their efforts pulse.
    pulsing: f32,
}

pub(super) fn episode(donor: &Donor, random: &mut Random) -> Episode {
    let day = Day::new(donor, random);
    let is_impaired = day.wearer.is_impaired;
    let (is_shown, is_turned) = (random.random_bool(SHOWN_SHARE), random.random_bool(TURNED_SHARE));
    let moving_chance = match (is_shown, is_impaired) {
        (true, _) => MOVING_SHARE_IF_SHOWN,
        (false, true) => MOVING_SHARE_IF_IMPAIRED,
        (false, false) => MOVING_SHARE,
    };
    let moves = random.random_bool(moving_chance * if is_turned { MOVING_SHARE_OF_TURNED } else { 1.0 });
    let pauses = day.wearer.reaction_frames.is_some() && random.random_bool(0.4);

    // A second round is a rehearsal, and comes first.
    let rounds = if random.random_bool(if is_shown { 0.5 } else { 0.25 }) { 2 } else { 1 };
    let first_trial = random.random_range(0..3);
    let is_support = |trial: usize| trial < 3 && (trial + 3 - first_trial) % 3 < rounds;
    let cues: Vec<_> = (0..rounds).flat_map(|_| support_cues(random)).collect();
    let mut support = day.perform(cues, pauses, is_support, random);
    if random.random_bool(if is_impaired { FAINT_SHARE_IF_IMPAIRED } else { FAINT_SHARE }) {
        weaken_first_opening(&mut support, random);
    }
    if is_shown {
        day.show_movements(&mut support, is_support, random);
    }

    let mut query = day.perform(query_cues(moves, random), pauses, |trial| !is_support(trial), random);
    vary_efforts(&mut query, &donor.floor, random);
    if moves {
        day.add_movements(&mut query, |trial| !is_support(trial), random);
    }
    if random.random_bool(TONE_SHARE) {
        day.add_tone(&mut query, random);
    }
    if random.random_bool(NEW_CONTACT_SHARE) || is_turned {
        let contact = gains(0.15, MOST_CONTACT_SPREAD * random.random::<f32>(), random);
        query.frames.iter_mut().for_each(|frame| *frame = from_fn(|pod| frame[pod] * contact[pod]));
    }

    let mut takes = [support, query].map(TargetedTake::immediate);
    if let Some(reaction_frames) = day.wearer.reaction_frames {
        takes = takes.map(|take| take.cued_ahead(reaction_frames, random));
    }
    wear(takes, is_turned, random)
}

impl<'a> Day<'a> {
    fn new(donor: &'a Donor<'a>, random: &mut Random) -> Self {
        let wearer = Wearer::new(donor, IMPAIRED_SHARE, random);
        let [open, close] = &wearer.efforts;
        let is_effort = |motion: &Motion| [open, close].iter().any(|effort| std::ptr::eq(effort.motion, motion));
        let mut others: Vec<_> = donor.motions.iter().filter(|motion| !is_effort(motion)).collect();
        others.shuffle(random);
        // A weak arm is weak in all that it does.
        let weakness: Gains = from_fn(|pod| (open.gains[pod] * close.gains[pod]).sqrt());
        let held_share = *[0.0, 0.5, 1.0].choose(random).unwrap_or(&0.0);

        let movement = |_| match others.pop().filter(|_| random.random_bool(held_share)) {
            Some(motion) => Movement::Held(Component { motion, gains: weakness }),
            None => {
                let vigour = log_uniform(VIGOUR.start, VIGOUR.end, random);
                let component = |_| {
                    let (motion, strength) = match (random.random_range(0..10), donor.motions.choose(random)) {
                        (0..3, _) => (open.motion, open.gains),
                        (3..5, _) | (_, None) => (close.motion, close.gains),
                        (_, Some(motion)) => (motion, weakness),
                    };
                    let uneven = gains(0.3, 0.3, random);
                    Component { motion, gains: from_fn(|pod| 0.7 * vigour * strength[pod] * uneven[pod]) }
                };
                let components = (0..3).map(component).collect();
                let (depth, frames) = (random.random_range(0.15..0.8), log_uniform(5.0, 60.0, random));
                Movement::Activity { components, depth, memory: 1.0 - frames.recip() }
            }
        };
        let movements = (0..MOVEMENTS).map(movement).collect();
        let pulsing = if random.random_bool(0.3) { random.random_range(0.1..0.35) } else { 0.0 };
        Self { donor, wearer, movements, pulsing }
    }

    fn perform(
        &self,
        cues: Vec<(Intent, usize)>,
        pauses: bool,
        allowed: impl Fn(usize) -> bool,
        random: &mut Random,
    ) -> Take {
        let cues = if pauses { with_pauses(&cues, random) } else { cues };
        let mut take = self.wearer.perform(&cues, allowed, random);
        let mut pulse = Wander::new(0.88);
        for (frame, label) in take.frames.iter_mut().zip(&take.labels) {
            if self.pulsing > 0.0 && *label != Some(Relax) {
                let pulse = pulse.step(random);
                let shared = pulse.iter().sum::<f32>() / (CHANNELS as f32).sqrt();
                *frame = from_fn(|pod| frame[pod] * (self.pulsing * (0.8 * shared + 0.5 * pulse[pod])).exp());
            }
        }
        take
    }

    /// Appends the part of a support set in which the arm moves.
    fn show_movements(&self, support: &mut Take, allowed: impl Fn(usize) -> bool + Copy, random: &mut Random) {
        let mut moving = self.wearer.perform(&[(Relax, SHOWN_MOVEMENTS * SHOWN_FRAMES + 100)], allowed, random);
        for (frames, movement) in moving.frames[100..].chunks_mut(SHOWN_FRAMES).zip(&self.movements) {
            self.add(movement, frames, 1.0, allowed, random);
        }
        support.frames.extend(moving.frames);
        support.labels.extend(moving.labels);
    }

    /// Fills the longer relax cues with movements, some of which go on through the next effort.
    fn add_movements(&self, query: &mut Take, allowed: impl Fn(usize) -> bool + Copy, random: &mut Random) {
        let cues = Cue::from_labels(query.labels.iter().copied());
        for (index, cue) in cues.iter().enumerate().filter(|(_, cue)| cue.intent == Relax) {
            let mut start = cue.start as usize + random.random_range(0..120);
            while let Some(movement) = self.movements.choose(random).filter(|_| start + 100 < cue.end as usize) {
                let is_held = matches!(movement, Movement::Held(_));
                let planned = start + random.random_range(100..if is_held { 280 } else { 700 });
                let mut span: Range<usize> = start..planned.min(cue.end as usize - 30);
                if let Some(next) = cues.get(index + 1).filter(|_| planned > span.end && !is_held) {
                    span.end = if random.random_bool(THROUGH_EFFORT_SHARE) { next.end as usize } else { span.end };
                }
                start = span.end + random.random_range(0..if is_held { 200 } else { 60 });
                self.add(movement, &mut query.frames[span], (0.2 * normal(random)).exp(), allowed, random);
            }
        }
    }

    fn add(
        &self,
        movement: &Movement,
        frames: &mut [Frame],
        vigour: f32,
        allowed: impl Fn(usize) -> bool + Copy,
        random: &mut Random,
    ) {
        let (length, floor) = (frames.len(), &self.donor.floor);
        match movement {
            Movement::Held(Component { motion, gains: strength }) => {
                let (hold, repeat) = (trial(motion, allowed, random).hold, gains(0.0, 0.05, random));
                let sources = hold[..SETTLED].iter().chain(bounce(&hold[SETTLED..hold.len() - SETTLED / 2], 0));
                for (step, (frame, source)) in frames.iter_mut().zip(sources).enumerate() {
                    let course = vigour.sqrt() * built_up(step, 4.0) * built_up(length - step, 12.0);
                    add_power(frame, &activity(source, floor, &from_fn(|pod| course * strength[pod] * repeat[pod])));
                }
            }
            Movement::Activity { components, depth, memory } => {
                let (mut courses, onset) = (Wander::new(*memory), log_uniform(4.0, 40.0, random));
                let mut sources: Vec<_> = (components.iter())
                    .map(|part| (settled(trial(part.motion, allowed, random), random), gains(0.15, 0.12, random)))
                    .collect();
                for (step, frame) in frames.iter_mut().enumerate() {
                    let courses = courses.step(random);
                    let edges = vigour * built_up(step, onset) * built_up(length - step, 12.0);
                    for ((part, (source, repeat)), own) in components.iter().zip(&mut sources).zip(&courses[1..]) {
                        let course = edges * (depth * (0.6 * courses[0] + 0.8 * own - 0.5 * depth)).exp();
                        let gains = from_fn(|pod| course * part.gains[pod] * repeat[pod]);
                        add_power(frame, &activity(source.next().unwrap_or(floor), floor, &gains));
                    }
                }
            }
        }
    }

    /// Adds the steady activity of an arm that is held in one posture after another.
    fn add_tone(&self, query: &mut Take, random: &mut Random) {
        let posture_frames = log_uniform(600.0, 6000.0, random) as usize;
        let closing_share = if self.wearer.is_impaired { 0.75 } else { 0.3 };
        for (posture, frames) in query.frames.chunks_mut(posture_frames).enumerate() {
            let is_closing = random.random_bool(closing_share);
            let effort = &self.wearer.efforts[usize::from(is_closing)];
            let share = if is_closing { 0.6 } else { 0.45 } * random.random::<f32>();
            let uneven = gains(0.0, if is_closing { 0.12 } else { 0.25 }, random);
            let (length, sources) = (frames.len(), settled(trial(effort.motion, |_| true, random), random));
            for (step, (frame, source)) in frames.iter_mut().zip(sources).enumerate() {
                let onset = if posture == 0 { 1.0 } else { built_up(step, 30.0) };
                let course = share * onset * built_up(length - step, 15.0);
                let gains = from_fn(|pod| course * effort.gains[pod] * uneven[pod]);
                add_power(frame, &activity(source, &self.donor.floor, &gains));
            }
        }
    }
}

fn trial<'a>(motion: &Motion<'a>, allowed: impl Fn(usize) -> bool, random: &mut Random) -> Trial<'a> {
    let choices: Vec<_> = (0..motion.trials.len()).filter(|&index| allowed(index)).collect();
    motion.trials[choices.choose(random).copied().unwrap_or(0)]
}

/// Endless frames from the steady part of a trial.
fn settled<'a>(trial: Trial<'a>, random: &mut Random) -> impl Iterator<Item = &'a Frame> + use<'a> {
    let steady = &trial.hold[SETTLED..trial.hold.len() - SETTLED / 2];
    bounce(steady, random.random_range(0..steady.len()))
}

/// In use a grip is as strong as the task needs, and often weaker than the one that was asked for.
fn vary_efforts(query: &mut Take, floor: &Frame, random: &mut Random) {
    if !random.random_bool(VARIED_SHARE) {
        return;
    }
    for (intent, habit) in [
        (Open, log_uniform(OPENING_STRENGTH.start, OPENING_STRENGTH.end, random)),
        (Close, log_uniform(CLOSING_STRENGTH.start, CLOSING_STRENGTH.end, random)),
    ] {
        let pattern = gains(0.0, MOST_PATTERN_SPREAD * random.random::<f32>(), random);
        for cue in Cue::from_labels(query.labels.iter().copied()).iter().filter(|cue| cue.intent == intent) {
            let strength = habit.powf(random.random_range(0.5..1.2));
            for frame in &mut query.frames[cue.start as usize..cue.end as usize] {
                let raised = activity(frame, floor, &pattern.map(|gain| gain * strength));
                *frame = from_fn(|pod| frame[pod].min(floor[pod]));
                add_power(frame, &raised);
            }
        }
    }
}

/// Someone who has not yet found the effort makes only a part of it.
fn weaken_first_opening(support: &mut Take, random: &mut Random) {
    let cues = Cue::from_labels(support.labels.iter().copied());
    let (Some(rest), Some(opening)) = (cues.first(), cues.iter().find(|cue| cue.intent == Open)) else { return };
    let (share, uneven) = (log_uniform(0.25, 0.8, random), gains(0.0, 0.15, random));
    let (before, after) = support.frames.split_at_mut(rest.end as usize);
    let span = (opening.start - rest.end) as usize..(opening.end - rest.end) as usize;
    for (frame, resting) in after[span].iter_mut().zip(bounce(&before[..before.len() * 3 / 4], 0)) {
        let kept = |pod: usize| (share * uneven[pod]).powi(2).min(1.0);
        *frame = from_fn(|pod| (kept(pod) * frame[pod].powi(2) + (1.0 - kept(pod)) * resting[pod].powi(2)).sqrt());
    }
}

/// Cues of random order and length. A grip often goes straight into an opening, as it does in use.
fn query_cues(moves: bool, random: &mut Random) -> Vec<(Intent, usize)> {
    let rest_chance = if random.random_bool(0.5) { 0.45 } else { 0.95 };
    let effort_frames = if random.random_bool(0.3) { 45..150 } else { 100..330 };
    let mut intent = *[Relax, Relax, Relax, Open, Close].choose(random).unwrap_or(&Relax);
    let (mut cues, mut total) = (Vec::new(), 0);
    while total < QUERY_FRAMES {
        let frames = match intent {
            Relax if moves && random.random_bool(if total == 0 { 0.15 } else { 0.7 }) => random.random_range(300..1100),
            Relax if random.random_bool(0.04) => random.random_range(400..1500),
            Relax => random.random_range(60..350),
            _ => random.random_range(effort_frames.clone()),
        };
        cues.push((intent, frames));
        total += frames;
        intent = next_intent(intent, rest_chance, random);
    }
    cues
}
