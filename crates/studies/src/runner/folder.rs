//! A study's folder: which run it belongs to, the checkpoints so far, and at last the report.

use std::fs::{self, File, TryLockError};
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

use super::checkpoints::Checkpoints;
use crate::{Result, StudyError};

/// Holds the fingerprint of the run, and is locked while it runs.
const RUN_FILE: &str = "run.txt";
const CHECKPOINT_FOLDER: &str = "unfinished";
/// Far longer than any fingerprint.
const MAX_RUN_FILE_BYTES: u64 = 1024;

pub(super) struct StudyFolder {
    path: PathBuf,
    run_file: File,
}

impl StudyFolder {
    /// Locks a folder that is new, empty or a study's.
    pub(super) fn open(path: &Path) -> Result<Self> {
        let taken = |found| StudyError::FolderTaken { folder: path.to_owned(), found };
        fs::create_dir_all(path).map_err(StudyError::at(path))?;
        if !path.join(RUN_FILE).exists() && path.read_dir().map_err(StudyError::at(path))?.next().is_some() {
            return Err(taken("other files"));
        }
        let run_file = File::options().create(true).read(true).append(true).open(path.join(RUN_FILE));
        let run_file = run_file.map_err(StudyError::at(path))?;
        match run_file.try_lock() {
            Err(TryLockError::WouldBlock) => Err(taken("a study that is running now")),
            // Other errors are passed over, since some network drives have no locks.
            _ => Ok(Self { path: path.to_owned(), run_file }),
        }
    }

    /// Gives the folder to the run with this fingerprint, unless it belongs to another.
    pub(super) fn claim(&mut self, fingerprint: &str) -> Result<Checkpoints> {
        let mut owner = Vec::new();
        (&self.run_file).take(MAX_RUN_FILE_BYTES).read_to_end(&mut owner).map_err(StudyError::at(&self.path))?;
        if owner.is_empty() {
            self.run_file.write_all(fingerprint.as_bytes()).map_err(StudyError::at(&self.path))?;
        } else if owner != fingerprint.as_bytes() {
            let found = "a run with other data, other settings, another seed or another version of Regrasp";
            return Err(StudyError::FolderTaken { folder: self.path.clone(), found });
        }
        Checkpoints::open(self.path.join(CHECKPOINT_FOLDER))
    }

    pub(super) fn remove_checkpoints(&self) -> Result<()> {
        fs::remove_dir_all(self.path.join(CHECKPOINT_FOLDER)).map_err(StudyError::at(&self.path))
    }
}
