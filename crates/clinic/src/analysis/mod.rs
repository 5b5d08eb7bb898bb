//! Looking back at stored sessions: finding, measuring, amending and verifying them.

mod account;
mod amend;
mod bins;
mod compare;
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
pub use error::ReviewError;
pub use find::{Day, SessionFilter};
pub use likeness::Likeness;
pub use quality::Quality;
pub use regrasp_store::Change;
pub use results::{ResultRow, Scope};
pub use timeline::{Timeline, Trace};
pub use verify::Verification;
pub use visits::{Visit, Visits};
