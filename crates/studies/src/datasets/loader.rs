//! Reads data for a method, and keeps account of it: a hash of every value, and notes on what was left out.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

use regrasp_exchange::{NamedColumns, Origin, ReadOptions, SessionRecord, read_columns, read_recording};
use regrasp_signal::{Cue, Intent, Recording};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use ts_rs::TS;

use super::column_table::ColumnTable;
use super::stored::StoredRecording;
use crate::matrix::from_flat;
use crate::{Result, StudyError, Watcher};

/// A report lists so many notes, and counts the others.
const MAX_NOTES: usize = 20;
/// What is hashed for a sample without a cue.
const NO_CUE: f32 = -1.0;

/// What a study was run on.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, TS)]
pub struct DataSummary {
    /// The hash of every value read, whatever format it was saved in.
    pub sha256: String,
    /// How many files or stored recordings were read.
    pub recordings: usize,
    /// Whether any of them is marked as simulated or synthetic.
    pub simulated: bool,
    /// What was left out or assumed.
    pub notes: Vec<String>,
}

/// Reads for one run of a method, from any number of threads.
pub(crate) struct DataLoader<'a> {
    watcher: &'a dyn Watcher,
    loaded: Mutex<Loaded>,
}

/// What has been read so far.
#[derive(Default)]
struct Loaded {
    /// The SHA-256 of each recording's values, by the recording's name.
    hashes: BTreeMap<String, [u8; 32]>,
    notes: BTreeSet<String>,
    is_artificial: bool,
}

impl<'a> DataLoader<'a> {
    pub(crate) fn new(watcher: &'a dyn Watcher) -> Self {
        Self { watcher, loaded: Mutex::default() }
    }

    /// Reads a file of any format as named columns.
    pub(crate) fn table(&self, path: &Path) -> Result<ColumnTable> {
        let NamedColumns { names, values, rate_hz, origin, notes, .. } = read_columns(path)?;
        let hashed = values.iter().copied().chain(rate_hz.map(|hz| hz as f32));
        self.register(&path.to_string_lossy(), origin, hashed)?;
        let row_notes: Vec<String> = notes.into_iter().filter(|note| is_about_a_row(note)).collect();
        for note in &row_notes {
            self.note(format!("{}: {note}", path.file_name().unwrap_or_default().display()));
        }
        let values = from_flat(values, names.len());
        Ok(ColumnTable { path: path.to_owned(), names, values, rate_hz, row_notes })
    }

    /// Reads a file as a Myo's recording with its cues.
    pub(crate) fn recording(&self, path: &Path) -> Result<Recording> {
        let imported = read_recording(path, &ReadOptions::default())?;
        let origin = imported.origin();
        let recording = imported.into_recording()?;
        let cues = (0..recording.samples.len() as u64).map(|sample| Cue::intent_at(&recording.cues, sample));
        let hashed = recording.samples.as_flattened().iter().copied().chain(cues.map(cue_number));
        self.register(&path.to_string_lossy(), origin, hashed)?;
        Ok(recording)
    }

    /// The kept recordings of a session, in order.
    pub(crate) fn stored_recordings(&self, session: &SessionRecord) -> Result<Vec<StoredRecording>> {
        let recordings = StoredRecording::all_of(session);
        for (number, recording) in recordings.iter().enumerate() {
            // Padded, so that the names sort as the numbers do.
            let name = format!("{:012} {number:06}", session.id);
            let values = recording.values.iter().chain(&recording.motor_positions).copied();
            let cues = recording.labels.iter().copied().map(cue_number);
            self.register(&name, session.origin, values.chain(cues))?;
        }
        Ok(recordings)
    }

    /// Tells the reader of the report what was left out or assumed. A note that is given twice appears once.
    pub(crate) fn note(&self, note: String) {
        self.loaded().notes.insert(note);
    }

    /// The hash is of the values in the order of their files' names, so it does not depend on where those files are.
    pub(crate) fn summary(&self) -> DataSummary {
        let loaded = self.loaded();
        let hash = loaded.hashes.values().fold(Sha256::new(), Digest::chain_update).finalize();
        let mut notes: Vec<String> = loaded.notes.iter().take(MAX_NOTES).cloned().collect();
        let unlisted = loaded.notes.len() - notes.len();
        if unlisted > 0 {
            notes.push(format!("There are {unlisted} more notes like these."));
        }
        DataSummary {
            sha256: format!("{hash:x}"),
            recordings: loaded.hashes.len(),
            simulated: loaded.is_artificial,
            notes,
        }
    }

    /// Adds a recording to the account, and fails if the work was cancelled.
    fn register(&self, name: &str, origin: Origin, values: impl Iterator<Item = f32>) -> Result<()> {
        // Adding zero gives -0 the bits of 0.
        let bytes: Vec<u8> = values.flat_map(|value| (value + 0.0).to_le_bytes()).collect();
        let hash = Sha256::digest(bytes).into();
        let mut loaded = self.loaded();
        loaded.hashes.insert(name.into(), hash);
        loaded.is_artificial |= origin.is_artificial();
        self.watcher.progress(&format!("Reading recording {}", loaded.hashes.len()), 0.0);
        if self.watcher.cancelled() { Err(StudyError::Cancelled) } else { Ok(()) }
    }

    fn loaded(&self) -> MutexGuard<'_, Loaded> {
        self.loaded.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Whether a file reader's note tells of a skipped or damaged row. Its other notes do not change what is learned.
pub(crate) fn is_about_a_row(note: &str) -> bool {
    note.starts_with("line ")
}

fn cue_number(cue: Option<Intent>) -> f32 {
    cue.map_or(NO_CUE, |intent| intent.index() as f32)
}
