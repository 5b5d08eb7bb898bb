//! Why a file cannot be read, and what to do about it.

use std::fmt::Display;
use std::io;
use std::path::{Path, PathBuf};

use serde::Serialize;
use thiserror::Error;
use ts_rs::TS;

use crate::preview::TablePreview;

/// The most characters of a file that a message quotes.
const EXCERPT_CHARS: usize = 30;
/// The most characters of a library's own message, which may quote the file at any length.
const CAUSE_CHARS: usize = 120;
/// The most values that a message lists.
const LISTED_VALUES: usize = 6;

/// A file that cannot be read. The message names the file, the cause and the remedy.
#[derive(Debug, Error)]
#[error("{}: {problem}", path.as_deref().unwrap_or(Path::new("the text")).display())]
pub struct ReadError {
    path: Option<PathBuf>,
    problem: Problem,
    preview: Option<Box<TablePreview>>,
}

impl ReadError {
    /// The file's first rows and what its columns were taken for, if reading got that far.
    pub fn preview(&self) -> Option<&TablePreview> {
        self.preview.as_deref()
    }

    /// The setting that would let the file be read, if one may.
    pub fn setting(&self) -> Option<ReadSetting> {
        self.problem.setting()
    }

    pub(crate) fn with_preview(self, preview: TablePreview) -> Self {
        Self { preview: (!preview.rows.is_empty()).then(|| Box::new(preview)), ..self }
    }
}

/// One of the `ReadOptions`, by the name of its flag.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum ReadSetting {
    /// The sample rate.
    Rate,
    /// The columns that hold the channels.
    Columns,
    /// What the cue values mean.
    Cues,
    /// The counts in one unit.
    Scale,
}

/// A [`ReadError`] before it is known which file it is about.
#[derive(Debug, Error)]
pub(crate) enum Problem {
    #[error("there is no such file. Check the name and the folder")]
    Missing,
    #[error("this is a folder. Name one of the files in it, or a LibEMG folder with files like R_0_C_0.csv")]
    Folder,
    #[error("the file cannot be read: {0}. Check the path, its permissions and the disk")]
    Io(io::Error),
    #[error("the file is empty. Export or copy it again")]
    Empty,
    #[error("this is {0}, which Regrasp does not read as a recording. Save the samples as CSV")]
    Binary(&'static str),
    #[error("the {0} is truncated or damaged: {1}. Copy or export it again")]
    Malformed(&'static str, String),
    #[error("the {0} workbook is truncated or damaged: {1}. Copy it again, or save its sheet as CSV")]
    BadWorkbook(&'static str, String),
    #[error("the workbook has a password. Save a copy without one, or save its sheet as CSV")]
    Password,
    #[error("this is a bundle, which holds a whole session. Import it, and then export the session as CSV")]
    Bundle,
    #[error("its rate, stream or channels differ from those of the files before it. Import it by itself")]
    OtherFormat,
    #[error("with its gaps in time it spans over {0} samples. Split the file at its longest gaps")]
    TooSparse(usize),
    #[error("a newer Regrasp wrote this, in version {0} of the format. Update Regrasp")]
    Newer(u32),
    #[error("this is a MAT file of version 7.3, which is HDF5. Save it again in MATLAB with save(name, '-v7')")]
    Hdf5Mat,
    #[error(
        "the file has no matrix of real numbers; tables, cells and objects are not read. \
         Save the samples as a matrix named emg, with a row per sample"
    )]
    NoMatrix,
    #[error("the file has no samples, only a header or annotations. Name the file that holds the signals")]
    NoSignals,
    #[error("the signals have {0} Hz, and only 1 to 100000 Hz is read. Choose other signals with --columns")]
    UnusableRate(f64),
    #[error("it has {0} channels, and the files before it have {1}. Move it out of the folder")]
    OtherChannels(usize, usize),
    #[error("{0}: {1}")]
    Inside(String, Box<Problem>),
    #[error("this BIDS dataset has {0} sessions. Name the folder of one, like sub-01/ses-1")]
    ManySessions(usize),
    #[error("the file unpacks too large, to over {0} times its size. If you trust it, save its samples as CSV")]
    ContentTooLarge(u64),
    #[error("this is not a text file. Save it as plain text (CSV for a recording)")]
    NotText,
    #[error("the gzip file is truncated or damaged ({0}). Copy or compress it again")]
    BadGzip(io::Error),
    #[error("the file is over the limit of {0}. Check that it is the right file, or split it")]
    TooLarge(String),
    #[error("the gzip file unpacks too large, to over {0} times its size. If you trust it, unpack it first")]
    UnpacksTooLarge(u64),
    #[error(
        "line {0} is longer than 1 MiB, so this is not a table or a settings file. Check that it is the right file"
    )]
    LongLine(u32),
    #[error("the file has no rows of numbers. A recording needs a row per sample and a column per channel")]
    NoRows,
    #[error("the table has over {0} columns. Save it with a row per sample and a column per channel")]
    TooWide(usize),
    #[error("the file is truncated: it ends in the middle of line {0}. Copy it again, or delete that line")]
    Truncated(u32),
    #[error(
        "the header on line {line} names {names} columns, but the rows have {cells}. \
         Correct the header, or save the file with a separator that no name or number contains"
    )]
    HeaderMismatch { line: u32, names: usize, cells: usize },
    #[error("no column looks like a channel. Name the channels emg0 to emg7, or pass their places with --columns")]
    NoChannels,
    #[error("the channel numbers go from {0:?} to {1:?}. Correct the header, or choose the channels with --columns")]
    ChannelNumbers(String, String),
    #[error("--columns names column {wanted}, but the file has {width}. Count the file's columns from 1")]
    NoSuchColumn { wanted: usize, width: usize },
    #[error("--cues names column {wanted}, but the file has {width}. Count the file's columns from 1")]
    NoSuchCueColumn { wanted: usize, width: usize },
    #[error(
        "{skipped} of {rows} rows cannot be read, first {first}. \
         Repair the file, or choose other channels with --columns"
    )]
    Damaged { skipped: usize, rows: usize, first: String },
    #[error("{0}, so the sample rate is unknown. Pass it with --rate (a Myo gives 200 Hz raw, 50 Hz rectified)")]
    NoRate(&'static str),
    #[error(
        "the time column gives no clear rate: {0} Hz if it is in seconds, and a thousand times that in milliseconds. \
         Name it time_s or time_ms"
    )]
    AmbiguousTimeUnit(f64),
    #[error(
        "the file holds several recordings side by side, and the cues of this one may be in {candidates}. \
         Say where they are, like --cues column={example}"
    )]
    AmbiguousCues { candidates: String, example: usize },
    #[error(
        "the largest variable, {name}, has the shape {shape}, and only a matrix is read. \
         Save one movement's samples, or all of them end to end, as a matrix named emg"
    )]
    ManyDimensions { name: String, shape: String },
    #[error("time runs backwards. Sort the rows from oldest to newest")]
    Backwards,
    #[error("--rate {0} is not a usable sample rate. Pass one from 1 to 100000 Hz")]
    BadRate(f64),
    #[error(
        "--scale {0} is not usable. Pass the number of Myo counts in one unit of the file, above 0 and at most 1e12"
    )]
    BadScale(f64),
    #[error("the file has {0} channels, and a Myo has 8. Use a Myo recording, or choose 8 columns with --columns")]
    NotEightChannels(usize),
    #[error(
        "the values look like volts, and show no step from which to recover the Myo's counts. \
         Pass the number of counts in one unit of the file with --scale"
    )]
    UnknownScale,
}

impl Problem {
    fn setting(&self) -> Option<ReadSetting> {
        match self {
            Self::Inside(_, problem) => problem.setting(),
            Self::NoRate(_) | Self::BadRate(_) => Some(ReadSetting::Rate),
            Self::NoSuchCueColumn { .. } | Self::AmbiguousCues { .. } => Some(ReadSetting::Cues),
            Self::BadScale(_) | Self::UnknownScale => Some(ReadSetting::Scale),
            Self::NoChannels
            | Self::ChannelNumbers(..)
            | Self::NoSuchColumn { .. }
            | Self::Damaged { .. }
            | Self::NotEightChannels(_)
            | Self::UnusableRate(_) => Some(ReadSetting::Columns),
            _ => None,
        }
    }

    /// The problem as that of one file in the folder that is read.
    pub(crate) fn inside(self, file_name: &str) -> Self {
        Self::Inside(file_name.to_owned(), Box::new(self))
    }

    pub(crate) fn in_file(self, path: &Path) -> ReadError {
        ReadError { path: Some(path.to_owned()), problem: self, preview: None }
    }

    pub(crate) fn in_text(self) -> ReadError {
        ReadError { path: None, problem: self, preview: None }
    }
}

impl From<io::Error> for Problem {
    /// Unwraps a problem that had to travel through [`io::Read`].
    fn from(error: io::Error) -> Self {
        error.downcast().unwrap_or_else(|error| match error.kind() {
            io::ErrorKind::NotFound => Self::Missing,
            _ => Self::Io(error),
        })
    }
}

/// A piece of a file, quoted, and short and plain enough for a message.
pub(crate) fn excerpt(text: &str) -> String {
    let start: String = text.chars().take(EXCERPT_CHARS).collect();
    format!("{start:?}{}", if start.len() < text.len() { "..." } else { "" })
}

/// The first few different values, for a message.
pub(crate) fn listed<'a>(values: impl IntoIterator<Item = &'a str>) -> String {
    let mut shown: Vec<String> = Vec::new();
    for value in values.into_iter().map(excerpt) {
        if shown.contains(&value) {
            continue;
        }
        if shown.len() == LISTED_VALUES {
            return shown.join(", ") + " and more";
        }
        shown.push(value);
    }
    shown.join(", ")
}

/// A parser's own words, short and plain enough for a message.
pub(crate) fn short_cause(error: impl Display) -> String {
    error.to_string().chars().filter(|c| !c.is_control()).take(CAUSE_CHARS).collect()
}
