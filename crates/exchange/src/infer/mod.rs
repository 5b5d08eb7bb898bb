//! Works out what a file leaves unsaid, in one way for every format.

pub(crate) mod clock;
pub(crate) mod columns;
pub(crate) mod cues;
mod rate;
pub(crate) mod scale;
pub(crate) mod stream;
