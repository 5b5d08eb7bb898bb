//! Moving sessions into the store and out of it, as rows that belong to no store.

mod cell;
mod imported;
mod privacy;
mod read;
mod record;
mod rows;
mod samples;
mod write;

pub(crate) use cell::Cell;
pub use imported::{FileRecording, FileSession};
pub(crate) use rows::NamedRow;
pub use rows::{RowsError, SessionRows};
pub use write::Arrival;
