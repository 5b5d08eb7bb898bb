//! Reads benchmark tasks.

use std::error::Error;
use std::path::Path;

use regrasp_exchange::{ReadOptions, read_recording};
use regrasp_signal::{Cue, Intent, LabelledFrames};

pub(crate) struct Task {
    pub(crate) name: String,
    pub(crate) support: LabelledFrames,
    pub(crate) query: LabelledFrames,
}

impl Task {
    /// The query, cut at the open cue that starts nearest to its middle.
    pub(crate) fn query_halves(&self) -> [LabelledFrames; 2] {
        let LabelledFrames { stream, frames, labels } = &self.query;
        let openings = Cue::from_labels(labels.iter().copied()).into_iter().filter(|cue| cue.intent == Intent::Open);
        let cut = openings.map(|cue| cue.start as usize).min_by_key(|start| start.abs_diff(frames.len() / 2));
        let cut = cut.unwrap_or_default();
        [0..cut, cut..frames.len()].map(|half| LabelledFrames {
            stream: *stream,
            frames: frames[half.clone()].into(),
            labels: labels[half].into(),
        })
    }
}

pub(crate) fn read_frames(path: &Path) -> Result<LabelledFrames, Box<dyn Error>> {
    Ok(LabelledFrames::from(&read_recording(path, &ReadOptions::default())?.into_recording()?))
}

/// Every `every`th task of a suite's folder, in order of name.
pub(crate) fn read_suite(folder: &Path, every: usize) -> Result<Vec<Task>, Box<dyn Error>> {
    let mut names: Vec<_> = folder.read_dir()?.map(|entry| Ok(entry?.file_name())).collect::<std::io::Result<_>>()?;
    names.sort();
    let read = |name: &std::ffi::OsString| {
        let (support, query) = (folder.join(name).join("support.csv"), folder.join(name).join("query.csv"));
        Ok(Task { name: name.to_string_lossy().into(), support: read_frames(&support)?, query: read_frames(&query)? })
    };
    names.iter().step_by(every).map(read).collect()
}
