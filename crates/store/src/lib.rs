//! The SQLite store. `docs/data.md` describes its tables.

mod amendments;
mod backup;
mod bundle;
mod erase;
mod error;
mod open;
mod participants;
mod sessions;

pub use amendments::{Amendment, Amendments, Change, ranges_outside};
pub use backup::{Backup, CustodyError, Restored};
pub use bundle::*;
pub use erase::Erasure;
pub use error::{StoreError, StoreProblem};
pub use open::Store;
pub use participants::{CodeError, Participant, ParticipantCode};
pub use sessions::*;
