//! The decision rule: when recognised intent is firm enough to move the hand.

use regrasp_signal::{Hand, Intent};
use serde::{Deserialize, Serialize};

use crate::PerIntent;
use crate::probability::likeliest;

/// Efforts are faint up to the first of these rises in level above rest, and clear from the second.
const FAINT_HEIGHT: f32 = 0.4;
const CLEAR_HEIGHT: f32 = 1.2;
/// The log odds from which a frame counts in full: for someone whose efforts are faint, and are clear.
const SURE_IF_FAINT: f32 = 1.4;
const SURE_IF_CLEAR: f32 = 2.4;
/// The log odds at which a frame counts for nothing: a probability of 0.4.
const DOUBT: f32 = -0.4;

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
    Evidence {
        doubt_to_open: f32,
        doubt_to_close: f32,
        sure: f32,
        frames: [f32; 5],
        #[serde(default, skip_serializing_if = "Option::is_none")]
        after_grip: Option<AfterGrip>,
    },
}

/// Letting go of a grip takes a burst of the muscles that open the hand, so just after one an opening needs more.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) struct AfterGrip {
    /// The further evidence that is needed as the grip ends, as a share of the usual.
    extra_share: f32,
    /// The frames over which that falls to nothing.
    frames: f32,
}

impl Rule {
    /// For classifiers whose probabilities say little about their reliability: 360 ms at the default sensitivity.
    pub(crate) const DWELL: Self = Self::Dwell { frames: [32.0, 24.0, 18.0, 13.0, 9.0] };

    /// For the Transformer's movement head, given how far the participant's weaker effort stands above rest.
    ///
    /// The network is never sure of a faint effort, so someone whose efforts are faint needs less certainty.
    pub(crate) fn evidence(effort_height: f32) -> Self {
        let clarity = ((effort_height - FAINT_HEIGHT) / (CLEAR_HEIGHT - FAINT_HEIGHT)).clamp(0.0, 1.0);
        Self::Evidence {
            doubt_to_open: DOUBT,
            doubt_to_close: DOUBT,
            sure: SURE_IF_FAINT + clarity * (SURE_IF_CLEAR - SURE_IF_FAINT),
            frames: [32.0, 21.0, 14.0, 10.0, 7.0],
            after_grip: Some(AfterGrip { extra_share: 0.6, frames: 100.0 }),
        }
    }
}

/// The hand's target, and the case so far for changing it.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Latch {
    hand: Hand,
    evidence: f32,
    /// 1 during a grip, and falling to 0 after it.
    grip: f32,
}

impl Latch {
    /// Takes one frame's probabilities, which must be finite.
    pub(crate) fn push(&mut self, rule: &Rule, sensitivity: Sensitivity, probabilities: PerIntent<f32>) -> Hand {
        let (opposite, moved) = match self.hand {
            Hand::Closed => (Intent::Open, Hand::Open),
            Hand::Open => (Intent::Close, Hand::Closed),
        };
        let mut extra_share = 0.0;
        let needed = match rule {
            Rule::Dwell { frames } => {
                self.evidence = if likeliest(probabilities) == opposite { self.evidence + 1.0 } else { 0.0 };
                frames
            }
            Rule::Evidence { doubt_to_open, doubt_to_close, sure, frames, after_grip } => {
                if let Some(after_grip) = after_grip {
                    let is_gripping = probabilities[Intent::Close.index()] > 0.5;
                    self.grip = if is_gripping { 1.0 } else { (self.grip - after_grip.frames.recip()).max(0.0) };
                    extra_share = if moved == Hand::Open { after_grip.extra_share * self.grip } else { 0.0 };
                }
                let doubt = if moved == Hand::Open { doubt_to_open } else { doubt_to_close };
                let probability = probabilities[opposite.index()];
                let log_odds = (probability / (1.0 - probability)).ln();
                self.evidence = (self.evidence + ((log_odds - doubt) / (sure - doubt)).min(1.0)).max(0.0);
                frames
            }
        };
        if self.evidence >= (1.0 + extra_share) * needed[usize::from(sensitivity.0 - 1)] {
            (self.hand, self.evidence) = (moved, 0.0);
        }
        self.hand
    }

    /// Takes a frame that must not be acted on.
    pub(crate) fn hold(&mut self) -> Hand {
        self.evidence = 0.0;
        self.hand
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_opening_takes_longer_just_after_a_grip_and_not_two_seconds_later() {
        let frames_to_open = |rest_frames: usize| {
            let (mut latch, rule) = (Latch::default(), Rule::evidence(CLEAR_HEIGHT));
            let mut push = |intent: Intent| {
                let probabilities = Intent::ALL.map(|other| if other == intent { 0.98 } else { 0.01 });
                latch.push(&rule, Sensitivity::default(), probabilities)
            };
            let before = std::iter::once(Intent::Close).chain(std::iter::repeat_n(Intent::Relax, rest_frames));
            assert!(before.map(&mut push).all(|hand| hand == Hand::Closed));
            (1..100).find(|_| push(Intent::Open) == Hand::Open)
        };
        assert_eq!([0, 100].map(frames_to_open), [Some(21), Some(14)]);
    }
}
