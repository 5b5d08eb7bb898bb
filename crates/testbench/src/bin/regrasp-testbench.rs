//! A worn Myo behind a fake BlueZ, a fake desktop, and a controller on a pseudo-terminal, for the tests of the window.
//!
//! Prints the bus and the port, then answers each line of standard input with `armed|disarmed POSITION STOPS BUZZES`.
//! Only `cue INTENT [MOVEMENT]` gets no answer.

use std::fs;
use std::io::stdin;

use regrasp_devices::SimulatedController;
use regrasp_session::ArmMovement;
use regrasp_testbench::{DesktopKind, FakeBand, FakeBluez, FakeDesktop, Plugged, PrivateBus};

const VIBRATE: u8 = 3;

fn main() {
    let (bus, band) = (PrivateBus::start(), FakeBand::worn(1));
    let _bluez = FakeBluez::start(bus.address(), std::slice::from_ref(&band));
    let desktop = FakeDesktop::start(bus.address(), DesktopKind::Gnome);
    let mut controller = Plugged::new(SimulatedController::default());
    println!("{} {}", bus.address(), controller.path());

    for line in stdin().lines().map_while(Result::ok) {
        let (command, detail) = line.split_once(' ').unwrap_or((&line, ""));
        match command {
            "cue" => {
                let (intent, movement) = detail.split_once(' ').unwrap_or((detail, ""));
                band.show_cue(intent.parse().ok());
                band.show_movement(movement.parse::<ArmMovement>().ok());
                continue;
            }
            "dump" => {
                let pieces = controller.heard().into_iter();
                let heard = pieces.map(|(at, bytes)| format!("{} {}\n", at.as_micros(), bytes.escape_ascii()));
                fs::write(format!("{detail}/heard.txt"), heard.collect::<String>()).expect("a folder to write in");
                fs::write(format!("{detail}/sent.bin"), band.sent()).expect("a folder to write in");
            }
            "lose" | "find" => band.set_in_range(line == "find"),
            "flat" | "unflat" => band.set_flat_pod(detail.parse().ok()),
            "jam" | "unjam" => controller.with(|controller| controller.block_motor(command == "jam")),
            "lock" | "unlock" => desktop.set_locked_hint(command == "lock"),
            "sleep" | "wake" => desktop.prepare_for_sleep(command == "sleep"),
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
