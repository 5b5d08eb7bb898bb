//! The ways in which bytes reach a controller.

use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use crate::DeviceError;
use crate::serial_port::OpenPort;

/// A two-way stream of bytes. Only [`Link::pause`] blocks.
pub(super) trait Link: Send {
    /// What to call the link in a message.
    fn name(&self) -> &str;

    fn write(&mut self, now: Duration, bytes: &[u8]) -> Result<(), DeviceError>;

    /// Whatever has arrived.
    fn read(&mut self, now: Duration) -> Result<Vec<u8>, DeviceError>;

    /// Lets time pass during a handshake. A link on virtual time need not wait.
    fn pause(&mut self, _duration: Duration) {}
}

/// A serial port.
pub(super) struct PortLink {
    path: String,
    port: OpenPort,
    incoming: Receiver<Result<Vec<u8>, DeviceError>>,
    failure: Option<DeviceError>,
}

impl PortLink {
    /// Reads that may wait for a poll, so that a babbling device cannot fill the memory.
    const QUEUED_READS: usize = 4096;

    pub(super) fn open(path: &str) -> Result<Self, DeviceError> {
        let (arrivals, incoming) = mpsc::sync_channel(Self::QUEUED_READS);
        let port = OpenPort::open(path, move |arrival| drop(arrivals.try_send(arrival.map(<[u8]>::to_vec))))?;
        Ok(Self { path: path.to_owned(), port, incoming, failure: None })
    }
}

impl Link for PortLink {
    fn name(&self) -> &str {
        &self.path
    }

    fn write(&mut self, _now: Duration, bytes: &[u8]) -> Result<(), DeviceError> {
        self.port.write(bytes)
    }

    fn read(&mut self, _now: Duration) -> Result<Vec<u8>, DeviceError> {
        let mut bytes = Vec::new();
        for arrival in self.incoming.try_iter().take(Self::QUEUED_READS) {
            match arrival {
                Ok(more) => bytes.extend(more),
                Err(error) => self.failure = Some(error),
            }
        }
        match &self.failure {
            Some(failure) if bytes.is_empty() => Err(failure.clone()),
            _ => Ok(bytes),
        }
    }

    fn pause(&mut self, duration: Duration) {
        std::thread::sleep(duration);
    }
}

/// A controller in software, with no wire in between.
pub(super) struct MemoryLink<F> {
    pub(super) exchange: F,
    pub(super) unread: Vec<u8>,
}

impl<F: FnMut(Duration, &[u8]) -> Vec<u8> + Send> Link for MemoryLink<F> {
    fn name(&self) -> &str {
        "the simulated orthosis"
    }

    fn write(&mut self, now: Duration, bytes: &[u8]) -> Result<(), DeviceError> {
        self.unread.extend((self.exchange)(now, bytes));
        Ok(())
    }

    fn read(&mut self, _now: Duration) -> Result<Vec<u8>, DeviceError> {
        Ok(std::mem::take(&mut self.unread))
    }
}
