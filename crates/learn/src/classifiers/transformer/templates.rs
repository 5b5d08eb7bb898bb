//! What a participant's efforts and arm movements look like, as a few typical patterns of smoothed levels.

use std::array::from_fn;

use regrasp_signal::{CHANNELS, Cue, FRAME_RATE_HZ, Frame, Intent};
use serde::{Deserialize, Serialize};

use super::features::SMOOTHING;
use crate::examples::Examples;
use crate::pods::{Levels, centroid, difference, dot, frame, mean, smoothed_levels, squared_distance};
use crate::segments::Segments;
use crate::synthesis::arm::quiet_level;

/// Smoothed levels take this many frames to forget what came before a cue.
const SETTLING_FRAMES: usize = 12;
/// Enough for the start, the hold and the fading of an effort.
const EFFORT_PATTERNS: usize = 3;
const REST_PATTERNS: usize = 3;
/// A pattern for each 2 s of arm movement, up to a number that keeps a decision quick.
const FRAMES_PER_MOVEMENT_PATTERN: usize = 100;
const MOST_MOVEMENT_PATTERNS: usize = 32;
const K_MEANS_ROUNDS: usize = 6;
/// How much a change of all pods together counts in a distance, beside a change of pattern.
const GAIN_WEIGHT: f32 = 0.35;
/// The variance of a smoothed level within a pattern, which distances are in units of.
const PATTERN_VARIANCE: f32 = 0.03;

/// One of the two efforts.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Effort {
    pub(super) mean: Levels,
    /// The pods, from the one that rises most above rest.
    pub(super) ranking: [u8; CHANNELS],
    /// Standard deviations while it is held: of all pods together, and of the pattern.
    pub(super) spreads: [f32; 2],
    /// The power that it adds to rest.
    pub(super) power: Frame,
    pub(super) patterns: Vec<Levels>,
    /// The distance to the most similar pattern of rest or movement.
    pub(super) margin: f32,
}

/// One participant's patterns.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Templates {
    pub(super) rest: Levels,
    /// The envelope at its quietest during rest.
    pub(super) quiet: Frame,
    /// Open, then close.
    pub(super) efforts: [Effort; 2],
    /// Of rest and of movements: all that must leave the hand alone.
    pub(super) ignored: Vec<Levels>,
    pub(super) movement_s: f32,
    /// How many times the participant was seen to make each effort, on average.
    pub(super) attempts: f32,
}

impl Templates {
    pub(crate) fn fit(segments: &Segments) -> Self {
        let [resting, opening, closing] = Intent::ALL.map(|intent| settled(&segments.answered, intent));
        let moving: Vec<Levels> =
            segments.movements.iter().flat_map(|movement| smoothed_levels(&movement.frames, SMOOTHING)).collect();
        let mut ignored = k_means(&resting, REST_PATTERNS);
        ignored
            .extend(k_means(&moving, moving.len().div_ceil(FRAMES_PER_MOVEMENT_PATTERN).min(MOST_MOVEMENT_PATTERNS)));
        // A correction is short, and must not be averaged away.
        for movement in segments.movements.iter().filter(|movement| movement.is_correction) {
            ignored.extend(k_means(&smoothed_levels(&movement.frames, SMOOTHING), 2));
        }
        let rest = centroid(&resting);
        let cues = segments.cued.takes.iter().flat_map(|take| Cue::from_labels(take.labels.iter().copied()));
        let is_attempt = |cue: &Cue| cue.intent != Intent::Relax;
        Self {
            rest,
            quiet: frame(&quiet_level(resting.iter())),
            efforts: [opening, closing].map(|points| Effort::fit(&points, &rest, &ignored)),
            ignored,
            movement_s: moving.len() as f32 / FRAME_RATE_HZ as f32,
            attempts: cues.filter(is_attempt).count() as f32 / 2.0,
        }
    }

    /// How far the weaker effort stands above rest, as the root mean square of its rise in level.
    pub(crate) fn effort_height(&self) -> f32 {
        let height = |effort: &Effort| (squared_distance(&effort.mean, &self.rest) / CHANNELS as f32).sqrt();
        height(&self.efforts[0]).min(height(&self.efforts[1]))
    }

    /// Whether templates read from a file can be used.
    pub(crate) fn is_sound(&self) -> bool {
        self.efforts.iter().flat_map(|effort| effort.ranking).all(|pod| usize::from(pod) < CHANNELS)
    }
}

impl Effort {
    fn fit(points: &[Levels], rest: &Levels, ignored: &[Levels]) -> Self {
        let centre = centroid(points);
        let (held, resting) = (frame(&centre), frame(rest));
        let mut ranking: [u8; CHANNELS] = from_fn(|pod| pod as u8);
        let rise = |pod: u8| held[usize::from(pod)] - resting[usize::from(pod)];
        ranking.sort_by(|&a, &b| rise(b).total_cmp(&rise(a)));
        let spread = |part: usize| {
            let squares = points.iter().map(|point| gain_and_pattern_gap(point, &centre)[part].powi(2));
            (squares.sum::<f32>() / points.len() as f32).sqrt()
        };
        Self {
            mean: centre,
            ranking,
            spreads: from_fn(spread),
            power: from_fn(|pod| (held[pod].powi(2) - resting[pod].powi(2)).max(0.0)),
            patterns: k_means(points, EFFORT_PATTERNS),
            margin: nearest(ignored, &centre).1,
        }
    }
}

/// The smoothed levels of every frame of an intent, but for the start of each cue that is long enough to spare it.
fn settled(examples: &Examples, intent: Intent) -> Vec<Levels> {
    let mut points = Vec::new();
    for take in &examples.takes {
        let smoothed = smoothed_levels(&take.frames, SMOOTHING);
        // A take that counts for less gives fewer of its frames.
        let step = take.weight.recip().round().max(1.0) as usize;
        for cue in Cue::from_labels(take.labels.iter().copied()).iter().filter(|cue| cue.intent == intent) {
            let held = &smoothed[cue.start as usize..cue.end as usize];
            points.extend(held[SETTLING_FRAMES.min(held.len() / 2)..].iter().step_by(step));
        }
    }
    points
}

/// How much louder `levels` are than `template`, and the root mean square of the difference that is left.
pub(super) fn gain_and_pattern_gap(levels: &Levels, template: &Levels) -> [f32; 2] {
    let gap = difference(levels, template);
    let gain = mean(&gap);
    [gain, (dot(&gap, &gap) / CHANNELS as f32 - gain * gain).max(0.0).sqrt()]
}

/// A squared distance in which another strength counts for less than another pattern.
pub(super) fn distance(left: &Levels, right: &Levels) -> f32 {
    let gain = mean(&difference(left, right));
    (squared_distance(left, right) - (1.0 - GAIN_WEIGHT) * CHANNELS as f32 * gain * gain).max(0.0) / PATTERN_VARIANCE
}

/// The index of the nearest pattern, and the distance to it.
pub(super) fn nearest(patterns: &[Levels], levels: &Levels) -> (usize, f32) {
    let distances = patterns.iter().map(|pattern| distance(pattern, levels)).enumerate();
    distances.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or((0, f32::INFINITY))
}

/// Lloyd's algorithm, started from stretches of equal length so that it needs no randomness.
fn k_means(points: &[Levels], count: usize) -> Vec<Levels> {
    let mut centres: Vec<_> = points.chunks(points.len().div_ceil(count.max(1)).max(1)).map(centroid).collect();
    for _ in 0..K_MEANS_ROUNDS {
        let mut members = vec![Vec::new(); centres.len()];
        // Neighbouring frames are nearly the same.
        for point in points.iter().step_by(3) {
            members[nearest(&centres, point).0].push(point);
        }
        centres = members.into_iter().filter(|members| !members.is_empty()).map(centroid).collect();
    }
    centres
}
