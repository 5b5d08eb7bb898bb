//! Sessions: writing one as it runs, and reading it back.

mod begin;
pub(crate) mod chunk;
mod entry;
mod history;
mod journal;
pub(crate) mod ownership;
mod record;
mod signals;
mod summary;

pub use begin::SessionPlan;
pub use chunk::{ImuReading, StoredDecision};
pub use entry::{Entry, EventKind, Stamp, StoredModel};
pub use history::{History, StoredRecording};
pub use journal::Journal;
pub use record::Detail;
pub(crate) use record::{MOST_VALUES, select_record};
pub(crate) use summary::UNKNOWN;
pub use summary::{OutlinedModel, RecordingSummary, SessionSummary};
