//! Writes a session as files that other tools read.

mod bids;
mod csv;
mod edf;
mod error;
mod manifest;
mod staging;
mod synthetic;
mod text;

use std::path::Path;

use strum::Display;
use time::{Duration, OffsetDateTime};

pub use error::ExportError;
pub(crate) use error::Failure;
pub(crate) use staging::write_new_file;
pub use synthetic::write_synthetic;

use crate::formats::manifest::FILE_NAME;
use crate::{RecordingRecord, SessionRecord, date};
use edf::Edf;
use staging::Staging;

/// The forms in which a session can be written as a folder.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Display)]
#[strum(serialize_all = "snake_case")]
pub enum FolderFormat {
    /// A CSV file per recording.
    Csv,
    /// An EDF+ file per recording.
    Edf,
    /// A BIDS EMG dataset.
    Bids,
}

/// Writes a session into `folder`, which must be new, empty or a BIDS dataset that was exported in the same way.
///
/// After a failure, nothing has changed on disk.
pub fn export(record: &SessionRecord, format: FolderFormat, folder: &Path) -> Result<(), ExportError> {
    write(record, format, folder).map_err(|failure| failure.at(folder))
}

fn write(record: &SessionRecord, format: FolderFormat, folder: &Path) -> Result<(), Failure> {
    check(record)?;
    with_samples(record).next().ok_or(Failure::NoSamples)?;
    if format == FolderFormat::Bids {
        return bids::write(record, folder);
    }
    let staging = Staging::for_empty(folder)?;
    let mut files = Vec::new();
    for recording in with_samples(record) {
        let name = format!("{}.{format}", file_stem(record, recording));
        if format == FolderFormat::Csv {
            staging.write(&name, |file| csv::write(record, recording, file))?;
        } else {
            let edf = Edf::new(record, recording)?;
            staging.write(&name, |file| edf.write(file))?;
        }
        files.push((recording.number, name));
    }
    staging.write(FILE_NAME, |file| manifest::write(record, &files, file))?;
    staging.publish()
}

/// Refuses a record that no format could hold.
pub(crate) fn check(record: &SessionRecord) -> Result<(), Failure> {
    let channels = record.channels.len();
    if channels == 0 || !(1.0..=1e5).contains(&record.format.rate_hz) {
        return Err(Failure::Unsound("it has no channels or no sample rate".into()));
    }
    for recording in &record.recordings {
        let is_sound = recording.stretches.iter().all(|stretch| stretch.values.len().is_multiple_of(channels))
            && recording.rows(channels).is_sorted_by(|before, after| before.0 < after.0)
            && recording.rows(channels).all(|(_, row)| row.iter().all(|value| value.is_finite()))
            && recording.own_cues().is_sorted_by(|before, after| before.end <= after.start);
        if !is_sound {
            let cause = format!("recording {} has samples or cues that overlap or are not numbers", recording.number);
            return Err(Failure::Unsound(cause));
        }
    }
    Ok(())
}

/// The recordings that get a file.
fn with_samples(record: &SessionRecord) -> impl Iterator<Item = &RecordingRecord> {
    record.recordings.iter().filter(|recording| recording.rows(record.channels.len()).next().is_some())
}

/// When a recording began, in UTC.
fn start_of(record: &SessionRecord, recording: &RecordingRecord) -> Result<OffsetDateTime, Failure> {
    let offset = Duration::saturating_seconds_f64(record.format.seconds(recording.span.start));
    let start = date::parse(&record.started_at).and_then(|start| start.checked_add(offset));
    start.ok_or_else(|| Failure::Unsound("its date cannot be read".into()))
}

/// Made of no typed text, so that nothing typed can steer a path.
fn file_stem(record: &SessionRecord, recording: &RecordingRecord) -> String {
    let parts = [
        Some(format!("{:02}", recording.number)),
        Some(recording.purpose.map_or("recording".into(), |purpose| purpose.to_string())),
        recording.condition.map(|condition| condition.to_string()),
        recording.discarded.as_ref().map(|_| "discarded".into()),
        record.origin.is_artificial().then(|| record.origin.to_string()),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join("-")
}
