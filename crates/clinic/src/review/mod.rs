//! Looking back at stored sessions, and keeping the store in custody.

mod account;
mod amend;
mod bins;
mod compare;
mod custody;
mod error;
mod find;
mod likeness;
mod material;
mod quality;
mod results;
mod timeline;
mod verify;
mod visits;

pub use account::{Review, ReviewedAmendment, ReviewedCommand, ReviewedCue, ReviewedEvent, ReviewedRecording};
pub use amend::AmendmentRequest;
pub use compare::Comparison;
pub use custody::{backups, restore};
pub use error::ReviewError;
pub use find::{Day, SessionFilter};
pub use likeness::Likeness;
pub use quality::Quality;
pub use regrasp_store::{Backup, Change, CustodyError, Erasure, Restored};
pub use results::{ResultRow, Scope};
pub use timeline::{Timeline, Trace};
pub use verify::Verification;
pub use visits::{Visit, Visits};
