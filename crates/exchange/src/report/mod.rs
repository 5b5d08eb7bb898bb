//! The PDF report.

use std::path::Path;

use crate::SessionRecord;
use crate::export::{ExportError, Failure};

/// Writes a session's report as a new PDF file.
pub fn write_report(_record: &SessionRecord, path: &Path) -> Result<(), ExportError> {
    Err(Failure::Io(std::io::ErrorKind::Unsupported.into()).at(path))
}
