//! An imagined wearer: two of a donor's motions, often weakened and blurred as a stroke leaves them.

use std::array::from_fn;

use rand::Rng;
use rand::seq::IndexedRandom;
use regrasp_signal::{CHANNELS, Frame, Intent};

use super::corpus::{Donor, Motion, SETTLED, Trial};
use crate::Random;
use crate::examples::Take;
use crate::synthesis::arm::{Arm, Gains, RIPPLE_MEMORY, Wander, bounce, built_up, gains, log_uniform, swell};

/// How a wearer makes one of the two efforts.
pub(super) struct Effort<'a> {
    pub(super) motion: &'a Motion<'a>,
    /// Weakness and co-contraction.
    pub(super) gains: Gains,
}

impl<'a> Effort<'a> {
    /// `motion`, moved `blur` of the way to the pattern of `other`, and weakened by a factor of `exp(weakness)`.
    fn new(motion: &'a Motion<'a>, other: &Motion, blur: f32, weakness: f32) -> Self {
        let towards_other = |pod: usize| ((other.pattern[pod] + 1.0) / (motion.pattern[pod] + 1.0)).powf(blur);
        Self { motion, gains: from_fn(|pod| towards_other(pod) / weakness.exp()) }
    }
}

/// A spread of log gain: for all pods together, and for each alone.
struct Spread {
    shared: f32,
    each: f32,
}

pub(super) struct Wearer<'a> {
    donor: &'a Donor<'a>,
    /// Open, then close.
    pub(super) efforts: [Effort<'a>; 2],
    pub(super) is_impaired: bool,
    /// The mean time from a cue to its answer, in frames. `None` for recordings joined from held clips.
    pub(super) reaction_frames: Option<f32>,
    /// Activity that never stops.
    background: Frame,
    /// Between repeats of an effort.
    inconsistency: Spread,
    /// Within a cue.
    unsteadiness: Spread,
    /// The longest that an effort takes to build up, in frames.
    slowness: f32,
    /// The most that an effort fades in a frame, as a share of itself.
    fatigue: f32,
    release_s: f32,
    tone_share: f32,
    tone_s: f32,
    extra_ripple: f32,
    /// The chance of a twitch in a relax cue.
    restlessness: f64,
}

impl<'a> Wearer<'a> {
    pub(super) fn new(donor: &'a Donor<'a>, impaired_share: f64, random: &mut Random) -> Self {
        let open = choose_motion(donor, Intent::Open, None, random);
        let close = choose_motion(donor, Intent::Close, Some(open), random);
        let is_impaired = random.random_bool(impaired_share);
        let (severity, abrupt_share, slowest_reaction) =
            if is_impaired { (1.0, 0.1, 50.0) } else { (0.25 * random.random::<f32>(), 0.45, 35.0) };
        let reaction_frames =
            Some(random.random_range(5.0..slowest_reaction)).filter(|_| !random.random_bool(abrupt_share));
        let (tone_s, uneven, open_share) =
            (log_uniform(0.3, 20.0, random), gains(0.0, 0.35, random), random.random::<f32>());

        let mut up_to = |most: f32| severity * most * random.random::<f32>();
        let (blur, weakness) = (up_to(0.8), up_to(1.6));
        let efforts = [
            Effort::new(open, close, blur * open_share, weakness + up_to(0.6) - 0.3 * severity),
            Effort::new(close, open, blur * (1.0 - open_share), weakness + up_to(0.6) - 0.4 * severity),
        ];
        let (steady, tensions) = (up_to(1.8), [up_to(0.4), up_to(0.5)]);
        let background = from_fn(|pod| {
            let tension =
                |effort: usize| tensions[effort] * efforts[effort].motion.pattern[pod] * efforts[effort].gains[pod];
            uneven[pod] * (steady * donor.floor[pod] + tension(0).hypot(tension(1)))
        });
        Self {
            donor,
            efforts,
            is_impaired,
            reaction_frames,
            background,
            inconsistency: Spread { shared: 0.05 + up_to(0.45), each: up_to(0.15) },
            unsteadiness: Spread { shared: up_to(0.3), each: up_to(0.15) },
            slowness: up_to(if reaction_frames.is_some() { 200.0 } else { 40.0 }),
            fatigue: up_to(0.005),
            release_s: up_to(2.0),
            tone_share: up_to(0.6),
            tone_s,
            extra_ripple: up_to(0.12),
            restlessness: f64::from(up_to(0.4)),
        }
    }

    /// The wearer doing each intent for its number of frames, with the trials whose number `allowed` passes.
    pub(super) fn perform(
        &self,
        plan: &[(Intent, usize)],
        allowed: impl Fn(usize) -> bool,
        random: &mut Random,
    ) -> Take {
        let mut trial = |intent: Intent| {
            let trials = &self.effort(intent).unwrap_or(&self.efforts[random.random_range(0..2)]).motion.trials;
            let choices: Vec<_> = (0..trials.len()).filter(|&index| allowed(index)).collect();
            trials[choices.choose(random).copied().unwrap_or(0)]
        };
        let trials: Vec<Trial> = plan.iter().map(|&(intent, _)| trial(intent)).collect();

        let mut arm = Arm::new(self.donor.floor);
        arm.tone_s = self.tone_s;
        let (mut shared, mut each, mut tension) = (Wander::new(0.97), Wander::new(0.98), Wander::new(0.997));
        for (index, &(intent, frames)) in plan.iter().enumerate() {
            let previous = index.checked_sub(1);
            let neighbours = (previous.map(|previous| trials[previous]), trials.get(index + 1).copied());
            let (mut sources, cut) = self.sources((intent, frames), trials[index], neighbours);
            let mut bracing = [0.0; CHANNELS];
            if intent == Intent::Relax {
                self.twitch(&mut sources, random);
                bracing = self.bracing(random);
            } else {
                arm.tone_share = self.tone_share * random.random_range(0.5..1.2);
            }
            arm.release_s = self.release_s * random.random::<f32>();
            let repeat = gains(self.inconsistency.shared, self.inconsistency.each, random);
            let (build_up, fatigue) = (self.slowness * random.random::<f32>(), self.fatigue * random.random::<f32>());
            let effort_before = previous.and_then(|previous| self.effort(plan[previous].0));

            for (step, source) in sources.iter().enumerate() {
                if step == 0 || step == cut {
                    arm.join();
                }
                let course = built_up(step, build_up) / (1.0 + fatigue * (step as f32 - 60.0));
                let strength = match (self.effort(intent), effort_before) {
                    (Some(effort), _) => effort.gains.map(|gain| gain * course),
                    // Real rest starts with the end of the effort before it, which must be as weak as that was.
                    (None, Some(before)) => {
                        before.gains.map(|gain| gain.min(1.0).powf(1.0 - 0.5 * built_up(step, 100.0)))
                    }
                    (None, None) => [0.8; CHANNELS],
                };
                let (shared, each, tension) = (shared.step(random)[0], each.step(random), tension.step(random));
                let unsteady =
                    |pod: usize| (self.unsteadiness.shared * shared + self.unsteadiness.each * each[pod]).exp();
                let steady = |pod: usize| self.background[pod] * (1.0 + 0.2 * (tension[pod] + tension[0]));
                let background = from_fn(|pod| steady(pod).hypot(bracing[pod] * built_up(step, 0.7 * frames as f32)));
                arm.play(
                    source,
                    &from_fn(|pod| strength[pod] * repeat[pod] * unsteady(pod)),
                    &background,
                    intent,
                    random,
                );
            }
        }
        let mut ripple = Wander::new(RIPPLE_MEMORY);
        for frame in &mut arm.take.frames {
            let ripple = ripple.step(random);
            *frame = from_fn(|pod| frame[pod] * (1.0 + self.extra_ripple * ripple[pod]).abs());
        }
        arm.take
    }

    fn effort(&self, intent: Intent) -> Option<&Effort<'a>> {
        self.efforts.get(intent.index().checked_sub(1)?)
    }

    /// Real frames for one cue: a real start and a real end, and the index at which they meet.
    fn sources(
        &self,
        (intent, frames): (Intent, usize),
        own: Trial,
        (previous, next): (Option<Trial>, Option<Trial>),
    ) -> (Vec<Frame>, usize) {
        let (head, tail, cut) = match intent {
            Intent::Relax => {
                let head = previous.map_or(&own.before[SETTLED..], |previous| previous.after);
                (head, next.unwrap_or(own).before, frames.min(frames / 2 + 10))
            }
            _ => (own.hold, own.hold, frames * 3 / 4),
        };
        let skipped = if self.reaction_frames.is_some() { 0 } else { SETTLED };
        let (head, tail) = (&head[skipped..head.len() - SETTLED / 2], &tail[SETTLED..tail.len() - skipped / 2]);
        let mut ending: Vec<_> = bounce(tail, tail.len()).take(frames - cut).collect();
        ending.reverse();
        (bounce(head, 0).take(cut).chain(ending).copied().collect(), cut)
    }

    /// Sometimes, activity like one of the efforts, which creeps in while the wearer waits for the next cue.
    fn bracing(&self, random: &mut Random) -> Frame {
        let share = if random.random_bool(2.0 * self.restlessness) { 0.5 * random.random::<f32>() } else { 0.0 };
        let (effort, uneven) = (&self.efforts[random.random_range(0..2)], gains(0.0, 0.4, random));
        from_fn(|pod| share * uneven[pod] * effort.gains[pod] * effort.motion.pattern[pod])
    }

    /// Sometimes adds a moment of any motion, which must move nothing.
    fn twitch(&self, rest: &mut [Frame], random: &mut Random) {
        let Some(motion) = self.donor.motions.choose(random).filter(|_| random.random_bool(self.restlessness)) else {
            return;
        };
        let (start, frames) = (random.random_range(0..rest.len()), log_uniform(6.0, 50.0, random) as usize);
        let (gains, sources) = (gains(0.3, 0.5, random), &motion.trials[0].hold[SETTLED..][..frames]);
        for (step, (frame, source)) in rest[start..].iter_mut().zip(sources).enumerate() {
            let share = 0.35 * swell(step, frames as f32);
            *frame = from_fn(|pod| frame[pod].hypot(share * gains[pod] * source[pod]));
        }
    }
}

/// Any motion but `taken`, and about half the time one that resembles `intent`.
fn choose_motion<'a>(
    donor: &'a Donor<'a>,
    intent: Intent,
    taken: Option<&Motion>,
    random: &mut Random,
) -> &'a Motion<'a> {
    let weight = |motion: &Motion| match taken {
        Some(taken) if std::ptr::eq(taken, motion) => 0,
        _ if motion.resembles == Some(intent) => donor.motions.len(),
        _ => 1,
    };
    donor.motions.choose_weighted(random, weight).expect("a donor has two motions")
}
