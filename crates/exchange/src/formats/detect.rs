//! Tells a file's format by its first bytes.

use std::ops::Range;

use crate::input::bytes::BUNDLE_SIGNATURE;

/// Where an EDF header has its start date, as `dd.mm.yy`.
const EDF_START_DATE: Range<usize> = 168..176;
/// Where a MAT file has its version and its byte order.
const MAT_VERSION: Range<usize> = 124..128;

#[derive(Debug, Clone, Copy)]
pub(crate) enum FileKind {
    Text,
    /// BDF too.
    Edf,
    Mat,
    /// What MATLAB saves with `-v7.3`.
    Hdf5Mat,
    /// What xlsx and ods workbooks are packed in.
    Zip,
    /// What xls workbooks are packed in, and xlsx ones that have a password.
    CompoundFile,
    Bundle,
    /// A format that is known by this name and not read.
    Other(&'static str),
}

impl FileKind {
    pub(crate) fn of(opening: &[u8]) -> Self {
        const SIGNATURES: &[(&[u8], FileKind)] = &[
            (BUNDLE_SIGNATURE.as_bytes(), FileKind::Bundle),
            (b"PK\x03\x04", FileKind::Zip),
            (b"MATLAB 5.0 MAT-file", FileKind::Mat),
            (b"MATLAB 7.3 MAT-file", FileKind::Hdf5Mat),
            (b"\xffBIOSEMI", FileKind::Edf),
            (b"\xd0\xcf\x11\xe0", FileKind::CompoundFile),
            (b"\x89HDF", FileKind::Other("an HDF5 file")),
            (b"\x93NUMPY", FileKind::Other("a NumPy array")),
            (b"PAR1\x15", FileKind::Other("a Parquet file")),
            (b"SQLite format 3", FileKind::Other("an SQLite database")),
            (b"%PDF-", FileKind::Other("a PDF document")),
            (b"\xfd7zXZ", FileKind::Other("an xz archive")),
            (b"\x28\xb5\x2f\xfd", FileKind::Other("a zstd archive")),
            (b"\x1f\x8b", FileKind::Other("a gzip file inside a gzip file")),
        ];
        // A table aligned with spaces can start like EDF, so the dots of EDF's start date are checked too.
        if opening.starts_with(b"0       ")
            && matches!(opening.get(EDF_START_DATE), Some([_, _, b'.', _, _, b'.', _, _]))
        {
            return Self::Edf;
        }
        // Other programs put their own words before a MAT file's version and byte order.
        if matches!(opening.get(MAT_VERSION), Some(b"\x00\x01IM" | b"\x01\x00MI")) {
            return Self::Mat;
        }
        if is_json(opening) {
            return Self::Other("a JSON file");
        }
        SIGNATURES.iter().find(|(signature, _)| opening.starts_with(signature)).map_or(Self::Text, |&(_, kind)| kind)
    }
}

/// A table may have one line of JSON as its title, or a list on each line. Neither makes it a JSON file.
fn is_json(opening: &[u8]) -> bool {
    let text = String::from_utf8_lossy(opening);
    let mut lines = text.trim_start_matches('\u{feff}').lines().map(str::trim).filter(|line| !line.is_empty());
    let first = lines.next().unwrap_or_default().replace(' ', "");
    let second = lines.next().unwrap_or_default();
    let is_title = first.ends_with('}') && !second.is_empty() && !second.starts_with('{');
    let is_object = first == "{" || (first.starts_with("{\"") && !is_title);
    let is_nested_list = first.starts_with("[{") || (first.starts_with("[[") && first.contains("],["));
    let is_indented_list = first == "[" && (second == "[" || second.starts_with('{'));
    is_object || is_nested_list || is_indented_list
}
