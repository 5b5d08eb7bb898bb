//! The muscles of a forearm after a stroke, as a Myo sees them. Levels are standard deviations in raw counts.

use std::f32::consts::TAU;

use rand::Rng;
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;
use regrasp_signal::{CHANNELS, Format, Intent, Sample};

const STEP_S: f32 = (1.0 / Format::MYO_RAW.rate_hz) as f32;
/// The Myo's raw values centre a little below zero.
const OFFSET: f32 = -0.8;
/// The share of a pod's noise that its neighbour also picks up.
const CROSSTALK: f32 = 0.4;
/// Makes successive samples anticorrelated, as they are after the band's own filters.
const HIGH_PASS: f32 = 0.2;

/// A value that wanders about zero with unit variance.
#[derive(Debug, Default, Clone, Copy)]
struct Wander(f32);

impl Wander {
    fn step(&mut self, memory_s: f32, rng: &mut ChaCha8Rng) -> f32 {
        let rate = STEP_S / memory_s;
        self.0 += -rate * self.0 + (2.0 * rate).sqrt() * normal(rng);
        self.0
    }
}

/// A group of muscles under one part of the band.
#[derive(Debug)]
struct Muscle {
    /// How much of it each pod sees.
    reach: [f32; CHANNELS],
    /// The level that each intent asks of it, beyond its tone.
    effort: [f32; 3],
    tone: f32,
    rise_s: f32,
    fall_s: f32,
    level: f32,
    unsteadiness: Wander,
}

impl Muscle {
    fn new(pod: f32, effort: [f32; 3], tone: f32, fall_s: f32, rng: &mut ChaCha8Rng) -> Self {
        let focus = rng.random_range(1.3..1.9);
        let reach = std::array::from_fn(|other| {
            let angle = (other as f32 - pod) * TAU / CHANNELS as f32;
            (focus * (angle.cos() - 1.0)).exp()
        });
        let rise_s = rng.random_range(0.2..0.4);
        Self { reach, effort, tone, rise_s, fall_s, level: 0.0, unsteadiness: Wander::default() }
    }

    fn step(&mut self, intent: Intent, strength: f32, spasticity: f32, rng: &mut ChaCha8Rng) -> f32 {
        let wanted = self.effort[intent.index()] * strength;
        follow(&mut self.level, wanted, self.rise_s, self.fall_s);
        (self.level + self.tone * (1.0 + spasticity)) * (0.16 * self.unsteadiness.step(0.6, rng)).exp()
    }
}

/// One person's forearm.
#[derive(Debug)]
pub(super) struct Forearm {
    rng: ChaCha8Rng,
    muscles: [Muscle; 3],
    floor: [f32; CHANNELS],
    contact: [Wander; CHANNELS],
    last_noise: [f32; CHANNELS],
    intent: Intent,
    /// How hard this attempt is, beside the usual one.
    attempt: f32,
    /// From 0 to 1: an effort fades within seconds, tone rises after it, and fatigue builds over minutes.
    fading: f32,
    spasticity: f32,
    fatigue: f32,
}

impl Forearm {
    pub(super) fn new(mut rng: ChaCha8Rng) -> Self {
        let mut between = |low: f32, high: f32| rng.random_range(low..high);
        let extensor_pod = between(1.5, 3.5);
        let flexor_pod = extensor_pod + between(3.2, 4.5);
        let (opening, grip, wrist) = (between(11.0, 19.0), between(22.0, 38.0), between(7.0, 13.0));
        // Opening is weak and drags the flexors in with it. The flexors never rest, and are slow to let go.
        let groups = [
            (extensor_pod, [0.0, opening, opening * between(0.1, 0.25)], between(1.0, 2.0), between(0.25, 0.4)),
            (flexor_pod, [0.0, grip * between(0.15, 0.3), grip], grip * between(0.12, 0.22), between(0.4, 0.7)),
            (flexor_pod - 1.8, [0.0, wrist * between(0.2, 0.5), wrist], between(1.0, 2.5), between(0.3, 0.5)),
        ];
        let floor = std::array::from_fn(|_| between(1.6, 3.2));
        let muscles = groups.map(|(pod, effort, tone, fall_s)| Muscle::new(pod, effort, tone, fall_s, &mut rng));
        Self {
            rng,
            muscles,
            floor,
            contact: [Wander::default(); CHANNELS],
            last_noise: [0.0; CHANNELS],
            intent: Intent::Relax,
            attempt: 1.0,
            fading: 0.0,
            spasticity: 0.0,
            fatigue: 0.0,
        }
    }

    /// The next raw sample, while the person is trying to do `intent`.
    pub(super) fn sample(&mut self, intent: Intent) -> Sample {
        let rng = &mut self.rng;
        if intent != self.intent {
            (self.intent, self.attempt, self.fading) = (intent, rng.random_range(0.85..1.15), 0.0);
        }
        let working = f32::from(intent != Intent::Relax);
        follow(&mut self.fading, working, 4.0, 4.0);
        follow(&mut self.spasticity, working, 4.0, 12.0);
        follow(&mut self.fatigue, working, 400.0, 600.0);
        let strength = self.attempt * (1.0 - 0.3 * self.fading) * (1.0 - 0.3 * self.fatigue);
        let levels = self.muscles.each_mut().map(|muscle| muscle.step(intent, strength, 0.6 * self.spasticity, rng));

        let white: [f32; CHANNELS] = std::array::from_fn(|_| normal(rng));
        let unit = (CROSSTALK.hypot(1.0) * HIGH_PASS.hypot(1.0)).recip();
        std::array::from_fn(|pod| {
            let seen = self.muscles.iter().zip(levels).map(|(muscle, level)| muscle.reach[pod] * level);
            let level = seen.fold(self.floor[pod], f32::hypot) * (0.05 * self.contact[pod].step(8.0, rng)).exp();
            let noise = white[pod] + CROSSTALK * white[(pod + 1) % CHANNELS];
            let filtered = noise - HIGH_PASS * std::mem::replace(&mut self.last_noise[pod], noise);
            f32::from((OFFSET + level * unit * filtered).round() as i8)
        })
    }
}

fn normal(rng: &mut ChaCha8Rng) -> f32 {
    rng.sample(StandardNormal)
}

/// Moves `value` one step towards `wanted`, with one time constant upwards and another downwards.
fn follow(value: &mut f32, wanted: f32, rise_s: f32, fall_s: f32) {
    *value += (wanted - *value) * STEP_S / if wanted > *value { rise_s } else { fall_s };
}
