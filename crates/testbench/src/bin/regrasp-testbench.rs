//! A worn Myo behind a dongle, and an orthosis controller, on pseudo-terminals, for the tests of the window.
//!
//! Prints the two ports, then answers each line of standard input with `armed|disarmed POSITION STOPS`.

use std::io::stdin;

use regrasp_devices::SimulatedController;
use regrasp_testbench::{FakeBand, FakeDongle, Plugged};

fn main() {
    let band = FakeBand::worn(1);
    let dongle = Plugged::new(FakeDongle::new(std::slice::from_ref(&band)));
    let controller = Plugged::new(SimulatedController::default());
    println!("{} {}", dongle.path(), controller.path());

    for line in stdin().lines().map_while(Result::ok) {
        match line.as_str() {
            "state" => {}
            "lose" | "find" => band.set_in_range(line == "find"),
            cue => band.show_cue(Some(cue.parse().expect("state, lose, find, relax, open or close"))),
        }
        let state = controller.with(|controller| controller.state());
        let stops = controller.heard_text().matches(",STOP*").count();
        println!("{} {} {stops}", if state.armed { "armed" } else { "disarmed" }, state.position);
    }
}
