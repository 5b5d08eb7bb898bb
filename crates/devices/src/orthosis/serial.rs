//! The host's side of the serial protocol.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use regrasp_session::{ControllerFault, ControllerState, Reply, Request};

use super::link::Link;
use super::wire::{Message, PROTOCOL, Parser, VERSION};
use super::{Orthosis, RELEASED};
use crate::DeviceError;

/// Many boards reset when their port opens, and are deaf for up to 3 s.
const HANDSHAKE: Duration = Duration::from_secs(5);
const HELLO_EVERY: Duration = Duration::from_millis(250);
const LISTEN_EVERY: Duration = Duration::from_millis(10);
/// A later reply says nothing about the present, so a controller that lags this much counts as silent.
const REPLY_EXPIRES: Duration = Duration::from_secs(1);

struct Unanswered {
    number: u8,
    request: Request,
    sent: Duration,
}

/// A controller that speaks the serial protocol over any link.
pub(super) struct SerialOrthosis<L: Link> {
    link: L,
    name: String,
    parser: Parser,
    number: u8,
    unanswered: VecDeque<Unanswered>,
    last_sent: Duration,
    last_state: Option<ControllerState>,
}

impl<L: Link> SerialOrthosis<L> {
    /// Repeats HELLO until it is answered. Nothing else is written to a device that has not said what it is.
    pub(super) fn connect(mut link: L, cancel: &AtomicBool) -> Result<Self, DeviceError> {
        let (mut parser, mut number, mut heard) = (Parser::default(), 0, "nothing came back in 5 s");
        let mut waited = Duration::ZERO;
        while waited < HANDSHAKE {
            if cancel.load(Ordering::Relaxed) {
                return Err(DeviceError::Cancelled);
            }
            if waited >= HELLO_EVERY * number.into() {
                number += 1;
                link.write(Duration::ZERO, &Message::Hello.encode(number))?;
            }
            link.pause(LISTEN_EVERY);
            waited += LISTEN_EVERY;

            let bytes = link.read(Duration::ZERO)?;
            if !bytes.is_empty() {
                heard = "what came back in 5 s was no valid reply";
            }
            for (answered, message) in parser.push(&bytes) {
                let Message::Identity { protocol, version, name } = message else { continue };
                if protocol != PROTOCOL || version != VERSION {
                    return Err(DeviceError::ControllerVersion { port: link.name().into(), protocol, version });
                }
                // A greeting that was not asked for does not show that the controller hears us and has disarmed.
                if (1..=number).contains(&answered) {
                    let (unanswered, last_sent) = (VecDeque::new(), Duration::ZERO);
                    return Ok(Self { link, name, parser, number, unanswered, last_sent, last_state: None });
                }
            }
        }
        Err(DeviceError::ControllerSilent { port: link.name().into(), heard })
    }

    /// Adds to a reply what only the replies before it can tell.
    fn interpret(&mut self, request: Request, mut state: ControllerState) -> Reply {
        match (state.fault, self.last_state) {
            // The tendon is not known to have moved since the sensor failed, so no release is confirmed.
            (Some(ControllerFault::PositionSensor), Some(last)) => state.position = last.position,
            (Some(ControllerFault::Stall), Some(last)) if !state.armed && state.position > RELEASED => {
                // A disarmed motor does nothing but release, so a stall that begins then is a failed release.
                let began_disarmed = !last.armed && last.fault != state.fault && request != Request::Arm;
                if began_disarmed || last.fault == Some(ControllerFault::NotReleased) {
                    state.fault = Some(ControllerFault::NotReleased);
                }
            }
            _ => {}
        }
        self.last_state = Some(state);
        Reply { request, state }
    }
}

impl<L: Link> Orthosis for SerialOrthosis<L> {
    fn name(&self) -> &str {
        &self.name
    }

    fn releases_without_host(&self) -> bool {
        true
    }

    fn send(&mut self, now: Duration, request: Request) -> Result<(), DeviceError> {
        let number = self.number.wrapping_add(1);
        (self.number, self.last_sent) = (number, now);
        self.unanswered.retain(|earlier| earlier.number != number);
        self.unanswered.push_back(Unanswered { number, request, sent: now });
        self.link.write(now, &Message::Request(request).encode(number))
    }

    fn poll(&mut self, now: Duration) -> Result<Vec<Reply>, DeviceError> {
        self.unanswered.retain(|request| now.saturating_sub(request.sent) <= REPLY_EXPIRES);
        let mut replies = Vec::new();
        for (number, message) in self.parser.push(&self.link.read(now)?) {
            let Message::State(state) = message else { continue };
            let Some(place) = self.unanswered.iter().position(|request| request.number == number) else { continue };
            // Earlier requests go too: an answer to one of them would now be older than what is known.
            let answered = self.unanswered.drain(..=place).next_back();
            replies.extend(answered.map(|Unanswered { request, .. }| self.interpret(request, state)));
        }
        Ok(replies)
    }
}

impl<L: Link> Drop for SerialOrthosis<L> {
    fn drop(&mut self) {
        // If this cannot be written, the controller's watchdog releases the hand.
        let _ = self.send(self.last_sent, Request::Stop);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::ms;

    /// A far end that answers each message as `answer` says, on virtual time.
    struct Scripted<F> {
        answer: F,
        elapsed: Duration,
        unread: Vec<u8>,
    }

    impl<F: FnMut(Duration, u8, Message) -> Vec<u8> + Send> Link for Scripted<F> {
        fn name(&self) -> &str {
            "COM9"
        }

        fn write(&mut self, _now: Duration, bytes: &[u8]) -> Result<(), DeviceError> {
            let (number, message) = Parser::default().push(bytes).remove(0);
            self.unread.extend((self.answer)(self.elapsed, number, message));
            Ok(())
        }

        fn read(&mut self, _now: Duration) -> Result<Vec<u8>, DeviceError> {
            Ok(std::mem::take(&mut self.unread))
        }

        fn pause(&mut self, duration: Duration) {
            self.elapsed += duration;
        }
    }

    fn connect(answer: impl FnMut(Duration, u8, Message) -> Vec<u8> + Send) -> Result<impl Orthosis, DeviceError> {
        SerialOrthosis::connect(Scripted { answer, elapsed: ms(0), unread: vec![] }, &AtomicBool::new(false))
    }

    fn identity(number: u8, version: &str) -> Vec<u8> {
        Message::Identity { protocol: "regrasp".into(), version: version.into(), name: "bench".into() }.encode(number)
    }

    fn state(number: u8) -> Vec<u8> {
        Message::State(ControllerState::default()).encode(number)
    }

    #[test]
    fn a_device_that_never_answers_gets_only_hello_for_five_seconds() {
        let mut heard = Vec::new();
        let error = connect(|at, _, message| {
            heard.push((at, message));
            vec![]
        })
        .err();
        assert!(error.unwrap().to_string().contains("COM9: nothing came back"));
        assert_eq!(heard, (0..20).map(|count| (ms(250 * count), Message::Hello)).collect::<Vec<_>>());
    }

    #[test]
    fn an_echo_or_an_unasked_greeting_is_not_a_handshake() {
        let error = connect(|_, number, message| [message.encode(number), identity(0, "1")].concat()).err();
        assert!(error.unwrap().to_string().contains("no valid reply"));
    }

    #[test]
    fn another_version_is_refused_by_name() {
        let error = connect(|_, number, _| identity(number, "2")).err();
        assert!(error.unwrap().to_string().contains("speaks regrasp version 2"));
    }

    #[test]
    fn repeated_reordered_unasked_and_late_replies_are_dropped() {
        let mut orthosis = connect(|_, number, message| match message {
            Message::Hello => identity(number, "1"),
            Message::Request(Request::Arm) => vec![],
            _ => [state(number + 9), state(number), state(number), state(number - 1)].concat(),
        })
        .unwrap();
        orthosis.send(ms(0), Request::Arm).unwrap();
        orthosis.send(ms(10), Request::Stop).unwrap();
        let reply = Reply { request: Request::Stop, state: ControllerState::default() };
        assert_eq!(orthosis.poll(ms(20)).unwrap(), [reply]);

        orthosis.send(ms(50), Request::Poll).unwrap();
        assert_eq!(orthosis.poll(ms(1100)).unwrap(), []);
    }
}
