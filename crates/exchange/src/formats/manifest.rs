//! An export's manifest, `session.json`, as far as it lists the recordings.

use std::ops::Range;
use std::path::{Component, Path};

use regrasp_record::RecordingRecord;
use regrasp_session::{Condition, Purpose};
use regrasp_signal::Cue;
use serde::{Deserialize, Serialize};

use crate::error::{Problem, excerpt, short_cause};

pub(crate) const FORMAT_NAME: &str = "regrasp-session";
pub(crate) const VERSION: u32 = 1;
pub(crate) const FILE_NAME: &str = "session.json";
/// The folder in which BIDS allows files of any kind.
pub(crate) const BIDS_FOLDER: &str = "sourcedata";

/// What every version has.
#[derive(Deserialize)]
struct Versioned {
    format: String,
    version: u32,
}

#[derive(Deserialize)]
pub(crate) struct Manifest {
    pub started_at: String,
    pub recordings: Vec<Listed>,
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
        record.purpose = self.purpose;
        record.condition = self.condition;
        record.discarded = self.discarded.clone();

        // Someone may have edited the file since, and then it is right and the list is not.
        let read_cues = record.own_cues();
        let length_agrees = self.length.checked_sub(record.length()).is_some_and(|lost| lost <= u32::MAX.into());
        let are_in_order = self.cues.iter().flat_map(|cue| [cue.start, cue.end]).chain([self.length]).is_sorted();
        let cue_agrees = |sample| Cue::intent_at(&self.cues, sample) == Cue::intent_at(&read_cues, sample);
        if length_agrees && are_in_order && record.rows(channels).all(|(sample, _)| cue_agrees(sample)) {
            let start = record.span.start;
            record.span.end = start + self.length;
            let placed = |cue: &Cue| Cue { start: start + cue.start, end: start + cue.end, ..*cue };
            record.cues = self.cues.iter().map(placed).collect();
        }
    }
}

/// Gives a manifest that names at least one file, each once and none outside its folder.
pub(crate) fn parse(text: &str) -> Result<Manifest, Problem> {
    let damaged = |cause: String| Problem::Malformed("list of recordings", cause);
    let Versioned { format, version } = serde_json::from_str(text).map_err(|error| damaged(short_cause(error)))?;
    if format != FORMAT_NAME {
        return Err(damaged(format!("its format is {}", excerpt(&format))));
    }
    if version > VERSION {
        return Err(Problem::Newer(version));
    }
    let manifest: Manifest = serde_json::from_str(text).map_err(|error| damaged(short_cause(error)))?;
    let mut names: Vec<&str> = manifest.recordings.iter().filter_map(|listed| listed.file.as_deref()).collect();
    let leaves_folder = |name: &str| Path::new(name).components().any(|part| !matches!(part, Component::Normal(_)));
    if let Some(name) = names.iter().find(|name| leaves_folder(name)) {
        return Err(damaged(format!("{} is outside its folder", excerpt(name))));
    }
    names.sort_unstable();
    if names.is_empty() || names.windows(2).any(|pair| pair[0] == pair[1]) {
        return Err(damaged("it names no file, or one twice".into()));
    }
    Ok(manifest)
}
