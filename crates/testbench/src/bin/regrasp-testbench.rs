//! A worn Myo behind a fake BlueZ, and an orthosis controller on a pseudo-terminal, for the tests of the window.
//!
//! Prints the bus and the port, then answers each line of standard input with `armed|disarmed POSITION STOPS BUZZES`.
//! Only `cue INTENT` gets no answer.

use std::fs;
use std::io::stdin;

use regrasp_devices::SimulatedController;
use regrasp_testbench::{FakeBand, FakeBluez, Plugged, PrivateBus};

const VIBRATE: u8 = 3;

fn main() {
    let (bus, band) = (PrivateBus::start(), FakeBand::worn(1));
    let _bluez = FakeBluez::start(bus.address(), std::slice::from_ref(&band));
    let mut controller = Plugged::new(SimulatedController::default());
    println!("{} {}", bus.address(), controller.path());

    for line in stdin().lines().map_while(Result::ok) {
        let (command, detail) = line.split_once(' ').unwrap_or((&line, ""));
        match command {
            "cue" => {
                band.show_cue(detail.parse().ok());
                continue;
            }
            "dump" => {
                let pieces = controller.heard().into_iter();
                let heard = pieces.map(|(at, bytes)| format!("{} {}\n", at.as_micros(), bytes.escape_ascii()));
                fs::write(format!("{detail}/heard.txt"), heard.collect::<String>()).expect("a folder to write in");
                fs::write(format!("{detail}/sent.bin"), band.sent()).expect("a folder to write in");
            }
            "lose" | "find" => band.set_in_range(line == "find"),
            // It comes back under another name, since the old port is closed last.
            "unplug" => controller = Plugged::new(SimulatedController::default()),
            other => assert_eq!(other, "state"),
        }
        let state = controller.with(|controller| controller.state());
        let stops = controller.heard_text().matches(",STOP*").count();
        let buzzes = band.commands().iter().filter(|command| command.first() == Some(&VIBRATE)).count();
        println!("{} {} {stops} {buzzes}", if state.armed { "armed" } else { "disarmed" }, state.position);
    }
}
