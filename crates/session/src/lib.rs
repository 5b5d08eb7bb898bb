//! The protocol, the cue clock and the safety supervisor, as state machines: no I/O, and time is an argument.

mod motor;

pub use motor::{ControllerFault, ControllerState, FULL_TRAVEL, Limits, Reply, Request};
