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
        }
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
}

/// How badly each turn has explained the recent signal.
#[derive(Debug, Clone, Default)]
pub(crate) struct Tracker {
    costs: [f32; TURNS.len()],
    settled_pods: f32,
    /// The turn in use, and the frames of effort since it was chosen.
    chosen: (usize, u32),
    novelty: f32,
    unfamiliar: bool,
}

impl Tracker {
    pub(crate) fn push(&mut self, placements: &Placements, levels: &Levels) -> DriftEstimate {
        let distances = placements.turned.each_ref().map(|(_, discriminant)| discriminant.distances(levels));
        let least = |distances: PerIntent<f32>| distances.into_iter().fold(f32::INFINITY, f32::min);
        for (cost, distances) in self.costs.iter_mut().zip(distances) {
            *cost = placements.decay * *cost + least(distances).min(placements.distance_cap);
        }
        let distances_at_any_turn =
            std::array::from_fn(|intent| distances.iter().map(|turn| turn[intent]).fold(f32::INFINITY, f32::min));
        // The ceiling lets a long spell of strange signal be forgotten as fast as a short one.
        let nearest_of_all = least(distances_at_any_turn).min(4.0 * placements.novelty_limit);
        self.novelty += placements.novelty_gain * (nearest_of_all - self.novelty);
        self.unfamiliar = self.novelty > placements.novelty_limit * if self.unfamiliar { 0.5 } else { 1.0 };

        let unsettled_pods = |turn: usize| (placements.turned[turn].0 - self.settled_pods).abs();
        let total = |turn: usize| self.costs[turn] + placements.cost_per_pod * unsettled_pods(turn);
        let best = (0..TURNS.len()).min_by(|&a, &b| total(a).total_cmp(&total(b))).unwrap_or(0);
        let is_effort = !self.unfamiliar && distances[best][Intent::Relax.index()] > least(distances[best]);
        self.chosen = (best, if best == self.chosen.0 { self.chosen.1.saturating_add(is_effort.into()) } else { 0 });
        if self.chosen.1 >= placements.settling_frames {
            self.settled_pods = placements.turned[best].0;
        }
        let excess_cost = self.costs[best] - self.costs.into_iter().fold(f32::INFINITY, f32::min);
        DriftEstimate {
            rotation_pods: placements.turned[best].0,
            distances: distances[best],
            distances_at_any_turn,
            doubt: (excess_cost / placements.cost_per_pod).min(1.0),
            unfamiliar: self.unfamiliar,
        }
    }
}
