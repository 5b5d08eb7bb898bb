//! The chunks that hold a session's samples, of any number of channels.

use std::io::{self, Write};

use flate2::Compression;
use flate2::write::ZlibEncoder;
use regrasp_signal::CHANNELS;

use super::cell::Cell;
use super::rows::{NamedRow, RowsError, SessionRows};
use crate::sessions::chunk::{Encoding, decode_values, encode_samples};

const CHUNK_SAMPLES: usize = 1000;
/// As many as the largest file that is read, so that small chunks cannot unpack to fill the memory.
const MOST_VALUES: u64 = 400_000_000;

impl SessionRows {
    /// The index of the first sample of each chunk, in order, and its values: sample after sample, a value per channel.
    pub fn samples(&self) -> Result<Vec<(u64, Vec<f32>)>, RowsError> {
        let channels = Some(self.rows("channels").count()).filter(|&count| count > 0).unwrap_or(CHANNELS);
        let counts = self.rows("samples").filter_map(|row| index(row, "count"));
        if counts.fold(0, u64::saturating_add).saturating_mul(channels as u64) > MOST_VALUES {
            return Err(RowsError(format!("its samples unpack to over {MOST_VALUES} values")));
        }
        let chunks: Option<Vec<_>> = self.rows("samples").map(|row| unpack(row, channels)).collect();
        let mut chunks = chunks.ok_or_else(|| RowsError("a chunk of its samples does not unpack".into()))?;
        chunks.sort_by_key(|&(first, _)| first);
        Ok(chunks)
    }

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

fn index(row: NamedRow, column: &str) -> Option<u64> {
    if let &Cell::Integer(number @ 0..) = row.get(column) { Some(number as u64) } else { None }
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

fn unpack(row: NamedRow, channels: usize) -> Option<(u64, Vec<f32>)> {
    let Cell::Blob(data) = row.get("data") else { return None };
    let values = decode_values(row.get("encoding").text()?.parse().ok()?, data).ok()?;
    (values.len() == index(row, "count")? as usize * channels).then_some((index(row, "first_sample")?, values))
}
