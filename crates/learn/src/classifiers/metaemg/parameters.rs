//! A network's parameters in a file: four bytes each, where a list of numbers would take five.

use std::fmt;

use serde::de::{Error, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Shape;

/// Far above any trained weight, and low enough that no sum in the network overflows.
const LARGEST: f32 = 1e4;

#[derive(Clone, PartialEq)]
pub(super) struct Parameters(pub(super) Vec<f32>);

impl Parameters {
    /// Whether they are as many as a network of this shape has, and none has diverged.
    pub(super) fn suit(&self, shape: Shape) -> bool {
        shape.is_sound() && self.0.len() == shape.parameters() && self.0.iter().all(|value| value.abs() <= LARGEST)
    }
}

impl fmt::Debug for Parameters {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{} parameters", self.0.len())
    }
}

impl Serialize for Parameters {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(&self.0.iter().flat_map(|value| value.to_le_bytes()).collect::<Vec<_>>())
    }
}

impl<'de> Deserialize<'de> for Parameters {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_bytes(Bytes)
    }
}

struct Bytes;

impl Visitor<'_> for Bytes {
    type Value = Parameters;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("four bytes for each parameter")
    }

    fn visit_bytes<E: Error>(self, bytes: &[u8]) -> Result<Parameters, E> {
        match bytes.as_chunks() {
            (values, []) => Ok(Parameters(values.iter().copied().map(f32::from_le_bytes).collect())),
            _ => Err(E::invalid_length(bytes.len(), &self)),
        }
    }
}
