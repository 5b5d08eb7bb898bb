//! The BLED112's frames: type, payload length, class, id, payload. They have no checksum and no start mark.

/// A Bluetooth address as the dongle sends it, least significant byte first.
pub(super) type Address = [u8; 6];

/// A command's class and id, which its response repeats.
pub(super) type Opcode = [u8; 2];

pub(super) const DISCONNECT: Opcode = [3, 0];
pub(super) const READ: Opcode = [4, 4];
pub(super) const WRITE: Opcode = [4, 5];
pub(super) const SCAN: Opcode = [6, 2];
pub(super) const CONNECT: Opcode = [6, 3];
pub(super) const END_PROCEDURE: Opcode = [6, 4];

const RESPONSE: u8 = 0x00;
const EVENT: u8 = 0x80;
const HEADER: usize = 4;

pub(super) fn command(opcode: Opcode, payload: &[u8]) -> Vec<u8> {
    [&[0, payload.len() as u8], &opcode[..], payload].concat()
}

/// A frame from the dongle. A `result` of zero is success.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Frame {
    Response { opcode: Opcode, result: u16 },
    Advert { rssi: i8, address: Address, address_type: u8, data: Vec<u8> },
    Status { connection: u8, connected: bool, address: Address },
    Disconnected { connection: u8, reason: u16 },
    Completed { connection: u8, result: u16, handle: u16 },
    Value { connection: u8, handle: u16, was_read: bool, data: Vec<u8> },
}

impl Frame {
    /// Whether a frame that the driver uses can start so. This is all there is to resynchronise by.
    fn can_start_with([kind, length, class, id]: [u8; HEADER]) -> bool {
        matches!(
            (kind, [class, id], length),
            (RESPONSE, SCAN | END_PROCEDURE, 2)
                | (RESPONSE, DISCONNECT | READ | WRITE | CONNECT, 3)
                | (EVENT, [6, 0], 11..=42)
                | (EVENT, [3, 0], 16)
                | (EVENT, [3, 4], 3)
                | (EVENT, [4, 1], 5)
                | (EVENT, [4, 5], 5..=27)
        )
    }

    fn decode([kind, _, class, id]: [u8; HEADER], payload: &[u8]) -> Option<Self> {
        let word = |at: usize| payload.get(at..)?.first_chunk().copied().map(u16::from_le_bytes);
        let address = || payload.get(2..)?.first_chunk().copied();
        let counted = |at: usize| {
            let (&count, data) = payload.get(at..)?.split_first()?;
            (usize::from(count) == data.len()).then(|| data.to_vec())
        };
        let (opcode, &first) = ([class, id], payload.first()?);
        Some(match (kind, opcode) {
            (RESPONSE, SCAN | CONNECT | END_PROCEDURE) => Self::Response { opcode, result: word(0)? },
            (RESPONSE, _) => Self::Response { opcode, result: word(1)? },
            (_, [6, 0]) => Self::Advert {
                rssi: first.cast_signed(),
                address: address()?,
                address_type: *payload.get(8)?,
                data: counted(10)?,
            },
            (_, [3, 0]) => Self::Status { connection: first, connected: payload.get(1)? & 1 == 1, address: address()? },
            (_, [3, 4]) => Self::Disconnected { connection: first, reason: word(1)? },
            (_, [4, 1]) => Self::Completed { connection: first, result: word(1)?, handle: word(3)? },
            _ => {
                Self::Value { connection: first, handle: word(1)?, was_read: *payload.get(3)? == 0, data: counted(4)? }
            }
        })
    }
}

/// Finds frames in a stream of bytes, skipping a byte at a time wherever none can start.
#[derive(Debug, Default)]
pub(super) struct Parser {
    unread: Vec<u8>,
}

impl Parser {
    pub(super) fn push(&mut self, bytes: &[u8]) -> Vec<Frame> {
        self.unread.extend(bytes);
        let (mut frames, mut start) = (Vec::new(), 0);
        while let Some((&header, rest)) = self.unread[start..].split_first_chunk() {
            if Frame::can_start_with(header) {
                let Some(payload) = rest.get(..header[1].into()) else { break };
                if let Some(frame) = Frame::decode(header, payload) {
                    frames.push(frame);
                    start += HEADER + payload.len();
                    continue;
                }
            }
            start += 1;
        }
        self.unread.drain(..start);
        frames
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{seeded, split};

    fn notification(data: [u8; 16]) -> Vec<u8> {
        [&[0x80, 21, 4, 5, 0, 0x2b, 0, 1, 16], &data[..]].concat()
    }

    /// Random bytes, mixed with beginnings of real frames, which are what can mislead the parser.
    fn junk() -> impl Strategy<Value = Vec<u8>> {
        let cut = (any::<[u8; 16]>(), 0..25usize).prop_map(|(data, length)| notification(data)[..length].to_vec());
        let header = prop::sample::select(vec![[0x80, 42, 6, 0], [0x80, 16, 3, 0], [0, 3, 4, 5], [0x80, 5, 4, 5]]);
        vec(prop_oneof![vec(any::<u8>(), 0..60), cut, header.prop_map(Vec::from)], 0..8)
            .prop_map(|parts| parts.concat())
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn any_junk_split_anywhere_costs_at_most_the_next_frame(
            junk in junk(),
            packets in vec(any::<[u8; 16]>(), 3..8),
            lengths in vec(1..70usize, 1..6),
        ) {
            let bytes = [junk, packets.iter().flat_map(|&data| notification(data)).collect()].concat();
            let mut parser = Parser::default();
            let frames: Vec<_> = split(&bytes, &lengths).into_iter().flat_map(|piece| parser.push(piece)).collect();
            let value =
                |data: &[u8; 16]| Frame::Value { connection: 0, handle: 0x2b, was_read: false, data: data.into() };
            prop_assert!(frames.ends_with(&packets[1..].iter().map(value).collect::<Vec<_>>()));
            prop_assert_eq!(frames, Parser::default().push(&bytes));
            prop_assert!(parser.unread.is_empty());
        }
    }
}
