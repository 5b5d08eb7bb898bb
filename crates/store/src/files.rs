//! The store's files, and keeping them from other users.

use std::fs::{self, OpenOptions};
use std::io;
use std::path::{Path, PathBuf};

use crate::error::StoreProblem;

/// The files that SQLite keeps for the store at `path`, itself first.
pub(crate) fn files_of(path: &Path) -> [PathBuf; 4] {
    ["", "-wal", "-shm", "-journal"].map(|suffix| with_suffix(path, suffix))
}

pub(crate) fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

/// A store that was copied here may have come with looser permissions than Regrasp gives.
#[cfg(unix)]
pub(crate) fn keep_from_others(path: &Path) {
    use std::os::unix::fs::PermissionsExt;
    for file in files_of(path) {
        let Ok(mode) = fs::metadata(&file).map(|metadata| metadata.permissions().mode()) else { continue };
        if mode & 0o077 != 0
            && let Err(error) = fs::set_permissions(&file, fs::Permissions::from_mode(mode & 0o700))
        {
            tracing::warn!("Others can read {}: {error}. Move it to a disk that keeps permissions.", file.display());
        }
    }
}

#[cfg(not(unix))]
pub(crate) fn keep_from_others(_path: &Path) {}

/// Creates whatever is missing of `folder`, for its owner alone.
pub(crate) fn create_private_folder(folder: &Path) -> io::Result<()> {
    let mut builder = fs::DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(folder)
}

/// Creates the store's file if it is missing, and gives its canonical path.
pub(crate) fn prepare_file(path: &Path) -> Result<PathBuf, StoreProblem> {
    let path = std::path::absolute(path)?;
    if path.is_dir() {
        return Err(StoreProblem::Folder);
    }
    let folder = path.parent().ok_or(StoreProblem::Folder)?;
    create_private_folder(folder)?;
    // The system lets root write anywhere, but whoever cleared these bits meant the store to stay as it is.
    let is_read_only = |path: &Path| fs::metadata(path).is_ok_and(|metadata| metadata.permissions().readonly());
    if is_read_only(&path) || (cfg!(unix) && is_read_only(folder)) {
        return Err(StoreProblem::ReadOnly);
    }
    // Never an existing file: closing it here would drop the locks that SQLite holds on it in this process.
    match owner_only().create_new(true).open(&path) {
        Err(error) if error.kind() != io::ErrorKind::AlreadyExists => Err(error.into()),
        _ => Ok(fs::canonicalize(path)?),
    }
}

/// Options for a file that only its owner may read. SQLite gives its journals the store's own mode.
pub(crate) fn owner_only() -> OpenOptions {
    let mut options = OpenOptions::new();
    options.write(true);
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options
}
