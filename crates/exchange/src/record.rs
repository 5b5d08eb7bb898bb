//! A session as plain data: what exports and the report are made from.
//!
//! Every place in a session is an index on its one sample clock, which keeps counting through gaps.

use std::collections::BTreeMap;
use std::ops::Range;

use regrasp_session::{Check, Condition, Limits, Purpose, Score};
use regrasp_signal::{CHANNELS, Cue, Format, Intent};
use serde::{Deserialize, Serialize};
use strum::{Display, EnumString};
use ts_rs::TS;

/// Where samples came from.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS, Display, EnumString)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Origin {
    /// An armband on the participant.
    Real,
    /// A file, played as if it were an armband.
    Replayed,
    /// A file.
    Imported,
    /// The simulated armband.
    Simulated,
    /// A generative model.
    Synthetic,
}

impl Origin {
    /// Whether nobody's muscles made the samples.
    pub fn is_artificial(self) -> bool {
        matches!(self, Self::Simulated | Self::Synthetic)
    }
}

/// One signal.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, TS)]
pub struct Channel {
    /// Its name.
    pub name: String,
    /// The unit of its values: `count` for a Myo's, and empty where it is not known.
    pub unit: String,
}

impl Channel {
    pub(crate) const COUNT: &str = "count";

    /// The pods of a Myo: `emg0` to `emg7`, in counts.
    pub fn myo() -> Vec<Self> {
        (0..CHANNELS).map(|pod| Self { name: format!("emg{pod}"), unit: Self::COUNT.into() }).collect()
    }
}

/// What to keep out of an export.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, TS)]
pub struct Privacy {
    /// Leave out everything that a person typed, except the participant's code.
    pub omit_text: bool,
    /// Move dates so that the participant was enrolled on 1 January 1910, which keeps the time between visits.
    pub shift_dates: bool,
}

/// One session.
#[derive(Debug, Clone, PartialEq)]
pub struct SessionRecord {
    /// The participant's code.
    pub participant: String,
    /// What has been kept out of this record.
    pub privacy: Privacy,
    /// The session's id in its store.
    pub id: i64,
    /// When it began, like `2026-03-14T09:30:00Z`.
    pub started_at: String,
    /// How long it lasted.
    pub duration_s: f64,
    /// How it ended, such as `complete` or `interrupted`.
    pub status: String,
    /// Why, if it ended early.
    pub end_cause: Option<String>,
    /// The name of its protocol.
    pub protocol: String,
    /// The version of Regrasp that ran it.
    pub app_version: String,
    /// The arm that wore the band, `left` or `right`.
    pub side: Option<String>,
    /// Where its samples came from.
    pub origin: Origin,
    /// Whether the orthosis was the simulated one.
    pub simulated_orthosis: bool,
    /// The kind and rate of its samples.
    pub format: Format,
    /// Its channels.
    pub channels: Vec<Channel>,
    /// Its recordings in order, discarded ones too.
    pub recordings: Vec<RecordingRecord>,
    /// The orthosis's limits at its end.
    pub limits: Option<Limits>,
    /// Its models in order.
    pub models: Vec<ModelRecord>,
    /// The answers in its forms, by the key of their field.
    pub forms: BTreeMap<String, String>,
    /// Its functional tasks in order.
    pub scores: Vec<Score>,
    /// Every change in what the motor was told, in order.
    pub commands: Vec<CommandRecord>,
    /// Every change in what the motor reported, in order.
    pub motor: Vec<MotorRecord>,
    /// What happened, in order.
    pub events: Vec<EventRecord>,
    /// What reviewers said of it afterwards, in order. The recordings already follow it.
    pub amendments: Vec<AmendmentRecord>,
    /// How it was imported, if it was.
    pub imported: Option<ImportRecord>,
}

/// One recording.
#[derive(Debug, Clone, PartialEq)]
pub struct RecordingRecord {
    /// Its number in the session, which no other has.
    pub number: u32,
    /// What it was for, if that is known.
    pub purpose: Option<Purpose>,
    /// Its condition, if that is known.
    pub condition: Option<Condition>,
    /// Why it is not to be used, if it was discarded.
    pub discarded: Option<String>,
    /// From its first sample to after its last.
    pub span: Range<u64>,
    /// The samples that arrived, in order. What they leave of `span` is a gap, and what lies outside it is ignored.
    pub stretches: Vec<Stretch>,
    /// Its cues in order, as corrected, and less what is excluded.
    pub cues: Vec<Cue>,
    /// The stretches that reviewers excluded. What lies outside `span` is ignored.
    pub excluded: Vec<Range<u64>>,
}

/// Consecutive samples.
#[derive(Debug, Clone, PartialEq)]
pub struct Stretch {
    /// The index of the first.
    pub first_sample: u64,
    /// Sample after sample, with a value per channel.
    pub values: Vec<f32>,
}

/// A model that was personalised in a session.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct ModelRecord {
    /// The hash of its file.
    pub hash: String,
    /// The name of its classifier.
    pub classifier: String,
    /// The name of its synthesis.
    pub synthesis: String,
    /// The seed of its training.
    pub seed: u64,
    /// How much synthetic EMG it learned from.
    pub synthetic_s: f64,
    /// Its results on recordings that it was not trained on.
    pub check: Option<Check>,
}

/// A change in what the motor was told.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct CommandRecord {
    /// When.
    pub sample: u64,
    /// `arm`, `move` or `stop`.
    pub command: String,
    /// The target of a move.
    pub position: Option<u16>,
    /// The name of its cause.
    pub cause: String,
}

/// What the motor reported.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct MotorRecord {
    /// When.
    pub sample: u64,
    /// From 0 (released) to 1000.
    pub position: u16,
    /// The tendon force in tenths of a newton, if it is measured.
    pub force_dn: Option<u16>,
}

/// Something that happened.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct EventRecord {
    /// When.
    pub sample: u64,
    /// The name of its kind, such as `fault`.
    pub kind: String,
    /// The rest, as stored.
    pub detail: String,
}

/// Something that a reviewer said of a session.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct AmendmentRecord {
    /// Its place among the session's amendments, from 1.
    pub number: u32,
    /// When it was made.
    pub made_at: String,
    /// Who made it.
    pub author: String,
    /// `note`, `exclusion`, `cue` or `withdrawal`.
    pub kind: String,
    /// The first sample that it is about, if it is about a stretch.
    pub start_sample: Option<u64>,
    /// The sample after the last.
    pub end_sample: Option<u64>,
    /// What a corrected cue really asked for.
    pub intent: Option<Intent>,
    /// The number of the amendment that it takes back.
    pub withdraws: Option<u32>,
    /// The note, or the reason.
    pub text: String,
}

/// How a session came from a file.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct ImportRecord {
    /// When. It is also the session's start if the file gave none.
    pub imported_at: String,
    /// Simulated or synthetic, if the file was marked so.
    pub mark: Option<Origin>,
    /// What the reader skipped or assumed, one to a line.
    pub notes: String,
}

impl RecordingRecord {
    /// The samples inside the span, each with its index counted from the start of the recording.
    pub(crate) fn rows(&self, channels: usize) -> impl Iterator<Item = (u64, &[f32])> {
        let rows = self.stretches.iter().flat_map(move |s| (s.first_sample..).zip(s.values.chunks_exact(channels)));
        rows.filter(|(index, _)| self.span.contains(index)).map(|(index, row)| (index - self.span.start, row))
    }

    /// The number of samples that it would have without gaps.
    pub(crate) fn length(&self) -> u64 {
        self.span.end.saturating_sub(self.span.start)
    }

    /// The gaps, counted from the start of the recording.
    pub(crate) fn gaps(&self, channels: usize) -> Vec<Range<u64>> {
        let (mut gaps, mut due) = (Vec::new(), 0);
        for index in self.rows(channels).map(|(index, _)| index).chain([self.length()]) {
            gaps.extend((index > due).then_some(due..index));
            due = index + 1;
        }
        gaps
    }

    /// The cues inside the span, counted from the start of the recording.
    pub(crate) fn own_cues(&self) -> Vec<Cue> {
        let cues = self.cues.iter().map(|cue| Cue { start: self.place(cue.start), end: self.place(cue.end), ..*cue });
        cues.filter(|cue| cue.start < cue.end).collect()
    }

    /// The excluded stretches inside the span, counted from the start of the recording.
    pub(crate) fn own_exclusions(&self) -> Vec<Range<u64>> {
        let stretches = self.excluded.iter().map(|stretch| self.place(stretch.start)..self.place(stretch.end));
        stretches.filter(|stretch| !stretch.is_empty()).collect()
    }

    fn place(&self, sample: u64) -> u64 {
        sample.saturating_sub(self.span.start).min(self.length())
    }
}
