//! The Transformer's input: where a frame stands among this participant's intents, seen in several ways.
//!
//! The views are solved on the participant's real and synthetic EMG, and what they give means the same for everyone.
//! That is what lets one network, trained through this solve on other people, read a new person.

use std::array::from_fn;

use regrasp_signal::{CHANNELS, Frame, Intent};
use serde::{Deserialize, Serialize};

use crate::PerIntent;
use crate::discriminant::{Discriminant, Moments, RIDGE};
use crate::drift::Bearing;
use crate::examples::Examples;
use crate::pods::{Levels, blend, difference, levels, rotate, squared_distance};
use crate::probability::posterior;

/// Features in a token.
pub(crate) const FEATURES: usize = 5 * 9 + 2 * 9 + 2 + 2 * 3 + 5 + 4 + CHANNELS;
pub(crate) type Token = [f32; FEATURES];

/// The share of each new frame in the smoothed levels: a time constant of 200 ms.
const SMOOTHING: f32 = 0.1;
/// An intent's learned centre counts as this many frames against those seen since.
const ANCHOR_FRAMES: f32 = 75.0;
/// What is left of a seen frame after the next: it fades in 40 s, and the centre returns to the learned one.
const FOLLOWING_DECAY: f32 = 0.9995;

/// Discriminants of one participant.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Views {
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

impl Views {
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
            instant: instant.discriminant(0.02),
            loud: enriched.moments(roots).discriminant(0.03),
            smoothed: smoothed.discriminant(0.01),
            shapes: [(&instant, 0.015), (&smoothed, 0.008)]
                .map(|(moments, ridge)| Intent::ALL.map(|intent| moments.discriminant_of(&[intent], ridge))),
            means: instant.means(),
            lags: [false, true].map(|relaxing| lag(real, enriched, relaxing)),
        }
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
    frame.map(|value| value.sqrt() / 7.0)
}

/// What the features remember of the signal so far.
#[derive(Debug, Clone, Default)]
pub(crate) struct History {
    recent: Option<Levels>,
    /// For each intent, the fading count of frames that looked like it, and the sum of their gaps from its centre.
    seen: PerIntent<(f32, Levels)>,
}

impl History {
    pub(crate) fn push(&mut self, views: &Views, frame: &Frame, bearing: &Bearing) -> Token {
        let frame = rotate(frame, -bearing.rotation_pods);
        let levels = levels(&frame);
        let recent = *self.recent.insert(blend(&self.recent.unwrap_or(levels), &levels, SMOOTHING));
        let point = views.instant.whiten(&levels);
        let followed: PerIntent<Levels> = from_fn(|intent| {
            let (count, gaps) = self.seen[intent];
            from_fn(|axis| views.instant.centres[intent][axis] + gaps[axis] / (count + ANCHOR_FRAMES))
        });
        let distances_to = |centres: &PerIntent<Levels>| centres.map(|centre| squared_distance(&point, &centre));
        let (instant, following) = (distances_to(&views.instant.centres), distances_to(&followed));
        let smoothed = views.smoothed.distances(&recent);
        if !bearing.unfamiliar {
            self.follow(views, &point, posterior(from_fn(|intent| following[intent] + smoothed[intent])));
        }

        let standings = [
            standing(bearing.distances, &views.cued.centres),
            standing(instant, &views.instant.centres),
            standing(following, &followed),
            standing(views.loud.distances(&roots(&frame)), &views.loud.centres),
            standing(smoothed, &views.smoothed.centres),
        ];
        let fits = [fit(&views.shapes[0], &levels), fit(&views.shapes[1], &recent)];
        let lags = views.lags.map(|lag| 8.0 * lag - 1.0);
        let separations = [&views.cued, &views.smoothed].map(|view| separations(&view.centres).map(squash));
        let turning = bearing.distances_at_any_turn.map(squash);
        let turned = [bearing.rotation_pods.abs().min(1.0), bearing.doubt];
        let above_rest = |levels: &Levels| difference(levels, &views.means[Intent::Relax.index()]);
        let efforts = [&levels, &recent, &views.means[1], &views.means[2]]
            .map(|levels| above_rest(levels).iter().sum::<f32>() / CHANNELS as f32);
        let pods = above_rest(&levels).map(|level| 0.5 * level);

        let mut token = [0.0; FEATURES];
        let parts = [
            standings.as_flattened(),
            fits.as_flattened(),
            &lags,
            separations.as_flattened(),
            &turning,
            &turned,
            &efforts,
            &pods,
        ];
        token.iter_mut().zip(parts.into_iter().flatten()).for_each(|(slot, &value)| *slot = value);
        token
    }

    /// Lets each intent's centre follow the frames that look like it, as effort and tone change.
    fn follow(&mut self, views: &Views, point: &Levels, shares: PerIntent<f32>) {
        for (((count, gaps), centre), share) in self.seen.iter_mut().zip(&views.instant.centres).zip(shares) {
            // Left alone, the share of a far intent would fade into slow subnormal numbers.
            let share = share.max(1e-9);
            *count = FOLLOWING_DECAY * *count + share;
            *gaps = from_fn(|axis| FOLLOWING_DECAY * gaps[axis] + share * (point[axis] - centre[axis]));
        }
    }
}

/// The pairs of intents, by index.
const PAIRS: [(usize, usize); 3] = [(0, 1), (0, 2), (1, 2)];

fn separations(centres: &PerIntent<Levels>) -> [f32; 3] {
    PAIRS.map(|(a, b)| squared_distance(&centres[a], &centres[b]))
}

/// For one view: the place between each pair of intents (-1 at one and 1 at the other), the distances, and the odds.
fn standing(distances: PerIntent<f32>, centres: &PerIntent<Levels>) -> [f32; 9] {
    let separations = separations(centres);
    let places = from_fn(|pair| {
        let (a, b) = PAIRS[pair];
        ((distances[a] - distances[b]) / (separations[pair] + 0.5)).clamp(-3.0, 3.0)
    });
    join(places, distances, distances)
}

/// Likewise under each intent's own spread, with the log odds of each pair for the place between them.
fn fit(shapes: &PerIntent<Discriminant>, levels: &Levels) -> [f32; 9] {
    let distances: PerIntent<f32> =
        from_fn(|intent| squared_distance(&shapes[intent].whiten(levels), &shapes[intent].centres[intent]));
    let costs: PerIntent<f32> = from_fn(|intent| distances[intent] + shapes[intent].log_volume());
    join(PAIRS.map(|(a, b)| 0.5 * (0.25 * (costs[a] - costs[b])).asinh()), distances, costs)
}

fn join(places: [f32; 3], distances: PerIntent<f32>, costs: PerIntent<f32>) -> [f32; 9] {
    let odds = posterior(costs.map(|cost| 0.5 * cost)).map(|probability| 2.0 * probability - 0.7);
    let groups = [places, distances.map(squash), odds];
    from_fn(|index| groups[index / 3][index % 3])
}

/// Brings a squared distance to about -2 to 2.
fn squash(distance: f32) -> f32 {
    distance.ln_1p().min(6.0) - 2.5
}
