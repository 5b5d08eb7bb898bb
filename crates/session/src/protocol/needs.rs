//! What a protocol asks for before a model may drive the motor.

use super::{Arm, Condition, Motor, Protocol, Purpose, Step};
use crate::Check;

impl Protocol {
    /// The conditions in which a model must have been checked before it drives the motor in `step`.
    ///
    /// The first is the step's own arm position, with the motor on if the protocol checks that. A task or a raised
    /// arm also needs the check of moving, where the protocol has one.
    pub fn conditions_for(&self, step: Step) -> Vec<Condition> {
        let Step::Live { arm, task, .. } = step else { return Vec::new() };
        let is_checked = |condition| self.steps().any(|(_, step)| step.checks() == Some(condition));
        let assisted = Condition { arm, motor: Motor::On };
        let own = if is_checked(assisted) { assisted } else { Condition { arm, motor: Motor::Off } };
        let moves = (task.is_some() || arm == Arm::OffTable) && is_checked(Condition::MOVING);
        [own].into_iter().chain(moves.then_some(Condition::MOVING)).collect()
    }

    /// The recordings that make a first model: the support set, with the protocol's rehearsal and moving.
    pub fn calibration(&self) -> Vec<Step> {
        let first = |wanted| {
            let is_wanted = |step: &Step| matches!(*step, Step::Record { purpose, .. } if purpose == wanted);
            self.steps().map(|(_, step)| step).find(is_wanted)
        };
        [Purpose::Rehearsal, Purpose::Support, Purpose::Moving].into_iter().filter_map(first).collect()
    }

    /// The shortest recording that completes a check in `condition`, which has had `cues` movement cues so far.
    pub fn check_step(&self, condition: Condition, cues: u32) -> Step {
        let rounds = if condition == Condition::MOVING { 1 } else { self.rounds_to_complete(cues).max(1) };
        Step::Record { purpose: Purpose::Check, rounds, arm: condition.arm, motor: condition.motor }
    }

    /// The steps as a person takes them. A condition with too few movement cues has its last check made longer.
    pub(crate) fn steps_for_a_person(&self) -> Vec<(usize, Step)> {
        let mut steps: Vec<_> = self.steps().collect();
        for index in 0..steps.len() {
            let Some(condition) = steps[index].1.checks().filter(|&condition| condition != Condition::MOVING) else {
                continue;
            };
            let rounds_in = |&(_, step): &(usize, Step)| match step {
                Step::Record { rounds, .. } if step.checks() == Some(condition) => rounds,
                _ => 0,
            };
            let is_live = |(_, step): &(usize, Step)| matches!(step, Step::Live { .. });
            let mut before_use = steps[index + 1..].iter().take_while(|later| !is_live(later));
            if before_use.all(|later| rounds_in(later) == 0) {
                let cues = steps[..=index].iter().map(rounds_in).sum::<u32>() * self.movement_cues_in_round();
                if let Step::Record { rounds, .. } = &mut steps[index].1 {
                    *rounds += self.rounds_to_complete(cues);
                }
            }
        }
        steps
    }

    fn rounds_to_complete(&self, cues: u32) -> u32 {
        Check::LEAST_MOVEMENT_CUES.saturating_sub(cues).div_ceil(self.movement_cues_in_round().max(1))
    }

    fn movement_cues_in_round(&self) -> u32 {
        self.round.iter().filter_map(|intent| intent.hand()).count() as u32
    }
}
