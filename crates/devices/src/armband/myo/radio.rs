//! What the Myo logic asks of Bluetooth, whether that is the computer's own or the dongle's.

use std::time::{Duration, Instant};

use super::gatt::{Attribute, Command};
use crate::DeviceError;

/// One operation. It ends with a [`Report::Done`], or never.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Call {
    /// Abandon any call, end any scan and drop any link. Nothing from before it is reported afterwards.
    Reset,
    /// Start reporting the Myos in range.
    Scan,
    /// End the scan and connect to a band that it found.
    Connect(String),
    Read(Attribute),
    Subscribe(Attribute),
    /// Write a command and await the band's acknowledgement.
    Write(Command),
}

/// A Myo that was heard advertising.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Advert {
    pub address: String,
    pub name: Option<String>,
    pub rssi: Option<i16>,
}

/// Something that a radio has to say.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Report {
    /// The call ended, with the value if it was a read.
    Done(Result<Vec<u8>, DeviceError>),
    Seen(Advert),
    Notified(Attribute, Vec<u8>),
    /// The link is gone.
    Dropped(DeviceError),
}

/// Carries out calls, one at a time. It keeps no time limits and decides nothing.
pub(super) trait Radio: Send {
    /// Starts a call without waiting for it.
    fn begin(&mut self, call: Call);

    /// The next report and when it arrived, if there is one within `wait`.
    fn next(&mut self, wait: Duration) -> Option<(Instant, Report)>;
}
