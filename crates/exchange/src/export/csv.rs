//! A recording as CSV. The header is the first line and every row is a sample, so any tool reads it as it is.

use std::io::{self, Write};

use regrasp_signal::Cue;

use super::text;
use crate::formats::delimited::regrasp_csv::{LEADING_NAMES, TRAILING_NAMES, UNKNOWN_UNIT};
use crate::{Channel, RecordingRecord, SessionRecord};

pub(super) fn write(record: &SessionRecord, recording: &RecordingRecord, file: &mut impl Write) -> io::Result<()> {
    let titles: Vec<String> = record.channels.iter().map(title).collect();
    writeln!(file, "{},{},{}", LEADING_NAMES.join(","), titles.join(","), TRAILING_NAMES.join(","))?;
    let cues = recording.own_cues();
    for (index, row) in recording.rows(record.channels.len()) {
        write!(file, "{},", record.format.seconds(index))?;
        if let Some(intent) = Cue::intent_at(&cues, index) {
            write!(file, "{}", intent.index())?;
        }
        for value in row {
            write!(file, ",{value}")?;
        }
        // On every row, so that the mark survives cutting and joining files.
        writeln!(file, ",{},{}", record.format.stream, record.origin)?;
    }
    Ok(())
}

fn title(channel: &Channel) -> String {
    text::cell(&match channel.unit.as_str() {
        Channel::COUNT => channel.name.clone(),
        "" => format!("{} [{UNKNOWN_UNIT}]", channel.name),
        unit => format!("{} [{unit}]", channel.name),
    })
}
