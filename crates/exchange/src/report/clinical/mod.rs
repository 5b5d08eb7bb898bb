//! A session's report for the chart: one or two pages, with what matters most first.

mod answers;
mod control;
mod frame;
mod notes;
mod orthosis;
mod plots;
mod safety;
mod scores;
mod signal;
mod words;

use std::io;
use std::path::Path;

use regrasp_record::{MotorUse, SessionRecord};

use crate::export::{ExportError, Failure, check, write_new_file};
use crate::report::pdf::{self, flow::Flow};

const MOST_PAGES: usize = 2;

/// Writes a session's report as a new file. After a failure, no file is there.
pub fn write_report(record: &SessionRecord, path: &Path) -> Result<(), ExportError> {
    let write = || -> Result<(), Failure> {
        check(record)?;
        write_new_file(path, &render(record)?)
    };
    write().map_err(|failure| failure.at(path))
}

fn render(record: &SessionRecord) -> io::Result<Vec<u8>> {
    let mut flow = Flow::new(MOST_PAGES);
    frame::opening(&mut flow, record);
    let motor = MotorUse::of(record);
    // An import has forms only if someone filled them in afterwards.
    if record.imported.is_none() || !record.forms.is_empty() {
        safety::write(&mut flow, record, &motor);
        scores::write(&mut flow, record);
    }
    if record.imported.is_none() {
        control::write(&mut flow, record);
        orthosis::write(&mut flow, record, &motor).map_err(io::Error::other)?;
    }
    signal::write(&mut flow, record).map_err(io::Error::other)?;
    notes::write(&mut flow, record);
    frame::closing(&mut flow, record);
    pdf::file(flow.canvas, frame::TITLE)
}
