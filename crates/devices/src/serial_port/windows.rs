//! Opening a port on Windows, where serial2's overlapped handle lets a write pass a read that is waiting.

use std::io::{self, ErrorKind};

/// Windows gives a port to one handle at a time, so there is nothing more to hold.
pub(super) struct Exclusive;

/// A port that another program holds gives [`ErrorKind::ResourceBusy`].
pub(super) fn open(path: &str, baud: u32) -> io::Result<(serial2::SerialPort, Exclusive)> {
    // serial2 adds the device prefix itself.
    let port = serial2::SerialPort::open(path.trim_start_matches(r"\\.\"), baud).map_err(|error| {
        // Any user may open a port here, so "access denied" means that it is in use.
        if error.kind() == ErrorKind::PermissionDenied { ErrorKind::ResourceBusy.into() } else { error }
    })?;
    // Native-USB boards stay mute without DTR. A virtual port may not have the line.
    let _ = port.set_dtr(true);
    Ok((port, Exclusive))
}

impl Exclusive {
    /// A write returns only once the driver has sent it.
    pub(super) fn is_sending(&self) -> bool {
        false
    }
}
