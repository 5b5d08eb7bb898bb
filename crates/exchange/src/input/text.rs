//! Text in any usual encoding and with any line end, a line at a time.

use std::borrow::Cow;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Decoder, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::{Problem, ReadError};
use crate::input::bytes::{self, ByteStream};

/// A multiple of 4, so that no chunk ends inside a UTF-32 character.
const CHUNK_BYTES: u64 = 1 << 16;
const MAX_LINE_BYTES: usize = 1 << 20;
/// A control character within this many bytes shows that a file is not text.
const TEXT_TEST_BYTES: usize = 512;

/// Decodes UTF-8, UTF-16, UTF-32 or Windows-1252 text, drops a byte-order mark and ends lines with `\n`.
pub fn decode_text(bytes: &[u8]) -> Result<String, ReadError> {
    ByteStream::new(bytes).and_then(whole_text).map_err(Problem::in_text)
}

/// Reads a text file of at most `limit_bytes`, decoded as by [`decode_text`].
pub fn read_text(path: &Path, limit_bytes: u64) -> Result<String, ReadError> {
    bytes::open(path, limit_bytes).and_then(whole_text).map_err(|problem| problem.in_file(path))
}

pub(crate) fn whole_text(stream: ByteStream) -> Result<String, Problem> {
    let mut lines = TextLines::new(stream)?;
    let mut text = String::new();
    while let Some(line) = lines.next()? {
        text.push_str(&line.text);
        text.extend(line.ended.then_some('\n'));
    }
    Ok(text)
}

pub(crate) struct TextLine<'a> {
    /// Counted from 1, as editors do.
    pub number: u32,
    pub text: Cow<'a, str>,
    /// Only a file's last line can lack its line end.
    pub ended: bool,
}

impl TextLine<'_> {
    pub(crate) fn into_owned(self) -> TextLine<'static> {
        TextLine { number: self.number, text: Cow::Owned(self.text.into_owned()), ended: self.ended }
    }
}

/// The rows of a table as lines of text, from whatever kind of file.
pub(crate) trait LineReader {
    fn next(&mut self) -> Result<Option<TextLine<'_>>, Problem>;
}

enum Encoding {
    /// UTF-8 or a legacy code page, told apart letter by letter.
    Bytes,
    Utf16(Decoder),
    Utf32(fn([u8; 4]) -> u32),
}

impl Encoding {
    fn of(opening: &[u8]) -> Self {
        match opening {
            [0xff, 0xfe, 0, 0, ..] => Self::Utf32(u32::from_le_bytes),
            [0, 0, 0xfe, 0xff, ..] => Self::Utf32(u32::from_be_bytes),
            [0xff, 0xfe, ..] | [1..=255, 0, 1..=255, 0, ..] => Self::Utf16(UTF_16LE.new_decoder()),
            [0xfe, 0xff, ..] | [0, 1..=255, 0, 1..=255, ..] => Self::Utf16(UTF_16BE.new_decoder()),
            _ => Self::Bytes,
        }
    }
}

/// Only what is not UTF-8 is taken for the code page, so that one stray byte garbles no other letter.
fn decode_mixed(bytes: &[u8]) -> String {
    let parts = bytes
        .utf8_chunks()
        .map(|chunk| [chunk.valid().into(), WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0]);
    parts.flatten().collect()
}

/// Holds only a chunk of the file at a time.
pub(crate) struct TextLines<'a> {
    stream: ByteStream<'a>,
    encoding: Encoding,
    /// UTF-8, unless the file is in a legacy code page.
    buffer: Vec<u8>,
    /// Where the next line starts in `buffer`.
    start: usize,
    exhausted: bool,
    number: u32,
}

impl<'a> TextLines<'a> {
    pub(crate) fn new(stream: ByteStream<'a>) -> Result<Self, Problem> {
        let encoding = Encoding::of(stream.opening());
        let mut lines = Self { stream, encoding, buffer: Vec::new(), start: 0, exhausted: false, number: 0 };
        lines.refill()?;
        let opening = &lines.buffer[..lines.buffer.len().min(TEXT_TEST_BYTES)];
        // Tabs, line ends, page breaks, escapes and the DOS end-of-file mark do occur in text.
        if opening.iter().any(|byte| matches!(byte, 0..=8 | 14..=25)) {
            return Err(Problem::NotText);
        }
        Ok(lines)
    }

    pub(crate) fn next(&mut self) -> Result<Option<TextLine<'_>>, Problem> {
        let (length, end_length) = loop {
            let pending = &self.buffer[self.start..];
            let length = pending.iter().position(|&byte| byte == b'\n' || byte == b'\r').unwrap_or(pending.len());
            if length > MAX_LINE_BYTES {
                return Err(Problem::LongLine(self.number.saturating_add(1)));
            }
            match pending[length..] {
                // The rest of the line end may be in the next chunk.
                [] | [b'\r'] if !self.exhausted => self.refill()?,
                [] if length == 0 => return Ok(None),
                [] => break (length, 0),
                [b'\r', b'\n', ..] => break (length, 2),
                _ => break (length, 1),
            }
        };
        let bytes = &self.buffer[self.start..][..length];
        let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
        self.start += length + end_length;
        self.number = self.number.saturating_add(1);
        let text = str::from_utf8(bytes).map_or_else(|_| decode_mixed(bytes).into(), Cow::from);
        Ok(Some(TextLine { number: self.number, text, ended: end_length > 0 }))
    }

    fn refill(&mut self) -> Result<(), Problem> {
        self.buffer.drain(..self.start);
        self.start = 0;
        let mut chunk = Vec::with_capacity(CHUNK_BYTES as usize);
        self.exhausted = self.stream.by_ref().take(CHUNK_BYTES).read_to_end(&mut chunk)? < CHUNK_BYTES as usize;
        let mut text = String::new();
        match &mut self.encoding {
            Encoding::Bytes => self.buffer.append(&mut chunk),
            Encoding::Utf16(decoder) => {
                // With this much room the decoder always takes the whole chunk.
                text.reserve(decoder.max_utf8_buffer_length(chunk.len()).unwrap_or_default());
                let _ = decoder.decode_to_string(&chunk, &mut text, self.exhausted);
            }
            Encoding::Utf32(code) => text.extend(chunk.chunks(4).map(|unit| {
                unit.try_into().ok().and_then(|unit| char::from_u32(code(unit))).unwrap_or(char::REPLACEMENT_CHARACTER)
            })),
        }
        self.buffer.extend_from_slice(text.as_bytes());
        Ok(())
    }
}
