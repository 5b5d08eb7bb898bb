//! What the crate gives for a file or a folder: a recording, a session or named columns.

mod export_folder;
mod named_columns;
mod recording;
mod session;

pub use named_columns::{NamedColumns, read_columns};
pub use recording::{Imported, read_recording};
pub use session::{ImportedSession, read_session};
