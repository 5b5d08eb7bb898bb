//! Everything that a running session writes down.

use std::time::Duration;

use regrasp_session::{Check, Command, Condition, Limits, LongestHold, Purpose, Score};
use regrasp_signal::{Intent, Sample};
use strum::{Display, IntoStaticStr};

use crate::{ImuReading, Status, StoredDecision};

/// When something happened.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Stamp {
    /// On the session's clock.
    pub time: Duration,
    /// On the sample clock.
    pub sample: u64,
}

/// The kinds of event. `docs/data.md` says what each one's detail holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Display, IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
#[allow(missing_docs)]
pub enum EventKind {
    Resumed,
    FileMark,
    Step,
    Skipped,
    Paused,
    Arming,
    Armed,
    Fault,
    Limits,
    Sensitivity,
    HandReset,
    MarkedWrong,
    ArmbandLost,
    ArmbandBack,
    Battery,
    BandTurned,
    Personalisation,
    NoSound,
    StartingLimits,
    LongestHold,
    Fitted,
    Released,
    Check,
    CheckVoid,
    CheckRedone,
    Movement,
    Movements,
    PodLeftOut,
    Correction,
    FormChanged,
    Flags,
}

/// A model, as stored.
#[derive(Debug, Clone, PartialEq)]
pub struct StoredModel {
    /// Its place among the session's models, from 1.
    pub number: u32,
    /// The hash of its file.
    pub hash: String,
    /// The numbers of the session's recordings that it learned from.
    pub trained_on: Vec<u32>,
    /// How much synthetic EMG it learned from.
    pub synthetic_s: f64,
    /// The file that `regrasp predict` reads.
    pub file: Vec<u8>,
}

/// One thing to store.
#[derive(Debug, Clone, PartialEq)]
pub enum Entry {
    /// Consecutive samples, from the stamp on.
    Samples(Vec<Sample>),
    /// This many samples were lost, from the stamp on.
    Gap(u64),
    /// Motion readings, none before the stamp.
    Imu(Vec<ImuReading>),
    /// Decisions, none before the stamp.
    Decisions(Vec<StoredDecision>),
    /// The recording of this number began.
    RecordingStarted(u32, Purpose, Condition),
    /// A recording ended.
    RecordingEnded {
        /// Its number.
        number: u32,
        /// Its condition as it turned out.
        condition: Condition,
        /// What the therapist was told of it.
        verdict: Option<String>,
    },
    /// The recording of this number is not to be used, for this reason.
    RecordingDiscarded(u32, String),
    /// A cue was shown.
    CueStarted {
        /// The number of its recording.
        recording: u32,
        /// What it asked for.
        intent: Intent,
        /// How long after its planned time.
        late: Duration,
    },
    /// The cue on show ended.
    CueEnded,
    /// This model decides from the stamp on.
    Model(StoredModel),
    /// The model of this number now has this check, or none.
    Check(u32, Option<Check>),
    /// The motor's command changed.
    Command(Command),
    /// The motor's position, or its force in 0.1 N, changed.
    MotorState(u16, Option<u16>),
    /// Something happened.
    Event(EventKind, String),
    /// A form's field now holds this value.
    FormEntry(String, String),
    /// A task was scored.
    Score(Score),
    /// The participant's limits changed.
    Limits(Limits),
    /// The participant's travel limit has been found by jogging.
    Fitted,
    /// The participant's longest hold changed.
    LongestHold(LongestHold),
    /// If cut short, the session resumes at this step of its protocol.
    ResumeAt(usize),
    /// The session is over, with the cause if it ended early.
    Ended(Status, Option<String>),
}
