//! The rows of a session that is made from a file.

use std::collections::BTreeMap;
use std::io;
use std::ops::Range;

use regrasp_session::{Condition, Purpose};
use regrasp_signal::{Cue, Format};
use time::OffsetDateTime;
use time::format_description::well_known::Rfc3339;

use super::rows::SessionRows;
use crate::sessions::UNKNOWN;
use crate::{Source, Status};

/// The migration that added the tables used here.
const SCHEMA: i64 = 2;
/// In place of a protocol's name.
pub(super) const PROTOCOL: &str = "import";

/// What a file holds.
#[derive(Debug, Clone)]
pub struct FileSession<'a> {
    /// Its name, without its folder.
    pub file_name: &'a str,
    /// The same for every file that holds the same samples and cues.
    pub fingerprint: &'a str,
    /// `simulated` or `synthetic`, if it is marked so.
    pub mark: Option<&'a str>,
    /// What the reader skipped or assumed.
    pub notes: &'a [String],
    /// When it began, if it says. Otherwise the session is dated now.
    pub started_at: Option<&'a str>,
    /// The kind and rate of its samples.
    pub format: Format,
    /// The name and the unit of each of its channels, of which there is at least one.
    pub channels: Vec<(&'a str, &'a str)>,
    /// How a model would be made from it, as JSON.
    pub recipe: &'a str,
    /// Its recordings in order.
    pub recordings: Vec<FileRecording<'a>>,
}

/// One recording of a file.
#[derive(Debug, Clone)]
pub struct FileRecording<'a> {
    /// What it was for, if the file says.
    pub purpose: Option<Purpose>,
    /// Its condition, if the file says.
    pub condition: Option<Condition>,
    /// Why it is not to be used, if it was discarded.
    pub discarded: Option<&'a str>,
    /// From its first sample to after its last.
    pub span: Range<u64>,
    /// The index at which each run of samples starts, and its values. What they leave of `span` was lost.
    pub stretches: Vec<(u64, &'a [f32])>,
    /// Its cues in order.
    pub cues: &'a [Cue],
}

impl FileSession<'_> {
    /// Packs the samples, which takes seconds for a long file.
    pub fn to_rows(&self) -> io::Result<SessionRows> {
        let mut rows = SessionRows { schema: SCHEMA, tables: BTreeMap::new() };
        let now = iso(OffsetDateTime::now_utc());
        let stretches = self.recordings.iter().flat_map(|recording| &recording.stretches);
        let samples = stretches.map(|(_, values)| (values.len() / self.channels.len()) as u64).sum::<u64>();
        let end = self.recordings.last().map_or(0, |last| last.span.end);
        rows.push(
            "sessions",
            [
                ("started_at", self.started_at.unwrap_or(&now).into()),
                ("status", <&str>::from(Status::Complete).into()),
                ("duration_s", self.format.seconds(end).into()),
                ("samples", samples.into()),
                ("protocol", PROTOCOL.into()),
                ("protocol_toml", "".into()),
                ("armband", "".into()),
                ("side", "".into()),
                ("orthosis", "".into()),
                ("source", <&str>::from(Source::Import).into()),
                ("stream", <&str>::from(self.format.stream).into()),
                ("rate_hz", self.format.rate_hz.into()),
                ("recipe", self.recipe.into()),
                ("app_version", env!("CARGO_PKG_VERSION").into()),
            ],
        );
        rows.push(
            "imports",
            [
                ("imported_at", now.as_str().into()),
                ("file_name", self.file_name.into()),
                ("fingerprint", self.fingerprint.into()),
                ("mark", self.mark.into()),
                ("notes", self.notes.join("\n").as_str().into()),
            ],
        );
        for (number, &(name, unit)) in (0u64..).zip(&self.channels) {
            rows.push("channels", [("number", number.into()), ("name", name.into()), ("unit", unit.into())]);
        }
        for (number, recording) in (1..).zip(&self.recordings) {
            self.push_recording(&mut rows, number, recording)?;
        }
        Ok(rows)
    }

    fn push_recording(&self, rows: &mut SessionRows, number: u64, recording: &FileRecording) -> io::Result<()> {
        rows.push(
            "recordings",
            [
                ("number", number.into()),
                ("purpose", recording.purpose.map_or(UNKNOWN, Into::into).into()),
                ("arm", recording.condition.map_or(UNKNOWN, |condition| condition.arm.into()).into()),
                ("motor", recording.condition.map_or(UNKNOWN, |condition| condition.motor.into()).into()),
                ("start_sample", recording.span.start.into()),
                ("end_sample", recording.span.end.into()),
                ("discarded", recording.discarded.into()),
            ],
        );
        for cue in recording.cues {
            let start_s = self.format.seconds(cue.start);
            rows.push(
                "cues",
                [
                    ("recording", number.into()),
                    ("intent", <&str>::from(cue.intent).into()),
                    ("start_sample", cue.start.into()),
                    ("end_sample", cue.end.into()),
                    ("planned_s", start_s.into()),
                    ("shown_s", start_s.into()),
                ],
            );
        }
        let mut due = recording.span.start;
        for &(first, values) in recording.stretches.iter().chain([&(recording.span.end, &[][..])]) {
            if first > due {
                rows.push("gaps", [("first_sample", due.into()), ("count", (first - due).into())]);
            }
            rows.push_samples(first, values, self.channels.len(), self.format.rate_hz)?;
            due = first + (values.len() / self.channels.len()) as u64;
        }
        Ok(())
    }
}

/// A moment as the store writes it, like `2026-03-14T09:30:00Z`.
pub(super) fn iso(at: OffsetDateTime) -> String {
    at.truncate_to_second().format(&Rfc3339).unwrap_or_default()
}
