//! A Pololu Jrk G2 with a motor, as far as its compact protocol shows it.

use std::time::Duration;

use crate::Peer;

const STEP: Duration = Duration::from_millis(1);
/// Of 4095, so the whole travel takes about a second.
const COUNTS_PER_STEP: u16 = 4;
const AWAITING_COMMAND: u16 = 1;
const FEEDBACK_DISCONNECT: u16 = 1 << 5;
const SERIAL_TIMEOUT: u16 = 1 << 12;

/// A Jrk set up as the manual asks. Its errors latch, and any of them stops the motor where it is.
pub struct FakeJrk {
    /// Its stored settings, by offset.
    pub settings: [u8; 0x76],
    /// The errors that stop the motor.
    pub errors: u16,
    /// Errors whose cause stands, so that clearing them does nothing.
    pub standing_errors: u16,
    /// Whether the motor is jammed.
    pub blocked: bool,
    /// What the feedback pin reads, of 4092, while the potentiometer's wire is off.
    pub loose_feedback: Option<u16>,
    target: u16,
    feedback: u16,
    clock: Duration,
    last_command: Duration,
    command: Vec<u8>,
}

impl Default for FakeJrk {
    fn default() -> Self {
        let mut settings = [0; 0x76];
        // Analog feedback, which is an error under 50 and over 4040.
        settings[0x18..0x1d].copy_from_slice(&[1, 50, 0, 0xc8, 0x0f]);
        settings[0x26..0x2c].copy_from_slice(&[30, 0, 11, 0, 0x60, 0x10]);
        settings[0x72..].copy_from_slice(&[0xe8, 3, 0xe8, 3]);
        Self {
            settings,
            errors: AWAITING_COMMAND,
            standing_errors: 0,
            blocked: false,
            loose_feedback: None,
            target: 2048,
            feedback: 0,
            clock: Duration::ZERO,
            last_command: Duration::ZERO,
            command: Vec::new(),
        }
    }
}

impl FakeJrk {
    /// Where the motor is, from 0 to 1000.
    pub fn position(&self) -> u16 {
        (f64::from(self.feedback) / 4.095).round() as u16
    }

    /// Whether the motor has been switched off.
    pub fn is_off(&self) -> bool {
        self.errors & AWAITING_COMMAND != 0
    }

    fn notices_loose_feedback(&self) -> bool {
        let word = |at: usize| u16::from_le_bytes([self.settings[at], self.settings[at + 1]]);
        let detects_disconnect = self.settings[0x02] & 1 << 3 != 0;
        self.loose_feedback.is_some_and(|raw| detects_disconnect || raw < word(0x19) || raw > word(0x1b))
    }

    fn step(&mut self) {
        self.clock += STEP;
        if self.notices_loose_feedback() {
            self.errors |= FEEDBACK_DISCONNECT;
        }
        self.errors |= self.standing_errors;
        if self.clock - self.last_command >= Duration::from_millis(10) * self.settings[0x26].into() {
            self.errors |= SERIAL_TIMEOUT;
        }
        if self.errors == 0 && !self.blocked {
            self.feedback =
                self.target.clamp(self.feedback.saturating_sub(COUNTS_PER_STEP), self.feedback + COUNTS_PER_STEP);
        }
    }

    /// The reply, once the command is whole.
    fn obey(&mut self) -> Option<Vec<u8>> {
        Some(match self.command[..] {
            [first @ 0xc0..=0xdf, second] => {
                self.target = u16::from(first & 0x1f) | u16::from(second) << 5;
                (self.errors, self.last_command) = (self.errors & !AWAITING_COMMAND, self.clock);
                Vec::new()
            }
            [0xff] => {
                (self.errors, self.last_command) = (self.errors | AWAITING_COMMAND, self.clock);
                Vec::new()
            }
            [0xa7] => self.loose_feedback.unwrap_or(self.feedback).to_le_bytes().into(),
            [0xb3] => {
                let left = self.errors & AWAITING_COMMAND | self.standing_errors;
                std::mem::replace(&mut self.errors, left).to_le_bytes().into()
            }
            [0xe5, 0x12, 2] => self.errors.to_le_bytes().into(),
            [0xe3, offset, length @ 1..=15] => self.settings[offset.into()..][..length.into()].into(),
            _ => return None,
        })
    }
}

impl Peer for FakeJrk {
    fn exchange(&mut self, now: Duration, bytes: &[u8]) -> Vec<u8> {
        while self.clock + STEP <= now {
            self.step();
        }
        let mut replies = Vec::new();
        for &byte in bytes {
            if byte >= 0x80 {
                self.command.clear();
            }
            self.command.push(byte);
            replies.extend(self.obey().unwrap_or_default());
        }
        replies
    }
}
