//! Features that tell an effort from something else: how closely a frame matches the participant's efforts and arm
//! movements, and what it adds to the resting level of the moment.

use std::array::from_fn;
use std::collections::VecDeque;

use regrasp_signal::{CHANNELS, Frame};

use super::features::{Discriminants, Position, SMOOTHING, between, squash};
use super::templates::{Effort, Templates, distance, gain_and_pattern_gap, nearest};
use crate::drift::DriftEstimate;
use crate::pods::{Levels, blend, difference, dot, frame, levels, mean, rotate, squared_distance};

/// The share of each new frame in running means with time constants of 60 ms, 200 ms and 1.3 s.
const SHARES: [f32; 3] = [0.3, SMOOTHING, 0.015];
/// The resting level is each pod's lowest over 12 blocks of a second: longer than most efforts are held.
const BLOCK_FRAMES: usize = 50;
const BLOCKS: usize = 12;
/// Taking tone off a pod leaves at least this share of the support set's quiet level.
const LEAST_QUIET_SHARE: f32 = 0.9;
/// The same for busyness: time constants of 4 s and 40 s.
const BUSYNESS_SHARES: [f32; 2] = [0.005, 0.0005];
/// Few frames of an intent lie at a greater squared distance from it.
const FAMILIAR_DISTANCE: f32 = 10.0;
/// A typical level, taken off absolute ones.
const TYPICAL_LEVEL: f32 = 5.5;
/// The seconds of arm movement that a session records.
const USUAL_MOVEMENT_S: f32 = 30.0;

/// How a frame compares with one effort. Each feature is scaled to about -2 to 2.
struct EffortFeatures {
    /// Each pod's level beside the effort's, from its strongest pod down.
    gaps: Levels,
    /// The gap in gain and in pattern: of the quick levels, of the smoothed, and of the smoothed without tone.
    gain_and_pattern: [[f32; 2]; 3],
    /// The distance to the effort's nearest pattern: of the quick levels and of the smoothed.
    distances: [f32; 2],
    /// The place between that pattern and the nearest one to ignore, of the same two.
    against_ignored: [f32; 2],
    /// How far the effort is from that pattern to ignore, and from the most similar of them all.
    margins: [f32; 2],
    /// How well the signal matches the effort now, and how well it has at best.
    matches: [f32; 2],
    /// How much of the effort there is in the signal above the resting level.
    amount: f32,
    /// The effort's own height above rest on its strongest pod and on average, and its absolute level.
    strength: [f32; 3],
    spreads: [f32; 2],
}

/// The features of one frame.
pub(super) struct ContextFeatures {
    /// Open, then close.
    efforts: [EffortFeatures; 2],
    /// Where the smoothed levels stand once any tone is taken off.
    without_tone: Position,
    /// The place between each pair of intents: of the resting level, and of the last second or two.
    background: [[f32; 3]; 2],
    /// The mean rise of the quick levels: over the smoothed, the slow and the resting level.
    rises: [f32; 3],
    /// The distance to the nearest pattern to ignore: of the quick levels and of the smoothed.
    distances_to_ignored: [f32; 2],
    /// What no mixture of the two efforts explains.
    unexplained: f32,
    unsteadiness: f32,
    /// How much of the last seconds, and of the last minute, was neither rest nor a good match for an effort.
    busyness: [f32; 2],
    /// How much the support set held: of arm movement, and of attempts.
    support: [f32; 2],
}

impl ContextFeatures {
    pub(super) const COUNT: usize = size_of::<Self>() / size_of::<f32>();

    pub(super) fn write(&self, token: &mut Vec<f32>) {
        for effort in &self.efforts {
            token.extend(effort.gaps);
            token.extend(effort.gain_and_pattern.as_flattened());
            token.extend([effort.distances, effort.against_ignored, effort.margins, effort.matches].as_flattened());
            token.push(effort.amount);
            token.extend(effort.strength);
            token.extend(effort.spreads);
        }
        self.without_tone.write(token);
        token.extend(self.background.as_flattened());
        token.extend(self.rises);
        token.extend(self.distances_to_ignored);
        token.extend([self.unexplained, self.unsteadiness]);
        token.extend(self.busyness);
        token.extend(self.support);
    }
}

/// Running estimates of the signal as the band reads it. They are turned only when used, so a new turn spoils none.
#[derive(Debug, Clone, Default)]
pub(super) struct ContextState {
    /// The quick, the smoothed and the slow levels.
    means: Option<[Levels; 3]>,
    /// Each pod's lowest smoothed level in each block, newest first.
    lows: VecDeque<Levels>,
    frames_seen: usize,
    /// The running squared gap between the quick levels and the smoothed.
    unsteadiness: f32,
    busyness: [f32; 2],
}

impl ContextState {
    pub(super) fn push(&mut self, frame: &Frame, drift: &DriftEstimate) {
        let [rest, open, close] = drift.distances;
        let best_effort = drift.best_matches[0].max(drift.best_matches[1]);
        let misfit = (rest - FAMILIAR_DISTANCE).min(open.min(close) - FAMILIAR_DISTANCE.max(1.5 * best_effort));
        let is_busy = (misfit / FAMILIAR_DISTANCE).clamp(1e-3, 1.0);
        self.busyness = from_fn(|span| self.busyness[span] + BUSYNESS_SHARES[span] * (is_busy - self.busyness[span]));

        let (new, before) = (levels(frame), self.means);
        // Until a mean has had its time constant, it is the plain mean of all frames so far.
        let share = |mean: usize| SHARES[mean].max(((self.frames_seen + 1) as f32).recip());
        let means = from_fn(|mean| before.map_or(new, |before| blend(&before[mean], &new, share(mean))));
        let [quick, smoothed, _] = *self.means.insert(means);
        self.unsteadiness += SHARES[2] * (squared_distance(&quick, &smoothed).max(1e-6) - self.unsteadiness);

        // The first frames are too few to show a level.
        if self.frames_seen < BLOCK_FRAMES / 5 {
            self.lows.clear();
        }
        match self.lows.front_mut().filter(|_| !self.frames_seen.is_multiple_of(BLOCK_FRAMES)) {
            Some(low) => *low = lowest(low, &smoothed),
            None => self.lows.push_front(smoothed),
        }
        self.lows.truncate(BLOCKS);
        self.frames_seen += 1;
    }

    pub(super) fn features(
        &self,
        discriminants: &Discriminants,
        templates: &Templates,
        drift: &DriftEstimate,
    ) -> ContextFeatures {
        let turned = |unturned: Levels| levels(&rotate(&frame(&unturned), -drift.rotation_pods));
        let turned = |levels| if drift.rotation_pods == 0.0 { levels } else { turned(levels) };
        let [quick, smoothed, slow] = self.means.unwrap_or_default().map(turned);
        let resting = turned(self.lows.iter().fold(self.means.unwrap_or_default()[1], |a, b| lowest(&a, b)));

        // Independent sources of EMG add in power.
        let (now, floor) = (frame(&smoothed), frame(&resting));
        let added: Frame = from_fn(|pod| (now[pod].powi(2) - floor[pod].powi(2)).max(0.0));
        let without_tone =
            levels(&from_fn(|pod| (added[pod] + (LEAST_QUIET_SHARE * templates.quiet[pod]).powi(2)).sqrt()));
        let amounts = unmix(&added, &smoothed, templates);
        let [open, close] = &templates.efforts;
        let explained = |pod: usize| floor[pod].powi(2) + amounts[0] * open.power[pod] + amounts[1] * close.power[pod];
        let explained = levels(&from_fn(|pod| explained(pod).sqrt()));

        let ignored = [&quick, &smoothed].map(|levels| nearest(&templates.ignored, levels));
        let effort_features = |index: usize| {
            let effort: &Effort = &templates.efforts[index];
            let own = [&quick, &smoothed].map(|levels| nearest(&effort.patterns, levels));
            let separation = |speed: usize| {
                let pair = effort.patterns.get(own[speed].0).zip(templates.ignored.get(ignored[speed].0));
                pair.map_or(0.0, |(own, ignored)| distance(own, ignored))
            };
            let (gaps, height) = (difference(&quick, &effort.mean), difference(&effort.mean, &templates.rest));
            let strongest = usize::from(effort.ranking[0]);
            EffortFeatures {
                gaps: effort.ranking.map(|pod| soft(gaps[usize::from(pod)])),
                gain_and_pattern: [&quick, &smoothed, &without_tone].map(|levels| {
                    let [gain, pattern] = gain_and_pattern_gap(levels, &effort.mean);
                    [soft(gain), log_spread(pattern)]
                }),
                distances: own.map(|(_, distance)| squash(distance)),
                against_ignored: from_fn(|speed| between(ignored[speed].1, own[speed].1, separation(speed))),
                margins: [squash(separation(1)), squash(effort.margin)],
                matches: [drift.matches[index], drift.best_matches[index]].map(|distance| 1.5 * squash(distance)),
                amount: soft(amounts[index].sqrt()) - 1.0,
                strength: [height[strongest] - 1.5, 2.0 * mean(&height) - 2.0, effort.mean[strongest] - TYPICAL_LEVEL],
                spreads: effort.spreads.map(log_spread),
            }
        };
        ContextFeatures {
            efforts: from_fn(effort_features),
            without_tone: discriminants.position(&without_tone),
            background: [&resting, &slow].map(|levels| discriminants.position(levels).between_pairs),
            rises: [&smoothed, &slow, &resting].map(|before| soft(mean(&difference(&quick, before)))),
            distances_to_ignored: ignored.map(|(_, distance)| squash(distance)),
            unexplained: squash(distance(&smoothed, &explained)),
            unsteadiness: log_spread((self.unsteadiness / CHANNELS as f32).sqrt()),
            busyness: self.busyness.map(|share| 4.0 * share.sqrt() - 1.0),
            support: [(templates.movement_s / USUAL_MOVEMENT_S).min(1.0), (templates.attempts - 1.0).min(1.0)],
        }
    }
}

fn lowest(left: &Levels, right: &Levels) -> Levels {
    from_fn(|pod| left[pod].min(right[pod]))
}

/// The power of open and of close, neither negative, whose sum best gives the `added` power.
fn unmix(added: &Frame, now: &Levels, templates: &Templates) -> [f32; 2] {
    /// Keeps the solution steady when the two efforts look alike.
    const RIDGE: f32 = 0.02;
    // A pod's noise grows with its power.
    let scales = now.map(|level| (-2.0 * level).exp());
    let [open, close] = &templates.efforts;
    let [target, open, close] = [added, &open.power, &close.power].map(|power| from_fn(|pod| power[pod] * scales[pod]));
    let squares = [open, close].map(|effort| (1.0 + RIDGE) * dot(&effort, &effort) + RIDGE);
    let (cross, overlaps) = (dot(&open, &close), [dot(&open, &target), dot(&close, &target)]);
    let determinant = squares[0] * squares[1] - cross * cross;
    let both: [f32; 2] = from_fn(|own| (squares[1 - own] * overlaps[own] - cross * overlaps[1 - own]) / determinant);
    match both {
        [open, _] if open < 0.0 => [0.0, overlaps[1] / squares[1]],
        [_, close] if close < 0.0 => [overlaps[0] / squares[0], 0.0],
        _ => both,
    }
}

/// Stretches small gaps of level and compresses large ones.
fn soft(gap: f32) -> f32 {
    3.0 * gap / (1.0 + 0.7 * gap.abs())
}

/// Brings a spread of levels, which is typically 0.2, to about -2 to 2.
fn log_spread(spread: f32) -> f32 {
    1.5 * (4.0 * spread + 0.2).ln()
}
