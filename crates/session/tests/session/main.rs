//! The state machines, on virtual time.
#![cfg(test)]

mod any_order;
mod conductor;
mod holding;
mod judging;
mod protocols;
mod supervisor;

use std::time::Duration;

use proptest::test_runner::{Config, RngSeed};

const fn ms(milliseconds: u64) -> Duration {
    Duration::from_millis(milliseconds)
}

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
