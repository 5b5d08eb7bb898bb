//! A Robotiq 2F-85, as far as its Modbus registers show it.

use std::time::Duration;

use crate::Peer;

const STEP: Duration = Duration::from_millis(1);
/// The counts at which bare fingers are fully open, and meet.
const OPEN: f64 = 3.0;
const SHUT: f64 = 230.0;
const COUNTS_PER_MM: f64 = (SHUT - OPEN) / 85.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Activation {
    Reset,
    Closing,
    Opening,
    Done,
}

/// A gripper that has just been given power, with its fingers half open. Each exchange takes one whole frame.
pub struct FakeRobotiq {
    /// Its fault code. Any from 0x0A stops it until it is reset.
    pub fault: u8,
    /// The count at which the fingers meet an object.
    pub object_at: Option<u8>,
    /// Whether the fingers are jammed.
    pub blocked: bool,
    /// How many activation strokes it has begun.
    pub strokes: usize,
    activation: Activation,
    command: [u8; 6],
    closure: f64,
    clock: Duration,
}

impl Default for FakeRobotiq {
    fn default() -> Self {
        Self {
            fault: 0,
            object_at: None,
            blocked: false,
            strokes: 0,
            activation: Activation::Reset,
            command: [0; 6],
            closure: 120.0,
            clock: Duration::ZERO,
        }
    }
}

impl FakeRobotiq {
    /// Where the fingers are, from 3 when open to 230 when they meet.
    pub fn closure(&self) -> u8 {
        self.closure.round() as u8
    }

    /// Loses its registers and its activation, as it does without power.
    pub fn restart(&mut self) {
        (self.activation, self.command, self.fault) = (Activation::Reset, [0; 6], 0);
    }

    fn step(&mut self) {
        self.clock += STEP;
        let [action, _, _, requested, speed, _] = self.command;
        let (goal, mm_per_s) = match self.activation {
            _ if self.blocked || self.fault >= 0x0a => return,
            Activation::Closing => (SHUT, 80.0),
            Activation::Opening => (OPEN, 80.0),
            Activation::Done if action & 8 != 0 => (requested.into(), 20.0 + 130.0 * f64::from(speed) / 255.0),
            Activation::Done | Activation::Reset => return,
        };
        let reach = mm_per_s * COUNTS_PER_MM * STEP.as_secs_f64();
        let nearest = goal.clamp(self.closure - reach, self.closure + reach);
        self.closure = nearest.clamp(OPEN, self.object_at.map_or(SHUT, f64::from));
        self.activation = match self.activation {
            Activation::Closing if self.closure >= SHUT => Activation::Opening,
            Activation::Opening if self.closure <= OPEN => Activation::Done,
            unchanged => unchanged,
        };
    }

    fn write(&mut self, command: [u8; 6]) {
        if command[0] & 1 == 0 {
            self.restart();
        } else if self.activation == Activation::Reset {
            (self.activation, self.strokes) = (Activation::Closing, self.strokes + 1);
        }
        self.command = command;
    }

    fn status(&self) -> [u8; 6] {
        let stage = match self.activation {
            Activation::Reset => 0x00,
            Activation::Closing | Activation::Opening => 0x10,
            Activation::Done => 0x30,
        };
        [self.command[0] & 9 | stage, 0, self.fault, self.command[3], self.closure(), 0]
    }
}

fn checksum(bytes: &[u8]) -> [u8; 2] {
    let shift = |sum: u16, _| if sum & 1 == 1 { sum >> 1 ^ 0xa001 } else { sum >> 1 };
    bytes.iter().fold(0xffff, |sum, &byte| (0..8).fold(sum ^ u16::from(byte), shift)).to_le_bytes()
}

impl Peer for FakeRobotiq {
    fn exchange(&mut self, now: Duration, bytes: &[u8]) -> Vec<u8> {
        while self.clock + STEP <= now {
            self.step();
        }
        let answer = match *bytes {
            _ if checksum(bytes) != [0, 0] => return Vec::new(),
            [9, 4, 0x07, 0xd0, 0, 3, _, _] => [&[9, 4, 6][..], &self.status()].concat(),
            [9, 16, 0x03, 0xe8, 0, 3, 6, action, _, _, position, speed, force, _, _] => {
                self.write([action, 0, 0, position, speed, force]);
                bytes[..6].to_vec()
            }
            _ => return Vec::new(),
        };
        [&answer[..], &checksum(&answer)].concat()
    }
}
