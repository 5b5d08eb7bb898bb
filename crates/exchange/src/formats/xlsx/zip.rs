//! As much of the zip format as a workbook needs. No length in the archive is trusted.

use std::io::{self, Read};

use flate2::CrcReader;
use flate2::read::DeflateDecoder;

use super::damaged;
use crate::error::Problem;
use crate::input::bytes;

const END_SIGNATURE: &[u8] = b"PK\x05\x06";
const ENTRY_SIGNATURE: &[u8] = b"PK\x01\x02";
/// The closing record, with the longest comment.
const LONGEST_END: usize = 22 + 0xffff;
/// A field with this value is in the entry's ZIP64 extension.
const IN_EXTENSION: usize = 0xffff_ffff;

pub(super) struct Archive<'a> {
    bytes: &'a [u8],
    entries: Vec<Entry<'a>>,
}

pub(super) struct Entry<'a> {
    name: &'a [u8],
    pub unpacked_bytes: usize,
    packed_bytes: usize,
    offset: usize,
    method: usize,
    crc: u32,
}

impl<'a> Archive<'a> {
    pub(super) fn new(bytes: &'a [u8]) -> Result<Self, Problem> {
        let entries = entries(bytes).ok_or_else(|| damaged("its list of contents is missing"))?;
        Ok(Self { bytes, entries })
    }

    pub(super) fn entry(&self, name: &str) -> Option<&Entry<'a>> {
        self.entries.iter().find(|entry| entry.name.eq_ignore_ascii_case(name.as_bytes()))
    }

    /// The entry's content. Reading fails at its end unless the length and the checksum are right.
    pub(super) fn open(&self, entry: &Entry) -> Result<impl Read + use<'a>, Problem> {
        bytes::check_unpacked(entry.unpacked_bytes as u64, self.bytes.len())?;
        let packed = self.packed(entry).ok_or_else(|| damaged("a part lies outside it"))?;
        let content: Box<dyn Read + 'a> = match entry.method {
            0 => Box::new(packed),
            8 => Box::new(DeflateDecoder::new(packed)),
            _ => return Err(damaged("a part is packed in a way that workbooks are not")),
        };
        Ok(Checked { content: CrcReader::new(content), left: entry.unpacked_bytes, crc: entry.crc })
    }

    fn packed(&self, entry: &Entry) -> Option<&'a [u8]> {
        let local = self.bytes.get(entry.offset..)?;
        local.get(30 + number(local, 26, 2)? + number(local, 28, 2)?..)?.get(..entry.packed_bytes)
    }
}

fn number(bytes: &[u8], at: usize, size: usize) -> Option<usize> {
    Some(bytes.get(at..at + size)?.iter().rev().fold(0, |number, &byte| number << 8 | usize::from(byte)))
}

fn entries(bytes: &[u8]) -> Option<Vec<Entry<'_>>> {
    let tail = &bytes[bytes.len().saturating_sub(LONGEST_END)..];
    let end = &tail[tail.windows(4).rposition(|window| window == END_SIGNATURE)?..];
    let mut rest = bytes.get(number(end, 16, 4)?..)?;
    let mut entries = Vec::new();
    for _ in 0..number(end, 10, 2)? {
        rest.starts_with(ENTRY_SIGNATURE).then_some(())?;
        let fixed = rest.split_off(..46)?;
        let name = rest.split_off(..number(fixed, 28, 2)?)?;
        let mut wide = zip64(rest.split_off(..number(fixed, 30, 2)?)?).unwrap_or_default();
        rest.split_off(..number(fixed, 32, 2)?)?;
        let mut field = |at| match number(fixed, at, 4)? {
            IN_EXTENSION => number(wide.split_off(..8)?, 0, 8),
            value => Some(value),
        };
        let (unpacked_bytes, packed_bytes, offset) = (field(24)?, field(20)?, field(42)?);
        let (method, crc) = (number(fixed, 10, 2)?, number(fixed, 16, 4)? as u32);
        entries.push(Entry { name, unpacked_bytes, packed_bytes, offset, method, crc });
    }
    Some(entries)
}

fn zip64(mut extensions: &[u8]) -> Option<&[u8]> {
    loop {
        let head = extensions.split_off(..4)?;
        let data = extensions.split_off(..number(head, 2, 2)?)?;
        if number(head, 0, 2)? == 1 {
            return Some(data);
        }
    }
}

struct Checked<R> {
    content: CrcReader<R>,
    left: usize,
    crc: u32,
}

impl<R: Read> Read for Checked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.content.read(buffer)?;
        let is_end = count == 0 && !buffer.is_empty();
        if count > self.left || (is_end && (self.left > 0 || self.content.crc().sum() != self.crc)) {
            return Err(io::Error::other("a part fails its checksum"));
        }
        self.left -= count;
        Ok(count)
    }
}
