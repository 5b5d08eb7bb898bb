//! The results of finished tasks, kept so that a run that was stopped need not do them again.

use std::fs;
use std::path::PathBuf;

use regrasp_files::{Access, write_atomically};
use regrasp_learn::Seal;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::{Result, StudyError};

const SEAL: Seal = Seal { magic: b"REGRASPT", format: 1 };

/// A folder with a file for each finished task, named `<stage>-<task>` by their indices.
pub(crate) struct Checkpoints {
    folder: PathBuf,
}

impl Checkpoints {
    /// Makes the folder if it is not there.
    pub(super) fn open(folder: PathBuf) -> Result<Self> {
        fs::create_dir_all(&folder).map_err(StudyError::at(&folder))?;
        Ok(Self { folder })
    }

    /// The kept result of a task, or else that of `work`, which is then kept. A damaged checkpoint counts as none.
    pub(super) fn load_or<T: Serialize + DeserializeOwned>(
        &self,
        stage: usize,
        task: usize,
        work: impl FnOnce() -> Result<T>,
    ) -> Result<T> {
        let path = self.folder.join(format!("{stage}-{task}"));
        if let Some(kept) = fs::read(&path).ok().and_then(|bytes| SEAL.open(&bytes).ok()) {
            return Ok(kept);
        }
        let result = work()?;
        write_atomically(&path, &SEAL.close(&result), Access::Umask).map_err(StudyError::at(&path))?;
        Ok(result)
    }
}
