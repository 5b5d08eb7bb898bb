//! Sessions: writing one as it runs, and reading it back.

pub(crate) mod chunk;
mod entry;
mod history;
mod journal;
mod outline;
pub(crate) mod ownership;
mod signals;
mod summary;

pub use chunk::{ImuReading, StoredDecision};
pub use entry::{Entry, EventKind, Stamp, StoredModel};
pub use history::{History, StoredRecording};
pub use journal::Journal;
pub use outline::{Outline, OutlinedCommand, OutlinedEvent, OutlinedModel, OutlinedRecording};
pub(crate) use summary::UNKNOWN;
pub use summary::{RecordingSummary, SessionPlan, SessionSummary, Source, Status};
