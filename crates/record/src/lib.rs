//! A stored session as plain data, which review, exports, the report and the studies all read. No I/O.
//!
//! Every place in a session is an index on its one sample clock, which keeps counting through gaps.

mod amendments;
mod checks;
mod log;
mod motor;
mod recording;
mod session;

pub use amendments::{Amendment, AmendmentRecord, Amendments, Change, FormCorrection, ranges_outside};
pub use checks::{Checks, mark_choosing_results};
pub use log::{
    Arming, CommandRecord, ENDED_EARLY, Event, EventRecord, FormChange, MotorRecord, REFINED, first_sentence,
    last_limits,
};
pub use motor::{ArmedSpan, Fault, FaultKind, MotorUse, Openings, Releases};
pub use recording::{RecordingRecord, Stretch};
pub use session::{Channel, ImportRecord, ModelRecord, Origin, Privacy, SessionRecord};
