//! Which of a session's recordings get a file, and what every format must know of them.

use std::ops::RangeInclusive;

use regrasp_record::{RecordingRecord, SessionRecord};
use time::{Duration, OffsetDateTime};

use super::error::Failure;
use crate::date;

/// The sample rates that a file may have.
const RATES_HZ: RangeInclusive<f64> = 1.0..=1e5;

/// Refuses a record that no format could hold.
pub(crate) fn check(record: &SessionRecord) -> Result<(), Failure> {
    let channels = record.channels.len();
    if channels == 0 || !RATES_HZ.contains(&record.format.rate_hz) {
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
pub(super) fn with_samples(record: &SessionRecord) -> impl Iterator<Item = &RecordingRecord> {
    record.recordings.iter().filter(|recording| recording.rows(record.channels.len()).next().is_some())
}

/// When a recording began, in UTC.
pub(super) fn start_of(record: &SessionRecord, recording: &RecordingRecord) -> Result<OffsetDateTime, Failure> {
    let offset = Duration::saturating_seconds_f64(record.format.seconds(recording.span.start));
    let start = date::parse(&record.started_at).and_then(|start| start.checked_add(offset));
    start.ok_or_else(|| Failure::Unsound("its date cannot be read".into()))
}

/// Made of no typed text, so that nothing typed can steer a path.
pub(super) fn file_stem(record: &SessionRecord, recording: &RecordingRecord) -> String {
    let parts = [
        Some(format!("{:02}", recording.number)),
        Some(recording.purpose.map_or("recording".into(), |purpose| purpose.to_string())),
        recording.condition.map(|condition| condition.to_string()),
        recording.discarded.as_ref().map(|_| "discarded".into()),
        record.origin.is_artificial().then(|| record.origin.to_string()),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join("-")
}
