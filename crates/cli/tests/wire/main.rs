//! Sessions in real time, through the real drivers to peers on pseudo-terminals and a private bus.
#![cfg(test)]

#[path = "../common/mod.rs"]
mod common;
#[cfg(target_os = "linux")]
mod computer;
mod end_to_end;
mod faults;
mod pull;
