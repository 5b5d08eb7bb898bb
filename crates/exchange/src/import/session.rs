//! A file or an export folder, laid out as the recordings of one session.

use std::path::Path;

use regrasp_record::{Channel, Origin, RecordingRecord};
use regrasp_signal::{Cue, Format};
use sha2::{Digest, Sha256};

use super::export_folder::ExportFolder;
use super::recording::{ARTIFICIAL_NOTE, Imported, read_recording};
use crate::error::{Problem, ReadError, ReadSetting};
use crate::options::ReadOptions;
use crate::preview::TablePreview;
use crate::table::MAX_ROWS;

/// Names the way that content is hashed, as stores keep the hashes.
const HASH_VERSION: &[u8] = b"regrasp-recording-1";

/// What an import holds.
#[derive(Debug, Clone)]
pub struct ImportedSession {
    /// The kind and rate of its samples.
    pub format: Format,
    /// Its channels. They are in counts where the file is a Myo's, and otherwise in the file's own unit.
    pub channels: Vec<Channel>,
    /// Simulated or synthetic if any file is marked so, and otherwise imported.
    pub origin: Origin,
    /// When it began, like `2026-03-14T09:30:00Z`, if the file says.
    pub started_at: Option<String>,
    /// Its recordings in order, with their gaps left open.
    pub recordings: Vec<RecordingRecord>,
    /// What was skipped or assumed.
    pub notes: Vec<String>,
    /// The setting that would give the cues or the counts, where the file leaves those unknown.
    pub unsettled: Option<ReadSetting>,
    /// The start of its first file.
    pub preview: TablePreview,
}

/// Reads a folder that [`export`](crate::export) wrote, or else the one recording that `path` is.
pub fn read_session(path: &Path, options: &ReadOptions) -> Result<ImportedSession, ReadError> {
    let (first, others) = match ExportFolder::find(path).map_err(|problem| problem.in_file(path))? {
        Some(export) => export.read(options)?,
        None => (read_recording(path, options)?, Vec::new()),
    };
    let mut session = ImportedSession {
        format: first.format(),
        channels: first.channel_list(),
        origin: Origin::Imported,
        started_at: first.started_at().map(Into::into),
        recordings: Vec::new(),
        notes: Vec::new(),
        unsettled: None,
        preview: first.preview().clone(),
    };
    if first.listed_start().is_some() {
        session.notes.push("the recordings are read. Only a bundle brings a session's forms, scores and models".into());
    }
    for file in [first].into_iter().chain(others) {
        session.add(&file).map_err(|problem| problem.in_file(file.path()))?;
    }
    Ok(session)
}

impl ImportedSession {
    fn add(&mut self, file: &Imported) -> Result<(), Problem> {
        if file.format() != self.format || file.channels() != self.channels.len() {
            return Err(Problem::OtherFormat);
        }
        let end = self.recordings.last().map_or(0, |last| last.span.end);
        let start = file.listed_start().unwrap_or(0).clamp(end, MAX_ROWS as u64);
        let recording = file.to_record(self.recordings.len() as u32 + 1, start);
        if recording.span.end > MAX_ROWS as u64 {
            return Err(Problem::TooSparse(MAX_ROWS));
        }
        for note in file.notes() {
            // What holds for every file of an export is said once.
            let names_recording = file.listed_start().is_some() && !note.starts_with(ARTIFICIAL_NOTE);
            let note = if names_recording { format!("recording {}: {note}", recording.number) } else { note.clone() };
            if !self.notes.contains(&note) {
                self.notes.push(note);
            }
        }
        if file.origin().is_artificial() {
            self.origin = file.origin();
        }
        if file.lacks_scale() {
            self.notes.push("the values are kept in the file's own unit. --scale turns them into Myo counts".into());
            self.unsettled = Some(ReadSetting::Scale);
        }
        if file.cue_problem().is_some() {
            self.unsettled = Some(ReadSetting::Cues);
        }
        self.recordings.push(recording);
        Ok(())
    }

    /// SHA-256 in hex of the rate, samples, gaps and cues: the same whatever format the data was saved in.
    pub fn fingerprint(&self) -> String {
        let mut hash = Sha256::new_with_prefix(HASH_VERSION);
        hash.update(self.format.rate_hz.to_le_bytes());
        hash.update((self.channels.len() as u64).to_le_bytes());
        for recording in &self.recordings {
            let cues = recording.own_cues();
            for (index, row) in recording.rows(self.channels.len()) {
                hash.update(index.to_le_bytes());
                hash.update([Cue::intent_at(&cues, index).map_or(u8::MAX, |intent| intent.index() as u8)]);
                // Adding zero gives -0 the bits of 0.
                row.iter().for_each(|value| hash.update((value + 0.0).to_le_bytes()));
            }
        }
        format!("{:x}", hash.finalize())
    }
}
