//! Sessions in real time, through the real drivers to peers on pseudo-terminals and a private bus.
#![cfg(test)]

#[path = "../common/mod.rs"]
mod common;
mod faults;
mod whole_path;
