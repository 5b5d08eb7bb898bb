//! Works out what a file leaves unsaid, in one way for every format.

mod bursts;
pub(crate) mod clock;
pub(crate) mod columns;
pub(crate) mod cues;
pub(crate) mod faults;
pub(crate) mod junk_rows;
pub(crate) mod offsets;
mod rate;
pub(crate) mod scale;
pub(crate) mod stream;
pub(crate) mod units;
