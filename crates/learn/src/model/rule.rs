//! The decision rule: when recognised intent is firm enough to move the hand.

use regrasp_signal::{Hand, Intent};
use serde::{Deserialize, Serialize};

use crate::PerIntent;
use crate::probability::likeliest;

/// The therapist's trade of speed against wrong moves, from 1 (slowest and surest) to 5 (quickest).
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "u8", into = "u8")]
pub struct Sensitivity(u8);

impl Sensitivity {
    /// The sensitivity of this level, if it is from 1 to 5.
    pub fn new(level: u8) -> Option<Self> {
        (1..=5).contains(&level).then_some(Self(level))
    }

    /// The level, from 1 to 5.
    pub fn level(self) -> u8 {
        self.0
    }
}

impl Default for Sensitivity {
    fn default() -> Self {
        Self(3)
    }
}

impl TryFrom<u8> for Sensitivity {
    type Error = String;

    fn try_from(level: u8) -> Result<Self, String> {
        Self::new(level).ok_or_else(|| format!("sensitivity {level} does not exist; choose 1 (surest) to 5 (quickest)"))
    }
}

impl From<Sensitivity> for u8 {
    fn from(sensitivity: Sensitivity) -> Self {
        sensitivity.0
    }
}

/// What must build up before the hand moves, at each sensitivity from 1 to 5.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) enum Rule {
    /// The opposite intent has been the likeliest for this many frames on end.
    Dwell { frames: [f32; 5] },
    /// The case for the opposite intent has summed to this many frames, and a frame against it takes from the sum.
    /// A frame counts for nothing at the log odds `doubt` and in full from `sure` up, so a clear effort moves the hand
    /// sooner than a faint one.
    Evidence { doubt_to_open: f32, doubt_to_close: f32, sure: f32, frames: [f32; 5] },
}

impl Rule {
    /// For classifiers whose probabilities say little about their reliability: 360 ms at the default sensitivity.
    pub(crate) const DWELL: Self = Self::Dwell { frames: [32.0, 24.0, 18.0, 13.0, 9.0] };
    /// For the Transformer's movement head. Opening needs the stronger case: a hand that opens by itself drops the cup,
    /// and closing only releases the tendon.
    pub(crate) const EVIDENCE: Self =
        Self::Evidence { doubt_to_open: 0.0, doubt_to_close: -0.3, sure: 1.3, frames: [32.0, 21.0, 14.0, 10.0, 7.0] };
}

/// The hand's target, and the case so far for changing it.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Latch {
    hand: Hand,
    evidence: f32,
}

impl Latch {
    /// Takes one frame's probabilities, which must be finite.
    pub(crate) fn push(&mut self, rule: &Rule, sensitivity: Sensitivity, probabilities: PerIntent<f32>) -> Hand {
        let (opposite, moved) = match self.hand {
            Hand::Closed => (Intent::Open, Hand::Open),
            Hand::Open => (Intent::Close, Hand::Closed),
        };
        let needed = match rule {
            Rule::Dwell { frames } => {
                self.evidence = if likeliest(probabilities) == opposite { self.evidence + 1.0 } else { 0.0 };
                frames
            }
            Rule::Evidence { doubt_to_open, doubt_to_close, sure, frames } => {
                let doubt = if moved == Hand::Open { doubt_to_open } else { doubt_to_close };
                let probability = probabilities[opposite.index()];
                let log_odds = (probability / (1.0 - probability)).ln();
                self.evidence = (self.evidence + ((log_odds - doubt) / (sure - doubt)).min(1.0)).max(0.0);
                frames
            }
        };
        if self.evidence >= needed[usize::from(sensitivity.0 - 1)] {
            *self = Self { hand: moved, evidence: 0.0 };
        }
        self.hand
    }

    /// Takes a frame that must not be acted on.
    pub(crate) fn hold(&mut self) -> Hand {
        self.evidence = 0.0;
        self.hand
    }
}
