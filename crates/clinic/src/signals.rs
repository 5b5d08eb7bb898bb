//! The signals that end a session.

use std::io;

#[cfg(unix)]
use tokio::signal::unix::{Signal, SignalKind, signal};
#[cfg(windows)]
use tokio::signal::windows::{self, CtrlBreak, CtrlC, CtrlClose, CtrlLogoff, CtrlShutdown};

const INTERRUPTED: &str = "The operator pressed Ctrl-C.";
const TOLD_TO_END: &str = "The system told Regrasp to end.";
const TERMINAL_CLOSED: &str = "The terminal was closed.";

/// Listens from the moment it is made, so that no signal finds the process without a handler.
#[derive(Debug)]
pub struct Signals {
    #[cfg(unix)]
    listeners: [Signal; 3],
    #[cfg(windows)]
    listeners: (CtrlC, CtrlBreak, CtrlClose, CtrlLogoff, CtrlShutdown),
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
            listeners: (
                windows::ctrl_c()?,
                windows::ctrl_break()?,
                windows::ctrl_close()?,
                windows::ctrl_logoff()?,
                windows::ctrl_shutdown()?,
            ),
        })
    }

    /// Waits for a signal, and gives it as the cause of the session's end.
    #[cfg(unix)]
    pub async fn next(self) -> &'static str {
        let [mut interrupt, mut terminate, mut hang_up] = self.listeners;
        tokio::select! {
            _ = interrupt.recv() => INTERRUPTED,
            _ = terminate.recv() => TOLD_TO_END,
            _ = hang_up.recv() => TERMINAL_CLOSED,
        }
    }

    /// Waits for a signal, and gives it as the cause of the session's end.
    ///
    /// After a closed console, a log-off or a shutdown, Windows leaves the process about 5 s to stop and save.
    #[cfg(windows)]
    pub async fn next(self) -> &'static str {
        let (mut interrupt, mut interrupt_by_break, mut close, mut log_off, mut shutdown) = self.listeners;
        let cause = tokio::select! {
            _ = interrupt.recv() => INTERRUPTED,
            _ = interrupt_by_break.recv() => INTERRUPTED,
            _ = close.recv() => TERMINAL_CLOSED,
            _ = log_off.recv() => TOLD_TO_END,
            _ = shutdown.recv() => TOLD_TO_END,
        };
        // With nobody listening, a second signal would end the process while it is still saving.
        std::mem::forget((interrupt, interrupt_by_break, close, log_off, shutdown));
        cause
    }
}
