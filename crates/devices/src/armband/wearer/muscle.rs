//! What every simulated muscle shares: how the pods see it, and how its level moves.

use std::f32::consts::TAU;

use rand::Rng;
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;
use regrasp_signal::{CHANNELS, Format};

/// The time from one sample to the next.
pub(super) const STEP_S: f32 = (1.0 / Format::MYO_RAW.rate_hz) as f32;

/// How much each pod sees of a muscle that lies under `pod`, which may be between two.
pub(super) fn pickup(pod: f32, rng: &mut ChaCha8Rng) -> [f32; CHANNELS] {
    let focus = rng.random_range(1.3..1.9);
    std::array::from_fn(|other| {
        let angle = (other as f32 - pod) * TAU / CHANNELS as f32;
        (focus * (angle.cos() - 1.0)).exp()
    })
}

/// A value that wanders about zero with unit variance: an Ornstein-Uhlenbeck process.
#[derive(Debug, Default, Clone, Copy)]
pub(super) struct Drift(f32);

impl Drift {
    pub(super) fn step(&mut self, memory_s: f32, rng: &mut ChaCha8Rng) -> f32 {
        let rate = STEP_S / memory_s;
        self.0 += -rate * self.0 + (2.0 * rate).sqrt() * normal(rng);
        self.0
    }

    /// A factor near 1, by which a muscle misses the level that is asked of it.
    pub(super) fn unsteadiness(&mut self, rng: &mut ChaCha8Rng) -> f32 {
        (0.16 * self.step(0.6, rng)).exp()
    }
}

pub(super) fn normal(rng: &mut ChaCha8Rng) -> f32 {
    rng.sample(StandardNormal)
}

/// Moves `value` one step towards `wanted`, with one time constant upwards and another downwards.
pub(super) fn follow(value: &mut f32, wanted: f32, rise_s: f32, fall_s: f32) {
    *value += (wanted - *value) * STEP_S / if wanted > *value { rise_s } else { fall_s };
}
