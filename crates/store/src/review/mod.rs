//! Looking back at stored sessions, and keeping the store in custody.

mod amendments;
mod backup;
mod erase;
mod error;
mod outline;
mod restore;
mod signals;

pub use amendments::{Amendment, Amendments, Change, ranges_outside};
pub use backup::Backup;
pub(crate) use backup::back_up_beside;
pub use erase::Erasure;
pub use error::CustodyError;
pub use outline::{Outline, OutlinedCommand, OutlinedEvent, OutlinedModel, OutlinedRecording};
pub use restore::Restored;
