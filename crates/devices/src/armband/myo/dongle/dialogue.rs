//! Turns calls into the dongle's commands, and its frames into reports. No I/O and no clock.

use std::collections::{HashMap, VecDeque};

use super::frames::{self, Address, Frame, Opcode, Parser};
use crate::DeviceError;
use crate::armband::myo::gatt::{ADVERTISED_SERVICE, Attribute};
use crate::armband::myo::radio::{Advert, Call, Report};

/// Least and greatest interval (7.5 ms, without which raw EMG does not fit), timeout (640 ms) and latency.
const CONNECTION_PARAMETERS: [u8; 8] = [6, 0, 6, 0, 64, 0, 0, 0];
const GENERIC_DISCOVERY: u8 = 1;
const NOTIFY: [u8; 2] = [1, 0];
/// A link that an earlier program made outlives it, under any of these numbers.
const CONNECTIONS: [u8; 3] = [0, 1, 2];

/// The event that ends a call, after its commands have been answered.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Ending {
    Connected(Address),
    Read(u16),
    Written(u16),
}

/// The host's side of the dongle's protocol, from one reset to the next.
#[derive(Debug, Default)]
pub(super) struct Dialogue {
    parser: Parser,
    /// The first has been sent. The dongle takes one at a time.
    commands: VecDeque<(Opcode, Vec<u8>)>,
    ending: Option<Ending>,
    /// Each band heard, by its printed address.
    bands: HashMap<String, (Address, u8)>,
    connection: Option<u8>,
    outgoing: Vec<u8>,
    reports: VecDeque<Report>,
}

impl Dialogue {
    pub(super) fn handle_call(&mut self, call: Call) {
        let end_procedure = (frames::END_PROCEDURE, Vec::new());
        let (commands, ending) = match (call, self.connection) {
            (Call::Reset, _) => {
                *self = Self::default();
                let disconnects = CONNECTIONS.map(|connection| (frames::DISCONNECT, vec![connection]));
                ([&[end_procedure], &disconnects[..]].concat(), None)
            }
            (Call::Scan, _) => (vec![(frames::SCAN, vec![GENERIC_DISCOVERY])], None),
            (Call::Connect(printed), _) => {
                let Some(&(address, address_type)) = self.bands.get(&printed) else {
                    return self.finish(Err(DeviceError::band_absent(Some(&printed))));
                };
                let payload = [&address[..], &[address_type], &CONNECTION_PARAMETERS].concat();
                (vec![end_procedure, (frames::CONNECT, payload)], Some(Ending::Connected(address)))
            }
            (_, None) => return self.finish(Err(DeviceError::band_link("it is not connected"))),
            (Call::Read(attribute), Some(connection)) => {
                let [low, high] = attribute.handle().to_le_bytes();
                (vec![(frames::READ, vec![connection, low, high])], Some(Ending::Read(attribute.handle())))
            }
            (Call::Subscribe(attribute), Some(connection)) => write(connection, attribute.handle() + 1, &NOTIFY),
            (Call::Write(command), Some(connection)) => write(connection, Attribute::Command.handle(), command.bytes()),
        };
        (self.commands, self.ending) = (commands.into(), ending);
        self.send_next();
    }

    pub(super) fn handle_bytes(&mut self, bytes: &[u8]) {
        for frame in self.parser.push(bytes) {
            self.handle_frame(frame);
        }
    }

    /// What must be written to the dongle now.
    pub(super) fn poll_bytes(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.outgoing)
    }

    pub(super) fn poll_report(&mut self) -> Option<Report> {
        self.reports.pop_front()
    }

    fn send_next(&mut self) {
        match self.commands.front() {
            Some((opcode, payload)) => self.outgoing.extend(frames::command(*opcode, payload)),
            None if self.ending.is_none() => self.finish(Ok(Vec::new())),
            None => {}
        }
    }

    fn finish(&mut self, result: Result<Vec<u8>, DeviceError>) {
        (self.commands, self.ending) = (VecDeque::new(), None);
        self.reports.push_back(Report::Done(result));
    }

    fn handle_frame(&mut self, frame: Frame) {
        let ours = self.connection;
        match frame {
            Frame::Response { opcode, result } if self.commands.front().is_some_and(|(sent, _)| *sent == opcode) => {
                self.commands.pop_front();
                // These two fail whenever there was nothing to end.
                if result == 0 || matches!(opcode, frames::END_PROCEDURE | frames::DISCONNECT) {
                    self.send_next();
                } else {
                    self.finish(Err(refusal(result)));
                }
            }
            Frame::Advert { rssi, address, address_type, data } => {
                let printed = address.iter().rev().map(|byte| format!("{byte:02X}")).collect::<Vec<_>>().join(":");
                if is_myo(&data) {
                    self.bands.insert(printed.clone(), (address, address_type));
                    let advert = Advert { address: printed, name: name_in(&data), rssi: Some(rssi.into()) };
                    self.reports.push_back(Report::Seen(advert));
                }
            }
            Frame::Status { connection, connected: true, address }
                if self.ending == Some(Ending::Connected(address)) =>
            {
                self.connection = Some(connection);
                self.finish(Ok(Vec::new()));
            }
            Frame::Disconnected { connection, reason } if ours == Some(connection) => {
                self.connection = None;
                let cause = format!("the band disconnected with code {reason:#06x}");
                self.reports.push_back(Report::Dropped(DeviceError::band_link(cause)));
            }
            Frame::Completed { connection, result, handle } if ours == Some(connection) => match self.ending {
                Some(Ending::Read(_) | Ending::Written(_)) if result != 0 => self.finish(Err(refusal(result))),
                Some(Ending::Written(awaited)) if awaited == handle => self.finish(Ok(Vec::new())),
                _ => {}
            },
            Frame::Value { connection, handle, was_read, data } if ours == Some(connection) => {
                if !was_read {
                    self.reports.extend(Attribute::with_handle(handle).map(|from| Report::Notified(from, data)));
                } else if self.ending == Some(Ending::Read(handle)) {
                    self.finish(Ok(data));
                }
            }
            _ => {}
        }
    }
}

fn write(connection: u8, handle: u16, data: &[u8]) -> (Vec<(Opcode, Vec<u8>)>, Option<Ending>) {
    let [low, high] = handle.to_le_bytes();
    let payload = [&[connection, low, high, data.len() as u8], data].concat();
    (vec![(frames::WRITE, payload)], Some(Ending::Written(handle)))
}

fn refusal(result: u16) -> DeviceError {
    DeviceError::band_link(format!("the dongle gave error {result:#06x}"))
}

fn is_myo(advert: &[u8]) -> bool {
    let service = ADVERTISED_SERVICE.as_u128().to_le_bytes();
    advert.windows(service.len()).any(|window| window == service)
}

/// An advertisement is a run of fields: length, type, data. Types 8 and 9 are the short and the full name.
fn name_in(mut advert: &[u8]) -> Option<String> {
    loop {
        let (&length, rest) = advert.split_first()?;
        let (field, rest) = rest.split_at_checked(length.into())?;
        if let [8 | 9, name @ ..] = field {
            return Some(String::from_utf8_lossy(name).replace(char::is_control, ""));
        }
        advert = rest;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_notification_between_a_read_and_its_value_is_not_taken_for_the_value() {
        let mut dialogue = Dialogue { connection: Some(0), ..Dialogue::default() };
        dialogue.handle_call(Call::Read(Attribute::Battery));
        assert_eq!(dialogue.poll_bytes(), [0, 3, 4, 4, 0, 0x11, 0]);
        dialogue.handle_bytes(&[0x80, 6, 4, 5, 0, 0x11, 0, 1, 1, 70, 0, 3, 4, 4, 0, 0, 0]);
        dialogue.handle_bytes(&[0x80, 6, 4, 5, 1, 0x11, 0, 0, 1, 5, 0x80, 6, 4, 5, 0, 0x11, 0, 0, 1, 69]);
        assert_eq!(dialogue.reports, [Report::Notified(Attribute::Battery, vec![70]), Report::Done(Ok(vec![69]))]);
    }

    #[test]
    fn until_a_dongle_has_answered_nothing_is_written_that_could_move_a_jrk() {
        let mut dialogue = Dialogue::default();
        dialogue.handle_call(Call::Reset);
        assert_eq!(dialogue.poll_bytes(), [0, 0, 6, 4]);
    }
}
