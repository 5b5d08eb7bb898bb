//! The file that moves a whole session between stores: three lines of text, then the session in MessagePack.

use std::io;
use std::path::Path;

use serde::Serialize;
use serde::de::DeserializeOwned;
use sha2::{Digest, Sha256};

use crate::error::{Problem, ReadError};
use crate::export::{ExportError, Failure, write_new_file};
use crate::input::bytes::{self, BUNDLE_SIGNATURE as SIGNATURE};
use crate::{Origin, Privacy};

const VERSION: u32 = 1;
const CHECKSUM: &str = "sha256 ";

/// Writes `session` as a new file. After a failure, no file is there.
pub fn write_bundle(
    session: &impl Serialize,
    origin: Origin,
    privacy: Privacy,
    path: &Path,
) -> Result<(), ExportError> {
    let write = || -> Result<(), Failure> {
        let content = rmp_serde::to_vec_named(session).map_err(io::Error::other)?;
        let text = if privacy.omit_text { "left out" } else { "included" };
        let dates = if privacy.shift_dates { "shifted" } else { "true" };
        let head = format!(
            "{SIGNATURE}{VERSION}\nsource {origin}, free text {text}, dates {dates}\n{CHECKSUM}{:x}\n",
            Sha256::digest(&content)
        );
        write_new_file(path, &[head.as_bytes(), &content].concat())
    };
    write().map_err(|failure| failure.at(path))
}

/// Reads what [`write_bundle`] wrote, gzipped or not. Gives `None` if `path` is anything but a bundle.
pub fn read_bundle<T: DeserializeOwned>(path: &Path) -> Result<Option<T>, ReadError> {
    // Looking into a pipe would take its first bytes from the reader that comes next.
    if !path.is_file() {
        return Ok(None);
    }
    let read = || {
        let source = bytes::open(path, bytes::RECORDING_LIMIT_BYTES)?;
        source.opening().starts_with(SIGNATURE.as_bytes()).then(|| parse(&source.into_bytes()?)).transpose()
    };
    read().map_err(|problem| problem.in_file(path))
}

fn parse<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, Problem> {
    let damaged = |cause: &str| Problem::Malformed("bundle", cause.into());
    let mut parts = bytes.splitn(4, |&byte| byte == b'\n');
    let mut line = |prefix: &str| str::from_utf8(parts.next()?).ok()?.strip_prefix(prefix);
    let version = line(SIGNATURE).and_then(|version| version.parse().ok()).ok_or(damaged("it has no version"))?;
    if version > VERSION {
        return Err(Problem::Newer(version));
    }
    let checksum = line("").and_then(|_| line(CHECKSUM));
    let content = parts.next().filter(|content| checksum == Some(&format!("{:x}", Sha256::digest(content))));
    rmp_serde::from_slice(content.ok_or(damaged("it fails its checksum"))?).map_err(|_| damaged("it holds no session"))
}
