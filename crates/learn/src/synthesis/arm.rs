//! A forearm that replays pieces of EMG with another effort, and keeps some tone after each.

use std::array::from_fn;
use std::f32::consts::PI;

use rand::Rng;
use rand_distr::StandardNormal;
use regrasp_signal::{CHANNELS, FRAME_RATE_HZ, Frame, Intent};

use crate::Random;
use crate::examples::Take;
use crate::pods::blend;

/// The envelope averages 100 ms, so no real change is quicker than this many frames.
const JOIN_FRAMES: usize = 5;
/// The relative spread of a 100 ms envelope of steady EMG.
const RIPPLE: f32 = 0.17;
/// What a frame's ripple shares with the one before.
pub(crate) const RIPPLE_MEMORY: f32 = 0.7;

/// A factor for each pod.
pub(crate) type Gains = [f32; CHANNELS];

/// Builds a take frame by frame. Independent sources of EMG add in power, so that is how it mixes.
pub(crate) struct Arm {
    /// The quiet level of the pieces, which effort does not scale.
    floor: Frame,
    /// The share of a contraction that lingers, and how long it takes to fade.
    pub(crate) tone_share: f32,
    pub(crate) tone_s: f32,
    /// How long the contraction itself takes to fade once it is let go.
    pub(crate) release_s: f32,
    contraction: Frame,
    tone: Frame,
    release: Frame,
    ripple: Wander,
    frames_since_join: usize,
    pub(crate) take: Take,
}

impl Arm {
    pub(crate) fn new(floor: Frame) -> Self {
        Self {
            floor,
            tone_share: 0.0,
            tone_s: 1.0,
            release_s: 0.0,
            release: [0.0; CHANNELS],
            contraction: [0.0; CHANNELS],
            tone: [0.0; CHANNELS],
            ripple: Wander::new(RIPPLE_MEMORY),
            frames_since_join: JOIN_FRAMES,
            take: Take::new(Vec::new(), Vec::new()),
        }
    }

    /// The next frame comes from elsewhere, so fade into it.
    pub(crate) fn join(&mut self) {
        self.frames_since_join = 0;
    }

    /// What `source` has above the floor, scaled by `gains`.
    pub(crate) fn activity(&self, source: &Frame, gains: &Gains) -> Frame {
        activity(source, &self.floor, gains)
    }

    /// Adds `source`, with its activity scaled by `gains`, over a steady `background` of activity.
    pub(crate) fn play(
        &mut self,
        source: &Frame,
        gains: &Gains,
        background: &Frame,
        label: Intent,
        random: &mut Random,
    ) {
        let activity = self.activity(source, gains);
        let kept = |seconds: f32| (1.0 - 1.0 / (seconds * FRAME_RATE_HZ as f32)).max(0.0);
        if self.take.labels.last().is_some_and(|&last| last != Some(label)) {
            self.release = std::mem::take(&mut self.contraction);
        }
        if label != Intent::Relax {
            self.contraction = blend(&self.contraction, &activity, 0.05);
        }
        self.release = self.release.map(|level| kept(self.release_s) * level);
        self.tone = from_fn(|pod| (kept(self.tone_s) * self.tone[pod]).max(self.tone_share * self.contraction[pod]));

        let ripple = self.ripple.step(random);
        let mut frame = from_fn(|pod| {
            let lingering = self.tone[pod].max(self.release[pod]);
            let steady = self.floor[pod].powi(2) + lingering.powi(2) + background[pod].powi(2);
            (activity[pod].powi(2) + steady * (1.0 + RIPPLE * ripple[pod]).powi(2)).sqrt()
        });
        if let Some(previous) = self.take.frames.last().filter(|_| self.frames_since_join < JOIN_FRAMES) {
            frame = blend(previous, &frame, 1.0 / (JOIN_FRAMES - self.frames_since_join) as f32);
        }
        self.frames_since_join += 1;
        self.take.frames.push(frame);
        self.take.labels.push(Some(label));
    }
}

/// What `source` has above `floor`, scaled by `gains`.
pub(crate) fn activity(source: &Frame, floor: &Frame, gains: &Gains) -> Frame {
    from_fn(|pod| gains[pod] * (source[pod].powi(2) - floor[pod].powi(2)).max(0.0).sqrt())
}

/// Adds an independent source of EMG to a frame.
pub(crate) fn add_power(frame: &mut Frame, source: &Frame) {
    *frame = from_fn(|pod| (frame[pod].powi(2) + source[pod].powi(2)).sqrt());
}

/// A random walk for each pod that keeps returning to zero, with a spread of 1.
pub(crate) struct Wander {
    memory: f32,
    values: [f32; CHANNELS],
}

impl Wander {
    /// `memory` is the share of each value that the next keeps.
    pub(crate) fn new(memory: f32) -> Self {
        Self { memory, values: [0.0; CHANNELS] }
    }

    pub(crate) fn step(&mut self, random: &mut Random) -> [f32; CHANNELS] {
        // Uniform steps are much cheaper than normal ones, and their sum is near enough normal.
        let reach = (12.0 * (1.0 - self.memory.powi(2))).sqrt();
        self.values = self.values.map(|value| self.memory * value + reach * (random.random::<f32>() - 0.5));
        self.values
    }
}

/// The share of an effort that is there at frame `step`, when it takes `frames` to build up.
pub(crate) fn built_up(step: usize, frames: f32) -> f32 {
    ((step + 1) as f32 / (frames + 1.0)).min(1.0)
}

/// The share of a twitch that is there at frame `step`, when it comes and goes within `frames`.
pub(crate) fn swell(step: usize, frames: f32) -> f32 {
    (PI * (step as f32 / frames).min(1.0)).sin().max(0.0)
}

pub(crate) fn normal(random: &mut Random) -> f32 {
    random.sample(StandardNormal)
}

/// Log-normal gains: one with spread `shared` for all pods, times one with spread `each` for each pod.
pub(crate) fn gains(shared: f32, each: f32, random: &mut Random) -> Gains {
    let shared = shared * normal(random);
    from_fn(|_| (shared + each * normal(random)).exp())
}

/// A value from `low` to `high` whose logarithm is uniform.
pub(crate) fn log_uniform(low: f32, high: f32, random: &mut Random) -> f32 {
    low * (high / low).powf(random.random())
}

/// Each pod's level when it is quiet: the one that a fifth of the frames fall below.
pub(crate) fn quiet_level<'a>(frames: impl Iterator<Item = &'a Frame> + Clone) -> Frame {
    from_fn(|pod| {
        let mut values: Vec<f32> = frames.clone().map(|frame| frame[pod]).collect();
        let fifth = values.len() / 5;
        if values.is_empty() { 0.0 } else { *values.select_nth_unstable_by(fifth, f32::total_cmp).1 }
    })
}

/// The frames from `start` on, running back and forth for ever so that there is never a jump.
pub(crate) fn bounce(frames: &[Frame], start: usize) -> impl Iterator<Item = &Frame> {
    frames.iter().chain(frames.iter().rev()).cycle().skip(start)
}
