//! Two degrees of freedom, and the motions that they make.

use regrasp_signal::Intent;
use serde::{Deserialize, Serialize};

/// The numbers of the motions in Kanoga's data set. The rows are a neutral, flexed and extended wrist, and the columns
/// a neutral, pronated and supinated forearm.
pub(super) const WRIST_AND_FOREARM: [[usize; 3]; 3] = [[1, 6, 7], [2, 9, 13], [3, 10, 14]];

/// The state of each degree of freedom. Zero is neutral.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct Motion(pub(super) [usize; 2]);

impl Motion {
    pub(super) const REST: Self = Self([0, 0]);

    pub(super) fn is_combined(self) -> bool {
        !self.0.contains(&0)
    }

    /// The two single motions that make this one.
    pub(super) fn parts(self) -> [Self; 2] {
        [Self([self.0[0], 0]), Self([0, self.0[1]])]
    }
}

/// Which motions there are, and what they are called.
#[derive(Debug, Clone)]
pub(super) enum Layout {
    /// A file's motions, with their numbers by the state of the first degree of freedom and then of the second.
    Numbered(Vec<Vec<usize>>),
    /// A stored session's: the hand's intent, and whether the arm is lifted.
    Clinic,
}

impl Layout {
    pub(super) fn motions(&self) -> impl Iterator<Item = Motion> + use<> {
        let (rows, columns) = match self {
            Self::Numbered(numbers) => (numbers.len(), numbers[0].len()),
            Self::Clinic => (Intent::ALL.len(), 2),
        };
        (0..rows).flat_map(move |first| (0..columns).map(move |second| Motion([first, second])))
    }

    pub(super) fn combined(&self) -> impl Iterator<Item = Motion> + use<> {
        self.motions().filter(|motion| motion.is_combined())
    }

    /// Whether the motion starts with a cue. Resting and holding the arm up do not, and are strongest where the motion
    /// before them dies away.
    pub(super) fn has_onset(&self, motion: Motion) -> bool {
        match self {
            Self::Numbered(_) => motion != Motion::REST,
            Self::Clinic => motion.0[0] != Intent::Relax.index(),
        }
    }

    pub(super) fn is_wrist_and_forearm(&self) -> bool {
        matches!(self, Self::Numbered(numbers) if *numbers == WRIST_AND_FOREARM)
    }

    /// The names of the two degrees of freedom.
    pub(super) fn degrees(&self) -> [&'static str; 2] {
        match self {
            Self::Clinic => ["hand", "arm"],
            _ if self.is_wrist_and_forearm() => ["wrist", "forearm"],
            Self::Numbered(_) => ["first", "second"],
        }
    }

    pub(super) fn name(&self, motion: Motion) -> String {
        match (self, motion.0) {
            (Self::Numbered(_), _) => format!("motion {}", self.number(motion)),
            (Self::Clinic, [hand, 0]) => format!("{} with the arm on the table", Intent::ALL[hand]),
            (Self::Clinic, [hand, _]) => format!("{} with the arm lifted", Intent::ALL[hand]),
        }
    }

    /// The column that labels the motions in a file.
    pub(super) fn label_column(&self) -> &'static str {
        match self {
            Self::Numbered(_) => "motion",
            Self::Clinic => "gt",
        }
    }

    /// The motion's number in that column.
    pub(super) fn number(&self, Motion([first, second]): Motion) -> usize {
        match self {
            Self::Numbered(numbers) => numbers[first][second],
            Self::Clinic => first,
        }
    }
}
