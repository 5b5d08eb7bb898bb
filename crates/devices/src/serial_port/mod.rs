//! A serial port whose reads and writes happen on threads of their own, so that a stuck port blocks nobody.
//!
//! Both threads share one serial2 handle, on which neither waits for the other, and each has its own time limit.

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod platform;

use std::io::{self, ErrorKind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use serial2::SerialPort;

use self::platform::Exclusive;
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

/// An open port, held exclusively.
pub(crate) struct OpenPort {
    path: String,
    port: Arc<SerialPort>,
    exclusive: Exclusive,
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
        let (mut port, exclusive) = open_when_free(path).map_err(refused)?;
        // What waited in the port was meant for an earlier program.
        port.discard_input_buffer().map_err(refused)?;
        port.set_read_timeout(READ_TIMEOUT).map_err(refused)?;
        port.set_write_timeout(WRITE_TIMEOUT).map_err(refused)?;
        let port = Arc::new(port);
        let (reader, writer) = (Arc::clone(&port), Arc::clone(&port));

        let (outgoing, queued) = mpsc::sync_channel(QUEUED_WRITES);
        let closing = Arc::new(AtomicBool::new(false));
        let mut open = Self {
            path: path.to_owned(),
            port,
            exclusive,
            outgoing: Some(outgoing),
            closing: closing.clone(),
            threads: Vec::new(),
        };
        let path = path.to_owned();
        open.spawn("serial-read", move || read_until_closed(&path, &reader, &closing, deliver))?;
        open.spawn("serial-write", move || write_until_closed(&writer, &queued))?;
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
        let span = tracing::Span::current();
        let thread = thread::Builder::new().name(name.into()).spawn(move || span.in_scope(work));
        self.threads.push(thread.map_err(DeviceError::resources)?);
        Ok(())
    }
}

impl Drop for OpenPort {
    fn drop(&mut self) {
        self.outgoing = None;
        self.closing.store(true, Ordering::Relaxed);
        let deadline = Instant::now() + CLOSING;
        let busy = || !self.threads.iter().all(JoinHandle::is_finished);
        while (busy() || self.exclusive.is_sending()) && Instant::now() < deadline {
            thread::sleep(Duration::from_millis(1));
        }
        if Instant::now() >= deadline {
            // Closing would otherwise wait up to 30 s for a device that is not reading.
            let _ = self.port.discard_output_buffer();
        }
        for thread in self.threads.drain(..).filter(JoinHandle::is_finished) {
            let _ = thread.join();
        }
    }
}

fn open_when_free(path: &str) -> io::Result<(SerialPort, Exclusive)> {
    let deadline = Instant::now() + BUSY_GRACE;
    loop {
        match platform::open(path, BAUD) {
            Err(error) if error.kind() == ErrorKind::ResourceBusy && Instant::now() < deadline => {
                thread::sleep(READ_TIMEOUT);
            }
            result => return result,
        }
    }
}

fn read_until_closed(
    path: &str,
    port: &SerialPort,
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
    tracing::info!("the port was lost");
}

/// A write that times out is dropped: its reply stays away, and a later stop may still get through.
fn write_until_closed(port: &SerialPort, queued: &Receiver<(Instant, Vec<u8>)>) {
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

fn explain(path: &str, error: &io::Error) -> DeviceError {
    let port = path.to_owned();
    match error.kind() {
        ErrorKind::NotFound => DeviceError::PortAbsent { port },
        ErrorKind::PermissionDenied => DeviceError::PortForbidden { port },
        ErrorKind::ResourceBusy => DeviceError::PortBusy { port },
        _ => {
            let cause = error.to_string().to_lowercase();
            DeviceError::PortUnusable { port, cause: cause.split(" (os error").next().unwrap_or_default().into() }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_forbidden_port_is_answered_with_the_ways_to_get_permission() {
        let denied = io::Error::from(ErrorKind::PermissionDenied);
        let message = explain("/dev/ttyACM0", &denied).to_string();
        assert!(["/dev/ttyACM0", "udev", "dialout"].iter().all(|word| message.contains(word)), "{message}");
    }

    #[cfg(unix)]
    #[test]
    fn a_write_gets_through_while_the_reading_thread_is_held_up() {
        let far_end = regrasp_testbench::Plugged::new(|_, bytes: &[u8]| bytes.to_vec());
        let ((entered, reading), (resume, held)) = (mpsc::channel(), mpsc::channel::<()>());
        let port = OpenPort::open(far_end.path(), move |_| _ = (entered.send(()), held.recv())).unwrap();
        port.write(b"echo ").unwrap();
        reading.recv().unwrap();
        port.write(b"stop").unwrap();
        let deadline = Instant::now() + Duration::from_secs(20);
        while far_end.heard_text() != "echo stop" {
            assert!(Instant::now() < deadline, "{}", far_end.heard_text());
            thread::sleep(Duration::from_millis(1));
        }
        drop(resume);
    }
}
