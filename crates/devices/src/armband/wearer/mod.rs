//! A simulated stroke survivor wearing a simulated band.

mod arm;
mod forearm;
mod muscle;

use std::collections::VecDeque;
use std::ops::Range;
use std::time::Duration;

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use regrasp_session::ArmMovement::{self, BendWrist, Carry, Lift, Reach, TurnPalm};
use regrasp_signal::{Format, Intent, Sample};

use self::arm::Arm;
use self::forearm::Forearm;
use super::{Armband, ArmbandEvent, age_after, samples_within};

const FORMAT: Format = Format::MYO_RAW;
const REACTION_S: Range<f64> = 0.25..0.6;
const ARM_REACTION_S: f64 = 0.4;

/// One step of what the wearer does with no cue.
struct HabitStep {
    intent: Intent,
    lasts_s: Range<f64>,
    /// The arm does one of these meanwhile.
    movements: &'static [ArmMovement],
}

/// Carry a thing, let go of it, reach for the next and grip it.
static HABIT: [HabitStep; 4] = [
    HabitStep { intent: Intent::Relax, lasts_s: 3.0..6.0, movements: &[Carry, Carry, Lift, TurnPalm] },
    HabitStep { intent: Intent::Open, lasts_s: 2.5..4.0, movements: &[] },
    HabitStep { intent: Intent::Relax, lasts_s: 3.0..6.0, movements: &[Reach, Reach, BendWrist] },
    HabitStep { intent: Intent::Close, lasts_s: 2.5..4.0, movements: &[] },
];

/// Answers cues late and weakly, with co-contraction, residual tone and fatigue, as raw 200 Hz samples.
///
/// The samples depend on the seed and on when the cues were shown, never on when they are polled. Between cues the
/// arm keeps still until the session has announced a rehearsal or led a movement: a protocol with neither teaches
/// its model nothing about a moving arm.
#[derive(Debug)]
pub struct SimulatedWearer {
    forearm: Forearm,
    arm: Arm,
    rng: ChaCha8Rng,
    /// For choices about the arm, so that moving it changes nothing that the hand does.
    arm_rng: ChaCha8Rng,
    started: Option<Duration>,
    next: u64,
    /// Cues shown, each with the sample from which it stands, that the samples have not reached yet.
    shown: VecDeque<(u64, Option<Intent>)>,
    /// Movements shown, each with the sample at which the wearer reacts to it.
    shown_movements: VecDeque<(u64, Option<ArmMovement>)>,
    cue: Option<Intent>,
    intent: Intent,
    cued_movement: Option<ArmMovement>,
    own_movement: Option<ArmMovement>,
    moves_arm_freely: bool,
    /// The sample at which the wearer next acts: on the cue, or else on the next step of their habit.
    acts_at: u64,
    habit_step: usize,
    owes_poor_attempt: bool,
}

impl SimulatedWearer {
    /// The person whom this seed describes.
    pub fn new(seed: u64) -> Self {
        let stream = |number| {
            let mut rng = ChaCha8Rng::seed_from_u64(seed);
            rng.set_stream(number);
            rng
        };
        let mut rng = stream(0);
        let forearm = Forearm::new(ChaCha8Rng::from_rng(&mut rng));
        Self {
            arm: Arm::new(forearm.extensor_pod, stream(1)),
            forearm,
            rng,
            arm_rng: stream(2),
            started: None,
            next: 0,
            shown: VecDeque::new(),
            shown_movements: VecDeque::new(),
            cue: None,
            intent: Intent::Relax,
            cued_movement: None,
            own_movement: None,
            moves_arm_freely: false,
            acts_at: 0,
            habit_step: 0,
            owes_poor_attempt: false,
        }
    }

    fn sample(&mut self, index: u64) -> Sample {
        while let Some((_, cue)) = self.shown.pop_front_if(|&mut (from, _)| from <= index) {
            if cue != self.cue {
                (self.cue, self.habit_step) = (cue, 0);
                self.acts_at = index + FORMAT.samples(self.rng.random_range(REACTION_S));
            }
        }
        while let Some((_, movement)) = self.shown_movements.pop_front_if(|&mut (from, _)| from <= index) {
            self.cued_movement = movement;
            self.moves_arm_freely |= movement.is_some();
        }
        if index >= self.acts_at {
            self.act(index);
        }
        let arm_levels = self.arm.step(self.cued_movement.or(self.own_movement));
        self.forearm.sample(self.intent, arm_levels)
    }

    fn act(&mut self, index: u64) {
        if let Some(cue) = self.cue {
            (self.intent, self.own_movement) = (cue, None);
            self.forearm.opens_faintly |= cue == Intent::Open && std::mem::take(&mut self.owes_poor_attempt);
            return;
        }
        let step = &HABIT[self.habit_step % HABIT.len()];
        let movement = step.movements.choose(&mut self.arm_rng);
        (self.intent, self.own_movement) = (step.intent, movement.copied().filter(|_| self.moves_arm_freely));
        self.habit_step += 1;
        self.acts_at = index + FORMAT.samples(self.rng.random_range(step.lasts_s.clone()));
    }

    fn index_at(&self, now: Duration) -> u64 {
        self.started.map_or(0, |started| samples_within(FORMAT, now.saturating_sub(started)))
    }
}

impl Armband for SimulatedWearer {
    fn format(&self) -> Format {
        FORMAT
    }

    fn poll(&mut self, now: Duration) -> Vec<ArmbandEvent> {
        let elapsed = now.saturating_sub(*self.started.get_or_insert(now));
        let (first, due) = (self.next, samples_within(FORMAT, elapsed));
        if due <= first {
            return Vec::new();
        }
        self.next = due;
        let samples = (first..due).map(|index| self.sample(index)).collect();
        vec![ArmbandEvent::Samples { first, samples, age: age_after(FORMAT, due, elapsed) }]
    }

    fn show_cue(&mut self, now: Duration, cue: Option<Intent>) {
        self.shown.push_back((self.index_at(now), cue));
    }

    fn show_movement(&mut self, now: Duration, movement: Option<ArmMovement>) {
        self.shown_movements.push_back((self.index_at(now) + FORMAT.samples(ARM_REACTION_S), movement));
    }

    fn expect_rehearsal(&mut self) {
        (self.owes_poor_attempt, self.moves_arm_freely) = (true, true);
    }
}
