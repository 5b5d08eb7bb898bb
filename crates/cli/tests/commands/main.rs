//! The command line on files and simulated devices, where no real time counts.
#![cfg(test)]

#[path = "../common/mod.rs"]
mod common;
mod hazards;
mod offline;
mod sessions;
mod stores;
mod studies;

const SIMULATED: &str = "session --participant P1 --armband sim --orthosis sim --speed 1000";
/// For tests that are not about learning.
const QUICK: &str =
    "session --participant P1 --armband sim --orthosis sim --speed 1000 --protocol quick --classifier lda";
