//! Moving sessions into the store and out of it.

mod export;
mod import;

pub use export::{ExportFormat, ExportRequest, ReportRequest};
pub use import::{ImportContents, ImportOutcome, ImportPreview, ImportRequest, ReadSettings};
pub use regrasp_exchange::{ColumnRole, Origin, PreviewColumn, Privacy, ReadSetting, TablePreview};
