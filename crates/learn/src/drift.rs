//! Follows a band that turns on the arm, and notices signal that no turn explains. Needs no labels.

use regrasp_signal::Intent;
use serde::{Deserialize, Serialize};

use crate::PerIntent;
use crate::discriminant::{DISTANCE_CAP, Discriminant, RIDGE};
use crate::examples::Examples;
use crate::pods::{Levels, levels, rotate};

/// The turns that are followed, in pods. Ties go to the earlier, so to the smaller.
const TURNS: [f32; 9] = [0.0, -0.5, 0.5, -1.0, 1.0, -1.5, 1.5, -2.0, 2.0];

/// The participant's intents as they would look at each turn of the band, and how to choose among turns.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Placements {
    turned: [(f32, Discriminant); TURNS.len()],
    distance_cap: f32,
    /// What is left of a frame's cost after the next frame.
    decay: f32,
    /// What a turn costs for each pod that it lies from the settled one.
    cost_per_pod: f32,
    /// A turn is settled on after this many frames of effort. Rest looks much the same at any turn, so without this a
    /// long rest would bring the estimate back to zero.
    settling_frames: u32,
    /// The share of each new frame in the running distance to the nearest intent at any turn.
    #[serde(rename = "strangeness_gain")]
    novelty_gain: f32,
    /// Signal becomes unfamiliar when that distance passes this, and familiar again below half of it.
    #[serde(rename = "strangeness_limit")]
    novelty_limit: f32,
    /// How the turn is chosen, if not by the running cost.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    matching: Option<Matching>,
    /// The spread of all that was labelled relax, arm movements included.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    relaxing: Option<Discriminant>,
}

/// Chooses the turn at which the signal has lately come closest to each intent.
///
/// Another motion of the wrist can look like one effort at another turn for as long as it is held, and so win a
/// running cost. It seldom looks as good as the real efforts did, and never like both.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
struct Matching {
    /// The share of each new frame in the running distance to an intent.
    gain: f32,
    /// Distances count in full up to about this, and by their logarithm beyond.
    knee: f32,
    /// The distance that is assumed until a better one is seen.
    first_distance: f32,
    /// What the best distance so far loses with each frame, so that a band which does turn is followed.
    ageing: f32,
    /// How much rest counts beside an effort. It changes with posture.
    rest_weight: f32,
    /// What a turn costs for each pod that it lies from the support set's, and for not being the one in use.
    cost_per_pod: f32,
    cost_of_change: f32,
    guards: Option<Guards>,
}

/// Keeps [`Matching`] from taking a turn for a recorded movement, and from clinging to one that the band has left.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
struct Guards {
    /// A frame this near to the recorded movements, and twice as far from rest, argues for no other turn.
    movement_distance: f32,
    /// A turn is given up once both efforts have been matched at another, within the first distance, for this many
    /// frames each, while it stayed beyond the second. Ageing alone would take several rounds.
    giving_up_frames: u32,
    giving_up_distances: [f32; 2],
}

impl Placements {
    pub(crate) fn fit(examples: &Examples) -> Self {
        let turned = |pods| examples.moments(|frame| levels(&rotate(frame, pods))).discriminant(RIDGE);
        Self {
            turned: TURNS.map(|pods| (pods, turned(pods))),
            distance_cap: DISTANCE_CAP,
            decay: 0.999,
            cost_per_pod: 500.0,
            settling_frames: 750,
            novelty_gain: 0.2,
            novelty_limit: 80.0,
            matching: None,
            relaxing: None,
        }
    }

    /// The same for an arm that moves, as it does in the relax frames of `moving`. Turns are chosen in a way that
    /// other motions do not mislead, and those movements are never unfamiliar.
    pub(crate) fn expecting(self, moving: &Examples) -> Self {
        let matching = Matching {
            gain: 0.06,
            knee: 15.0,
            first_distance: 20.0,
            ageing: 0.0015,
            rest_weight: 0.5,
            cost_per_pod: 2.0,
            cost_of_change: 0.5,
            guards: None,
        };
        let relaxing = moving.moments(levels).discriminant_of(&[Intent::Relax], RIDGE);
        Self { matching: Some(matching), relaxing: Some(relaxing), ..self }
    }

    /// The same with [`Guards`]. Pretraining goes without, so the network also practises on turns chosen wrongly.
    pub(crate) fn guarded(self) -> Self {
        let guards = Some(Guards { movement_distance: 15.0, giving_up_frames: 100, giving_up_distances: [6.0, 15.0] });
        Self { matching: self.matching.map(|matching| Matching { guards, ..matching }), ..self }
    }

    /// The same with only the unturned band, to measure what tracking is worth.
    pub(crate) fn fixed(self) -> Self {
        Self { turned: std::array::from_fn(|_| self.turned[0].clone()), ..self }
    }
}

/// What the tracker makes of one frame.
#[derive(Debug, Clone, Copy)]
pub(crate) struct DriftEstimate {
    pub(crate) rotation_pods: f32,
    /// The squared distance to each intent at that rotation.
    pub(crate) distances: PerIntent<f32>,
    /// The least at any rotation.
    pub(crate) distances_at_any_turn: PerIntent<f32>,
    /// From 0 to 1: how much better another rotation has explained the recent signal, penalty aside.
    pub(crate) doubt: f32,
    pub(crate) unfamiliar: bool,
    /// The running distance to open and to close at that rotation, and the least that each has lately been.
    pub(crate) matches: [f32; 2],
    pub(crate) best_matches: [f32; 2],
}

/// How badly each turn has explained the recent signal.
#[derive(Debug, Clone, Default)]
pub(crate) struct Tracker {
    costs: [f32; TURNS.len()],
    settled_pods: f32,
    /// The turn in use, and the frames of effort since it was chosen.
    chosen: (usize, u32),
    /// For each turn and intent: the running distance, and the least that it has lately been.
    matches: Option<[PerIntent<(f32, f32)>; TURNS.len()]>,
    /// For each effort, the frames for which only another turn has matched it.
    frames_matched_elsewhere: [u32; 2],
    novelty: f32,
    unfamiliar: bool,
}

impl Tracker {
    pub(crate) fn push(&mut self, placements: &Placements, levels: &Levels) -> DriftEstimate {
        let distances = placements.turned.each_ref().map(|(_, discriminant)| discriminant.distances(levels));
        let distances_at_any_turn =
            std::array::from_fn(|intent| distances.iter().map(|turn| turn[intent]).fold(f32::INFINITY, f32::min));
        let to_relaxing = placements.relaxing.as_ref().map_or(f32::INFINITY, |relaxing| {
            let turned_back = rotate(levels, -placements.turned[self.chosen.0].0);
            relaxing.distances(&turned_back)[Intent::Relax.index()]
        });
        // The ceiling lets a long spell of strange signal be forgotten as fast as a short one.
        let nearest_of_all = least(distances_at_any_turn).min(to_relaxing).min(4.0 * placements.novelty_limit);
        self.novelty += placements.novelty_gain * (nearest_of_all - self.novelty);
        self.unfamiliar = self.novelty > placements.novelty_limit * if self.unfamiliar { 0.5 } else { 1.0 };

        let (best, doubt) = match &placements.matching {
            Some(matching) => self.best_matching_turn(placements, matching, &distances, to_relaxing),
            None => self.cheapest_turn(placements, &distances),
        };
        let [_, open, close] = self.matches.unwrap_or_default()[best];
        DriftEstimate {
            rotation_pods: placements.turned[best].0,
            distances: distances[best],
            distances_at_any_turn,
            doubt,
            unfamiliar: self.unfamiliar,
            matches: [open.0, close.0],
            best_matches: [open.1, close.1],
        }
    }

    /// The turn with the least running cost, and the doubt about it.
    fn cheapest_turn(&mut self, placements: &Placements, distances: &[PerIntent<f32>; TURNS.len()]) -> (usize, f32) {
        for (cost, distances) in self.costs.iter_mut().zip(*distances) {
            *cost = placements.decay * *cost + least(distances).min(placements.distance_cap);
        }
        let unsettled_pods = |turn: usize| (placements.turned[turn].0 - self.settled_pods).abs();
        let total = |turn: usize| self.costs[turn] + placements.cost_per_pod * unsettled_pods(turn);
        let best = (0..TURNS.len()).min_by(|&a, &b| total(a).total_cmp(&total(b))).unwrap_or(0);
        let is_effort = !self.unfamiliar && distances[best][Intent::Relax.index()] > least(distances[best]);
        self.chosen = (best, if best == self.chosen.0 { self.chosen.1.saturating_add(is_effort.into()) } else { 0 });
        if self.chosen.1 >= placements.settling_frames {
            self.settled_pods = placements.turned[best].0;
        }
        (best, ((self.costs[best] - least(self.costs)) / placements.cost_per_pod).min(1.0))
    }

    /// The turn that [`Matching`] chooses, and the doubt about it.
    fn best_matching_turn(
        &mut self,
        placements: &Placements,
        matching: &Matching,
        distances: &[PerIntent<f32>; TURNS.len()],
        to_relaxing: f32,
    ) -> (usize, f32) {
        let cap = matching.first_distance;
        let matches = self.matches.get_or_insert([[(cap, cap); 3]; TURNS.len()]);
        // Rest says nothing about the turn of an effort, so a long one must not undo what efforts showed.
        let in_use = distances[self.chosen.0];
        let ageing = if in_use[Intent::Relax.index()] > least(in_use) { matching.ageing } else { 0.0 };
        let is_movement = matching.guards.is_some_and(|guards| {
            to_relaxing < guards.movement_distance
                && 2.0 * to_relaxing.max(guards.movement_distance) < in_use[Intent::Relax.index()]
        });
        for (turn, (matches, distances)) in matches.iter_mut().zip(distances).enumerate() {
            if is_movement && turn != self.chosen.0 {
                continue;
            }
            for ((running, best), distance) in matches.iter_mut().zip(distances) {
                *running += matching.gain * (matching.knee * (distance / matching.knee).ln_1p() - *running);
                *best = (*best + ageing).min(*running).min(cap);
            }
        }
        if let Some(guards) = &matching.guards
            && guards.gives_up(&mut self.frames_matched_elsewhere, matches, self.chosen.0)
        {
            // Its neighbours owe their matches to the same old efforts.
            let given_up = placements.turned[self.chosen.0].0;
            for (turn, (pods, _)) in matches.iter_mut().zip(&placements.turned) {
                if (pods - given_up).abs() <= 0.5 {
                    *turn = turn.map(|(running, _)| (running, cap));
                }
            }
        }
        let misfits = matches.map(|[rest, open, close]| matching.rest_weight * rest.1 + open.1 + close.1);
        let total = |turn: usize| {
            let change = if turn == self.chosen.0 { 0.0 } else { matching.cost_of_change };
            misfits[turn] + matching.cost_per_pod * placements.turned[turn].0.abs() + change
        };
        let best = (0..TURNS.len()).min_by(|&a, &b| total(a).total_cmp(&total(b))).unwrap_or(0);
        self.chosen.0 = best;
        (best, ((misfits[best] - least(misfits)) / matching.cost_per_pod).min(1.0))
    }
}

impl Guards {
    /// Counts, for each effort, the frames that only another turn matches, and says when there have been enough.
    fn gives_up(&self, counts: &mut [u32; 2], matches: &[PerIntent<(f32, f32)>; TURNS.len()], in_use: usize) -> bool {
        let [near, far] = self.giving_up_distances;
        for (effort, intent) in [Intent::Open, Intent::Close].map(Intent::index).into_iter().enumerate() {
            let (here, anywhere) = (matches[in_use][intent].0, least(matches.map(|turn| turn[intent].0)));
            if here < near {
                *counts = [0; 2];
            } else if here > far && anywhere < near {
                counts[effort] = counts[effort].saturating_add(1);
            }
        }
        let is_enough = counts.iter().all(|&frames| frames >= self.giving_up_frames);
        if is_enough {
            *counts = [0; 2];
        }
        is_enough
    }
}

fn least<const COUNT: usize>(values: [f32; COUNT]) -> f32 {
    values.into_iter().fold(f32::INFINITY, f32::min)
}
