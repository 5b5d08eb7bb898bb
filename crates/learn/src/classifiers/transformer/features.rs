//! Features that say where a frame stands among this participant's three intents, under several discriminants.
//!
//! The discriminants are fitted on the participant's real and synthetic EMG, and what they give means the same for
//! everyone. That is what lets one network, pretrained on other people's features, read a new person.
//!
//! Stored models must decide as they always did, so the arithmetic here must not change.

use std::array::from_fn;

use regrasp_signal::{Frame, Intent};
use serde::{Deserialize, Serialize};

use crate::PerIntent;
use crate::discriminant::{Discriminant, Moments, RIDGE};
use crate::drift::DriftEstimate;
use crate::examples::Examples;
use crate::pods::{Levels, blend, difference, levels, mean, squared_distance};
use crate::probability::posterior;

/// The share of each new frame in the smoothed levels: a time constant of 200 ms.
pub(super) const SMOOTHING: f32 = 0.1;
/// An intent's learned centre counts as this many frames against those seen since.
const ANCHOR_FRAMES: f32 = 75.0;
/// What is left of a seen frame after the next: it fades in 40 s, and the centre returns to the learned one.
const FOLLOWING_DECAY: f32 = 0.9995;
/// Left alone, the share of a far intent would fade into slow subnormal numbers.
const LEAST_SHARE: f32 = 1e-9;
/// What is added to each covariance's diagonal. Smoothing leaves less spread, and so needs less.
const INSTANT_RIDGE: f32 = 0.02;
const LOUD_RIDGE: f32 = 0.03;
const SMOOTHED_RIDGE: f32 = 0.01;
const OWN_SPREAD_RIDGES: [f32; 2] = [0.015, 0.008];
/// Brings square roots of the envelope to about the range of its logarithms.
const ROOT_SCALE: f32 = 7.0;

/// Discriminants of one participant.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Discriminants {
    /// Of the real frames under their cues: the tracker's own.
    cued: Discriminant,
    instant: Discriminant,
    /// Of square roots, which stress the loud pods where logarithms stress the quiet ones.
    loud: Discriminant,
    smoothed: Discriminant,
    /// Each intent's own spread, of the instant levels and of the smoothed. One round is too little to show it.
    shapes: [PerIntent<Discriminant>; 2],
    means: PerIntent<Levels>,
    /// The share of real frames that lag their cue into an effort, and into relaxing.
    lags: [f32; 2],
}

impl Discriminants {
    /// `real` is as cued, and `enriched` is realigned and holds any synthetic take.
    pub(crate) fn fit(real: &Examples, enriched: &Examples) -> Self {
        let (mut instant, mut smoothed) = (Moments::default(), Moments::default());
        for take in &enriched.takes {
            let mut recent = None;
            for (frame, label) in take.frames.iter().zip(&take.labels) {
                let levels = levels(frame);
                let recent = recent.insert(blend(&recent.unwrap_or(levels), &levels, SMOOTHING));
                if let Some(intent) = *label {
                    instant.add(&levels, intent, take.weight);
                    smoothed.add(recent, intent, take.weight);
                }
            }
        }
        Self {
            cued: real.moments(levels).discriminant(RIDGE),
            instant: instant.discriminant(INSTANT_RIDGE),
            loud: enriched.moments(roots).discriminant(LOUD_RIDGE),
            smoothed: smoothed.discriminant(SMOOTHED_RIDGE),
            shapes: [(&instant, OWN_SPREAD_RIDGES[0]), (&smoothed, OWN_SPREAD_RIDGES[1])]
                .map(|(moments, ridge)| Intent::ALL.map(|intent| moments.discriminant_of(&[intent], ridge))),
            means: instant.means(),
            lags: [false, true].map(|relaxing| lag(real, enriched, relaxing)),
        }
    }

    /// Where smoothed levels stand among the intents.
    pub(super) fn position(&self, smoothed: &Levels) -> Position {
        Position::pooled(self.smoothed.distances(smoothed), &self.smoothed.centres)
    }
}

fn lag(real: &Examples, realigned: &Examples, relaxing: bool) -> f32 {
    let pairs = real.takes.iter().zip(&realigned.takes).flat_map(|(cued, done)| cued.labels.iter().zip(&done.labels));
    let (mut late, mut all) = (0.0, 0.0);
    for (cue, effort) in pairs.filter(|(cue, _)| cue.is_some_and(|cue| (cue == Intent::Relax) == relaxing)) {
        (late, all) = (late + f32::from(cue != effort), all + 1.0);
    }
    late / all
}

fn roots(frame: &Frame) -> Levels {
    frame.map(|value| value.sqrt() / ROOT_SCALE)
}

/// The features of one frame. Each is scaled to about -2 to 2.
pub(super) struct IntentFeatures {
    /// Under the cued, instant, followed, loud and smoothed discriminants.
    pooled: [Position; 5],
    /// Under each intent's own spread, of instant and of smoothed levels.
    own_spread: [Position; 2],
    lags: [f32; 2],
    /// How far apart each pair of intents is, as cued and smoothed.
    separations: [[f32; 3]; 2],
    distances_at_any_turn: PerIntent<f32>,
    turn: f32,
    doubt_about_turn: f32,
    /// The mean level above rest: of the frame, of the smoothed levels, and of a typical open and close.
    efforts: [f32; 4],
    pods_above_rest: Levels,
}

impl IntentFeatures {
    pub(super) const COUNT: usize = size_of::<Self>() / size_of::<f32>();

    pub(super) fn write(&self, token: &mut Vec<f32>) {
        self.pooled.iter().chain(&self.own_spread).for_each(|position| position.write(token));
        token.extend(self.lags);
        token.extend(self.separations.as_flattened());
        token.extend(self.distances_at_any_turn);
        token.extend([self.turn, self.doubt_about_turn]);
        token.extend(self.efforts);
        token.extend(self.pods_above_rest);
    }
}

/// What the features remember of the signal so far.
#[derive(Debug, Clone, Default)]
pub(super) struct FeatureState {
    /// The newest frame, turned back to the support set's placement.
    frame: Frame,
    levels: Levels,
    smoothed: Option<Levels>,
    /// Each intent's whitened centre, as it had followed the signal up to the frame before.
    followed: PerIntent<Levels>,
    /// For each intent, the fading count of frames that looked like it, and the sum of their gaps from its centre.
    seen: PerIntent<(f32, Levels)>,
}

impl FeatureState {
    /// Takes the next frame, and lets each intent's centre follow it as far as it looks like that intent.
    pub(super) fn push(&mut self, discriminants: &Discriminants, turned: &Frame, unfamiliar: bool) {
        (self.frame, self.levels) = (*turned, levels(turned));
        let smoothed = *self.smoothed.insert(blend(&self.smoothed.unwrap_or(self.levels), &self.levels, SMOOTHING));
        let centres = &discriminants.instant.centres;
        self.followed = from_fn(|intent| {
            let (count, gaps) = self.seen[intent];
            from_fn(|axis| centres[intent][axis] + gaps[axis] / (count + ANCHOR_FRAMES))
        });
        if unfamiliar {
            return;
        }
        let point = discriminants.instant.whiten(&self.levels);
        let smoothed = discriminants.smoothed.distances(&smoothed);
        let shares = posterior(from_fn(|intent| squared_distance(&point, &self.followed[intent]) + smoothed[intent]));
        for (((count, gaps), centre), share) in self.seen.iter_mut().zip(centres).zip(shares) {
            let share = share.max(LEAST_SHARE);
            *count = FOLLOWING_DECAY * *count + share;
            *gaps = from_fn(|axis| FOLLOWING_DECAY * gaps[axis] + share * (point[axis] - centre[axis]));
        }
    }

    /// The features of the newest frame.
    pub(super) fn features(&self, discriminants: &Discriminants, drift: &DriftEstimate) -> IntentFeatures {
        let Discriminants { cued, instant, loud, shapes, means, lags, .. } = discriminants;
        let (levels, smoothed) = (&self.levels, &self.smoothed.unwrap_or(self.levels));
        let point = instant.whiten(levels);
        let among = |centres: &PerIntent<Levels>| {
            Position::pooled(centres.map(|centre| squared_distance(&point, &centre)), centres)
        };
        let [rest, open, close] = means;
        IntentFeatures {
            pooled: [
                Position::pooled(drift.distances, &cued.centres),
                among(&instant.centres),
                among(&self.followed),
                Position::pooled(loud.distances(&roots(&self.frame)), &loud.centres),
                discriminants.position(smoothed),
            ],
            own_spread: [Position::own_spread(&shapes[0], levels), Position::own_spread(&shapes[1], smoothed)],
            lags: lags.map(|lag| 8.0 * lag - 1.0),
            separations: [cued, &discriminants.smoothed].map(|each| separations(&each.centres).map(squash)),
            distances_at_any_turn: drift.distances_at_any_turn.map(squash),
            turn: drift.rotation_pods.abs().min(1.0),
            doubt_about_turn: drift.doubt,
            efforts: [levels, smoothed, open, close].map(|levels| mean(&difference(levels, rest))),
            pods_above_rest: difference(levels, rest).map(|level| 0.5 * level),
        }
    }
}

/// The pairs of intents, by index.
const PAIRS: [(usize, usize); 3] = [(0, 1), (0, 2), (1, 2)];

fn separations(centres: &PerIntent<Levels>) -> [f32; 3] {
    PAIRS.map(|(a, b)| squared_distance(&centres[a], &centres[b]))
}

/// Where levels stand among the intents, under one discriminant.
pub(super) struct Position {
    /// For each pair of intents: negative towards the first and positive towards the second.
    pub(super) between_pairs: [f32; 3],
    distances: PerIntent<f32>,
    probabilities: PerIntent<f32>,
}

impl Position {
    fn pooled(distances: PerIntent<f32>, centres: &PerIntent<Levels>) -> Self {
        let separations = separations(centres);
        let between_pairs = from_fn(|pair| {
            let (a, b) = PAIRS[pair];
            between(distances[a], distances[b], separations[pair])
        });
        Self::new(between_pairs, distances, distances)
    }

    /// With a covariance for each intent there is no line between two of them, so their log odds stand in for it.
    fn own_spread(shapes: &PerIntent<Discriminant>, levels: &Levels) -> Self {
        let distances: PerIntent<f32> =
            from_fn(|intent| squared_distance(&shapes[intent].whiten(levels), &shapes[intent].centres[intent]));
        let costs: PerIntent<f32> = from_fn(|intent| distances[intent] + shapes[intent].log_volume());
        Self::new(PAIRS.map(|(a, b)| 0.5 * (0.25 * (costs[a] - costs[b])).asinh()), distances, costs)
    }

    fn new(between_pairs: [f32; 3], distances: PerIntent<f32>, costs: PerIntent<f32>) -> Self {
        // Halved costs keep the probabilities from saturating.
        let probabilities = posterior(costs.map(|cost| 0.5 * cost)).map(|probability| 2.0 * probability - 0.7);
        Self { between_pairs, distances: distances.map(squash), probabilities }
    }

    pub(super) fn write(&self, token: &mut Vec<f32>) {
        token.extend([self.between_pairs, self.distances, self.probabilities].as_flattened());
    }
}

/// A point's place along the line between two centres, -1 at one and 1 at the other, from squared distances.
pub(super) fn between(to_first: f32, to_second: f32, separation: f32) -> f32 {
    ((to_first - to_second) / (separation + 0.5)).clamp(-3.0, 3.0)
}

/// Brings a squared distance to about -2 to 2.
pub(super) fn squash(distance: f32) -> f32 {
    distance.ln_1p().min(6.0) - 2.5
}
