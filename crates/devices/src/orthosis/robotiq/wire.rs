//! The two Modbus RTU requests that the gripper needs, and their answers.
//!
//! Written by hand because Modbus libraries own the port and wait for each answer. Here the control loop must never
//! wait, a stop must overtake an exchange that is under way, and two fixed frames are all there is to it.

use crc::{CRC_16_MODBUS, Crc};

use super::registers::{Command, Status};

const CRC: Crc<u16> = Crc::<u16>::new(&CRC_16_MODBUS);
/// Slave 9, write three registers from 1000. The answer repeats it.
const WRITE: [u8; 6] = [9, 0x10, 0x03, 0xe8, 0, 3];
/// Slave 9, read three input registers from 2000.
const READ: [u8; 6] = [9, 0x04, 0x07, 0xd0, 0, 3];
const WRITTEN_LENGTH: usize = 8;
const STATUS_LENGTH: usize = 11;

pub(super) fn write(command: Command) -> Vec<u8> {
    sealed(&[&WRITE[..], &[6], &command.encode()].concat())
}

pub(super) fn read_status() -> Vec<u8> {
    sealed(&READ)
}

fn sealed(body: &[u8]) -> Vec<u8> {
    [body, &CRC.checksum(body).to_le_bytes()].concat()
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Answer {
    Written,
    Status(Status),
}

/// Finds answers by their shape and checksum, since USB hides the silences that frame them on the wire.
///
/// All else is skipped: noise, an adapter's echo, and a Modbus exception, which so counts as no answer.
#[derive(Debug, Default)]
pub(super) struct Parser {
    newest: [u8; STATUS_LENGTH],
}

impl Parser {
    pub(super) fn push(&mut self, bytes: &[u8]) -> Vec<Answer> {
        bytes.iter().filter_map(|&byte| self.take(byte)).collect()
    }

    fn take(&mut self, byte: u8) -> Option<Answer> {
        self.newest.rotate_left(1);
        self.newest[STATUS_LENGTH - 1] = byte;
        // A frame that ends in its own checksum sums to zero.
        let tail = &self.newest[STATUS_LENGTH - WRITTEN_LENGTH..];
        match self.newest {
            [9, 0x04, 6, registers @ .., _, _] if CRC.checksum(&self.newest) == 0 => {
                Some(Answer::Status(Status::decode(registers)))
            }
            _ => (tail.starts_with(&WRITE) && CRC.checksum(tail) == 0).then_some(Answer::Written),
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;
    use regrasp_session::Limits;

    use super::*;
    use crate::testing::{seeded, split};

    const WRITTEN: &str = "09 10 03 E8 00 03 01 30";
    const ON_AN_OBJECT: &str = "09 04 06 B9 00 00 FF BD 00 5C 9A";

    fn hex(text: &str) -> Vec<u8> {
        text.split(' ').map(|byte| u8::from_str_radix(byte, 16).unwrap()).collect()
    }

    #[test]
    fn requests_are_the_frames_of_the_manual() {
        let limits = Limits { max_position: 1000, max_speed_per_s: u16::MAX, max_force_dn: u16::MAX };
        assert_eq!(write(Command::Reset), hex("09 10 03 E8 00 03 06 00 00 00 00 00 00 73 30"));
        assert_eq!(write(Command::Activate), hex("09 10 03 E8 00 03 06 01 00 00 00 00 00 72 E1"));
        assert_eq!(write(Command::Go { position: 0, limits }), hex("09 10 03 E8 00 03 06 09 00 00 FF FF FF 42 29"));
        assert_eq!(write(Command::Go { position: 1000, limits }), hex("09 10 03 E8 00 03 06 09 00 00 00 FF FF 72 19"));
        assert_eq!(read_status(), hex("09 04 07 D0 00 03 B1 CE"));
    }

    #[test]
    fn the_answers_of_the_manual_are_understood() {
        let answers = Parser::default().push(&[hex(WRITTEN), hex(ON_AN_OBJECT)].concat());
        let [Answer::Written, Answer::Status(status)] = answers[..] else { panic!("{answers:?}") };
        assert!(status.is_activated() && status.is_driven());
        assert_eq!((status.position, status.fault), (259, None));
    }

    #[test]
    fn an_echo_an_exception_another_slave_and_any_flipped_bit_are_no_answer() {
        let other_slave = sealed(&hex("08 04 06 B9 00 00 FF BD 00"));
        let mut frames = vec![write(Command::Reset), read_status(), sealed(&[9, 0x84, 2]), other_slave];
        for frame in [hex(WRITTEN), hex(ON_AN_OBJECT)] {
            for bit in 0..8 * frame.len() {
                let mut damaged = frame.clone();
                damaged[bit / 8] ^= 1 << (bit % 8);
                frames.push(damaged);
            }
        }
        assert_eq!(Parser::default().push(&frames.concat()), []);
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn any_junk_or_cut_frame_split_anywhere_costs_no_later_answer(
            junk in vec(any::<u8>(), 0..300),
            // A frame that lacks one byte is made whole by the next byte once in 256 times.
            kept in 0..STATUS_LENGTH - 1,
            registers in any::<[u8; 6]>(),
            lengths in vec(1..20usize, 1..4),
        ) {
            let status = sealed(&[&[9, 4, 6][..], &registers].concat());
            let bytes = [&junk[..], &status[..kept], &hex(WRITTEN), &junk, &status[..kept], &status].concat();
            let mut parser = Parser::default();
            let answers: Vec<_> = split(&bytes, &lengths).into_iter().flat_map(|piece| parser.push(piece)).collect();
            prop_assert_eq!(answers, [Answer::Written, Answer::Status(Status::decode(registers))]);
        }
    }
}
