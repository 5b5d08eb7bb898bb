//! A serial port whose reads and writes happen on threads of their own, so that a stuck port blocks nobody.

use std::io::{self, ErrorKind, Read, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use serialport::{ClearBuffer, SerialPort};

use crate::{DeviceError, TIMING};

const BAUD: u32 = 115_200;
/// How soon the reader notices that the port is closing.
const READ_TIMEOUT: Duration = Duration::from_millis(20);
const WRITE_TIMEOUT: Duration = Duration::from_millis(100);
/// Writes that may wait. A longer queue would only deliver stale positions ahead of a stop.
const QUEUED_WRITES: usize = 32;
/// How long closing waits for the last write, which is a stop.
const CLOSING: Duration = Duration::from_millis(500);
/// A port that was just closed stays locked for a moment if a child process was being started at the time.
const BUSY_GRACE: Duration = Duration::from_millis(500);

#[cfg(unix)]
type NativePort = serialport::TTYPort;
#[cfg(windows)]
type NativePort = serialport::COMPort;

/// An open port, held exclusively.
pub(crate) struct OpenPort {
    path: String,
    port: NativePort,
    outgoing: Option<SyncSender<(Instant, Vec<u8>)>>,
    closing: Arc<AtomicBool>,
    threads: Vec<JoinHandle<()>>,
}

impl OpenPort {
    /// Opens `path` at 115200 8N1. `deliver` gets what arrives, and lastly the error that ends the port.
    pub(crate) fn open(
        path: &str,
        deliver: impl FnMut(Result<&[u8], DeviceError>) + Send + 'static,
    ) -> Result<Self, DeviceError> {
        let refused = |error| explain(path, &error);
        let port = open_when_free(path).map_err(refused)?;
        // What waited in the port was meant for an earlier program.
        port.clear(ClearBuffer::Input).map_err(refused)?;
        let (mut reader, mut writer) = (port.try_clone().map_err(refused)?, port.try_clone().map_err(refused)?);
        reader.set_timeout(READ_TIMEOUT).map_err(refused)?;
        writer.set_timeout(WRITE_TIMEOUT).map_err(refused)?;

        let (outgoing, queued) = mpsc::sync_channel(QUEUED_WRITES);
        let closing = Arc::new(AtomicBool::new(false));
        let mut open =
            Self { path: path.to_owned(), port, outgoing: Some(outgoing), closing: closing.clone(), threads: vec![] };
        let path = path.to_owned();
        open.spawn("serial-read", move || read_until_closed(&path, reader, &closing, deliver))?;
        open.spawn("serial-write", move || write_until_closed(writer, &queued))?;
        Ok(open)
    }

    /// Queues `bytes` to be written at once.
    pub(crate) fn write(&self, bytes: &[u8]) -> Result<(), DeviceError> {
        match self.outgoing.as_ref().map(|outgoing| outgoing.try_send((Instant::now(), bytes.to_vec()))) {
            Some(Ok(())) => Ok(()),
            _ => Err(DeviceError::PortLost { port: self.path.clone(), cause: "it takes no more data".into() }),
        }
    }

    fn spawn(&mut self, name: &str, work: impl FnOnce() + Send + 'static) -> Result<(), DeviceError> {
        self.threads.push(thread::Builder::new().name(name.into()).spawn(work).map_err(DeviceError::resources)?);
        Ok(())
    }
}

impl Drop for OpenPort {
    fn drop(&mut self) {
        self.outgoing = None;
        self.closing.store(true, Ordering::Relaxed);
        let deadline = Instant::now() + CLOSING;
        let busy = || !self.threads.iter().all(JoinHandle::is_finished);
        while (busy() || self.port.bytes_to_write().is_ok_and(|count| count > 0)) && Instant::now() < deadline {
            thread::sleep(Duration::from_millis(1));
        }
        if Instant::now() >= deadline {
            // Closing would otherwise wait up to 30 s for a device that is not reading.
            let _ = self.port.clear(ClearBuffer::Output);
        }
        for thread in self.threads.drain(..).filter(JoinHandle::is_finished) {
            let _ = thread.join();
        }
        // A pseudo-terminal stays exclusive after it is closed, for as long as its far end is open.
        #[cfg(unix)]
        let _ = self.port.set_exclusive(false);
    }
}

fn open_when_free(path: &str) -> serialport::Result<NativePort> {
    let deadline = Instant::now() + BUSY_GRACE;
    loop {
        // Set explicitly because the default differs by platform, and native-USB boards stay mute without DTR.
        match serialport::new(path, BAUD).dtr_on_open(true).open_native() {
            Err(error) if error.kind() == serialport::ErrorKind::NoDevice && Instant::now() < deadline => {
                thread::sleep(READ_TIMEOUT);
            }
            result => return result,
        }
    }
}

fn read_until_closed(
    path: &str,
    mut port: Box<dyn SerialPort>,
    closing: &AtomicBool,
    mut deliver: impl FnMut(Result<&[u8], DeviceError>),
) {
    let mut buffer = [0; 1024];
    let cause = loop {
        if closing.load(Ordering::Relaxed) {
            return;
        }
        match port.read(&mut buffer) {
            Ok(0) => break "the device went away".to_owned(),
            Ok(count) => deliver(Ok(&buffer[..count])),
            Err(error) if is_transient(&error) => {}
            Err(error) => break format!("the device went away ({error})"),
        }
    };
    deliver(Err(DeviceError::PortLost { port: path.to_owned(), cause }));
}

/// A write that times out is dropped: its reply stays away, and a later stop may still get through.
fn write_until_closed(mut port: Box<dyn SerialPort>, queued: &Receiver<(Instant, Vec<u8>)>) {
    for (queued_at, bytes) in queued {
        if port.write_all(&bytes).is_err_and(|error| !is_transient(&error)) {
            return;
        }
        tracing::trace!(target: TIMING, queued_us = queued_at.elapsed().as_micros(), frame = %bytes.escape_ascii());
    }
}

fn is_transient(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::TimedOut | ErrorKind::Interrupted | ErrorKind::WouldBlock)
}

fn explain(path: &str, error: &serialport::Error) -> DeviceError {
    let port = path.to_owned();
    match error.kind() {
        serialport::ErrorKind::Io(ErrorKind::NotFound) => DeviceError::PortAbsent { port },
        serialport::ErrorKind::Io(ErrorKind::PermissionDenied) => DeviceError::PortForbidden { port },
        serialport::ErrorKind::NoDevice => DeviceError::PortBusy { port },
        _ => DeviceError::PortUnusable { port, cause: error.description.to_lowercase() },
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_forbidden_port_is_answered_with_the_ways_to_get_permission() {
        let denied = serialport::Error::new(serialport::ErrorKind::Io(ErrorKind::PermissionDenied), "denied");
        let message = explain("/dev/ttyACM0", &denied).to_string();
        assert!(["/dev/ttyACM0", "udev", "dialout"].iter().all(|word| message.contains(word)), "{message}");
    }
}
