//! A study's own folder: which run it belongs to, the tasks finished so far, and at last the report.

use std::fs::{self, File, TryLockError};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use crate::{Result, StudyError};

/// Holds the fingerprint of the run, and is locked while it runs.
const CLAIM: &str = "run.txt";
const NOTEBOOK: &str = "unfinished";

pub(crate) struct Folder {
    path: PathBuf,
    claim: File,
}

impl Folder {
    /// Takes a folder that is new, empty or a study's.
    pub(crate) fn open(path: &Path) -> Result<Self> {
        let taken = |found| StudyError::FolderTaken { folder: path.to_owned(), found };
        fs::create_dir_all(path).map_err(StudyError::at(path))?;
        if !path.join(CLAIM).exists() && path.read_dir().map_err(StudyError::at(path))?.next().is_some() {
            return Err(taken("other files"));
        }
        let claim = File::options().create(true).read(true).append(true).open(path.join(CLAIM));
        let claim = claim.map_err(StudyError::at(path))?;
        match claim.try_lock() {
            Err(TryLockError::WouldBlock) => Err(taken("a study that is running now")),
            // Some network drives have no locks.
            _ => Ok(Self { path: path.to_owned(), claim }),
        }
    }

    /// Gives the folder to the run with this fingerprint, and gives the place for its finished tasks.
    pub(crate) fn claim(&mut self, fingerprint: &str) -> Result<PathBuf> {
        let (mut owner, notebook) = (Vec::new(), self.path.join(NOTEBOOK));
        (&self.claim).take(1024).read_to_end(&mut owner).map_err(StudyError::at(&self.path))?;
        if owner.is_empty() {
            self.claim.write_all(fingerprint.as_bytes()).map_err(StudyError::at(&self.path))?;
        } else if owner != fingerprint.as_bytes() {
            let found = "a run with other data, other settings, another seed or another version of Regrasp";
            return Err(StudyError::FolderTaken { folder: self.path.clone(), found });
        }
        fs::create_dir_all(&notebook).map_err(StudyError::at(&notebook))?;
        Ok(notebook)
    }

    pub(crate) fn forget_tasks(&self) -> Result<()> {
        fs::remove_dir_all(self.path.join(NOTEBOOK)).map_err(StudyError::at(&self.path))
    }
}

/// Writes a file whole or not at all.
pub(crate) fn write_whole(path: &Path, bytes: &[u8]) -> Result<()> {
    let partial = path.with_extension("partial");
    let write = || -> io::Result<()> {
        fs::write(&partial, bytes)?;
        fs::rename(&partial, path)
    };
    write().map_err(StudyError::at(path))
}
