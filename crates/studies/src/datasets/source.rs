//! The data that a caller can name.

use std::path::PathBuf;

use regrasp_exchange::SessionRecord;

/// What a study is run on.
#[derive(Debug, Clone)]
pub enum Source {
    /// A folder of data sets, or the folder of one.
    Folder(PathBuf),
    /// A clinic's own sessions, oldest first.
    Sessions(Vec<SessionRecord>),
}

/// The one recording or session that a synthesis starts from.
#[derive(Debug, Clone)]
pub enum Input {
    /// A file of any format that Regrasp reads.
    File(PathBuf),
    /// A stored session.
    Session(Box<SessionRecord>),
}
