//! Reading recordings and text files as people save them, and writing sessions for other tools and for the chart.
//!
//! A file is read in four steps. `input` opens it within limits. A module of `formats` turns it into a `table`.
//! `infer` works out the columns, clock, cues and scale, in one way for every format. `import` gives the result.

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
pub use error::{ReadError, ReadSetting};
pub use export::{ExportError, FolderFormat, export, write_synthetic};
pub use import::{Imported, ImportedSession, NamedColumns, read_columns, read_recording, read_session};
pub use input::text::{decode_text, read_text};
pub use options::{ColumnList, CueCodes, ReadOptions};
pub use preview::{ColumnRole, PreviewColumn, TablePreview};
pub use regrasp_record::{
    AmendmentRecord, Channel, CommandRecord, EventRecord, ImportRecord, ModelRecord, MotorRecord, Origin, Privacy,
    RecordingRecord, SessionRecord, Stretch,
};
pub use report::{Bars, Block, Document, Line, write_report};
