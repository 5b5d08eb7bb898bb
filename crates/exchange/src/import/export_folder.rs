//! Reads back a folder that Regrasp exported, by its manifest.

use std::path::{Path, PathBuf};

use super::recording::{Imported, read_recording};
use crate::error::{Problem, ReadError};
use crate::formats::manifest::{self, BIDS_FOLDER, FILE_NAME};
use crate::input::text::read_text;
use crate::options::ReadOptions;

const MAX_MANIFEST_BYTES: u64 = 256 << 20;

/// An exported session on disk.
pub(super) struct ExportFolder {
    manifest: PathBuf,
    /// Where the paths in the manifest start.
    folder: PathBuf,
}

impl ExportFolder {
    /// The session that `folder` holds, if it is an export, a BIDS dataset of one session or a session in a dataset.
    pub(super) fn find(folder: &Path) -> Result<Option<Self>, Problem> {
        if folder.join(FILE_NAME).is_file() {
            return Ok(Some(Self { manifest: folder.join(FILE_NAME), folder: folder.to_owned() }));
        }
        // A dataset keeps its sessions two levels down, as in sub-01/ses-1.
        let inside = |folder: PathBuf| folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
        let candidates = inside(folder.to_owned()).flat_map(inside).chain([folder.to_owned()]);
        let mut sessions: Vec<Self> = candidates.filter_map(|folder| Self::in_dataset(&folder)).collect();
        if sessions.len() > 1 { Err(Problem::ManySessions(sessions.len())) } else { Ok(sessions.pop()) }
    }

    fn in_dataset(session: &Path) -> Option<Self> {
        let folder = session.canonicalize().ok()?;
        let dataset = folder.parent()?.parent()?;
        let manifest = dataset.join(BIDS_FOLDER).join(folder.strip_prefix(dataset).ok()?).join(FILE_NAME);
        manifest.is_file().then_some(Self { manifest, folder })
    }

    /// Reads the first recording that the manifest lists, and the others.
    pub(super) fn read(&self, options: &ReadOptions) -> Result<(Imported, Vec<Imported>), ReadError> {
        let text = read_text(&self.manifest, MAX_MANIFEST_BYTES)?;
        let manifest = manifest::parse(&text).map_err(|problem| problem.in_file(&self.manifest))?;
        let mut recordings = Vec::new();
        for listed in manifest.recordings {
            let Some(name) = &listed.file else { continue };
            let mut imported = read_recording(&self.folder.join(name), options)?;
            imported.describe(listed, &manifest.started_at);
            recordings.push(imported);
        }
        // `parse` has refused a list without files.
        Ok((recordings.remove(0), recordings))
    }
}
