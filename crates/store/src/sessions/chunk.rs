//! The blobs that hold samples, decisions and motion: little-endian records, compressed with zlib.

use std::io::{self, Read, Write};

use flate2::Compression;
use flate2::bufread::ZlibDecoder;
use flate2::write::ZlibEncoder;
use regrasp_signal::{CHANNELS, Hand, Intent, Sample};
use strum::{EnumString, IntoStaticStr};

use crate::StoreProblem;

/// Far above any chunk that is written, so that a damaged blob cannot fill the memory.
const LARGEST_CHUNK_BYTES: u64 = 64 << 20;
/// An offset, three flags and three probabilities.
const DECISION_BYTES: usize = 4 + 3 + 3 * 4;

/// The narrowest type that holds a chunk's samples exactly.
#[derive(Debug, Clone, Copy, PartialEq, Eq, EnumString, IntoStaticStr)]
#[strum(serialize_all = "lowercase")]
pub(crate) enum Encoding {
    I8,
    I16,
    F32,
}

/// One decision of a model.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct StoredDecision {
    /// The newest sample that it used.
    pub sample: u64,
    /// The intent recognised.
    pub intent: Intent,
    /// The decision rule's target.
    pub hand: Hand,
    /// Whether the signal was unlike anything learned.
    pub unfamiliar: bool,
    /// The probabilities of relax, open and close.
    pub probabilities: [f32; 3],
}

/// One reading of the band's motion sensor.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct ImuReading {
    /// Its place on the sample clock.
    pub sample: u64,
    /// Quaternion, acceleration and rotation rate, as the band sent them.
    pub values: [i16; 10],
}

pub(crate) fn encode_samples(samples: &[Sample]) -> io::Result<(Encoding, Vec<u8>)> {
    let values = || samples.as_flattened().iter().copied();
    let (encoding, bytes): (_, Vec<u8>) = if values().all(|value| f32::from(value as i8) == value) {
        (Encoding::I8, values().flat_map(|value| (value as i8).to_le_bytes()).collect())
    } else if values().all(|value| f32::from(value as i16) == value) {
        (Encoding::I16, values().flat_map(|value| (value as i16).to_le_bytes()).collect())
    } else {
        (Encoding::F32, values().flat_map(f32::to_le_bytes).collect())
    };
    Ok((encoding, compress(&bytes)?))
}

pub(crate) fn decode_samples(encoding: Encoding, count: usize, blob: &[u8]) -> Result<Vec<Sample>, StoreProblem> {
    let values = decode_values(encoding, blob)?;
    if Some(values.len()) != count.checked_mul(CHANNELS) {
        return Err(damaged("samples"));
    }
    Ok(values.as_chunks().0.to_vec())
}

/// Sample after sample, with a value for each of however many channels there are.
pub(crate) fn decode_values(encoding: Encoding, blob: &[u8]) -> Result<Vec<f32>, StoreProblem> {
    let bytes = decompress(blob).map_err(|_| damaged("samples"))?;
    Ok(match encoding {
        Encoding::I8 => bytes.iter().map(|&byte| byte.cast_signed().into()).collect(),
        Encoding::I16 => bytes.as_chunks().0.iter().map(|&pair| i16::from_le_bytes(pair).into()).collect(),
        Encoding::F32 => bytes.as_chunks().0.iter().copied().map(f32::from_le_bytes).collect(),
    })
}

pub(crate) fn encode_decisions(first_sample: u64, decisions: &[StoredDecision]) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    for decision in decisions {
        bytes.extend(offset(first_sample, decision.sample));
        bytes.extend([decision.intent.index() as u8, (decision.hand == Hand::Open).into(), decision.unfamiliar.into()]);
        bytes.extend(decision.probabilities.iter().flat_map(|probability| probability.to_le_bytes()));
    }
    compress(&bytes)
}

pub(crate) fn decode_decisions(
    first_sample: u64,
    count: usize,
    blob: &[u8],
) -> Result<Vec<StoredDecision>, StoreProblem> {
    let decision = |record: &[u8; DECISION_BYTES]| {
        let (offset, [intent, hand, unfamiliar, probabilities @ ..]) = record.split_first_chunk()? else { return None };
        let (probabilities, _) = probabilities.as_chunks();
        Some(StoredDecision {
            sample: first_sample + u64::from(u32::from_le_bytes(*offset)),
            intent: *Intent::ALL.get(usize::from(*intent))?,
            hand: if *hand == 0 { Hand::Closed } else { Hand::Open },
            unfamiliar: *unfamiliar != 0,
            probabilities: std::array::from_fn(|intent| f32::from_le_bytes(probabilities[intent])),
        })
    };
    let bytes = decompress(blob).ok().filter(|bytes| Some(bytes.len()) == count.checked_mul(DECISION_BYTES));
    bytes.and_then(|bytes| bytes.as_chunks().0.iter().map(decision).collect()).ok_or_else(|| damaged("decisions"))
}

pub(crate) fn encode_imu(first_sample: u64, readings: &[ImuReading]) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    for reading in readings {
        bytes.extend(offset(first_sample, reading.sample));
        bytes.extend(reading.values.iter().flat_map(|value| value.to_le_bytes()));
    }
    compress(&bytes)
}

fn offset(first_sample: u64, sample: u64) -> [u8; 4] {
    (sample.saturating_sub(first_sample) as u32).to_le_bytes()
}

fn compress(bytes: &[u8]) -> io::Result<Vec<u8>> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes)?;
    encoder.finish()
}

fn decompress(blob: &[u8]) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(2 * blob.len());
    ZlibDecoder::new(blob).take(LARGEST_CHUNK_BYTES).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn damaged(what: &str) -> StoreProblem {
    StoreProblem::Damaged(format!("a chunk of {what} does not unpack"))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: proptest::test_runner::RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn samples_come_back_exactly(
            counts in prop::collection::vec(prop::array::uniform8(-128..128i32), 0..20),
            scale in prop::sample::select(vec![1.0, 21.0, 300.0, 0.37]),
        ) {
            let samples: Vec<Sample> = counts.iter().map(|sample| sample.map(|count| count as f32 * scale)).collect();
            let (encoding, blob) = encode_samples(&samples).unwrap();
            prop_assert!(scale != 1.0 || encoding == Encoding::I8);
            prop_assert_eq!(decode_samples(encoding, samples.len(), &blob).unwrap(), samples);
        }

        #[test]
        fn a_cut_chunk_is_reported_as_damage(cut in 1..20usize) {
            let samples: Vec<Sample> = (0..50).map(|index| [index as f32; CHANNELS]).collect();
            let (encoding, blob) = encode_samples(&samples).unwrap();
            prop_assert!(decode_samples(encoding, 50, &blob[..blob.len() - cut]).is_err());
        }
    }
}
