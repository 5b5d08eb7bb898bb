//! A model's results on real recordings that it was not trained on, judged condition by condition.

use regrasp_signal::Measures;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::Condition;

const LEAST_CLEAN_SHARE: f64 = 0.75;
const MOST_WRONG_PER_MINUTE: f64 = 0.5;

/// The result of one check recording.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
pub struct ConditionResult {
    /// Its condition.
    pub condition: Condition,
    /// How the model did.
    pub measures: Measures,
    /// The median time from cue to movement.
    pub delay_s: Option<f64>,
    /// Its number in the session. Release 0.1.0 did not store it.
    #[serde(default)]
    pub recording: Option<u32>,
    /// Whether it helped to choose this model over another, which flatters the result.
    #[serde(default)]
    pub chose_model: bool,
}

impl ConditionResult {
    /// The result of a recording that had no part in choosing the model.
    pub fn new(condition: Condition, measures: Measures) -> Self {
        Self { condition, delay_s: measures.median_delay_s(), measures, recording: None, chose_model: false }
    }

    /// Whether this recording would pass by itself.
    pub fn is_good(&self) -> bool {
        ConditionCheck::of(self.condition, &[self]).is_good
    }
}

/// The check recordings of one condition, taken together.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
pub struct ConditionCheck {
    /// The condition.
    pub condition: Condition,
    /// Open and close cues.
    pub movement_cues: u32,
    /// Those answered by exactly the right movement.
    pub clean_cues: u32,
    /// Movements that no cue asked for.
    pub wrong_moves: u32,
    /// Those of them that opened the hand.
    pub drops: u32,
    /// Whether three cues in four were clean, with at most one wrong move in two minutes.
    pub is_good: bool,
    /// Whether none of its recordings helped to choose the model.
    pub is_independent: bool,
    /// Poor recordings of this same model that the therapist discarded, to try again.
    pub poor_attempts: u32,
}

impl ConditionCheck {
    fn of(condition: Condition, results: &[&ConditionResult]) -> Self {
        let measures = || results.iter().map(|result| &result.measures);
        let movement_cues = measures().map(|measures| measures.movement_cues).sum();
        let clean_cues = measures().map(|measures| measures.clean_cues).sum();
        let wrong_moves = measures().map(|measures| measures.wrong_moves).sum();
        let minutes = measures().map(|measures| measures.duration_s).sum::<f64>() / 60.0;
        // A hand that was never asked to move and never did has shown nothing.
        let has_moved = measures().any(|measures| !measures.delays_s.is_empty());
        Self {
            condition,
            movement_cues,
            clean_cues,
            wrong_moves,
            drops: measures().filter_map(|measures| measures.drops).sum(),
            is_good: has_moved
                && f64::from(clean_cues) >= LEAST_CLEAN_SHARE * f64::from(movement_cues)
                && f64::from(wrong_moves) <= MOST_WRONG_PER_MINUTE * minutes,
            is_independent: results.iter().all(|result| !result.chose_model),
            poor_attempts: 0,
        }
    }
}

/// The results of every check recording since the band was last put on.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
pub struct Check {
    /// One result a recording.
    pub results: Vec<ConditionResult>,
    /// Whether every condition is good.
    pub is_good: bool,
    /// The results by condition. Release 0.1.0 did not store them.
    #[serde(default)]
    pub conditions: Vec<ConditionCheck>,
}

/// Why a check does not vouch for a step, so that arming in it needs a reason.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum Doubt {
    /// A condition failed.
    #[error("The check was poor {}.", .0.in_words())]
    Poor(Condition),
    /// A condition passed only after a poor attempt was discarded.
    #[error("The check was poor {}, and was repeated with the same model.", .0.in_words())]
    Repeated(Condition),
    /// A condition was left out.
    #[error("The model was not checked {}.", .0.in_words())]
    Missing(Condition),
}

impl Check {
    /// With fewer movement cues, a poor model passes too often by luck.
    pub const LEAST_MOVEMENT_CUES: u32 = 4;

    /// Judges recordings that had no part in choosing the model.
    pub fn of(results: impl IntoIterator<Item = (Condition, Measures)>) -> Self {
        let results = results.into_iter().map(|(condition, measures)| ConditionResult::new(condition, measures));
        Self::judge(results.collect(), &[])
    }

    /// Judges each condition by itself. `poor_attempts` has the condition of each poor recording that was redone.
    pub fn judge(results: Vec<ConditionResult>, poor_attempts: &[Condition]) -> Self {
        let mut conditions: Vec<ConditionCheck> = Vec::new();
        for &ConditionResult { condition, .. } in &results {
            if conditions.iter().all(|judged| judged.condition != condition) {
                let own: Vec<_> = results.iter().filter(|result| result.condition == condition).collect();
                let poor_attempts = poor_attempts.iter().filter(|&&attempt| attempt == condition).count() as u32;
                conditions.push(ConditionCheck { poor_attempts, ..ConditionCheck::of(condition, &own) });
            }
        }
        let is_good = !conditions.is_empty() && conditions.iter().all(|judged| judged.is_good);
        Self { results, is_good, conditions }
    }

    /// The result in one condition, if it was checked.
    pub fn in_condition(&self, condition: Condition) -> Option<&ConditionCheck> {
        self.conditions.iter().find(|judged| judged.condition == condition)
    }

    /// The first reason why it does not vouch for all of `conditions`.
    pub fn doubt(&self, conditions: &[Condition]) -> Option<Doubt> {
        conditions.iter().find_map(|&condition| match self.in_condition(condition) {
            None => Some(Doubt::Missing(condition)),
            Some(judged) if !judged.is_good => Some(Doubt::Poor(condition)),
            Some(judged) => (judged.poor_attempts > 0).then_some(Doubt::Repeated(condition)),
        })
    }
}
