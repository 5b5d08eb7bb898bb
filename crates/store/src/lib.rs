//! The SQLite store. `docs/data.md` describes its tables.

mod chunk;
mod entry;
mod error;
mod history;
mod journal;
mod open;
mod ownership;
mod participants;
mod review;
mod sessions;
mod transfer;

pub use chunk::{ImuReading, StoredDecision};
pub use entry::{Entry, EventKind, Stamp, StoredModel};
pub use error::{StoreError, StoreProblem};
pub use history::{History, StoredRecording};
pub use journal::Journal;
pub use open::Store;
pub use participants::{CodeError, Participant, ParticipantCode};
pub use review::*;
pub use sessions::{RecordingSummary, SessionPlan, SessionSummary, Source, Status};
pub use transfer::*;
