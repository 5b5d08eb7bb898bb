//! The app's command line.

use std::path::PathBuf;

use clap::Parser;
use regrasp_clinic::Speed;

/// The Regrasp desktop app.
#[derive(Debug, Parser)]
#[command(version)]
pub(crate) struct Flags {
    /// The SQLite store [default: regrasp/regrasp.db in the platform's data folder]
    #[arg(long, value_name = "DB")]
    pub(crate) store: Option<PathBuf>,
    /// Start with simulated devices chosen, rather than those used last
    #[arg(long)]
    pub(crate) practice: bool,
    /// Run sessions this many times faster than life. Only when no device is real
    #[arg(long, value_name = "N")]
    pub(crate) speed: Option<Speed>,
}
