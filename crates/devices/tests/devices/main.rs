//! The drivers as their callers see them, against peers that speak the wire protocols.
#![cfg(test)]

mod bluez;
mod conformance;
mod dongle;
mod firmware;
mod jrk;
mod myo;
mod rig;
mod serial;
mod wearer;

use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

static NEVER: AtomicBool = AtomicBool::new(false);

const fn ms(milliseconds: u64) -> Duration {
    Duration::from_millis(milliseconds)
}

/// Waits for something in real time, with room to spare for a loaded machine.
#[track_caller]
fn eventually<T>(mut attempt: impl FnMut() -> Option<T>) -> T {
    let started = Instant::now();
    loop {
        if let Some(value) = attempt() {
            return value;
        }
        assert!(started.elapsed() < ms(20_000), "it did not happen in 20 s");
        std::thread::sleep(Duration::from_micros(500));
    }
}
