//! The BLED112 dongle that comes with a Myo: a serial port that speaks Bluetooth for itself.

mod dialogue;
mod frames;
#[cfg(test)]
mod tests;

use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use self::dialogue::Dialogue;
use super::radio::{Call, Radio, Report};
use crate::DeviceError;
use crate::serial_port::OpenPort;

type Arrivals = Receiver<(Instant, Result<Vec<u8>, DeviceError>)>;

/// Joins the dialogue to its port, which it opens again after the dongle has been unplugged.
pub(super) struct DongleRadio {
    path: String,
    port: Option<(OpenPort, Arrivals)>,
    dialogue: Dialogue,
    /// When the bytes behind the dialogue's reports arrived.
    arrived: Instant,
    failure: Option<Report>,
}

impl DongleRadio {
    pub(super) fn new(path: &str) -> Self {
        Self {
            path: path.to_owned(),
            port: None,
            dialogue: Dialogue::default(),
            arrived: Instant::now(),
            failure: None,
        }
    }

    fn open(&self) -> Result<(OpenPort, Arrivals), DeviceError> {
        let (sender, arrivals) = mpsc::channel();
        let deliver = move |bytes: Result<&[u8], _>| drop(sender.send((Instant::now(), bytes.map(<[u8]>::to_vec))));
        Ok((OpenPort::open(&self.path, deliver)?, arrivals))
    }

    fn write_pending(&mut self) -> Result<(), DeviceError> {
        let bytes = self.dialogue.poll_bytes();
        if bytes.is_empty() {
            return Ok(());
        }
        let open = self.port.take().map_or_else(|| self.open(), Ok)?;
        open.0.write(&bytes)?;
        self.port = Some(open);
        Ok(())
    }
}

impl Radio for DongleRadio {
    fn begin(&mut self, call: Call) {
        self.arrived = Instant::now();
        self.dialogue.handle_call(call);
        self.failure = self.write_pending().err().map(|error| Report::Done(Err(error)));
    }

    fn next(&mut self, wait: Duration) -> Option<(Instant, Report)> {
        let deadline = Instant::now() + wait;
        loop {
            if let Some(report) = self.dialogue.poll_report().or_else(|| self.failure.take()) {
                return Some((self.arrived, report));
            }
            let left = deadline.checked_duration_since(Instant::now())?;
            let Some((_, arrivals)) = &self.port else {
                std::thread::sleep(left);
                return None;
            };
            let (arrived, bytes) = arrivals.recv_timeout(left).ok()?;
            self.arrived = arrived;
            let handled = bytes.and_then(|bytes| {
                self.dialogue.handle_bytes(&bytes);
                self.write_pending()
            });
            if let Err(error) = handled {
                (self.port, self.failure) = (None, Some(Report::Dropped(error)));
            }
        }
    }
}
