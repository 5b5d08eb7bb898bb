//! The cues that a recording gives to a person.

use std::iter;
use std::time::Duration;

use regrasp_signal::Intent;

use crate::{Arm, ArmMovement, Protocol, Purpose};

/// The movements share this time, however many of them the person can do.
const MOVING: Duration = Duration::from_secs(30);
/// A check leads them twice: with the hand open, and with it closed.
const MOVING_IN_CHECK: Duration = Duration::from_secs(20);

/// A cue, with its length.
#[derive(Debug, Clone, Copy)]
pub(super) struct TimedCue {
    pub(super) intent: Intent,
    pub(super) movement: Option<ArmMovement>,
    pub(super) length: Duration,
}

#[derive(Debug, Clone)]
pub(super) struct CuePlan {
    round: Vec<Intent>,
    cue_length: Duration,
    pub(super) movements: Vec<ArmMovement>,
}

impl CuePlan {
    pub(super) fn of(protocol: &Protocol) -> Self {
        Self {
            round: protocol.round.clone(),
            cue_length: Duration::from_secs_f64(protocol.cue_s),
            movements: ArmMovement::ALL.into(),
        }
    }

    pub(super) fn cues(&self, purpose: Purpose, arm: Arm, rounds: u32) -> Vec<TimedCue> {
        let cue = |intent| TimedCue { intent, movement: None, length: self.cue_length };
        match (arm, purpose) {
            (Arm::Moving, Purpose::Check) => [cue(Intent::Relax), cue(Intent::Open)]
                .into_iter()
                .chain(self.moving(MOVING_IN_CHECK))
                .chain([cue(Intent::Close)])
                .chain(self.moving(MOVING_IN_CHECK))
                .collect(),
            (Arm::Moving, _) => self.moving(MOVING).collect(),
            _ => {
                let rounds = iter::repeat_n(&self.round, rounds as usize).flatten().copied();
                iter::once(Intent::Relax).chain(rounds).map(cue).collect()
            }
        }
    }

    fn moving(&self, in_all: Duration) -> impl Iterator<Item = TimedCue> {
        let length = in_all / self.movements.len() as u32;
        self.movements.iter().map(move |&movement| TimedCue { intent: Intent::Relax, movement: Some(movement), length })
    }
}
