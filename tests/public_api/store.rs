//! What `regrasp_store` exported in 0.1.0.

use std::collections::BTreeMap;
use std::fmt::{Debug, Display};
use std::io;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::time::Duration;

use regrasp_session::{Check, Command, Condition, Limits, Purpose, Score};
use regrasp_signal::{Cue, Format, Hand, Intent, Recording, Sample};
use regrasp_store::{
    Amendment, Amendments, Arrival, Backup, Change, CodeError, CustodyError, Entry, Erasure, EventKind, FileRecording,
    FileSession, History, ImuReading, Journal, Outline, OutlinedCommand, OutlinedEvent, OutlinedModel,
    OutlinedRecording, Participant, ParticipantCode, RecordingSummary, Restored, RowsError, SessionPlan, SessionRows,
    SessionSummary, Source, Stamp, Status, Store, StoreError, StoreProblem, StoredDecision, StoredModel,
    StoredRecording, ranges_outside,
};
use serde::Serialize;
use serde::de::DeserializeOwned;
use sqlx::migrate::MigrateError;
use strum::ParseError;

fn functions() {
    let _: fn(Range<u64>, &[Range<u64>]) -> Vec<Range<u64>> = ranges_outside;
}

fn amendment(value: &Amendment) {
    implements!(Amendment: Clone + Debug + Eq + Send + Sync);
    let _: u32 = value.number;
    let _: String = value.made_at;
    let _: String = value.author;
    let _: Change = value.change;
    let _: Option<Range<u64>> = value.span;
    let _: String = value.text;
}

fn amendments() {
    implements!(Amendments: Clone + Debug + Default + Eq + Send + Sync);
    let _: fn(&Amendments) -> &[Amendment] = Amendments::all;
    let _: fn(&Amendments, u32) -> bool = Amendments::is_withdrawn;
    let _: fn(&Amendments) -> Vec<Range<u64>> = Amendments::exclusions;
    let _: fn(&Amendments, Vec<Cue>, &Range<u64>) -> Vec<Cue> = Amendments::corrected;
    let _: fn(&Amendments, &[Cue]) -> Vec<Cue> = Amendments::without_exclusions;
    fn standing(this: &Amendments) -> impl Iterator<Item = &Amendment> {
        Amendments::standing(this)
    }
}

fn arrival(value: &Arrival) {
    implements!(Arrival: Clone + Debug + Eq + Send + Sync);
    let _ = [Arrival::Newer];
    if let Arrival::Stored { id, twin, .. } = value {
        let _: (&i64, &Option<i64>) = (id, twin);
    }
    let _: fn(i64) -> Arrival = Arrival::Known;
    let _: fn(RowsError) -> Arrival = Arrival::Unfit;
}

fn backup(value: &Backup) {
    implements!(Backup: Clone + Debug + Eq + Send + Serialize + Sync);
    let _: PathBuf = value.path;
    let _: Option<u64> = value.made_at_s;
    let _: Option<u64> = value.bytes;
}

fn change(value: &Change) {
    implements!(Change: Copy + Debug + DeserializeOwned + Eq + Send + Serialize + Sync);
    let _ = [Change::Note, Change::Exclusion];
    if let Change::Cue { intent, .. } = value {
        let _: &Intent = intent;
    }
    if let Change::Withdrawal { of, .. } = value {
        let _: &u32 = of;
    }
}

fn code_error() {
    implements!(CodeError: Copy + Eq + Send + Sync + std::error::Error);
    let _: CodeError = CodeError;
}

fn custody_error(value: &CustodyError) {
    implements!(CustodyError: From<StoreError> + Send + Sync + std::error::Error);
    let _: fn(StoreError) -> CustodyError = CustodyError::Store;
    let _: fn(PathBuf) -> CustodyError = CustodyError::Exists;
    if let CustodyError::Unwritable { path, cause, .. } = value {
        let _: (&PathBuf, &io::Error) = (path, cause);
    }
    if let CustodyError::Unusable { path, why, .. } = value {
        let _: (&PathBuf, &String) = (path, why);
    }
    let _: fn(i64) -> CustodyError = CustodyError::Running;
    let _: fn(String) -> CustodyError = CustodyError::NoParticipant;
    let _: fn(String) -> CustodyError = CustodyError::NotScrubbed;
}

fn entry(value: &Entry) {
    implements!(Entry: Clone + Debug + PartialEq + Send + Sync);
    let _ = [Entry::CueEnded];
    let _: fn(Vec<Sample>) -> Entry = Entry::Samples;
    let _: fn(u64) -> Entry = Entry::Gap;
    let _: fn(Vec<ImuReading>) -> Entry = Entry::Imu;
    let _: fn(Vec<StoredDecision>) -> Entry = Entry::Decisions;
    let _: fn(u32, Purpose, Condition) -> Entry = Entry::RecordingStarted;
    if let Entry::RecordingEnded { number, condition, verdict, .. } = value {
        let _: (&u32, &Condition, &Option<String>) = (number, condition, verdict);
    }
    let _: fn(u32, String) -> Entry = Entry::RecordingDiscarded;
    if let Entry::CueStarted { recording, intent, late, .. } = value {
        let _: (&u32, &Intent, &Duration) = (recording, intent, late);
    }
    let _: fn(StoredModel) -> Entry = Entry::Model;
    let _: fn(u32, Option<Check>) -> Entry = Entry::Check;
    let _: fn(Command) -> Entry = Entry::Command;
    let _: fn(u16, Option<u16>) -> Entry = Entry::MotorState;
    let _: fn(EventKind, String) -> Entry = Entry::Event;
    let _: fn(String, String) -> Entry = Entry::FormEntry;
    let _: fn(Score) -> Entry = Entry::Score;
    let _: fn(Limits) -> Entry = Entry::Limits;
    let _: fn(usize) -> Entry = Entry::ResumeAt;
    let _: fn(Status, Option<String>) -> Entry = Entry::Ended;
}

fn erasure(value: &Erasure) {
    implements!(Erasure: Clone + Debug + Default + Eq + Send + Serialize + Sync);
    let _: Option<u32> = value.sessions;
    let _: Vec<PathBuf> = value.held_by;
    let _: Vec<PathBuf> = value.unchecked;
}

fn event_kind() {
    implements!(&'static str: From<&'static EventKind> + From<EventKind>);
    implements!(EventKind: Copy + Debug + Display + Eq + Send + Sync);
    let _ = [
        EventKind::Resumed,
        EventKind::FileMark,
        EventKind::Step,
        EventKind::Skipped,
        EventKind::Paused,
        EventKind::Arming,
        EventKind::Armed,
        EventKind::Fault,
        EventKind::Limits,
        EventKind::Sensitivity,
        EventKind::HandReset,
        EventKind::MarkedWrong,
        EventKind::ArmbandLost,
        EventKind::ArmbandBack,
        EventKind::Battery,
        EventKind::BandTurned,
        EventKind::Personalisation,
        EventKind::NoSound,
    ];
}

fn file_recording<'a>(value: &FileRecording<'a>) {
    implements!(FileRecording<'a>: Clone + Debug);
    let _: Option<Purpose> = value.purpose;
    let _: Option<Condition> = value.condition;
    let _: Option<&'a str> = value.discarded;
    let _: Range<u64> = value.span;
    let _: Vec<(u64, &'a [f32])> = value.stretches;
    let _: &'a [Cue] = value.cues;
}

fn file_session<'a>(value: &FileSession<'a>) {
    implements!(FileSession<'a>: Clone + Debug);
    let _: &'a str = value.file_name;
    let _: &'a str = value.fingerprint;
    let _: Option<&'a str> = value.mark;
    let _: &'a [String] = value.notes;
    let _: Option<&'a str> = value.started_at;
    let _: Format = value.format;
    let _: Vec<(&'a str, &'a str)> = value.channels;
    let _: &'a str = value.recipe;
    let _: Vec<FileRecording<'a>> = value.recordings;
    let _: fn(&FileSession<'a>) -> io::Result<SessionRows> = FileSession::to_rows;
}

fn history(value: &History) {
    implements!(History: Clone + Debug + PartialEq + Send + Sync);
    let _: Participant = value.participant;
    let _: SessionPlan = value.plan;
    let _: Status = value.status;
    let _: usize = value.resume_step;
    let _: Stamp = value.end;
    let _: Vec<StoredRecording> = value.recordings;
    let _: u32 = value.recording_count;
    let _: Option<StoredModel> = value.model;
    let _: Vec<(String, String)> = value.form_entries;
    let _: Vec<Score> = value.scores;
}

fn imu_reading(value: &ImuReading) {
    implements!(ImuReading: Copy + Debug + Eq + Send + Sync);
    let _: u64 = value.sample;
    let _: [i16; 10] = value.values;
}

fn journal() {
    implements!(Journal: Debug + Send + Sync);
    let _: fn(&Journal) -> i64 = Journal::session;
    async fn last_event(this: &Journal, kind: EventKind) -> Result<Option<String>, StoreError> {
        Journal::last_event(this, kind).await
    }
    async fn append(this: &Journal, entries: &[(Stamp, Entry)]) -> Result<(), StoreError> {
        Journal::append(this, entries).await
    }
}

fn outline(value: &Outline) {
    implements!(Outline: Clone + Debug + PartialEq + Send + Sync);
    let _: Format = value.format;
    let _: Vec<String> = value.channels;
    let _: u64 = value.end;
    let _: Vec<OutlinedRecording> = value.recordings;
    let _: Vec<OutlinedModel> = value.models;
    let _: Vec<OutlinedCommand> = value.commands;
    let _: Vec<OutlinedEvent> = value.events;
    let _: BTreeMap<String, String> = value.forms;
    let _: Vec<Score> = value.scores;
    let _: Option<(String, String)> = value.import;
    let _: Amendments = value.amendments;
}

fn outlined_command(value: &OutlinedCommand) {
    implements!(OutlinedCommand: Clone + Debug + Eq + Send + Sync);
    let _: u64 = value.sample;
    let _: String = value.command;
    let _: Option<u16> = value.position;
    let _: String = value.cause;
}

fn outlined_event(value: &OutlinedEvent) {
    implements!(OutlinedEvent: Clone + Debug + Eq + Send + Sync);
    let _: u64 = value.sample;
    let _: String = value.kind;
    let _: String = value.detail;
}

fn outlined_model(value: &OutlinedModel) {
    implements!(OutlinedModel: Clone + Debug + PartialEq + Send + Serialize + Sync);
    let _: u32 = value.number;
    let _: u64 = value.first_sample;
    let _: String = value.hash;
    let _: f64 = value.synthetic_s;
}

fn outlined_recording(value: &OutlinedRecording) {
    implements!(OutlinedRecording: Clone + Debug + Eq + Send + Sync);
    let _: u32 = value.number;
    let _: Option<Purpose> = value.purpose;
    let _: Option<Condition> = value.condition;
    let _: Range<u64> = value.span;
    let _: Option<String> = value.discarded;
    let _: Vec<Cue> = value.cues;
}

fn participant(value: &Participant) {
    implements!(Participant: Clone + Debug + Eq + Send + Serialize + Sync);
    let _: i64 = value.id;
    let _: String = value.code;
    let _: Limits = value.limits;
    let _: Option<String> = value.side;
}

fn participant_code() {
    implements!(ParticipantCode: Clone + Debug + Display + Eq + FromStr<Err = CodeError> + Send + Sync);
}

fn recording_summary(value: &RecordingSummary) {
    implements!(RecordingSummary: Clone + Debug + PartialEq + Send + Serialize + Sync);
    let _: u32 = value.number;
    let _: Option<Purpose> = value.purpose;
    let _: String = value.condition;
    let _: Option<f64> = value.duration_s;
    let _: Option<String> = value.discarded;
}

fn restored(value: &Restored) {
    implements!(Restored: Clone + Debug + Eq + Send + Serialize + Sync);
    let _: usize = value.sessions;
    let _: PathBuf = value.former;
    let _: bool = value.was_damaged;
}

fn rows_error() {
    implements!(RowsError: Clone + Eq + Send + Sync + std::error::Error);
}

fn session_plan(value: &SessionPlan) {
    implements!(SessionPlan: Clone + Debug + PartialEq + Send + Sync);
    let _: String = value.protocol;
    let _: String = value.protocol_toml;
    let _: Option<String> = value.protocol_file;
    let _: String = value.armband;
    let _: String = value.side;
    let _: String = value.orthosis;
    let _: Source = value.source;
    let _: Format = value.format;
    let _: String = value.recipe;
}

fn session_rows() {
    implements!(SessionRows: Clone + Debug + DeserializeOwned + PartialEq + Send + Serialize + Sync);
    let _: fn(&mut SessionRows) = SessionRows::omit_text;
    let _: fn(&mut SessionRows) -> Result<(), RowsError> = SessionRows::shift_dates;
    let _: fn(&SessionRows) -> Result<Vec<(u64, Vec<f32>)>, RowsError> = SessionRows::samples;
    fn table<T: DeserializeOwned>(this: &SessionRows, name: &str) -> Result<Vec<T>, RowsError> {
        SessionRows::table(this, name)
    }
    fn only<T: DeserializeOwned>(this: &SessionRows, name: &str) -> Result<T, RowsError> {
        SessionRows::only(this, name)
    }
}

fn session_summary(value: &SessionSummary) {
    implements!(SessionSummary: Clone + Debug + PartialEq + Send + Serialize + Sync);
    let _: i64 = value.id;
    let _: String = value.participant;
    let _: String = value.started_at;
    let _: String = value.protocol;
    let _: Status = value.status;
    let _: Option<String> = value.end_cause;
    let _: Source = value.source;
    let _: bool = value.simulated;
    let _: bool = value.resumable;
    let _: f64 = value.duration_s;
    let _: i64 = value.samples;
    let _: Vec<RecordingSummary> = value.recordings;
}

fn source() {
    implements!(&'static str: From<&'static Source> + From<Source>);
    implements!(Source: Copy + Debug + DeserializeOwned + Display + Eq);
    implements!(Source: FromStr<Err = ParseError> + Send + Serialize);
    implements!(Source: Sync + TryFrom<&'static str, Error = ParseError>);
    let _ = [Source::Armband, Source::Replay, Source::Simulated, Source::Import];
}

fn stamp(value: &Stamp) {
    implements!(Stamp: Copy + Debug + Default + Eq + Send + Sync);
    let _: Duration = value.time;
    let _: u64 = value.sample;
}

fn status() {
    implements!(&'static str: From<&'static Status> + From<Status>);
    implements!(Status: Copy + Debug + DeserializeOwned + Display + Eq);
    implements!(Status: FromStr<Err = ParseError> + Send + Serialize);
    implements!(Status: Sync + TryFrom<&'static str, Error = ParseError>);
    let _ = [Status::Running, Status::Complete, Status::Interrupted, Status::Failed];
}

fn store() {
    implements!(Store: Clone + Debug + Send + Sync);
    let _: fn(&Store) -> &Path = Store::path;
    let _: fn(&Path) -> Vec<Backup> = Store::backups;
    async fn history(this: &Store, id: i64) -> Result<History, StoreError> {
        Store::history(this, id).await
    }
    async fn earlier_recordings(this: &Store, session: i64) -> Result<Vec<StoredRecording>, StoreError> {
        Store::earlier_recordings(this, session).await
    }
    async fn open(path: &Path) -> Result<Store, StoreError> {
        Store::open(path).await
    }
    async fn close(this: &Store) {
        Store::close(this).await
    }
    async fn check(this: &Store) -> Result<(), StoreError> {
        Store::check(this).await
    }
    async fn setting(this: &Store, name: &str) -> Result<Option<String>, StoreError> {
        Store::setting(this, name).await
    }
    async fn set_setting(this: &Store, name: &str, value: &str) -> Result<(), StoreError> {
        Store::set_setting(this, name, value).await
    }
    async fn participants(this: &Store) -> Result<Vec<Participant>, StoreError> {
        Store::participants(this).await
    }
    async fn amend(
        this: &Store,
        session: i64,
        change: Change,
        span: Option<Range<u64>>,
        author: &str,
        text: &str,
    ) -> Result<u32, StoreError> {
        Store::amend(this, session, change, span, author, text).await
    }
    async fn back_up(this: &Store, out: Option<&Path>) -> Result<PathBuf, CustodyError> {
        Store::back_up(this, out).await
    }
    async fn erase(this: &Store, code: &ParticipantCode) -> Result<Erasure, CustodyError> {
        Store::erase(this, code).await
    }
    async fn outline(this: &Store, id: i64) -> Result<Outline, StoreError> {
        Store::outline(this, id).await
    }
    async fn model_file(this: &Store, session: i64, number: u32) -> Result<Vec<u8>, StoreError> {
        Store::model_file(this, session, number).await
    }
    async fn restore(path: &Path, backup: &Path) -> Result<Restored, CustodyError> {
        Store::restore(path, backup).await
    }
    async fn visit_samples(
        this: &Store,
        session: i64,
        span: Range<u64>,
        visit: impl FnMut(u64, &[f32]),
    ) -> Result<(), StoreError> {
        Store::visit_samples(this, session, span, visit).await
    }
    async fn visit_decisions(
        this: &Store,
        session: i64,
        span: Range<u64>,
        visit: impl FnMut(StoredDecision),
    ) -> Result<(), StoreError> {
        Store::visit_decisions(this, session, span, visit).await
    }
    async fn motor_positions(this: &Store, session: i64) -> Result<Vec<(u64, u16)>, StoreError> {
        Store::motor_positions(this, session).await
    }
    async fn begin_session(
        this: &Store,
        code: &ParticipantCode,
        plan: &SessionPlan,
    ) -> Result<(Participant, Journal), StoreError> {
        Store::begin_session(this, code, plan).await
    }
    async fn reopen_session(this: &Store, session: i64) -> Result<Journal, StoreError> {
        Store::reopen_session(this, session).await
    }
    async fn sessions(this: &Store) -> Result<Vec<SessionSummary>, StoreError> {
        Store::sessions(this).await
    }
    async fn session(this: &Store, id: i64) -> Result<SessionSummary, StoreError> {
        Store::session(this, id).await
    }
    async fn session_rows(this: &Store, id: i64) -> Result<SessionRows, StoreError> {
        Store::session_rows(this, id).await
    }
    async fn add_session(this: &Store, code: &ParticipantCode, rows: &SessionRows) -> Result<Arrival, StoreError> {
        Store::add_session(this, code, rows).await
    }
}

fn store_error(value: &StoreError) {
    implements!(CustodyError: From<StoreError>);
    implements!(StoreError: Send + Sync + std::error::Error);
    let _: StoreProblem = value.problem;
}

fn store_problem() {
    implements!(StoreProblem: From<MigrateError> + From<io::Error> + Send + Sync + std::error::Error);
    let _ = [
        StoreProblem::ReadOnly,
        StoreProblem::Newer,
        StoreProblem::Foreign,
        StoreProblem::Folder,
        StoreProblem::Locked,
        StoreProblem::Full,
    ];
    let _: fn(String) -> StoreProblem = StoreProblem::Damaged;
    let _: fn(i64) -> StoreProblem = StoreProblem::NoSession;
    let _: fn(i64) -> StoreProblem = StoreProblem::InUse;
    let _: fn(String) -> StoreProblem = StoreProblem::System;
}

fn stored_decision(value: &StoredDecision) {
    implements!(StoredDecision: Copy + Debug + PartialEq + Send + Sync);
    let _: u64 = value.sample;
    let _: Intent = value.intent;
    let _: Hand = value.hand;
    let _: bool = value.unfamiliar;
    let _: [f32; 3] = value.probabilities;
}

fn stored_model(value: &StoredModel) {
    implements!(StoredModel: Clone + Debug + PartialEq + Send + Sync);
    let _: u32 = value.number;
    let _: String = value.hash;
    let _: Vec<u32> = value.trained_on;
    let _: f64 = value.synthetic_s;
    let _: Vec<u8> = value.file;
}

fn stored_recording(value: &StoredRecording) {
    implements!(StoredRecording: Clone + Debug + PartialEq + Send + Sync);
    let _: u32 = value.number;
    let _: Purpose = value.purpose;
    let _: Condition = value.condition;
    let _: Recording = value.recording;
}
