//! The container of models and weights: a magic, a format version, MessagePack, and the SHA-256 of all that.

use serde::Serialize;
use serde::de::DeserializeOwned;
use sha2::{Digest, Sha256};

use crate::LearnError;

/// A kind of file.
pub struct Seal {
    /// What its files start with.
    pub magic: &'static [u8; 8],
    /// The version that is written, and the newest that is read.
    pub format: u16,
}

impl Seal {
    /// The file that holds `contents`.
    pub fn close(&self, contents: &impl Serialize) -> Vec<u8> {
        let mut bytes = [&self.magic[..], &self.format.to_le_bytes()].concat();
        rmp_serde::encode::write_named(&mut bytes, contents).expect("plain data always encodes into memory");
        let checksum = Sha256::digest(&bytes);
        bytes.extend(checksum);
        bytes
    }

    /// Reads what [`Seal::close`] wrote.
    pub fn open<T: DeserializeOwned>(&self, bytes: &[u8]) -> Result<T, LearnError> {
        let after_magic = bytes.strip_prefix(self.magic).ok_or(LearnError::ForeignModel)?;
        let (version, after_version) = after_magic.split_first_chunk().ok_or(LearnError::DamagedModel)?;
        let (body, checksum) = after_version.split_last_chunk::<32>().ok_or(LearnError::DamagedModel)?;
        if Sha256::digest(&bytes[..bytes.len() - checksum.len()])[..] != checksum[..] {
            return Err(LearnError::DamagedModel);
        }
        let found = u16::from_le_bytes(*version);
        if found > self.format {
            return Err(LearnError::NewerModel { found, supported: self.format });
        }
        rmp_serde::from_slice(body).map_err(|_| LearnError::DamagedModel)
    }
}
