//! How far a session got, and where its EMG came from.

use serde::{Deserialize, Serialize};
use strum::{Display, EnumString, IntoStaticStr};
use ts_rs::TS;

/// How far a session got.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS)]
#[derive(Display, EnumString, IntoStaticStr)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Status {
    /// A process is running it now.
    Running,
    /// It reached the end of its protocol.
    Complete,
    /// A person, a signal or a crash ended it early.
    Interrupted,
    /// A fault ended it early.
    Failed,
}

/// Where a session's EMG came from.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS)]
#[derive(Display, EnumString, IntoStaticStr)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Source {
    /// The participant's arm.
    Armband,
    /// A file.
    Replay,
    /// The simulated wearer.
    Simulated,
    /// A file that was imported, without running a session.
    Import,
}
