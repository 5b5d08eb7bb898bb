//! How an export's `session.json` lists its recordings, and reading them back by it.

use std::ops::Range;
use std::path::{Component, Path, PathBuf};

use regrasp_session::{Condition, Purpose};
use regrasp_signal::Cue;
use serde::{Deserialize, Serialize};

use crate::error::{Problem, ReadError, excerpt, json_fault};
use crate::{Imported, ReadOptions, RecordingRecord, read_recording, read_text};

pub(crate) const FORMAT_NAME: &str = "regrasp-session";
pub(crate) const VERSION: u32 = 1;
pub(crate) const FILE_NAME: &str = "session.json";
/// The folder in which BIDS allows files of any kind.
pub(crate) const BIDS_FOLDER: &str = "sourcedata";
const LARGEST_BYTES: u64 = 256 << 20;

#[derive(Deserialize)]
struct Versioned {
    format: String,
    version: u32,
}

#[derive(Deserialize)]
struct Listing {
    started_at: String,
    recordings: Vec<Listed>,
}

/// A recording. Its cues, gaps and exclusions count samples from its start.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Listed {
    pub number: u32,
    /// None if no sample of it arrived.
    pub file: Option<String>,
    pub purpose: Option<Purpose>,
    pub condition: Option<Condition>,
    pub discarded: Option<String>,
    pub start_sample: u64,
    pub length: u64,
    pub cues: Vec<Cue>,
    pub gaps: Vec<Range<u64>>,
    pub excluded: Vec<Range<u64>>,
}

impl Listed {
    /// Adds what a file's rows cannot hold, such as a cue that changes inside a gap.
    pub(crate) fn complete(&self, record: &mut RecordingRecord, channels: usize) {
        (record.purpose, record.condition) = (self.purpose, self.condition);
        record.discarded = self.discarded.clone();
        let (read, start) = (record.own_cues(), record.span.start);
        // Someone may have edited the file since, and then it is right and the list is not.
        let agrees = self.length.checked_sub(record.length()).is_some_and(|lost| lost <= u32::MAX.into())
            && self.cues.iter().flat_map(|cue| [cue.start, cue.end]).chain([self.length]).is_sorted()
            && record.rows(channels).all(|(at, _)| Cue::intent_at(&self.cues, at) == Cue::intent_at(&read, at));
        if agrees {
            record.span.end = start + self.length;
            let placed = |cue: &Cue| Cue { start: start + cue.start, end: start + cue.end, ..*cue };
            record.cues = self.cues.iter().map(placed).collect();
        }
    }
}

/// An exported session on disk.
pub(crate) struct Found {
    manifest: PathBuf,
    /// Where the paths in the manifest start.
    folder: PathBuf,
}

/// The session that `folder` holds, if it is an export, a BIDS dataset of one session or a session in a dataset.
pub(crate) fn find(folder: &Path) -> Result<Option<Found>, Problem> {
    if folder.join(FILE_NAME).is_file() {
        return Ok(Some(Found { manifest: folder.join(FILE_NAME), folder: folder.to_owned() }));
    }
    let inside = |folder: PathBuf| folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
    let candidates = inside(folder.to_owned()).flat_map(inside).chain([folder.to_owned()]);
    let mut sessions: Vec<Found> = candidates.filter_map(|folder| in_dataset(&folder)).collect();
    if sessions.len() > 1 { Err(Problem::ManySessions(sessions.len())) } else { Ok(sessions.pop()) }
}

fn in_dataset(session: &Path) -> Option<Found> {
    let folder = session.canonicalize().ok()?;
    let dataset = folder.parent()?.parent()?;
    let manifest = dataset.join(BIDS_FOLDER).join(folder.strip_prefix(dataset).ok()?).join(FILE_NAME);
    manifest.is_file().then_some(Found { manifest, folder })
}

impl Found {
    /// Reads the first recording that the manifest lists, and the others.
    pub(crate) fn read(&self, options: &ReadOptions) -> Result<(Imported, Vec<Imported>), ReadError> {
        let text = read_text(&self.manifest, LARGEST_BYTES)?;
        let listing = parse(&text).map_err(|problem| problem.in_file(&self.manifest))?;
        let mut recordings = Vec::new();
        for listed in listing.recordings {
            let Some(name) = &listed.file else { continue };
            let mut imported = read_recording(&self.folder.join(name), options)?;
            imported.describe(listed, &listing.started_at);
            recordings.push(imported);
        }
        // `parse` has refused a list without files.
        Ok((recordings.remove(0), recordings))
    }
}

fn parse(text: &str) -> Result<Listing, Problem> {
    let damaged = |cause: String| Problem::Malformed("list of recordings", cause);
    let Versioned { format, version } = serde_json::from_str(text).map_err(|error| damaged(json_fault(&error)))?;
    if format != FORMAT_NAME {
        return Err(damaged(format!("its format is {}", excerpt(&format))));
    }
    if version > VERSION {
        return Err(Problem::Newer(version));
    }
    let listing: Listing = serde_json::from_str(text).map_err(|error| damaged(json_fault(&error)))?;
    let mut names: Vec<&str> = listing.recordings.iter().filter_map(|listed| listed.file.as_deref()).collect();
    let leaves_folder = |name: &str| Path::new(name).components().any(|part| !matches!(part, Component::Normal(_)));
    if let Some(name) = names.iter().find(|name| leaves_folder(name)) {
        return Err(damaged(format!("{} is outside its folder", excerpt(name))));
    }
    names.sort_unstable();
    if names.is_empty() || names.windows(2).any(|pair| pair[0] == pair[1]) {
        return Err(damaged("it names no file, or one twice".into()));
    }
    Ok(listing)
}
