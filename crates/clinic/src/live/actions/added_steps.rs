//! The steps that the therapist can add to a protocol, to mend a model or its check.

use regrasp_session::{Arm, Check, Condition, Doubt, Motor, Purpose, Step};
use regrasp_store::Source;

use crate::live::runner::Runner;

/// What the check says about letting the model drive the motor in one step.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::live) enum Standing {
    Unchecked,
    /// The model takes closing for opening. No reason makes that safe.
    Reversed,
    Doubted(Doubt),
    Good,
}

impl Runner {
    pub(in crate::live) fn standing(&self, step: Step) -> Standing {
        let Some(check) = self.learning.check() else { return Standing::Unchecked };
        if self.learning.is_reversed() {
            return Standing::Reversed;
        }
        let mut needed = self.protocol.conditions_for(step);
        if self.source == Source::Replay {
            // A file cannot be asked for more, so it is judged on what it holds.
            needed.retain(|&condition| check.in_condition(condition).is_some());
            if needed.is_empty() {
                needed = check.conditions.iter().map(|judged| judged.condition).collect();
            }
        } else if needed.first().is_some_and(|&own| cues_in(Some(&check), own) < Check::LEAST_MOVEMENT_CUES) {
            return Standing::Unchecked;
        }
        check.doubt(&needed).map_or(Standing::Good, Standing::Doubted)
    }

    /// The conditions of the next live control, less those that the protocol will check before it anyway.
    fn conditions_to_check(&self) -> Vec<Condition> {
        let is_live = |step: &Step| matches!(step, Step::Live { .. });
        let Some(live) = self.conductor.planned_steps().find(is_live) else { return Vec::new() };
        let mut needed = self.protocol.conditions_for(live);
        for step in self.conductor.planned_steps().take_while(|step| !is_live(step)) {
            needed.retain(|&condition| step.checks() != Some(condition));
        }
        needed
    }

    /// The check recordings that the next live control still lacks.
    pub(super) fn missing_checks(&self) -> Vec<Step> {
        let check = self.learning.check();
        let missing = |condition| {
            let cues = cues_in(check.as_ref(), condition);
            let least = if condition == Condition::MOVING { 1 } else { Check::LEAST_MOVEMENT_CUES };
            (cues < least).then(|| self.protocol.check_step(condition, cues))
        };
        self.conditions_to_check().into_iter().filter_map(missing).collect()
    }

    /// The band may have moved, so its contact is looked at first.
    pub(super) fn steps_to_check_again(&self) -> Vec<Step> {
        let mut steps = self.missing_checks();
        if self.learning.void().is_some() {
            steps.insert(0, Step::SignalCheck);
        }
        steps
    }

    pub(super) fn steps_to_recalibrate(&self) -> Vec<Step> {
        [vec![Step::SignalCheck], self.protocol.calibration(), self.steps_to_learn_and_check()].concat()
    }

    pub(super) fn steps_to_learn_and_check(&self) -> Vec<Step> {
        [vec![Step::Personalise], self.missing_checks()].concat()
    }

    /// More to learn from in the condition that failed, and then a check that has no part in choosing the model.
    pub(super) fn steps_of_extra_round(&self) -> Vec<Step> {
        let missing = self.missing_checks();
        if !missing.is_empty() {
            return missing;
        }
        let (check, needed) = (self.learning.check(), self.conditions_to_check());
        let failed = check.iter().flat_map(|check| &check.conditions).filter(|judged| !judged.is_good);
        let failed: Vec<_> = failed.map(|judged| judged.condition).collect();
        let candidates = needed.iter().filter(|condition| failed.contains(condition)).chain(&failed).chain(&needed);
        let condition = candidates.copied().next().unwrap_or(Condition { arm: Arm::OnTable, motor: Motor::Off });
        let purpose = if condition == Condition::MOVING { Purpose::Moving } else { Purpose::Train };
        let cues = cues_in(check.as_ref(), condition);
        vec![Step::round(purpose, condition), Step::Personalise, self.protocol.check_step(condition, cues)]
    }
}

fn cues_in(check: Option<&Check>, condition: Condition) -> u32 {
    check.and_then(|check| check.in_condition(condition)).map_or(0, |judged| judged.movement_cues)
}
