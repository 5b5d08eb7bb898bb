//! The signals that end a session.

use std::io;

#[cfg(unix)]
use tokio::signal::unix::{Signal, SignalKind, signal};

const INTERRUPTED: &str = "The operator pressed Ctrl-C.";

/// Listens from the moment it is made, so that no signal finds the process without a handler.
#[derive(Debug)]
pub struct Signals {
    #[cfg(unix)]
    listeners: [Signal; 3],
    #[cfg(windows)]
    listener: tokio::signal::windows::CtrlC,
}

impl Signals {
    /// Starts listening. Needs a tokio runtime.
    pub fn listen() -> io::Result<Self> {
        Ok(Self {
            #[cfg(unix)]
            listeners: [
                signal(SignalKind::interrupt())?,
                signal(SignalKind::terminate())?,
                signal(SignalKind::hangup())?,
            ],
            #[cfg(windows)]
            listener: tokio::signal::windows::ctrl_c()?,
        })
    }

    /// Waits for a signal, and gives it as the cause of the session's end.
    #[cfg(unix)]
    pub async fn next(self) -> &'static str {
        let [mut interrupt, mut terminate, mut hang_up] = self.listeners;
        tokio::select! {
            _ = interrupt.recv() => INTERRUPTED,
            _ = terminate.recv() => "The system told Regrasp to end.",
            _ = hang_up.recv() => "The terminal was closed.",
        }
    }

    /// Waits for a signal, and gives it as the cause of the session's end.
    #[cfg(windows)]
    pub async fn next(mut self) -> &'static str {
        self.listener.recv().await;
        INTERRUPTED
    }
}
