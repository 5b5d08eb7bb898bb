//! The built firmware image under simavr, with a motor and a hand.

use std::fs::File;
use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use crate::Peer;

/// Long enough for the chip to set up its serial port.
const BOOT_MS: u128 = 5;

/// Something that can be wrong with a board, or done to it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum BoardFault {
    /// The release button is pressed, or its wire is broken.
    ButtonDown = 1,
    /// The motor cannot turn.
    MotorBlocked = 2,
    /// The motor's leads are swapped.
    MotorReversed = 4,
    /// The position sensor's wire is off.
    PositionWireBroken = 8,
    /// The force sensor's wire is off.
    ForceWireBroken = 16,
    /// The jumper says that there is no force sensor.
    NoForceSensor = 32,
    /// The program goes into an endless loop, once.
    ProgramHangs = 64,
    /// The position input lacks its 10 nF.
    NoPositionCapacitor = 128,
    /// The force amplifier gives 0 V.
    ForceAmplifierDead = 256,
    /// The motor turns at a tenth of its speed.
    MotorSlow = 512,
}

/// An ATmega328P running the reference firmware.
pub struct FirmwareBoard {
    bench: Child,
    elapsed_ms: u128,
    faults: u16,
    load_dn: u16,
    position: u16,
}

impl FirmwareBoard {
    /// Builds the image if it is out of date, and powers the board up.
    pub fn start() -> Self {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../firmware");
        let turn = File::open(folder.join("Makefile")).expect("the firmware's Makefile");
        turn.lock().expect("a turn to build");
        let built = Command::new("make").arg("-sC").arg(&folder).arg("bench").status();
        assert!(
            built.is_ok_and(|status| status.success()),
            "The firmware did not build. It needs make, gcc-avr, avr-libc, libsimavr-dev and libelf-dev."
        );
        let mut bench = Command::new(folder.join("build/bench"));
        bench.arg(folder.join("build/regrasp.elf")).stdin(Stdio::piped()).stdout(Stdio::piped());
        let bench = bench.spawn().expect("the bench starts");
        let mut board = Self { bench, elapsed_ms: 0, faults: 0, load_dn: 0, position: 0 };
        board.run(BOOT_MS, &[]);
        board
    }

    /// Brings a fault about, or ends it.
    pub fn set_fault(&mut self, fault: BoardFault, present: bool) {
        self.faults = self.faults & !(fault as u16) | if present { fault as u16 } else { 0 };
    }

    /// Adds this many tenths of a newton to the tendon's force.
    pub fn load_tendon(&mut self, load_dn: u16) {
        self.load_dn = load_dn;
    }

    /// Where the motor really is, whatever the firmware believes.
    pub fn position(&self) -> u16 {
        self.position
    }

    fn run(&mut self, milliseconds: u128, bytes: &[u8]) -> Vec<u8> {
        let hex: String = bytes.iter().map(|byte| format!("{byte:02x}")).collect();
        let request = format!("{milliseconds} {} {} x{hex}\n", self.faults, self.load_dn);
        let (input, output) = self.bench.stdin.as_mut().zip(self.bench.stdout.as_mut()).expect("the bench's pipes");
        input.write_all(request.as_bytes()).expect("the bench listens");
        let mut answer = String::new();
        BufReader::new(output).read_line(&mut answer).expect("the bench answers");
        if milliseconds > 0 {
            self.set_fault(BoardFault::ProgramHangs, false);
        }
        let (position, hex) = answer.trim_end().split_once(" x").expect("the firmware is still running");
        self.position = position.parse().expect("a position");
        (0..hex.len()).step_by(2).map(|at| u8::from_str_radix(&hex[at..at + 2], 16).expect("hex")).collect()
    }
}

impl Peer for FirmwareBoard {
    fn exchange(&mut self, now: Duration, bytes: &[u8]) -> Vec<u8> {
        let due_ms = now.as_millis().checked_sub(self.elapsed_ms).expect("the board's time only goes forwards");
        self.elapsed_ms = now.as_millis();
        let sent = if due_ms > 0 { self.run(due_ms, &[]) } else { Vec::new() };
        if !bytes.is_empty() {
            self.run(0, bytes);
        }
        sent
    }
}

impl Drop for FirmwareBoard {
    fn drop(&mut self) {
        let _ = self.bench.kill();
        let _ = self.bench.wait();
    }
}
