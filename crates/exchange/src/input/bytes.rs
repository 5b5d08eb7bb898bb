//! Opens a file as a stream of bytes: unpacked, bounded, and known by how it starts.

use std::fs::File;
use std::io::{self, Cursor, Read, Take};
use std::path::Path;

use flate2::read::MultiGzDecoder;

use crate::error::Problem;

/// How a bundle starts.
pub(crate) const BUNDLE_SIGNATURE: &str = "Regrasp bundle, version ";
const MIB: u64 = 1 << 20;
/// A day of raw samples with times and cues is about 0.6 GiB.
pub(crate) const RECORDING_LIMIT_BYTES: u64 = 4096 * MIB;
/// Recordings pack about 4 to 1. Watching the ratio stops a runaway archive long before the size limit would.
const MAX_PACKING_RATIO: u64 = 100;
/// A small file may pack as well as it likes, as a flat signal does.
const PACKING_CHECKED_FROM_BYTES: u64 = 32 * MIB;
const OPENING_BYTES: u64 = 1024;

/// A stream whose first bytes can be looked at before it is read.
pub(crate) struct Source<'a> {
    opening: Cursor<Vec<u8>>,
    rest: Box<dyn Read + 'a>,
}

impl<'a> Source<'a> {
    pub(crate) fn new(mut rest: impl Read + 'a) -> Result<Self, Problem> {
        let mut opening = Vec::new();
        rest.by_ref().take(OPENING_BYTES).read_to_end(&mut opening)?;
        Ok(Self { opening: Cursor::new(opening), rest: Box::new(rest) })
    }

    pub(crate) fn into_bytes(mut self) -> Result<Vec<u8>, Problem> {
        let mut bytes = Vec::new();
        self.read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    pub(crate) fn opening(&self) -> &[u8] {
        self.opening.get_ref()
    }
}

impl Read for Source<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.opening.read(buffer)? {
            0 => self.rest.read(buffer),
            count => Ok(count),
        }
    }
}

/// Opens a file, gzipped or not. Reading fails once it has given more than `limit_bytes`.
pub(crate) fn open(path: &Path, limit_bytes: u64) -> Result<Source<'static>, Problem> {
    let metadata = path.metadata()?;
    if metadata.is_dir() {
        return Err(Problem::Folder);
    }
    if metadata.len() > limit_bytes {
        return Err(too_large(limit_bytes));
    }
    let file = Source::new(File::open(path)?)?;
    let content: Box<dyn Read> = if file.opening().starts_with(b"\x1f\x8b") {
        Box::new(Gunzip { decoder: MultiGzDecoder::new(file.take(u64::MAX)), unpacked: 0 })
    } else {
        Box::new(file)
    };
    Source::new(Bounded { content, given: 0, limit_bytes })
}

/// Refuses, before unpacking it, content that is too large in itself or for the `packed_bytes` that hold it.
pub(crate) fn check_unpacked(unpacked_bytes: u64, packed_bytes: usize) -> Result<(), Problem> {
    if unpacked_bytes > PACKING_CHECKED_FROM_BYTES.max(packed_bytes as u64 * MAX_PACKING_RATIO) {
        return Err(Problem::ContentTooLarge(MAX_PACKING_RATIO));
    }
    if unpacked_bytes > RECORDING_LIMIT_BYTES { Err(too_large(RECORDING_LIMIT_BYTES)) } else { Ok(()) }
}

/// What a file is, by its first bytes.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Kind {
    Text,
    /// BDF too.
    Edf,
    Mat,
    /// What MATLAB saves with `-v7.3`.
    Hdf5Mat,
    Zip,
    Bundle,
    /// A format that is known by this name and not read.
    Other(&'static str),
}

impl Kind {
    pub(crate) fn of(opening: &[u8]) -> Self {
        const SIGNATURES: [(&[u8], Kind); 14] = [
            (BUNDLE_SIGNATURE.as_bytes(), Kind::Bundle),
            (b"PK\x03\x04", Kind::Zip),
            (b"MATLAB 5.0 MAT-file", Kind::Mat),
            (b"MATLAB 7.3 MAT-file", Kind::Hdf5Mat),
            (b"\xffBIOSEMI", Kind::Edf),
            (b"\xd0\xcf\x11\xe0", Kind::Other("an xls workbook, or an xlsx one with a password")),
            (b"\x89HDF", Kind::Other("an HDF5 file")),
            (b"\x93NUMPY", Kind::Other("a NumPy array")),
            (b"PAR1\x15", Kind::Other("a Parquet file")),
            (b"SQLite format 3", Kind::Other("an SQLite database")),
            (b"%PDF-", Kind::Other("a PDF document")),
            (b"\xfd7zXZ", Kind::Other("an xz archive")),
            (b"\x28\xb5\x2f\xfd", Kind::Other("a zstd archive")),
            (b"\x1f\x8b", Kind::Other("a gzip file inside a gzip file")),
        ];
        // A table aligned with spaces can start like EDF, so the dots of EDF's start date are checked too.
        if opening.starts_with(b"0       ") && matches!(opening.get(168..176), Some([_, _, b'.', _, _, b'.', _, _])) {
            return Self::Edf;
        }
        // Other programs put their own words before a MAT file's version and byte order.
        if matches!(opening.get(124..128), Some(b"\x00\x01IM" | b"\x01\x00MI")) {
            return Self::Mat;
        }
        SIGNATURES.iter().find(|(signature, _)| opening.starts_with(signature)).map_or(Self::Text, |&(_, kind)| kind)
    }
}

fn too_large(limit_bytes: u64) -> Problem {
    let units = [(1024 * MIB, "GiB"), (MIB, "MiB"), (1024, "KiB")];
    let (size, unit) = units.into_iter().find(|&(size, _)| limit_bytes.is_multiple_of(size)).unwrap_or((1, "bytes"));
    Problem::TooLarge(format!("{} {unit}", limit_bytes / size))
}

struct Bounded {
    content: Box<dyn Read>,
    given: u64,
    limit_bytes: u64,
}

impl Read for Bounded {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.content.read(buffer)?;
        self.given += count as u64;
        if self.given > self.limit_bytes {
            return Err(io::Error::other(too_large(self.limit_bytes)));
        }
        Ok(count)
    }
}

struct Gunzip {
    /// The `Take` only counts the packed bytes.
    decoder: MultiGzDecoder<Take<Source<'static>>>,
    unpacked: u64,
}

impl Read for Gunzip {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.decoder.read(buffer).map_err(|error| match error.raw_os_error() {
            Some(_) => error,
            None => io::Error::other(Problem::BadGzip(error)),
        })?;
        self.unpacked += count as u64;
        let packed = u64::MAX - self.decoder.get_ref().limit();
        if self.unpacked > PACKING_CHECKED_FROM_BYTES.max(packed * MAX_PACKING_RATIO) {
            return Err(io::Error::other(Problem::UnpacksTooLarge(MAX_PACKING_RATIO)));
        }
        Ok(count)
    }
}
