//! The lines of the serial protocol, version 1, in both directions.

use crc::{CRC_16_IBM_3740, Crc};
use regrasp_session::{ControllerFault, ControllerState, Limits, Request};

pub(super) const PROTOCOL: &str = "regrasp";
pub(super) const VERSION: &str = "1";

/// CRC-16/CCITT-FALSE, under its catalogue name.
const CRC: Crc<u16> = Crc::<u16>::new(&CRC_16_IBM_3740);
/// Far more than any message needs. It bounds what junk can make a parser hold.
const LONGEST_LINE: usize = 256;

/// The readings by which a controller says that a sensor has failed. Protocol 1 has no fault word for either.
const FAILED_POSITION: &str = "-32768";
const FAILED_FORCE: &str = "32767";

/// One line's worth of meaning.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Message {
    Hello,
    Request(Request),
    Identity { protocol: String, version: String, name: String },
    State(ControllerState),
}

impl Message {
    /// The whole line, with its sequence number and checksum.
    pub(super) fn encode(&self, number: u8) -> Vec<u8> {
        let body = format!("{number},{}", self.words());
        format!("${body}*{}\n", checksum(&body)).into_bytes()
    }

    fn words(&self) -> String {
        match self {
            Self::Hello => "HELLO".into(),
            Self::Request(Request::Limits(limits)) => {
                format!("LIMITS,{},{},{}", limits.max_position, limits.max_speed_per_s, limits.max_force_dn)
            }
            Self::Request(Request::Arm) => "ARM".into(),
            Self::Request(Request::Move(position)) => format!("MOVE,{position}"),
            Self::Request(Request::Stop) => "STOP".into(),
            Self::Request(Request::Poll) => "POLL".into(),
            Self::Identity { protocol, version, name } => format!("ID,{protocol},{version},{name}"),
            Self::State(state) => state_words(state),
        }
    }

    /// Reads what stood between `$` and the end of the line.
    fn decode(line: &[u8]) -> Option<(u8, Self)> {
        let line = std::str::from_utf8(line).ok()?;
        let (body, sum) = line.strip_suffix('\r').unwrap_or(line).rsplit_once('*')?;
        if sum != checksum(body) {
            return None;
        }
        let words: Vec<&str> = body.split(',').collect();
        let (number, words) = words.split_first()?;
        let message = match *words {
            ["HELLO"] => Self::Hello,
            ["LIMITS", position, speed, force] => Self::Request(Request::Limits(Limits {
                max_position: unsigned(position)?,
                max_speed_per_s: unsigned(speed)?,
                max_force_dn: unsigned(force)?,
            })),
            ["ARM"] => Self::Request(Request::Arm),
            ["MOVE", position] => Self::Request(Request::Move(unsigned(position)?)),
            ["STOP"] => Self::Request(Request::Stop),
            ["POLL"] => Self::Request(Request::Poll),
            ["ID", protocol, version, ref name @ ..] => {
                Self::Identity { protocol: protocol.into(), version: version.into(), name: name.join(",") }
            }
            ["STATE", mode, position, force, button, fault] => {
                let failed_sensor = (position == FAILED_POSITION)
                    .then_some(ControllerFault::PositionSensor)
                    .or((force == FAILED_FORCE).then_some(ControllerFault::ForceSensor));
                Self::State(ControllerState {
                    armed: either(mode, "disarmed", "armed")?,
                    position: reading(position)?,
                    force_dn: if force == "-1" || force == FAILED_FORCE { None } else { Some(reading(force)?) },
                    button: either(button, "0", "1")?,
                    fault: failed_sensor.or(fault_named(fault)?),
                })
            }
            _ => return None,
        };
        Some((unsigned(number)?.try_into().ok()?, message))
    }
}

fn state_words(state: &ControllerState) -> String {
    let mode = if state.armed { "armed" } else { "disarmed" };
    let mut position = state.position.to_string();
    let mut force = state.force_dn.map_or(-1, i32::from).to_string();
    match state.fault {
        Some(ControllerFault::PositionSensor) => position = FAILED_POSITION.into(),
        Some(ControllerFault::ForceSensor) => force = FAILED_FORCE.into(),
        _ => {}
    }
    format!("STATE,{mode},{position},{force},{},{}", u8::from(state.button), fault_word(state.fault))
}

/// A host of protocol 1 drops a line with any word but these five.
fn fault_word(fault: Option<ControllerFault>) -> &'static str {
    match fault {
        None => "none",
        Some(ControllerFault::Watchdog) => "watchdog",
        Some(ControllerFault::Force | ControllerFault::ForceSensor) => "force",
        Some(ControllerFault::Stall | ControllerFault::NotReleased | ControllerFault::PositionSensor) => "stall",
        Some(ControllerFault::Button) => "button",
    }
}

fn checksum(body: &str) -> String {
    format!("{:04X}", CRC.checksum(body.as_bytes()))
}

fn unsigned(word: &str) -> Option<u16> {
    word.parse().ok().filter(|_| !word.starts_with('+'))
}

/// A sensor's value, saturated: a force off the scale must reach the supervisor, and noise below zero is no fault.
fn reading(word: &str) -> Option<u16> {
    word.parse::<i64>().ok()?.clamp(0, u16::MAX.into()).try_into().ok()
}

fn either(word: &str, no: &str, yes: &str) -> Option<bool> {
    (word == no || word == yes).then_some(word == yes)
}

fn fault_named(word: &str) -> Option<Option<ControllerFault>> {
    use ControllerFault::{Button, Force, Stall, Watchdog};
    let faults = [None, Some(Watchdog), Some(Force), Some(Stall), Some(Button)];
    faults.into_iter().find(|&fault| fault_word(fault) == word)
}

/// Finds the lines that check in a stream of bytes. Every `$` starts afresh, so junk costs only the line it hits.
#[derive(Debug, Default)]
pub(super) struct Parser {
    line: Option<Vec<u8>>,
}

impl Parser {
    /// The messages that `bytes` complete, each with its sequence number.
    pub(super) fn push(&mut self, bytes: &[u8]) -> Vec<(u8, Message)> {
        let mut messages = Vec::new();
        for &byte in bytes {
            match (byte, &mut self.line) {
                (b'$', _) => self.line = Some(Vec::new()),
                (b'\n', _) => messages.extend(self.line.take().and_then(|line| Message::decode(&line))),
                (_, Some(line)) if line.len() < LONGEST_LINE => line.push(byte),
                _ => self.line = None,
            }
        }
        messages
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{seeded, split};

    fn parsed(body: &str, ending: &str) -> Option<Message> {
        let line = format!("${body}*{}{ending}", checksum(body));
        Parser::default().push(line.as_bytes()).pop().map(|(_, message)| message)
    }

    fn any_message() -> impl Strategy<Value = (u8, Message)> {
        let limits = any::<[u16; 3]>().prop_map(|[max_position, max_speed_per_s, max_force_dn]| {
            Request::Limits(Limits { max_position, max_speed_per_s, max_force_dn })
        });
        let plain = prop::sample::select(vec![Request::Arm, Request::Stop, Request::Poll]);
        let request = prop_oneof![limits, plain, any::<u16>().prop_map(Request::Move)].prop_map(Message::Request);
        let fault = prop::sample::select(vec!["none", "watchdog", "force", "stall", "button"]);
        let state = (any::<(bool, u16, Option<u16>, bool)>(), fault).prop_map(
            |((armed, position, force_dn, button), fault)| {
                let fault = fault_named(fault).unwrap();
                let force_dn = force_dn.filter(|force| force.to_string() != FAILED_FORCE);
                Message::State(ControllerState { armed, position, force_dn, button, fault })
            },
        );
        (any::<u8>(), prop_oneof![Just(Message::Hello), request, state])
    }

    #[test]
    fn hello_is_the_line_in_the_contract() {
        assert_eq!(Message::Hello.encode(1), b"$1,HELLO*7613\n");
    }

    #[test]
    fn harmless_liberties_of_other_controllers_are_accepted() {
        let Some(Message::Identity { name, .. }) = parsed("1,ID,regrasp,1,bench, rev *2", "\r\n") else { panic!() };
        assert_eq!(name, "bench, rev *2");
        for (force, force_dn) in [("-1", None), ("-3", Some(0)), ("99999", Some(u16::MAX))] {
            let state = ControllerState { force_dn, ..ControllerState::default() };
            assert_eq!(parsed(&format!("1,STATE,disarmed,0,{force},0,none"), "\n"), Some(Message::State(state)));
        }
    }

    #[test]
    fn a_failed_sensor_is_told_by_its_reading_under_a_word_of_protocol_1() {
        for (fault, force_dn, body) in [
            (ControllerFault::PositionSensor, Some(7), "1,STATE,disarmed,-32768,7,0,stall"),
            (ControllerFault::ForceSensor, None, "1,STATE,disarmed,0,32767,0,force"),
        ] {
            let message = Message::State(ControllerState { fault: Some(fault), force_dn, ..Default::default() });
            assert_eq!(format!("1,{}", message.words()), body);
            assert_eq!(parsed(body, "\n"), Some(message));
        }
    }

    #[test]
    fn a_line_that_checks_but_means_nothing_is_ignored() {
        for body in ["", "1", "256,ARM", "1,ARM,1", "1,MOVE", "1,MOVE,-1", "1,MOVE,65536", "1,STATE,on,0,0,0,none"] {
            assert_eq!(parsed(body, "\n"), None, "{body}");
        }
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn any_junk_split_anywhere_costs_no_later_line(
            stream in vec((vec(any::<u8>(), 0..400), any_message()), 1..6),
            lengths in vec(1..40usize, 1..6),
        ) {
            let bytes: Vec<u8> = stream
                .iter()
                .flat_map(|(junk, (number, message))| [junk.clone(), message.encode(*number)].concat())
                .collect();
            let mut parser = Parser::default();
            let found: Vec<_> = split(&bytes, &lengths).into_iter().flat_map(|piece| parser.push(piece)).collect();
            prop_assert_eq!(found, stream.into_iter().map(|(_, sent)| sent).collect::<Vec<_>>());
        }

        #[test]
        fn a_line_with_one_bit_flipped_is_ignored((number, message) in any_message(), bit: usize) {
            let mut line = message.encode(number);
            let bit = bit % (8 * line.len());
            line[bit / 8] ^= 1 << (bit % 8);
            prop_assert_eq!(Parser::default().push(&line), []);
        }
    }
}
