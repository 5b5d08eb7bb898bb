//! The SQLite store. `docs/data.md` describes its tables.

mod amendments;
mod backup;
mod bundle;
mod compat;
mod erase;
mod error;
mod files;
mod open;
mod participants;
mod profile;
mod schema;
mod sessions;
mod status;
mod store;

pub use backup::{Backup, CustodyError, Restored};
pub use bundle::*;
#[allow(deprecated)]
pub use compat::{Outline, OutlinedCommand, OutlinedEvent, OutlinedRecording};
pub use erase::Erasure;
pub use error::{StoreError, StoreProblem};
pub use participants::{CodeError, Participant, ParticipantCode};
pub use profile::{Profile, StoredAnswer};
pub use regrasp_record::{Amendment, Amendments, Change, ranges_outside};
pub use sessions::*;
pub use status::{Source, Status};
pub use store::Store;
