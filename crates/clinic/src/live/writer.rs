//! The store's side of storing: it writes what the control loop hands over, and keeps it until that succeeds.

use std::time::Duration;

use regrasp_store::{Entry, Journal, Stamp, StoreError, StoreProblem};
use tokio::sync::{mpsc, watch};
use tokio::time::{Instant, sleep};

const RETRY_AFTER: Duration = Duration::from_millis(250);
/// Another program's lock loses nothing while entries wait in memory, so it is put up with for this long.
const LOCK_PATIENCE: Duration = Duration::from_secs(30);

/// Why entries are waiting.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Backlog {
    pub(super) message: String,
    /// Whether it will not pass by itself, so that the motor must stop.
    pub(super) is_grave: bool,
}

/// How long entries that cannot be written are held once the session is over.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Patience {
    /// Someone is there to free the disk.
    Endless,
    /// For as long as the problem may pass by itself.
    Short,
    /// They have been given up.
    Spent,
}

/// Writes until the control loop ends. Fails if entries are left that could not be written.
pub(super) async fn write(
    journal: Journal,
    mut entries: mpsc::UnboundedReceiver<(Stamp, Entry)>,
    backlog: watch::Sender<Option<Backlog>>,
    patience: watch::Receiver<Patience>,
) -> Result<(), StoreError> {
    let mut waiting = Vec::new();
    let mut failing_since = None;
    loop {
        if waiting.is_empty() {
            let Some(entry) = entries.recv().await else { return Ok(()) };
            waiting.push(entry);
        }
        waiting.extend(std::iter::from_fn(|| entries.try_recv().ok()));
        match journal.append(&waiting).await {
            Ok(()) => {
                waiting.drain(..).for_each(trace);
                failing_since = None;
                backlog.send_replace(None);
            }
            Err(error) => {
                let failing_for = failing_since.get_or_insert_with(Instant::now).elapsed();
                let is_grave = !matches!(error.problem, StoreProblem::Locked) || failing_for > LOCK_PATIENCE;
                let gives_up = match *patience.borrow() {
                    Patience::Endless => false,
                    Patience::Short => is_grave,
                    Patience::Spent => true,
                };
                if gives_up && entries.is_closed() {
                    return Err(error);
                }
                backlog.send_replace(Some(Backlog { message: error.to_string(), is_grave }));
                sleep(RETRY_AFTER).await;
            }
        }
    }
}

/// Logged here because a full pipe must not hold up the control loop. Details may hold typed text, and stay out.
fn trace((stamp, entry): (Stamp, Entry)) {
    let time_s = stamp.time.as_secs_f64();
    match entry {
        Entry::Command(command) => {
            tracing::info!(time_s, order = ?command.order, cause = command.cause.name(), "command")
        }
        Entry::Event(kind, _) => tracing::info!(time_s, %kind, "event"),
        Entry::Gap(samples) => tracing::debug!(time_s, samples, "gap"),
        _ => {}
    }
}
