//! Looking back at stored sessions: finding, measuring, amending and verifying them.

mod amend;
mod bins;
mod compare;
mod error;
mod find;
mod likeness;
mod quality;
mod results;
mod review;
mod support_set;
mod timeline;
mod verify;
mod visits;

pub use amend::{AmendmentRequest, FormCorrectionRequest};
pub use compare::Comparison;
pub use error::ReviewError;
pub use find::{Day, SessionFilter};
pub use likeness::Likeness;
pub use quality::Quality;
pub use regrasp_record::{ArmedSpan, Change, Checks, Fault, FaultKind, FormCorrection, MotorUse, Openings, Releases};
pub use results::{ResultRow, Scope};
pub use review::{Review, ReviewedAmendment, ReviewedCommand, ReviewedCue, ReviewedEvent, ReviewedRecording};
pub use timeline::{Timeline, Trace};
pub use verify::Verification;
pub use visits::{Visit, Visits};
