//! Builds an export out of sight and then moves it into place, so that a failure leaves nothing behind.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use regrasp_files::{Access, AtomicFile};
use tempfile::TempDir;

use super::error::Failure;

const SCRATCH_PREFIX: &str = ".regrasp-export-";

pub(super) struct Staging {
    /// Hidden in the nearest folder that exists, so that moving out of it never crosses file systems.
    scratch: TempDir,
    /// That folder.
    base: PathBuf,
    /// The export's place in `scratch`, below any folders that are still to be made.
    root: PathBuf,
}

impl Staging {
    /// Prepares to fill a folder that is new or empty.
    pub(super) fn for_empty(folder: &Path) -> Result<Self, Failure> {
        if folder.is_file() {
            return Err(Failure::NotAFolder);
        }
        if folder.is_dir() && folder.read_dir()?.next().is_some() {
            return Err(Failure::NotEmpty);
        }
        Self::adding_to(folder)
    }

    /// Prepares to add files to a folder, which may hold others.
    pub(super) fn adding_to(folder: &Path) -> Result<Self, Failure> {
        let folder = std::path::absolute(folder)?;
        let base = folder.ancestors().find(|path| path.exists()).unwrap_or(&folder).to_owned();
        let missing = folder.strip_prefix(&base).map_err(io::Error::other)?;
        if missing.ancestors().any(|path| path.ends_with("..")) {
            return Err(io::Error::other("the path goes back out of a folder that does not exist").into());
        }
        let scratch = tempfile::Builder::new().prefix(SCRATCH_PREFIX).tempdir_in(&base).map_err(without_path)?;
        Ok(Self { root: scratch.path().join(missing), scratch, base })
    }

    pub(super) fn write(
        &self,
        name: &str,
        fill: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let path = self.root.join(name);
        fs::create_dir_all(path.parent().unwrap_or(&self.root))?;
        let mut file = BufWriter::new(File::create_new(path)?);
        fill(&mut file)?;
        Ok(file.into_inner().map_err(io::Error::from)?.sync_all()?)
    }

    /// Moves everything into place, or nothing.
    pub(super) fn publish(self) -> Result<(), Failure> {
        let mut moves = Vec::new();
        plan(self.scratch.path(), &self.base, &mut moves)?;
        for (done, (from, to)) in moves.iter().enumerate() {
            if let Err(error) = fs::rename(from, to) {
                for (from, to) in &moves[..done] {
                    // The first error is the one worth reporting.
                    let _ = fs::rename(to, from);
                }
                return Err(error.into());
            }
        }
        Ok(())
    }
}

/// Writes one file, whole or not at all, where there is none or an empty one.
pub(crate) fn write_new_file(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    let path = std::path::absolute(path)?;
    let is_placeholder = path.symlink_metadata().is_ok_and(|found| found.is_file() && found.len() == 0);
    let Some(folder) = path.parent().filter(|_| is_placeholder || path.symlink_metadata().is_err()) else {
        return Err(Failure::Exists);
    };
    fs::create_dir_all(folder)?;
    let mut file = AtomicFile::create(&path, Access::Owner)?;
    file.write_all(bytes).map_err(without_path)?;
    Ok(if is_placeholder { file.commit() } else { file.commit_new() }?)
}

/// The library's messages name its temporary file, which means nothing to the user.
fn without_path(error: io::Error) -> io::Error {
    error.kind().into()
}

/// Lists the fewest moves that merge `from` into `to`, and refuses to replace anything.
fn plan(from: &Path, to: &Path, moves: &mut Vec<(PathBuf, PathBuf)>) -> Result<(), Failure> {
    for entry in from.read_dir()? {
        let entry = entry?;
        let (source, target) = (entry.path(), to.join(entry.file_name()));
        match target.symlink_metadata() {
            Ok(found) if found.is_dir() && source.is_dir() => plan(&source, &target, moves)?,
            Ok(_) => return Err(Failure::NotEmpty),
            Err(_) => moves.push((source, target)),
        }
    }
    Ok(())
}
