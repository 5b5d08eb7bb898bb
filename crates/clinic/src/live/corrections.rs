//! Turns the therapist's corrections into signal that a model can learn from.

use std::collections::VecDeque;

use regrasp_learn::{Correction, Mistake};
use regrasp_signal::{FRAME_RATE_HZ, Frame, Hand};

const fn frames(seconds: usize) -> usize {
    seconds * FRAME_RATE_HZ as usize
}

const CORRECTION_FRAMES: usize = frames(4);
/// "That was wrong" means the last movement, if it was no longer ago than this.
const MARKED_WITHIN: usize = frames(10);
/// Moving the hand back this soon says that the movement was wrong. Later, it says that the next one was missed.
const UNDONE_WITHIN: usize = frames(3);

/// The last few seconds of the envelope, each frame with the hand that the model wanted.
#[derive(Default)]
pub(super) struct RecentSignal {
    frames: VecDeque<Frame>,
    hand: Hand,
    /// Frames since the model last moved the hand, until that movement is corrected or forgotten.
    since_move: Option<usize>,
}

impl RecentSignal {
    pub(super) fn push(&mut self, frame: &Frame, hand: Hand) {
        if self.frames.len() == MARKED_WITHIN + CORRECTION_FRAMES {
            self.frames.pop_front();
        }
        self.frames.push_back(*frame);
        let has_moved = std::mem::replace(&mut self.hand, hand) != hand;
        self.since_move = if has_moved { Some(0) } else { self.since_move.map(|frames| frames + 1) };
    }

    /// The target was put back to closed from outside, which is no movement of the model's.
    pub(super) fn reset_hand(&mut self) {
        (self.hand, self.since_move) = (Hand::Closed, None);
    }

    /// The last movement, as a mistake.
    pub(super) fn wrong_move(&mut self) -> Option<Correction> {
        let ago = self.since_move.take().filter(|&ago| ago <= MARKED_WITHIN)?;
        self.ending(ago, if self.hand == Hand::Open { Mistake::Opened } else { Mistake::Closed })
    }

    /// What it says of the model that the therapist moved the hand to `wanted`.
    pub(super) fn overruled(&mut self, wanted: Hand) -> Option<Correction> {
        match wanted {
            _ if wanted == self.hand => None,
            _ if self.since_move.is_some_and(|ago| ago <= UNDONE_WITHIN) => self.wrong_move(),
            Hand::Open => self.ending(0, Mistake::DidNotOpen),
            Hand::Closed => self.ending(0, Mistake::DidNotClose),
        }
    }

    fn ending(&self, ago: usize, mistake: Mistake) -> Option<Correction> {
        let end = self.frames.len().checked_sub(ago)?;
        let start = end.checked_sub(CORRECTION_FRAMES)?;
        Some(Correction { frames: self.frames.range(start..end).copied().collect(), mistake })
    }
}

/// The word under which a mistake is stored.
pub(super) fn stored_name(mistake: Mistake) -> &'static str {
    match mistake {
        Mistake::Opened => "opened",
        Mistake::Closed => "closed",
        Mistake::DidNotOpen => "did_not_open",
        Mistake::DidNotClose => "did_not_close",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Frames that hold their own number, with the hand opening at frame 1000.
    fn opened(ago: usize) -> RecentSignal {
        let mut recent = RecentSignal::default();
        for number in 0..=1000 + ago {
            recent.push(&[number as f32; 8], if number < 1000 { Hand::Closed } else { Hand::Open });
        }
        recent
    }

    fn summary(correction: Option<Correction>) -> Option<(&'static str, f32, usize)> {
        correction.map(|made| (stored_name(made.mistake), made.frames.last().unwrap()[0], made.frames.len()))
    }

    #[test]
    fn a_mark_means_the_last_movement_once_and_only_while_it_is_recent() {
        let mut recent = opened(500);
        assert_eq!(summary(recent.wrong_move()), Some(("opened", 1000.0, 200)));
        assert_eq!(summary(recent.wrong_move()), None);
        assert_eq!(summary(opened(501).wrong_move()), None);
    }

    #[test]
    fn a_quick_release_blames_the_opening_and_a_late_one_the_missed_closing() {
        assert_eq!(summary(opened(100).overruled(Hand::Closed)), Some(("opened", 1000.0, 200)));
        assert_eq!(summary(opened(400).overruled(Hand::Closed)), Some(("did_not_close", 1400.0, 200)));
        assert_eq!(summary(opened(100).overruled(Hand::Open)), None);
    }

    #[test]
    fn a_release_by_the_supervisor_is_not_blamed_on_the_model() {
        let mut recent = opened(100);
        recent.reset_hand();
        recent.push(&[0.0; 8], Hand::Closed);
        assert_eq!(summary(recent.wrong_move()), None);
    }
}
