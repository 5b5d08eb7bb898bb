//! Whole sessions on virtual time, with a controller on the far end of a pseudo-terminal where the wire matters.

mod chaos;
mod course;
mod faults;
mod rig;
mod wire;
