//! A model's results on real recordings that it was not trained on.

use regrasp_signal::Measures;
use serde::Serialize;
use ts_rs::TS;

use crate::Condition;

const LEAST_CLEAN_SHARE: f64 = 0.75;
const MOST_WRONG_PER_MINUTE: f64 = 0.5;

/// The result of one check recording.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct ConditionResult {
    /// Its condition.
    pub condition: Condition,
    /// How the model did.
    pub measures: Measures,
    /// The median time from cue to movement.
    pub delay_s: Option<f64>,
}

/// The results of every check recording, and whether they allow arming without a reason.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct Check {
    /// One result a recording.
    pub results: Vec<ConditionResult>,
    /// Whether, taken together, three cues in four were clean, with at most one wrong move in two minutes.
    pub is_good: bool,
}

impl Check {
    /// Judges the results together.
    pub fn of(results: impl IntoIterator<Item = (Condition, Measures)>) -> Self {
        let results: Vec<_> = results
            .into_iter()
            .map(|(condition, measures)| ConditionResult { condition, delay_s: measures.median_delay_s(), measures })
            .collect();
        let total = |part: fn(&Measures) -> f64| results.iter().map(|result| part(&result.measures)).sum::<f64>();
        let cues = total(|measures| measures.movement_cues.into());
        // A hand that was never asked to move and never did has shown nothing.
        let is_good = total(|measures| measures.delays_s.len() as f64) > 0.0
            && total(|measures| measures.clean_cues.into()) >= LEAST_CLEAN_SHARE * cues
            && total(|measures| measures.wrong_moves.into())
                <= MOST_WRONG_PER_MINUTE * total(|measures| measures.duration_s) / 60.0;
        Self { results, is_good }
    }
}
