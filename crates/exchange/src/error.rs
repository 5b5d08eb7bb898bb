//! Why a file cannot be read, and what to do about it.

use std::io;
use std::path::{Path, PathBuf};

use thiserror::Error;

use crate::Preview;

/// A file that cannot be read. The message names the file, the cause and the remedy.
#[derive(Debug, Error)]
#[error("{}: {problem}", path.as_deref().unwrap_or(Path::new("the text")).display())]
pub struct ReadError {
    path: Option<PathBuf>,
    problem: Problem,
    preview: Option<Box<Preview>>,
}

impl ReadError {
    /// The file's first rows and what its columns were taken for, if reading got that far.
    pub fn preview(&self) -> Option<&Preview> {
        self.preview.as_deref()
    }

    pub(crate) fn with_preview(self, preview: Preview) -> Self {
        Self { preview: (!preview.rows.is_empty()).then(|| Box::new(preview)), ..self }
    }
}

#[derive(Debug, Error)]
pub(crate) enum Problem {
    #[error("there is no such file. Check the name and the folder")]
    Missing,
    #[error("this is a folder. Name one of the files in it")]
    Folder,
    #[error("the file cannot be read: {0}. Check the path, its permissions and the disk")]
    Io(io::Error),
    #[error("the file is empty. Export or copy it again")]
    Empty,
    #[error("this is {0}, which Regrasp does not read as a recording. Save the samples as CSV")]
    Binary(&'static str),
    #[error("the {0} is truncated or damaged: {1}. Copy or export it again")]
    Malformed(&'static str, String),
    #[error("a newer Regrasp wrote this, in version {0} of the format. Update Regrasp")]
    Newer(u32),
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
    #[error(
        "{skipped} of {rows} rows cannot be read, first {first}. \
         Repair the file, or choose other channels with --columns"
    )]
    Damaged { skipped: usize, rows: usize, first: String },
    #[error("{0}, so the sample rate is unknown. Pass it with --rate (a Myo gives 200 Hz raw, 50 Hz rectified)")]
    NoRate(&'static str),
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
    let start: String = text.chars().take(30).collect();
    format!("{start:?}{}", if start.len() < text.len() { "..." } else { "" })
}
