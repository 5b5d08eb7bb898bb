//! `session.json`: everything about a session but its samples.

use std::io::{self, Write};

use regrasp_record::{Checks, SessionRecord};
use serde_json::json;

use crate::formats::manifest::{FORMAT_NAME, Listed, VERSION};

/// `files` gives the number of each recording that has a file, and that file's path from the manifest.
pub(super) fn write(record: &SessionRecord, files: &[(u32, String)], file: &mut impl Write) -> io::Result<()> {
    let recordings = record.recordings.iter().map(|recording| Listed {
        number: recording.number,
        file: files.iter().find(|(number, _)| *number == recording.number).map(|(_, name)| name.clone()),
        purpose: recording.purpose,
        condition: recording.condition,
        discarded: recording.discarded.clone(),
        start_sample: recording.span.start,
        length: recording.length(),
        cues: recording.own_cues(),
        gaps: recording.gaps(record.channels.len()),
        excluded: recording.own_exclusions(),
    });
    let movement = |(sample, movement)| json!({ "sample": sample, "movement": movement });
    let movements = record.arm_movements().into_iter().map(movement);
    let manifest = json!({
        "format": FORMAT_NAME,
        "version": VERSION,
        "source": record.origin,
        "simulated_orthosis": record.simulated_orthosis,
        "text_omitted": record.privacy.omit_text,
        "dates_shifted": record.privacy.shift_dates,
        "participant": record.participant,
        "session": record.id,
        "started_at": record.started_at,
        "duration_s": record.duration_s,
        "status": record.status,
        "end_cause": record.end_cause,
        "protocol": record.protocol,
        "app_version": record.app_version,
        "side": record.side,
        "stream": record.format.stream,
        "rate_hz": record.format.rate_hz,
        "channels": record.channels,
        "recordings": recordings.collect::<Vec<_>>(),
        "limits": record.limits,
        "models": record.models,
        "checks": Checks::of(record),
        "arm_movements": movements.collect::<Vec<_>>(),
        "forms": record.forms,
        "form_corrections": record.form_corrections,
        "scores": record.scores,
        "commands": record.commands,
        "motor": record.motor,
        "events": record.events,
        "amendments": record.amendments,
        "import": record.imported,
    });
    serde_json::to_writer_pretty(&mut *file, &manifest)?;
    writeln!(file)
}
