//! Reads benchmark tasks.

use std::error::Error;
use std::ops::Range;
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
        let length = self.query.frames.len();
        let cut = opening_starts(&self.query).into_iter().min_by_key(|start| start.abs_diff(length / 2)).unwrap_or(0);
        [0..cut, cut..length].map(|half| part(&self.query, half))
    }
}

pub(crate) fn opening_starts(recording: &LabelledFrames) -> Vec<usize> {
    let cues = Cue::from_labels(recording.labels.iter().copied());
    cues.iter().filter(|cue| cue.intent == Intent::Open).map(|cue| cue.start as usize).collect()
}

pub(crate) fn part(recording: &LabelledFrames, span: Range<usize>) -> LabelledFrames {
    let LabelledFrames { stream, frames, labels } = recording;
    LabelledFrames { stream: *stream, frames: frames[span.clone()].into(), labels: labels[span].into() }
}

pub(crate) fn read_frames(path: &Path) -> Result<LabelledFrames, Box<dyn Error>> {
    Ok(LabelledFrames::from(&read_recording(path, &ReadOptions::default())?.into_recording()?))
}

/// Every `every`th task of a suite's folder, in order of name.
pub(crate) fn read_suite(folder: &Path, every: usize) -> Result<Vec<Task>, Box<dyn Error>> {
    let mut names: Vec<_> = folder.read_dir()?.map(|entry| Ok(entry?.file_name())).collect::<std::io::Result<_>>()?;
    names.sort();
    names.iter().step_by(every).map(|name| read_task(&folder.join(name))).collect()
}

pub(crate) fn read_task(folder: &Path) -> Result<Task, Box<dyn Error>> {
    Ok(Task {
        name: folder.file_name().unwrap_or_default().to_string_lossy().into(),
        support: read_frames(&folder.join("support.csv"))?,
        query: read_frames(&folder.join("query.csv"))?,
    })
}
