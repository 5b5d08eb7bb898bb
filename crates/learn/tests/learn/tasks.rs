//! Reads benchmark tasks.

use std::error::Error;
use std::path::Path;

use regrasp_exchange::{ReadOptions, read_recording};
use regrasp_signal::LabelledFrames;

pub(crate) struct Task {
    pub(crate) name: String,
    pub(crate) support: LabelledFrames,
    pub(crate) query: LabelledFrames,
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
