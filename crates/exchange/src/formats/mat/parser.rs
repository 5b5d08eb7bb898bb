//! Finds the matrices in a MAT file of level 5, which MATLAB saves with `-v6` and `-v7`.
//!
//! After its header the file is a row of elements, each a tag (type and length) and data. A matrix is an element
//! whose data are more elements: its flags, dimensions, name and values.

use std::io::Read;
use std::ops::RangeInclusive;

use flate2::read::ZlibDecoder;

use super::variable::{Array, NumberType, Variable};
use crate::error::Problem;
use crate::input::bytes::check_unpacked;

const HEADER_BYTES: usize = 128;
/// The size of a tag. Elements are padded to a multiple of it.
const TAG_BYTES: usize = 8;
const WORD_BYTES: usize = 4;

// The types of elements.
const MATRIX: u32 = 14;
const COMPRESSED: u32 = 15;

// What the flags of a matrix hold.
const CLASS_MASK: u32 = 0xff;
const COMPLEX_FLAG: u32 = 0x800;
const STRUCT_CLASS: u32 = 2;
/// Double and single, then the integers.
const NUMBER_CLASSES: RangeInclusive<u32> = 6..=15;
/// Tables, strings and other objects, which have no dimensions.
const OPAQUE_CLASS: u32 = 17;

/// How deep structs are followed into structs.
const MAX_DEPTH: usize = 8;
const MAX_VARIABLES: usize = 10_000;
/// MATLAB's own limit.
const LONGEST_NAME: usize = 63;

fn damaged(cause: &str) -> Problem {
    Problem::Malformed("MAT file", cause.into())
}

struct Element<'a> {
    type_code: u32,
    data: &'a [u8],
}

/// What a file holds.
#[derive(Default)]
pub(super) struct Contents {
    pub variables: Vec<Variable>,
    /// The names of what is not a matrix of real numbers.
    pub unread: Vec<String>,
    /// Those of them that are real numbers in more than two dimensions.
    pub arrays: Vec<Array>,
    big_endian: bool,
}

impl Contents {
    pub(super) fn parse(bytes: &[u8]) -> Result<Self, Problem> {
        let (header, mut rest) = bytes.split_at_checked(HEADER_BYTES).ok_or(damaged("it ends inside its header"))?;
        let mut contents = Self { big_endian: header.ends_with(b"MI"), ..Self::default() };
        let mut unpacked_bytes = 0;
        while !rest.is_empty() {
            let element = contents.take_element(&mut rest)?;
            match element.type_code {
                MATRIX => contents.add_matrix(element.data, None, 0)?,
                COMPRESSED => {
                    let matrix = contents.unpack(element.data, |claimed_bytes| {
                        unpacked_bytes += claimed_bytes;
                        check_unpacked(unpacked_bytes, bytes.len())
                    })?;
                    contents.add_matrix(&matrix, None, 0)?;
                }
                _ => return Err(damaged("it holds something other than variables")),
            }
        }
        Ok(contents)
    }

    /// The matrix in a compressed element, if `allow` accepts the length that it claims.
    fn unpack(&self, packed: &[u8], allow: impl FnOnce(u64) -> Result<(), Problem>) -> Result<Vec<u8>, Problem> {
        let not_zlib = |_| damaged("a compressed variable does not unpack");
        let mut decoder = ZlibDecoder::new(packed);
        let mut tag = [0; TAG_BYTES];
        decoder.read_exact(&mut tag).map_err(not_zlib)?;
        let length = u64::from(self.word(&tag, 1)?);
        allow(length)?;

        // Reading past the end and its padding is what tests the checksum.
        let too_long = length + TAG_BYTES as u64;
        let mut matrix = Vec::new();
        decoder.take(too_long).read_to_end(&mut matrix).map_err(not_zlib)?;
        if !(length..too_long).contains(&(matrix.len() as u64)) || self.word(&tag, 0)? != MATRIX {
            return Err(damaged("a compressed variable is not what its tag says"));
        }
        Ok(matrix)
    }

    /// The 32-bit word at an index counted in words.
    fn word(&self, bytes: &[u8], index: usize) -> Result<u32, Problem> {
        let word = *bytes.as_chunks().0.get(index).ok_or_else(|| damaged("it ends inside a variable"))?;
        Ok(if self.big_endian { u32::from_be_bytes(word) } else { u32::from_le_bytes(word) })
    }

    fn take_element<'a>(&self, rest: &mut &'a [u8]) -> Result<Element<'a>, Problem> {
        let tag = self.word(rest, 0)?;
        // A short tag has its length in the upper half of its first word, and its data in the second word.
        let (type_code, start, length) = match tag >> 16 {
            0 => (tag, TAG_BYTES, self.word(rest, 1)? as usize),
            length => (tag & 0xffff, WORD_BYTES, length as usize),
        };
        let end = start + length;
        let data = rest.get(start..end).ok_or_else(|| damaged("it ends inside a variable"))?;
        let padded_end = if type_code == COMPRESSED { end } else { end.next_multiple_of(TAG_BYTES) };
        *rest = rest.get(padded_end..).unwrap_or_default();
        Ok(Element { type_code, data })
    }

    /// `field_path` names a matrix that is a struct's field, as that has no name of its own.
    fn add_matrix(&mut self, mut matrix: &[u8], field_path: Option<String>, depth: usize) -> Result<(), Problem> {
        if matrix.is_empty() {
            return Ok(());
        }
        if self.variables.len() + self.unread.len() == MAX_VARIABLES {
            return Err(Problem::TooLarge(format!("{MAX_VARIABLES} variables")));
        }
        let flags = self.word(self.take_element(&mut matrix)?.data, 0)?;
        let class = flags & CLASS_MASK;
        let dimensions = if class == OPAQUE_CLASS { &[] } else { self.take_element(&mut matrix)?.data };
        let own_name = self.take_element(&mut matrix)?.data;
        let name = field_path.unwrap_or_else(|| plain_name(own_name));
        let sizes = (0..dimensions.len() / WORD_BYTES).map(|index| Ok(self.word(dimensions, index)? as usize));
        let shape = sizes.collect::<Result<Vec<usize>, Problem>>()?;
        // An array of 1 by 8 by 1000 is a matrix too.
        let mut sides = shape.iter().copied().filter(|&size| size != 1);
        let matrix_shape = (sides.next().unwrap_or(1), sides.next().unwrap_or(1));
        let is_matrix = !shape.is_empty() && sides.next().is_none();
        let is_real = NUMBER_CLASSES.contains(&class) && flags & COMPLEX_FLAG == 0;
        match matrix_shape {
            // MATLAB keeps the insides of objects in a matrix without a name.
            _ if name.is_empty() => {}
            (1, 1) if class == STRUCT_CLASS && depth < MAX_DEPTH => self.add_fields(matrix, &name, depth)?,
            (rows, columns) if is_real && is_matrix => self.add_numbers(matrix, name, rows, columns)?,
            _ if is_real => {
                self.unread.push(name.clone());
                self.arrays.push(Array { name, shape });
            }
            _ => self.unread.push(name),
        }
        Ok(())
    }

    fn add_fields(&mut self, mut rest: &[u8], struct_name: &str, depth: usize) -> Result<(), Problem> {
        let name_bytes = self.word(self.take_element(&mut rest)?.data, 0)? as usize;
        for name in self.take_element(&mut rest)?.data.chunks(name_bytes.max(1)) {
            let field = self.take_element(&mut rest)?;
            self.add_matrix(field.data, Some(format!("{struct_name}.{}", plain_name(name))), depth + 1)?;
        }
        Ok(())
    }

    fn add_numbers(&mut self, mut rest: &[u8], name: String, rows: usize, columns: usize) -> Result<(), Problem> {
        let values = self.take_element(&mut rest)?;
        let fits =
            |number_type: &NumberType| (rows * columns).checked_mul(number_type.bytes) == Some(values.data.len());
        let number_type = NumberType::of(values.type_code).filter(fits);
        let number_type = number_type.ok_or_else(|| damaged("a matrix lacks its numbers"))?;
        let mut data = values.data.to_vec();
        if self.big_endian {
            data.chunks_mut(number_type.bytes).for_each(<[u8]>::reverse);
        }
        if !data.is_empty() {
            self.variables.push(Variable { name, rows, columns, data, number_type });
        }
        Ok(())
    }
}

fn plain_name(bytes: &[u8]) -> String {
    let bytes = bytes.iter().take(LONGEST_NAME).take_while(|&&byte| byte != 0);
    bytes.map(|&byte| if byte.is_ascii_alphanumeric() { char::from(byte) } else { '_' }).collect()
}
