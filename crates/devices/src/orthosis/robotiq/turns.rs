//! Takes turns on the RS-485 pair, where a frame sent over an answer destroys both.
//!
//! A request is one turn: a write if it needs one, and then a read of the status.

use std::time::Duration;

use regrasp_session::Request;

use super::registers::{Command, Status};
use super::wire::{self, Answer, Parser};

/// Short enough that one lost frame is not yet a silent controller.
const ANSWER_WITHIN: Duration = Duration::from_millis(100);
/// A stop waits only for as long as an answer can take through a USB adapter's 16 ms buffer.
const STOP_WAITS: Duration = Duration::from_millis(25);
/// After an answer. With the frames' own length, this makes the 5 ms between commands that the manual asks for.
const GAP: Duration = Duration::from_millis(3);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Step {
    Writing,
    Written,
    Reading,
}

#[derive(Debug, Clone, Copy)]
struct Turn {
    request: Request,
    command: Option<Command>,
    step: Step,
    since: Duration,
}

/// A finished turn.
pub(super) struct Outcome {
    pub request: Request,
    pub command: Option<Command>,
    pub status: Status,
}

#[derive(Debug, Default)]
pub(super) struct Turns {
    parser: Parser,
    current: Option<Turn>,
    /// Only the newest, so that no backlog of old positions stands before a stop.
    waiting: Option<Request>,
    quiet_until: Duration,
}

impl Turns {
    pub(super) fn queue(&mut self, request: Request) {
        self.waiting = Some(request);
    }

    /// The frame to write now, if any. `command` is what a turn that began now would write.
    pub(super) fn next_frame(&mut self, now: Duration, command: Option<Command>) -> Option<(Vec<u8>, Option<Command>)> {
        if now < self.quiet_until {
            return None;
        }
        if let Some(turn) = &mut self.current {
            let is_overtaken = self.waiting == Some(Request::Stop) && turn.request != Request::Stop;
            let patience = if is_overtaken { STOP_WAITS } else { ANSWER_WITHIN };
            match turn.step {
                Step::Written if !is_overtaken => {
                    (turn.step, turn.since) = (Step::Reading, now);
                    return Some((wire::read_status(), None));
                }
                Step::Writing | Step::Reading if now.saturating_sub(turn.since) < patience => return None,
                _ => self.current = None,
            }
        }
        let step = if command.is_some() { Step::Writing } else { Step::Reading };
        self.current = Some(Turn { request: self.waiting.take()?, command, step, since: now });
        Some((command.map_or_else(wire::read_status, wire::write), command))
    }

    /// Takes what has arrived. Answers that nothing is waiting for are dropped.
    pub(super) fn hear(&mut self, now: Duration, bytes: &[u8]) -> Option<Outcome> {
        let mut outcome = None;
        for answer in self.parser.push(bytes) {
            match (answer, &mut self.current) {
                (Answer::Written, Some(Turn { step: step @ Step::Writing, .. })) => *step = Step::Written,
                (Answer::Status(status), &mut Some(Turn { request, command, step: Step::Reading, .. })) => {
                    (outcome, self.current) = (Some(Outcome { request, command, status }), None);
                }
                _ => continue,
            }
            self.quiet_until = now + GAP;
        }
        outcome
    }
}
