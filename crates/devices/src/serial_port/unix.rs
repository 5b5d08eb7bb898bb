//! Opening a port on Linux and macOS.

use std::fs::File;
use std::io::{self, ErrorKind};
use std::os::fd::OwnedFd;
use std::os::unix::fs::OpenOptionsExt;

use nix::fcntl::OFlag;
use serialport::{SerialPort as _, TTYPort};

/// Keeps other programs off the port. serial2 cannot, so this is a second handle, which is never read or written.
pub(super) struct Exclusive(TTYPort);

/// A port that another program holds gives [`ErrorKind::ResourceBusy`], and is left as it is.
pub(super) fn open(path: &str, baud: u32) -> io::Result<(serial2::SerialPort, Exclusive)> {
    let flags = OFlag::O_NONBLOCK | OFlag::O_NOCTTY;
    let file = File::options().read(true).write(true).custom_flags(flags.bits()).open(path)?;
    // DTR is set explicitly because the default has changed, and native-USB boards stay mute without it.
    let holder = serialport::new(path, baud).dtr_on_open(true).open_native().map_err(|error| match error.kind() {
        serialport::ErrorKind::NoDevice => io::Error::from(ErrorKind::ResourceBusy),
        _ => error.into(),
    })?;
    Ok((OwnedFd::from(file).into(), Exclusive(holder)))
}

impl Exclusive {
    /// Whether written bytes still wait in the system's buffer.
    pub(super) fn is_sending(&self) -> bool {
        self.0.bytes_to_write().is_ok_and(|count| count > 0)
    }
}

impl Drop for Exclusive {
    /// A pseudo-terminal stays exclusive after it is closed, for as long as its far end is open.
    fn drop(&mut self) {
        let _ = self.0.set_exclusive(false);
    }
}
