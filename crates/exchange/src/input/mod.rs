//! A file as bytes, lines of text and numbers, within limits, whatever its format.

pub(crate) mod bytes;
pub(crate) mod number;
pub(crate) mod text;
