//! Commands that look back at stored sessions.

pub(crate) mod models;
pub(crate) mod review;
