//! Packs the chunks that hold a session's samples, of any number of channels.

use std::io::{self, Write};

use flate2::Compression;
use flate2::write::ZlibEncoder;

use super::cell::Cell;
use super::rows::SessionRows;
use crate::sessions::chunk::{Encoding, encode_samples};

const CHUNK_SAMPLES: usize = 1000;

impl SessionRows {
    /// Adds consecutive samples.
    pub(super) fn push_samples(&mut self, first: u64, values: &[f32], channels: usize, rate_hz: f64) -> io::Result<()> {
        for (first, chunk) in (first..).step_by(CHUNK_SAMPLES).zip(values.chunks(CHUNK_SAMPLES * channels)) {
            let (encoding, data) = pack(chunk)?;
            let row = [
                ("first_sample", first.into()),
                ("count", ((chunk.len() / channels) as u64).into()),
                ("time_s", (first as f64 / rate_hz).into()),
                ("encoding", <&str>::from(encoding).into()),
                ("data", Cell::Blob(data)),
            ];
            self.push("samples", row);
        }
        Ok(())
    }
}

/// A chunk is one run of values, so any that fill whole eights pack as a Myo's do.
fn pack(values: &[f32]) -> io::Result<(Encoding, Vec<u8>)> {
    if let (eights, []) = values.as_chunks() {
        return encode_samples(eights);
    }
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(&values.iter().flat_map(|value| value.to_le_bytes()).collect::<Vec<_>>())?;
    Ok((Encoding::F32, encoder.finish()?))
}
