//! The Jrk G2's compact protocol. Replies are bare little-endian bytes, with no framing and no checksum.

use std::collections::VecDeque;
use std::time::Duration;

use regrasp_session::FULL_TRAVEL;

pub(super) const MOTOR_OFF: [u8; 1] = [0xff];

/// Set whenever the motor has been switched off, so it is no fault.
pub(super) const AWAITING_COMMAND: u16 = 1 << 0;
pub(super) const FEEDBACK_LOST: u16 = 1 << 5;
const SOFT_OVERCURRENT: u16 = 1 << 6;
pub(super) const SERIAL_TIMEOUT: u16 = 1 << 12;
pub(super) const OVERCURRENT: u16 = SOFT_OVERCURRENT | 1 << 13;

const FULL_SCALE: u32 = 4095;
/// The raw feedback at 5 V.
const HIGHEST_FEEDBACK: u16 = 4092;
/// In the second byte of options.
const DETECT_FEEDBACK_DISCONNECT: u8 = 1 << 3;
const READ_SETTINGS: u8 = 0xe3;
const READ_AND_CLEAR_ERRORS: u8 = 0xb3;
/// Scaled feedback; halting errors, left as they are; and the enabled errors, a known value that ends each reply.
const READ_STATUS: [u8; 7] = [0xa7, 0xe5, 0x12, 2, READ_SETTINGS, 0x2a, 2];
const STATUS_LENGTH: usize = 6;

const REPLY_WITHIN: Duration = Duration::from_millis(200);
/// After a bad reply, nothing is asked for this long, so that the next reply starts on a quiet line.
const QUIET: Duration = Duration::from_millis(40);

pub(super) fn set_target(position: u16) -> [u8; 2] {
    let target = u32::from(position.min(FULL_TRAVEL)) * FULL_SCALE / u32::from(FULL_TRAVEL);
    [0xc0 | (target & 0x1f) as u8, (target >> 5) as u8]
}

fn word(bytes: &[u8], at: usize) -> u16 {
    u16::from_le_bytes([bytes[at], bytes[at + 1]])
}

/// The settings on which safety depends.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Settings {
    input_mode: u8,
    feedback_mode: u8,
    /// Whether the Jrk tests the potentiometer's wiring by switching its supply.
    detects_disconnect: bool,
    /// Raw feedback outside these is an error.
    feedback_error_limits: [u16; 2],
    timeout_ms: u32,
    pub enabled_errors: u16,
    current_limits_ma: [u16; 2],
}

impl Settings {
    /// Only reads: options and input mode; feedback mode and error limits; serial timeout to enabled errors; soft
    /// current limits.
    pub(super) const QUERY: [[u8; 3]; 4] =
        [[READ_SETTINGS, 0x02, 2], [READ_SETTINGS, 0x18, 5], [READ_SETTINGS, 0x26, 6], [READ_SETTINGS, 0x72, 4]];

    /// Nothing, if no Jrk could have sent this.
    pub(super) fn decode(reply: &[u8]) -> Option<Self> {
        let &[options, input_mode @ 0..=2, feedback_mode @ 0..=2, ..] = <&[u8; 17]>::try_from(reply).ok()? else {
            return None;
        };
        Some(Self {
            input_mode,
            feedback_mode,
            detects_disconnect: options & DETECT_FEEDBACK_DISCONNECT != 0,
            feedback_error_limits: [word(reply, 3), word(reply, 5)],
            timeout_ms: 10 * u32::from(word(reply, 7)),
            enabled_errors: word(reply, 11),
            current_limits_ma: [word(reply, 13), word(reply, 15)],
        })
    }

    /// Whether anything can raise the Feedback disconnect error. With the factory's settings nothing can.
    fn can_notice_lost_feedback(&self) -> bool {
        let [lowest, highest] = self.feedback_error_limits;
        self.detects_disconnect || lowest > 0 && highest < HIGHEST_FEEDBACK
    }

    /// What makes them unsafe, and what to change.
    pub(super) fn flaw(&self) -> Option<(&'static str, &'static str)> {
        let lacks = |error: u16| self.enabled_errors & error == 0;
        if self.input_mode != 0 {
            Some(("takes its target from another input", "set the input mode to Serial/I2C/USB"))
        } else if self.feedback_mode != 1 {
            Some(("has no position feedback, so a target would be a speed", "set the feedback mode to Analog voltage"))
        } else if lacks(FEEDBACK_LOST) {
            Some(("would run on with a broken position sensor", "enable the Feedback disconnect error"))
        } else if !self.can_notice_lost_feedback() {
            Some((
                "could never notice a broken position sensor",
                "set the feedback's Error min and Error max just outside its travel, or tick Detect disconnect with \
                 power pin",
            ))
        } else if lacks(SERIAL_TIMEOUT) || !(100..=300).contains(&self.timeout_ms) {
            Some(("would not stop in time without the computer", "set a serial timeout of 0.3 s and enable its error"))
        } else if lacks(SOFT_OVERCURRENT) || self.current_limits_ma.contains(&0) {
            Some(("has no limit on its force", "set both soft current limits and enable the Soft overcurrent error"))
        } else {
            None
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Status {
    pub position: u16,
    pub errors: u16,
}

#[derive(Debug)]
struct Query<T> {
    tag: T,
    asked: Duration,
    length: usize,
}

/// Asks for the status, and matches replies to the tags that they were asked with.
#[derive(Debug)]
pub(super) struct StatusReader<T> {
    end_mark: u16,
    queries: VecDeque<Query<T>>,
    unread: Vec<u8>,
    quiet_until: Duration,
}

impl<T> StatusReader<T> {
    pub(super) fn new(enabled_errors: u16) -> Self {
        Self { end_mark: enabled_errors, queries: VecDeque::new(), unread: Vec::new(), quiet_until: Duration::ZERO }
    }

    /// The bytes to write, which are none while the line is being left quiet.
    pub(super) fn ask(&mut self, now: Duration, clear_errors: bool, tag: T) -> Vec<u8> {
        if now < self.quiet_until {
            return Vec::new();
        }
        let clear: &[u8] = if clear_errors { &[READ_AND_CLEAR_ERRORS] } else { &[] };
        self.queries.push_back(Query { tag, asked: now, length: 2 * clear.len() + STATUS_LENGTH });
        [clear, &READ_STATUS].concat()
    }

    pub(super) fn push(&mut self, now: Duration, bytes: &[u8]) -> Vec<(T, Status)> {
        self.unread.extend(bytes);
        let (mut answers, mut in_step) = (Vec::new(), true);
        while in_step && let Some(query) = self.queries.pop_front_if(|query| query.length <= self.unread.len()) {
            let reply: Vec<u8> = self.unread.drain(..query.length).collect();
            let (cleared, reply) = reply.split_at(query.length - STATUS_LENGTH);
            // Just after it was cleared, the flag of a sensor that is still lost may not be back yet.
            let lost_feedback = if cleared.is_empty() { 0 } else { word(cleared, 0) & FEEDBACK_LOST };
            let (feedback, errors) = (u32::from(word(reply, 0)), word(reply, 2) | lost_feedback);
            in_step = word(reply, 4) == self.end_mark && feedback <= FULL_SCALE;
            let position = ((feedback * u32::from(FULL_TRAVEL) + FULL_SCALE / 2) / FULL_SCALE) as u16;
            answers.extend(in_step.then_some((query.tag, Status { position, errors })));
        }
        let is_expected = match self.queries.front() {
            Some(query) => now.saturating_sub(query.asked) < REPLY_WITHIN,
            None => self.unread.is_empty(),
        };
        if !in_step || !is_expected {
            (self.queries, self.unread, self.quiet_until) = (VecDeque::new(), Vec::new(), now + QUIET);
        }
        answers
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{ms, seeded, split};

    #[test]
    fn positions_span_the_whole_range_of_targets() {
        assert_eq!([0, 500, 1000, 9999].map(set_target), [[0xc0, 0], [0xdf, 0x3f], [0xdf, 0x7f], [0xdf, 0x7f]]);
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn after_any_junk_or_lost_bytes_split_anywhere_replies_are_right_again(
            junk in vec(any::<u8>(), 0..40),
            kept in 0..=6usize,
            lengths in vec(1..9usize, 1..4),
        ) {
            let (mut reader, mut answers) = (StatusReader::new(0x1060), Vec::new());
            let reply = [0xff, 0x0f, 0x00, 0x10, 0x60, 0x10];
            for turn in 0..8 {
                if !reader.ask(ms(50 * turn), false, turn).is_empty() {
                    let bytes = if turn == 0 { [&junk, &reply[..kept]].concat() } else { reply.to_vec() };
                    for piece in split(&bytes, &lengths) {
                        answers.extend(reader.push(ms(50 * turn + 2), piece));
                    }
                }
            }
            let status = Status { position: 1000, errors: SERIAL_TIMEOUT };
            prop_assert!(answers.iter().all(|&(_, read)| read == status));
            // A reply that was lost whole shows only as a lag of one turn.
            prop_assert!(answers.len() >= 6, "{:?}", answers);
        }
    }
}
