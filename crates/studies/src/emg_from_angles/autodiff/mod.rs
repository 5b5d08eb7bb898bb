//! Reverse-mode differentiation of small sequence networks, on plain arrays.
//!
//! A study trains dozens of recurrent networks, whose steps are too small to repay burn's cost for each operation.
//! Here a whole GRU is one operation. A matrix holds sequences of equal length one after another, with a row for each
//! time step and a column for each feature.

mod convolution;
mod gru;
mod network;
mod operations;
mod optimiser;
mod tape;
#[cfg(test)]
mod tests;

pub(super) use convolution::{SECOND_DIFFERENCE, SMOOTHING, Taps};
pub(super) use network::{Network, Weights};
pub(super) use optimiser::{Optimiser, Trainable};
pub(super) use tape::{Tape, Value};
