//! The arrays of numbers in a MAT file of level 5, which MATLAB saves with `-v6` and `-v7`.

use std::io::Read;

use flate2::read::ZlibDecoder;

use crate::error::Problem;
use crate::input::bytes;

const HEADER_BYTES: usize = 128;
const MATRIX: u32 = 14;
const COMPRESSED: u32 = 15;
const STRUCT_CLASS: u32 = 2;
/// Double and single, then the integers.
const NUMBER_CLASSES: std::ops::RangeInclusive<u32> = 6..=15;
/// Tables, strings and other objects, which have no dimensions.
const OPAQUE_CLASS: u32 = 17;
const COMPLEX_FLAG: u32 = 0x800;
const MAX_DEPTH: usize = 8;
const MAX_VARIABLES: usize = 10_000;
/// MATLAB's own limit.
const LONGEST_NAME: usize = 63;

fn damaged(cause: &str) -> Problem {
    Problem::Malformed("MAT file", cause.into())
}

/// A matrix of real numbers.
pub(super) struct Variable {
    /// For a field of a struct, its path with dots.
    pub name: String,
    pub rows: usize,
    pub columns: usize,
    /// Column after column, little-endian, in the type that the file chose.
    bytes: Vec<u8>,
    number: NumberType,
}

impl Variable {
    pub(super) fn value(&self, row: usize, column: usize) -> f64 {
        let (size, decode) = self.number;
        let mut word = [0; 8];
        word[..size].copy_from_slice(&self.bytes[(column * self.rows + row) * size..][..size]);
        decode(u64::from_le_bytes(word))
    }
}

/// A size in bytes, and the number that such bits are.
type NumberType = (usize, fn(u64) -> f64);

fn number_type(kind: u32) -> Option<NumberType> {
    Some(match kind {
        1 => (1, |bits| f64::from(bits as i8)),
        2 => (1, |bits| bits as f64),
        3 => (2, |bits| f64::from(bits as i16)),
        4 => (2, |bits| bits as f64),
        5 => (4, |bits| f64::from(bits as i32)),
        6 => (4, |bits| bits as f64),
        7 => (4, |bits| f64::from(f32::from_bits(bits as u32))),
        9 => (8, f64::from_bits),
        12 => (8, |bits| bits as i64 as f64),
        13 => (8, |bits| bits as f64),
        _ => return None,
    })
}

/// What a file holds.
#[derive(Default)]
pub(super) struct Contents {
    pub variables: Vec<Variable>,
    /// The names of what is not a matrix of real numbers.
    pub others: Vec<String>,
    big_endian: bool,
}

impl Contents {
    pub(super) fn parse(bytes: &[u8]) -> Result<Self, Problem> {
        let (header, mut rest) = bytes.split_at_checked(HEADER_BYTES).ok_or(damaged("it ends inside its header"))?;
        let mut contents = Self { big_endian: header.ends_with(b"MI"), ..Self::default() };
        let mut unpacked_bytes = 0;
        while !rest.is_empty() {
            match contents.element(&mut rest)? {
                (MATRIX, matrix) => contents.add(matrix, None, 0)?,
                (COMPRESSED, packed) => {
                    let not_zlib = |_| damaged("a compressed variable does not unpack");
                    let (mut decoder, mut tag, mut matrix) = (ZlibDecoder::new(packed), [0; 8], Vec::new());
                    decoder.read_exact(&mut tag).map_err(not_zlib)?;
                    let length = u64::from(contents.word(&tag, 1)?);
                    unpacked_bytes += length;
                    bytes::check_unpacked(unpacked_bytes, bytes.len())?;
                    // Reading past the end is what tests the checksum.
                    decoder.take(length + 8).read_to_end(&mut matrix).map_err(not_zlib)?;
                    if !(length..length + 8).contains(&(matrix.len() as u64)) || contents.word(&tag, 0)? != MATRIX {
                        return Err(damaged("a compressed variable is not what its tag says"));
                    }
                    contents.add(&matrix, None, 0)?;
                }
                _ => return Err(damaged("it holds something other than variables")),
            }
        }
        Ok(contents)
    }

    /// The 32-bit word at a place counted in words.
    fn word(&self, bytes: &[u8], place: usize) -> Result<u32, Problem> {
        let word = *bytes.as_chunks().0.get(place).ok_or_else(|| damaged("it ends inside a variable"))?;
        Ok(if self.big_endian { u32::from_be_bytes(word) } else { u32::from_le_bytes(word) })
    }

    /// Takes an element off `rest`, and gives its type and data.
    fn element<'a>(&self, rest: &mut &'a [u8]) -> Result<(u32, &'a [u8]), Problem> {
        let tag = self.word(rest, 0)?;
        // Up to four bytes of data may share eight with a short tag.
        let (kind, start, length) = match tag >> 16 {
            0 => (tag, 8, self.word(rest, 1)? as usize),
            length => (tag & 0xffff, 4, length as usize),
        };
        let data = rest.get(start..start + length).ok_or_else(|| damaged("it ends inside a variable"))?;
        let end = if kind == COMPRESSED { start + length } else { (start + length).next_multiple_of(8) };
        *rest = rest.get(end..).unwrap_or_default();
        Ok((kind, data))
    }

    fn add(&mut self, mut matrix: &[u8], field: Option<String>, depth: usize) -> Result<(), Problem> {
        if matrix.is_empty() {
            return Ok(());
        }
        if self.variables.len() + self.others.len() == MAX_VARIABLES {
            return Err(Problem::TooLarge(format!("{MAX_VARIABLES} variables")));
        }
        let flags = self.word(self.element(&mut matrix)?.1, 0)?;
        let class = flags & 0xff;
        let dimensions = if class == OPAQUE_CLASS { &[] } else { self.element(&mut matrix)?.1 };
        let own_name = self.element(&mut matrix)?.1;
        let name = field.unwrap_or_else(|| name(own_name));
        let shape = match dimensions.len() {
            8 => Some((self.word(dimensions, 0)? as usize, self.word(dimensions, 1)? as usize)),
            _ => None,
        };
        match shape {
            // MATLAB keeps the insides of objects in a matrix without a name.
            _ if name.is_empty() => {}
            Some((1, 1)) if class == STRUCT_CLASS && depth < MAX_DEPTH => {
                let name_bytes = self.word(self.element(&mut matrix)?.1, 0)? as usize;
                for field in self.element(&mut matrix)?.1.chunks(name_bytes.max(1)) {
                    let (_, value) = self.element(&mut matrix)?;
                    self.add(value, Some(format!("{name}.{}", self::name(field))), depth + 1)?;
                }
            }
            Some((rows, columns)) if NUMBER_CLASSES.contains(&class) && flags & COMPLEX_FLAG == 0 => {
                let (kind, data) = self.element(&mut matrix)?;
                let fits = |number: &NumberType| (rows * columns).checked_mul(number.0) == Some(data.len());
                let number = number_type(kind).filter(fits).ok_or_else(|| damaged("a matrix lacks its numbers"))?;
                let mut bytes = data.to_vec();
                if self.big_endian {
                    bytes.chunks_mut(number.0).for_each(<[u8]>::reverse);
                }
                self.variables.extend((!bytes.is_empty()).then_some(Variable { name, rows, columns, bytes, number }));
            }
            _ => self.others.push(name),
        }
        Ok(())
    }
}

fn name(bytes: &[u8]) -> String {
    let bytes = bytes.iter().take(LONGEST_NAME).take_while(|&&byte| byte != 0);
    bytes.map(|&byte| if byte.is_ascii_alphanumeric() { char::from(byte) } else { '_' }).collect()
}
