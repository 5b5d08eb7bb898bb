//! The session as a whole.

use std::collections::BTreeMap;
use std::ops::Range;

use regrasp_session::{ArmMovement, Check, Forms, Limits, Score};
use regrasp_signal::{CHANNELS, Cue, Format};
use serde::{Deserialize, Serialize};
use strum::{Display, EnumString};
use ts_rs::TS;

use crate::amendments::{AmendmentRecord, Amendments, FormCorrection};
use crate::log::{CommandRecord, Event, EventRecord, MotorRecord};
use crate::recording::RecordingRecord;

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
    /// The unit of a Myo's values.
    pub const COUNT: &str = "count";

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
    /// Whether it was a gripper, which is not worn and which Stop only holds still.
    pub gripper: bool,
    /// The kind and rate of its samples.
    pub format: Format,
    /// Its channels.
    pub channels: Vec<Channel>,
    /// The index after its last sample.
    pub end_sample: u64,
    /// The stretches of samples that were lost, in order.
    pub gaps: Vec<Range<u64>>,
    /// Its recordings in order, discarded ones too.
    pub recordings: Vec<RecordingRecord>,
    /// The cues as they were shown, before any amendment, by the number of their recording.
    pub shown_cues: BTreeMap<u32, Vec<Cue>>,
    /// The limits that were last set or armed with. Those of a fitting, which allow any travel, do not count.
    pub limits: Option<Limits>,
    /// Its models in order.
    pub models: Vec<ModelRecord>,
    /// The answers in its forms, by the key of their field.
    pub forms: BTreeMap<String, String>,
    /// The answers that were entered or changed after it, in order. `forms` already follows them.
    pub form_corrections: Vec<FormCorrection>,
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

impl SessionRecord {
    /// Whether no process is running it.
    pub fn has_ended(&self) -> bool {
        self.status != "running"
    }

    /// What a person calls each channel: its name in the file, or the number of the armband's pod.
    pub fn channel_labels(&self) -> Vec<String> {
        let label = |(pod, channel): (u32, &Channel)| match self.imported {
            Some(_) => channel.name.clone(),
            None => format!("Pod {pod}"),
        };
        (1..).zip(&self.channels).map(label).collect()
    }

    /// Each movement of the arm that was led, by the first sample of its cue.
    pub fn arm_movements(&self) -> BTreeMap<u64, ArmMovement> {
        let movements = self.events.iter().filter_map(|event| match event.typed() {
            Event::Movement(movement) => Some((event.sample, movement)),
            _ => None,
        });
        movements.collect()
    }

    /// Its answers, typed. One that this release does not know is left out.
    pub fn answers(&self) -> Forms {
        let mut forms = Forms::default();
        for (key, value) in &self.forms {
            let _ = forms.set(key, value);
        }
        forms
    }

    /// What reviewers said of it, typed.
    pub fn reviewed(&self) -> Amendments {
        self.amendments.iter().filter_map(AmendmentRecord::typed).collect()
    }

    /// Gives each recording its cues and exclusions, from the cues as shown and the amendments.
    pub fn apply_amendments(&mut self) {
        let reviewed = self.reviewed();
        for recording in &mut self.recordings {
            let shown = self.shown_cues.get(&recording.number).cloned().unwrap_or_default();
            recording.cues = reviewed.without_exclusions(&reviewed.corrected(shown, &recording.span));
            recording.excluded = reviewed.exclusions();
        }
    }

    /// The cues of `recording` as corrected. Unlike [`RecordingRecord::cues`], they run on through exclusions.
    pub fn corrected_cues(&self, recording: &RecordingRecord) -> Vec<Cue> {
        let shown = self.shown_cues.get(&recording.number).cloned().unwrap_or_default();
        self.reviewed().corrected(shown, &recording.span)
    }
}

/// A complete session of a Myo, in which nothing happened.
impl Default for SessionRecord {
    fn default() -> Self {
        Self {
            participant: String::new(),
            privacy: Privacy::default(),
            id: 0,
            started_at: String::new(),
            duration_s: 0.0,
            status: "complete".into(),
            end_cause: None,
            protocol: String::new(),
            app_version: env!("CARGO_PKG_VERSION").into(),
            side: None,
            origin: Origin::Real,
            simulated_orthosis: false,
            gripper: false,
            format: Format::MYO_RAW,
            channels: Channel::myo(),
            end_sample: 0,
            gaps: Vec::new(),
            recordings: Vec::new(),
            shown_cues: BTreeMap::new(),
            limits: None,
            models: Vec::new(),
            forms: BTreeMap::new(),
            form_corrections: Vec::new(),
            scores: Vec::new(),
            commands: Vec::new(),
            motor: Vec::new(),
            events: Vec::new(),
            amendments: Vec::new(),
            imported: None,
        }
    }
}

/// A model that was personalised in a session.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct ModelRecord {
    /// Its place among the session's models, from 1.
    pub number: u32,
    /// The sample from which it decided.
    pub first_sample: u64,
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

/// How a session came from a file.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct ImportRecord {
    /// When. It is also the session's start if the file gave none.
    pub imported_at: String,
    /// The file's name, which may name a person and so stays out of `session.json`.
    #[serde(skip)]
    pub file_name: String,
    /// Simulated or synthetic, if the file was marked so.
    pub mark: Option<Origin>,
    /// What the reader skipped or assumed, one to a line.
    pub notes: String,
}
