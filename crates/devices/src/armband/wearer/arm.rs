//! The muscles under the band that move the arm and the wrist. Levels are standard deviations in raw counts.

use std::f32::consts::TAU;

use rand::Rng;
use rand_chacha::ChaCha8Rng;
use regrasp_session::ArmMovement;
use regrasp_signal::CHANNELS;

use super::muscle::{Drift, STEP_S, follow, pickup};

const MUSCLES: usize = 4;
/// Pods from the finger extensors to the wrist extensors, brachioradialis, pronator teres and the wrist flexors.
/// The first lie so near that a model which has seen only a still arm takes them for an opening.
const PODS_FROM_EXTENSORS: [f32; MUSCLES] = [-1.25, -2.0, -2.7, 2.4];
const RISE_S: f32 = 0.2;
const FALL_S: f32 = 0.25;

/// The level that a movement asks of each muscle on the way out, and on the way back.
fn levels_for(movement: ArmMovement) -> [[f32; MUSCLES]; 2] {
    match movement {
        ArmMovement::Reach => [[9.0, 6.0, 3.0, 0.0], [4.0, 8.0, 1.5, 0.0]],
        ArmMovement::Lift => [[7.0, 15.0, 2.25, 1.2], [4.0, 7.0, 1.5, 0.0]],
        ArmMovement::TurnPalm => [[8.0, 8.0, 0.0, 0.0], [2.0, 4.0, 9.75, 1.8]],
        ArmMovement::BendWrist => [[13.0, 6.0, 0.0, 0.0], [0.0, 0.0, 3.0, 7.2]],
        ArmMovement::Carry => [[8.0, 11.0, 2.25, 1.8], [6.0, 9.0, 2.25, 1.2]],
    }
}

#[derive(Debug)]
struct Muscle {
    pickup: [f32; CHANNELS],
    /// This person's use of it, beside the usual.
    gain: f32,
    level: f32,
    drift: Drift,
}

/// One person's arm.
#[derive(Debug)]
pub(super) struct Arm {
    rng: ChaCha8Rng,
    muscles: [Muscle; MUSCLES],
    movement: Option<ArmMovement>,
    /// How long it takes to go out and back, and how many times it has.
    period_s: f32,
    cycles: f32,
}

impl Arm {
    pub(super) fn new(extensor_pod: f32, mut rng: ChaCha8Rng) -> Self {
        let muscles = PODS_FROM_EXTENSORS.map(|offset| Muscle {
            pickup: pickup(extensor_pod + offset + rng.random_range(-0.2..0.2), &mut rng),
            gain: rng.random_range(0.8..1.2),
            level: 0.0,
            drift: Drift::default(),
        });
        Self { rng, muscles, movement: None, period_s: 1.0, cycles: 0.0 }
    }

    /// The level that each pod sees at the next sample, while the person repeats `movement`.
    pub(super) fn step(&mut self, movement: Option<ArmMovement>) -> [f32; CHANNELS] {
        if movement != self.movement {
            (self.movement, self.period_s, self.cycles) = (movement, self.rng.random_range(2.0..3.0), 0.0);
        }
        self.cycles += STEP_S / self.period_s;
        let outwards = 0.5 + 0.5 * (TAU * self.cycles).sin();
        let [out, back] = movement.map(levels_for).unwrap_or_default();

        let mut seen = [0.0_f32; CHANNELS];
        for (index, muscle) in self.muscles.iter_mut().enumerate() {
            let wanted = muscle.gain * (outwards * out[index] + (1.0 - outwards) * back[index]);
            follow(&mut muscle.level, wanted, RISE_S, FALL_S);
            let level = muscle.level * muscle.drift.unsteadiness(&mut self.rng);
            for (seen, share) in seen.iter_mut().zip(muscle.pickup) {
                *seen = seen.hypot(share * level);
            }
        }
        seen
    }
}
