//! A file as bytes or as lines of text, within limits, whatever its format.

pub(crate) mod bytes;
pub(crate) mod text;
