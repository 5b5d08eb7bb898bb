//! Opens a file as a stream of bytes, unpacked if it is gzipped, and bounded in size.

use std::fs::File;
use std::io::{self, Cursor, Read, Take};
use std::path::Path;

use flate2::read::MultiGzDecoder;

use crate::error::Problem;

/// How a bundle starts.
pub(crate) const BUNDLE_SIGNATURE: &str = "Regrasp bundle, version ";
const GZIP_SIGNATURE: &[u8] = b"\x1f\x8b";
const MIB: u64 = 1 << 20;
/// A day of raw samples with times and cues is about 0.6 GiB.
pub(crate) const RECORDING_LIMIT_BYTES: u64 = 4096 * MIB;
/// Recordings pack about 4 to 1. Watching the ratio stops a runaway archive long before the size limit would.
const MAX_PACKING_RATIO: u64 = 100;
/// A small file may pack as well as it likes, as a flat signal does.
const PACKING_CHECKED_FROM_BYTES: u64 = 32 * MIB;
/// Enough to tell any format and encoding by.
const OPENING_BYTES: u64 = 1024;

/// A stream whose first bytes can be looked at before it is read.
pub(crate) struct ByteStream<'a> {
    opening: Cursor<Vec<u8>>,
    rest: Box<dyn Read + 'a>,
}

impl<'a> ByteStream<'a> {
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

    /// The first bytes, however much has been read.
    pub(crate) fn opening(&self) -> &[u8] {
        self.opening.get_ref()
    }
}

impl Read for ByteStream<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.opening.read(buffer)? {
            0 => self.rest.read(buffer),
            count => Ok(count),
        }
    }
}

/// Opens a file, gzipped or not. Reading fails once it has given more than `limit_bytes`.
pub(crate) fn open(path: &Path, limit_bytes: u64) -> Result<ByteStream<'static>, Problem> {
    let metadata = path.metadata()?;
    if metadata.is_dir() {
        return Err(Problem::Folder);
    }
    if metadata.len() > limit_bytes {
        return Err(too_large(limit_bytes));
    }
    let file = ByteStream::new(File::open(path)?)?;
    let content: Box<dyn Read> = if file.opening().starts_with(GZIP_SIGNATURE) {
        Box::new(Gunzip { decoder: MultiGzDecoder::new(file.take(u64::MAX)), unpacked: 0 })
    } else {
        Box::new(file)
    };
    ByteStream::new(Bounded { content, given: 0, limit_bytes })
}

/// Refuses, before unpacking it, content that is too large in itself or for the `packed_bytes` that hold it.
pub(crate) fn check_unpacked(unpacked_bytes: u64, packed_bytes: usize) -> Result<(), Problem> {
    if unpacked_bytes > max_unpacked_bytes(packed_bytes as u64) {
        return Err(content_too_large());
    }
    if unpacked_bytes > RECORDING_LIMIT_BYTES { Err(too_large(RECORDING_LIMIT_BYTES)) } else { Ok(()) }
}

pub(crate) fn content_too_large() -> Problem {
    Problem::ContentTooLarge(MAX_PACKING_RATIO)
}

/// The most that so many bytes may unpack to.
pub(crate) fn max_unpacked_bytes(packed_bytes: u64) -> u64 {
    PACKING_CHECKED_FROM_BYTES.max(packed_bytes * MAX_PACKING_RATIO)
}

fn too_large(limit_bytes: u64) -> Problem {
    let units = [(1024 * MIB, "GiB"), (MIB, "MiB"), (1024, "KiB")];
    let (size, unit) = units.into_iter().find(|&(size, _)| limit_bytes.is_multiple_of(size)).unwrap_or((1, "bytes"));
    Problem::TooLarge(format!("{} {unit}", limit_bytes / size))
}

/// Fails once it has given more than its limit.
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

/// Fails once it has unpacked too much for the bytes that it has read.
struct Gunzip {
    /// The `Take` only counts the packed bytes.
    decoder: MultiGzDecoder<Take<ByteStream<'static>>>,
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
        if self.unpacked > max_unpacked_bytes(packed) {
            return Err(io::Error::other(Problem::UnpacksTooLarge(MAX_PACKING_RATIO)));
        }
        Ok(count)
    }
}
