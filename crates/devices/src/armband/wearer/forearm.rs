//! The muscles of the hand after a stroke, as a Myo sees them. Levels are standard deviations in raw counts.

use rand::Rng;
use rand_chacha::ChaCha8Rng;
use regrasp_signal::{CHANNELS, Intent, Sample};

use super::muscle::{Drift, follow, normal, pickup};

/// The Myo's raw values centre a little below zero.
const OFFSET: f32 = -0.8;
/// The share of a pod's noise that its neighbour also picks up.
const CROSSTALK: f32 = 0.4;
/// Makes successive samples anticorrelated, as they are after the band's own filters.
const HIGH_PASS: f32 = 0.2;
/// The share of the usual effort in a poor first attempt.
const FAINT: f32 = 0.04;

/// A group of muscles under one part of the band.
#[derive(Debug)]
struct Muscle {
    /// How much of it each pod sees.
    pickup: [f32; CHANNELS],
    /// The level that each intent asks of it, beyond its tone.
    effort: [f32; 3],
    tone: f32,
    rise_s: f32,
    fall_s: f32,
    level: f32,
    drift: Drift,
}

impl Muscle {
    fn new(pod: f32, effort: [f32; 3], tone: f32, fall_s: f32, rng: &mut ChaCha8Rng) -> Self {
        let pickup = pickup(pod, rng);
        let rise_s = rng.random_range(0.2..0.4);
        Self { pickup, effort, tone, rise_s, fall_s, level: 0.0, drift: Drift::default() }
    }

    fn step(&mut self, intent: Intent, strength: f32, spasticity: f32, rng: &mut ChaCha8Rng) -> f32 {
        let wanted = self.effort[intent.index()] * strength;
        follow(&mut self.level, wanted, self.rise_s, self.fall_s);
        (self.level + self.tone * (1.0 + spasticity)) * self.drift.unsteadiness(rng)
    }
}

/// One person's forearm.
#[derive(Debug)]
pub(super) struct Forearm {
    /// Where round the band the finger extensors lie.
    pub(super) extensor_pod: f32,
    /// The next opening will be too faint to learn from.
    pub(super) opens_faintly: bool,
    rng: ChaCha8Rng,
    muscles: [Muscle; 3],
    floor: [f32; CHANNELS],
    contact: [Drift; CHANNELS],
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
            extensor_pod,
            opens_faintly: false,
            rng,
            muscles,
            floor,
            contact: [Drift::default(); CHANNELS],
            last_noise: [0.0; CHANNELS],
            intent: Intent::Relax,
            attempt: 1.0,
            fading: 0.0,
            spasticity: 0.0,
            fatigue: 0.0,
        }
    }

    /// The next raw sample, while the person is trying to do `intent` and other muscles add `arm_levels`.
    pub(super) fn sample(&mut self, intent: Intent, arm_levels: [f32; CHANNELS]) -> Sample {
        let rng = &mut self.rng;
        if intent != self.intent {
            (self.intent, self.attempt, self.fading) = (intent, rng.random_range(0.85..1.15), 0.0);
            if intent == Intent::Open && std::mem::take(&mut self.opens_faintly) {
                self.attempt = FAINT;
            }
        }
        let working = f32::from(intent != Intent::Relax && self.attempt > FAINT);
        follow(&mut self.fading, working, 4.0, 4.0);
        follow(&mut self.spasticity, working, 4.0, 12.0);
        follow(&mut self.fatigue, working, 400.0, 600.0);
        let strength = self.attempt * (1.0 - 0.3 * self.fading) * (1.0 - 0.3 * self.fatigue);
        let levels = self.muscles.each_mut().map(|muscle| muscle.step(intent, strength, 0.6 * self.spasticity, rng));

        let white: [f32; CHANNELS] = std::array::from_fn(|_| normal(rng));
        let unit = (CROSSTALK.hypot(1.0) * HIGH_PASS.hypot(1.0)).recip();
        std::array::from_fn(|pod| {
            let seen = self.muscles.iter().zip(levels).map(|(muscle, level)| muscle.pickup[pod] * level);
            let contact = (0.05 * self.contact[pod].step(8.0, rng)).exp();
            let level = seen.fold(self.floor[pod], f32::hypot).hypot(arm_levels[pod]) * contact;
            let noise = white[pod] + CROSSTALK * white[(pod + 1) % CHANNELS];
            let filtered = noise - HIGH_PASS * std::mem::replace(&mut self.last_noise[pod], noise);
            f32::from((OFFSET + level * unit * filtered).round() as i8)
        })
    }
}
