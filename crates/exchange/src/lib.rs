//! Reading recordings and text files as people save them, and writing sessions for other tools and for the chart.
//!
//! A format's module turns a file into a table. The clock, the cues and the scale are then worked out
//! from that table in one way for every format.

mod bundle;
mod date;
mod error;
mod export;
mod formats;
mod import;
mod infer;
mod input;
mod options;
mod preview;
mod report;
mod table;

pub use bundle::{read_bundle, write_bundle};
pub use error::ReadError;
pub use export::{ExportError, FolderFormat, export, write_synthetic};
pub use import::{Imported, ImportedSession, NamedColumns, read_columns, read_recording, read_session};
pub use infer::cues::CueCodes;
pub use input::text::{decode_text, read_text};
pub use options::{ColumnList, ReadOptions, ReadSetting};
pub use preview::{ColumnRole, PreviewColumn, TablePreview};
pub use regrasp_record::{
    AmendmentRecord, Channel, CommandRecord, EventRecord, ImportRecord, ModelRecord, MotorRecord, Origin, Privacy,
    RecordingRecord, SessionRecord, Stretch,
};
pub use report::{Bars, Block, Document, Line, write_report};
