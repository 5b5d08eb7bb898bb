//! Whole sessions on virtual time, with a controller on the far end of a pseudo-terminal where the wire matters.

mod calibration;
mod chaos;
mod checks;
mod course;
mod faults;
mod holds;
mod participants;
mod rig;
mod visits;
mod wearer;
