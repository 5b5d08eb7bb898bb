//! Logs for a driver on another thread. The control loop calls the driver, and a full pipe or a slow disk would block it.

use std::sync::mpsc::{self, Receiver, SyncSender};
use std::thread;
use std::time::Duration;

use crate::error::DeviceError;

/// Warnings that may wait. Any more are dropped.
const QUEUED: usize = 32;
/// How long closing waits for the last warning, which may say why the session ended.
const CLOSING: Duration = Duration::from_millis(200);

struct Warning {
    message: String,
    /// The device's own error code or flags, if it gave any.
    code: Option<u16>,
}

pub(super) struct DriverLog {
    warnings: Option<SyncSender<Warning>>,
    /// Hangs up when the thread ends.
    finished: Receiver<()>,
}

impl DriverLog {
    /// Its warnings belong to the current span.
    pub(super) fn start() -> Result<Self, DeviceError> {
        let span = tracing::Span::current();
        Self::start_with(move |Warning { message, code }| tracing::warn!(parent: &span, code, "{message}"))
    }

    fn start_with(write: impl FnMut(Warning) + Send + 'static) -> Result<Self, DeviceError> {
        let ((warnings, queued), (running, finished)) = (mpsc::sync_channel(QUEUED), mpsc::channel());
        let work = move || {
            queued.into_iter().for_each(write);
            drop(running);
        };
        thread::Builder::new().name("driver-log".into()).spawn(work).map_err(DeviceError::resources)?;
        Ok(Self { warnings: Some(warnings), finished })
    }

    pub(super) fn warn(&self, message: impl ToString, code: Option<u16>) {
        if let Some(warnings) = &self.warnings {
            let _ = warnings.try_send(Warning { message: message.to_string(), code });
        }
    }
}

impl Drop for DriverLog {
    fn drop(&mut self) {
        self.warnings = None;
        let _ = self.finished.recv_timeout(CLOSING);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_log_that_cannot_be_written_blocks_neither_a_warning_nor_the_drop() {
        let (written, reader) = mpsc::sync_channel(0);
        let log = DriverLog::start_with(move |warning| _ = written.send(warning.code)).unwrap();
        (0..1000).for_each(|code| log.warn("too hot", Some(code)));
        drop(log);
        let codes: Vec<_> = reader.iter().collect();
        assert!(codes[0] == Some(0) && (QUEUED..=QUEUED + 1).contains(&codes.len()), "{codes:?}");
    }
}
