//! Backing up, restoring and erasing. Listing and restoring take a path, since they must work on a damaged store.

use std::path::{Path, PathBuf};

use regrasp_store::{Backup, Erasure, ParticipantCode, Restored, Store};

use crate::Clinic;
use crate::analysis::ReviewError;
use crate::clinic::store_path;

/// The backups that were made of the store at `store`, or of the default one, newest first.
pub fn backups(store: Option<&Path>) -> Result<Vec<Backup>, ReviewError> {
    Ok(Store::backups(&store_path(store)?))
}

/// Replaces all that the store holds with what `backup` holds, and keeps its former content as a backup.
pub async fn restore(store: Option<&Path>, backup: &Path) -> Result<Restored, ReviewError> {
    Ok(Store::restore(&store_path(store)?, backup).await?)
}

impl Clinic {
    /// Writes a backup to the new file or into the folder `out`, by default beside the store, and gives its path.
    pub async fn back_up(&self, out: Option<&Path>) -> Result<PathBuf, ReviewError> {
        Ok(self.store.back_up(out).await?)
    }

    /// Erases a participant and all their sessions for good, and says which backups still hold them.
    pub async fn erase(&self, code: &ParticipantCode) -> Result<Erasure, ReviewError> {
        Ok(self.store.erase(code).await?)
    }
}
