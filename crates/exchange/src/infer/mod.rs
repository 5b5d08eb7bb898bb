//! Works out what a file leaves unsaid, in one way for every format.

pub(crate) mod clock;
pub(crate) mod columns;
pub(crate) mod cues;
pub(crate) mod rate;
pub(crate) mod scale;
