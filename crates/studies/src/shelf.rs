//! Where a method gets its data. Whatever it takes is hashed, so a result names the data behind it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use ndarray::Array2;
use regrasp_exchange::{NamedColumns, Origin, ReadOptions, SessionRecord, read_columns, read_recording};
use regrasp_signal::{Cue, Intent, Recording};
use sha2::{Digest, Sha256};

use crate::sheet::Sheet;
use crate::take::Take;
use crate::{DataSummary, Result, StudyError, Watcher};

const MOST_NOTES: usize = 20;

/// What a study is run on.
#[derive(Debug, Clone)]
pub enum Source {
    /// A folder of data sets, or the folder of one.
    Folder(PathBuf),
    /// A clinic's own sessions, oldest first.
    Sessions(Vec<SessionRecord>),
}

/// Reads for a method, from any number of threads.
pub(crate) struct Shelf<'a> {
    watcher: &'a dyn Watcher,
    taken: Mutex<Taken>,
}

#[derive(Default)]
struct Taken {
    hashes: BTreeMap<String, [u8; 32]>,
    notes: BTreeSet<String>,
    is_artificial: bool,
}

impl<'a> Shelf<'a> {
    pub(crate) fn new(watcher: &'a dyn Watcher) -> Self {
        Self { watcher, taken: Mutex::default() }
    }

    /// Reads a file of any format as named columns.
    pub(crate) fn sheet(&self, path: &Path) -> Result<Sheet> {
        let NamedColumns { names, values, rate_hz, origin, notes } = read_columns(path)?;
        self.count(&path.to_string_lossy(), origin, values.iter().copied().chain(rate_hz.map(|hz| hz as f32)))?;
        // Only a skipped or damaged row changes what is learned.
        let flaws = notes.iter().filter(|note| note.starts_with("line "));
        flaws.for_each(|note| self.note(format!("{}: {note}", path.file_name().unwrap_or_default().display())));
        let values = Array2::from_shape_vec((values.len() / names.len(), names.len()), values);
        Ok(Sheet { path: path.to_owned(), names, values: values.expect("a table has whole rows"), rate_hz })
    }

    /// Reads a file as a Myo's recording with its cues.
    pub(crate) fn recording(&self, path: &Path) -> Result<Recording> {
        let imported = read_recording(path, &ReadOptions::default())?;
        let (origin, recording) = (imported.origin(), imported.into_recording()?);
        let labels = (0..recording.samples.len() as u64).map(|index| code(Cue::intent_at(&recording.cues, index)));
        self.count(&path.to_string_lossy(), origin, recording.samples.as_flattened().iter().copied().chain(labels))?;
        Ok(recording)
    }

    /// The kept recordings of these sessions, in order.
    pub(crate) fn takes(&self, sessions: &[SessionRecord]) -> Result<Vec<Take>> {
        let mut all = Vec::new();
        for session in sessions {
            for (number, take) in Take::all_of(session).into_iter().enumerate() {
                let values = take.values.iter().chain(&take.positions).copied();
                let name = format!("{:012} {number:06}", session.id);
                self.count(&name, session.origin, values.chain(take.labels.iter().copied().map(code)))?;
                all.push(take);
            }
        }
        Ok(all)
    }

    /// Tells the reader of the report what was left out or assumed.
    pub(crate) fn note(&self, note: String) {
        self.taken().notes.insert(note);
    }

    fn count(&self, name: &str, origin: Origin, values: impl Iterator<Item = f32>) -> Result<()> {
        // Adding zero gives -0 the bits of 0.
        let bytes: Vec<u8> = values.flat_map(|value| (value + 0.0).to_le_bytes()).collect();
        let hash = Sha256::digest(bytes).into();
        let mut taken = self.taken();
        taken.hashes.insert(name.into(), hash);
        taken.is_artificial |= origin.is_artificial();
        self.watcher.progress(&format!("Reading recording {}", taken.hashes.len()), 0.0);
        if self.watcher.cancelled() { Err(StudyError::Cancelled) } else { Ok(()) }
    }

    /// The hash is of the values in the order of their files' names, so it does not depend on where those are.
    pub(crate) fn summary(&self) -> DataSummary {
        let taken = self.taken();
        let hash = taken.hashes.values().fold(Sha256::new(), Digest::chain_update).finalize();
        let unlisted = taken.notes.len().checked_sub(MOST_NOTES).filter(|&more| more > 0);
        let notes = taken.notes.iter().take(MOST_NOTES).cloned();
        DataSummary {
            sha256: format!("{hash:x}"),
            recordings: taken.hashes.len(),
            simulated: taken.is_artificial,
            notes: notes.chain(unlisted.map(|more| format!("There are {more} more notes like these."))).collect(),
        }
    }

    fn taken(&self) -> MutexGuard<'_, Taken> {
        self.taken.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn code(label: Option<Intent>) -> f32 {
    label.map_or(-1.0, |intent| intent.index() as f32)
}

/// The folder of a data set such as `corpus/kanoga`: below `root`, with or without its parent, or `root` itself.
pub(crate) fn data_set(root: &Path, name: &str) -> Option<PathBuf> {
    let own_name = Path::new(name).file_name()?;
    let is_root = std::path::absolute(root).is_ok_and(|root| root.file_name() == Some(own_name));
    let places = [Some(root.join(name)), Some(root.join(own_name)), is_root.then(|| root.to_owned())];
    places.into_iter().flatten().find(|place| place.is_dir())
}

/// What a folder holds, less hidden files and notes, with `sub2` before `sub10`.
pub(crate) fn entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let listed = folder.read_dir().and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut entries: Vec<PathBuf> = listed.map_err(StudyError::at(folder))?;
    let passed_over = [".", "~$", "license", "licence", "readme", "thumbs.db", "desktop.ini", "__macosx"];
    entries.retain(|entry| !passed_over.iter().any(|start| name(entry).starts_with(start)));
    entries.sort_by_cached_key(|entry| {
        let name = name(entry);
        let runs = name.as_bytes().chunk_by(|one, other| one.is_ascii_digit() == other.is_ascii_digit());
        let padded = |run: &[u8]| (if run[0].is_ascii_digit() { run.len() } else { 0 }, run.to_vec());
        runs.map(padded).collect::<Vec<_>>()
    });
    Ok(entries)
}

/// The name of a file in lower case.
fn name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// The name of a file in lower case, up to its first dot.
pub(crate) fn stem(path: &Path) -> String {
    name(path).split('.').next().unwrap_or_default().to_owned()
}
