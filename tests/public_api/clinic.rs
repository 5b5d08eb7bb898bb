//! What `regrasp_clinic` exported in 0.1.0.

use std::collections::BTreeMap;
use std::fmt::{Debug, Display};
use std::io;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use regrasp_clinic::{
    Action, AmendmentRequest, ArmbandSpec, Backup, BandSearch, Change, Check, Classifier, Clinic, ClinicError,
    ColumnList, ColumnRole, Comparison, Conduct, CueCodes, CustodyError, Day, Document, Erasure, ExportFormat,
    ExportRequest, Field, Finding, Forms, Health, ImportContents, ImportOutcome, ImportPreview, ImportRequest,
    Inspection, LearningStep, Likeness, Monitor, MotorMode, Operator, Origin, OrthosisSpec, Overview, ParticipantCode,
    Phase, Port, Prediction, Preview, PreviewColumn, Privacy, Quality, ReadOptions, ReadSetting, ReadSettings, Recipe,
    Refused, ReportRequest, Restored, ResultRow, Review, ReviewError, ReviewedAmendment, ReviewedCommand, ReviewedCue,
    ReviewedEvent, ReviewedRecording, Scope, Sensitivity, Session, SessionFilter, SessionRequest, SessionSummary, Side,
    Signals, Source, Speed, Status, Step, Stream, Study, StudyOutcome, StudyRequest, Synthesis, TablePreview, Timeline,
    Trace, Trained, TransferError, Update, Verification, View, Visit, Visits, Watcher, backups, doctor, find_bands,
    inspect, ports, predict, read_text, restore, train, vibrate, write_whole,
};
use regrasp_devices::{DeviceError, FoundBand};
use regrasp_exchange::{ExportError, ReadError};
use regrasp_learn::{Decision, LearnError};
use regrasp_session::{
    Condition, ControllerState, CueStatus, CueTexts, FieldError, Limits, LimitsError, ProtocolError, Purpose, Refusal,
    Score, ScriptError, TestedHand, TrialError, TrialStatus,
};
use regrasp_signal::{ChannelState, Format, Frame, Hand, Intent, Sample};
use regrasp_store::{CodeError, OutlinedModel, Participant, RowsError, StoreError};
use regrasp_studies::{Input, Size, StudyError};
use serde::Serialize;
use serde::de::DeserializeOwned;
use strum::{IntoDiscriminant, ParseError, VariantNames};
use tokio::task::JoinError;

fn functions() {
    let _: fn(Option<&Path>) -> Result<Vec<Backup>, ReviewError> = backups;
    let _: fn(&Path, &ReadOptions) -> Result<Inspection, ClinicError> = inspect;
    let _: fn(&Path, &Path, &ReadOptions, Sensitivity) -> Result<Prediction, ClinicError> = predict;
    let _: fn(&Path, &ReadOptions, &Path, Recipe, Option<&Path>, &dyn Monitor) -> Result<Trained, ClinicError> = train;
    let _: fn(&Path, &[u8]) -> Result<(), ClinicError> = write_whole;
    async fn calls_doctor(store: Option<&Path>) -> Vec<Finding> {
        doctor(store).await
    }
    async fn calls_find_bands() -> Result<BandSearch, ClinicError> {
        find_bands().await
    }
    async fn calls_ports() -> Result<Vec<Port>, ClinicError> {
        ports().await
    }
    async fn calls_restore(store: Option<&Path>, backup: &Path) -> Result<Restored, ReviewError> {
        restore(store, backup).await
    }
    async fn calls_vibrate(band: ArmbandSpec) -> Result<(), ClinicError> {
        vibrate(band).await
    }
}

fn re_exports() {
    let _: fn(ArmbandSpec) -> regrasp_devices::ArmbandSpec = |same| same;
    let _: fn(Backup) -> regrasp_store::Backup = |same| same;
    let _: fn(Change) -> regrasp_store::Change = |same| same;
    let _: fn(Check) -> regrasp_session::Check = |same| same;
    let _: fn(Classifier) -> regrasp_learn::Classifier = |same| same;
    let _: fn(ColumnList) -> regrasp_exchange::ColumnList = |same| same;
    let _: fn(ColumnRole) -> regrasp_exchange::ColumnRole = |same| same;
    let _: fn(CueCodes) -> regrasp_exchange::CueCodes = |same| same;
    let _: fn(CustodyError) -> regrasp_store::CustodyError = |same| same;
    let _: fn(Document) -> regrasp_exchange::Document = |same| same;
    let _: fn(Erasure) -> regrasp_store::Erasure = |same| same;
    let _: fn(Field) -> regrasp_session::Field = |same| same;
    let _: fn(Forms) -> regrasp_session::Forms = |same| same;
    let _: fn(LearningStep) -> regrasp_learn::Step = |same| same;
    let _: fn(&dyn Monitor) -> &dyn regrasp_learn::Monitor = |same| same;
    let _: fn(MotorMode) -> regrasp_session::MotorMode = |same| same;
    let _: fn(Origin) -> regrasp_exchange::Origin = |same| same;
    let _: fn(OrthosisSpec) -> regrasp_devices::OrthosisSpec = |same| same;
    let _: fn(ParticipantCode) -> regrasp_store::ParticipantCode = |same| same;
    let _: fn(Phase) -> regrasp_session::Phase = |same| same;
    let _: fn(Port) -> regrasp_devices::Port = |same| same;
    let _: fn(PreviewColumn) -> regrasp_exchange::PreviewColumn = |same| same;
    let _: fn(Privacy) -> regrasp_exchange::Privacy = |same| same;
    let _: fn(ReadOptions) -> regrasp_exchange::ReadOptions = |same| same;
    let _: fn(ReadSetting) -> regrasp_exchange::ReadSetting = |same| same;
    let _: fn(Recipe) -> regrasp_learn::Recipe = |same| same;
    let _: fn(Restored) -> regrasp_store::Restored = |same| same;
    let _: fn(Sensitivity) -> regrasp_learn::Sensitivity = |same| same;
    let _: fn(SessionSummary) -> regrasp_store::SessionSummary = |same| same;
    let _: fn(Side) -> regrasp_devices::Side = |same| same;
    let _: fn(Source) -> regrasp_store::Source = |same| same;
    let _: fn(Status) -> regrasp_store::Status = |same| same;
    let _: fn(Step) -> regrasp_session::Step = |same| same;
    let _: fn(Stream) -> regrasp_signal::Stream = |same| same;
    let _: fn(Study) -> regrasp_studies::Study = |same| same;
    let _: fn(StudyOutcome) -> regrasp_studies::Outcome = |same| same;
    let _: fn(Synthesis) -> regrasp_learn::Synthesis = |same| same;
    let _: fn(TablePreview) -> regrasp_exchange::TablePreview = |same| same;
    let _: fn(&dyn Watcher) -> &dyn regrasp_studies::Watcher = |same| same;
    let _ = [read_text, regrasp_exchange::read_text];
}

fn action(value: &Action) {
    implements!(Action: Clone + Debug + DeserializeOwned + IntoDiscriminant + PartialEq + Send + Sync);
    let _ = [
        Action::Proceed,
        Action::Stop,
        Action::Pause,
        Action::Finish,
        Action::GoToDoffing,
        Action::Redo,
        Action::Rest,
        Action::Fit,
        Action::ExtraRound,
        Action::KeepTravel,
        Action::MarkWrong,
        Action::CancelLearning,
        Action::RetryLearning,
        Action::StopTrial,
        Action::Reconnect,
    ];
    if let Action::Arm { reason, .. } = value {
        let _: &Option<String> = reason;
    }
    if let Action::Skip { reason, .. } = value {
        let _: &String = reason;
    }
    if let Action::Jog { towards, .. } = value {
        let _: &Hand = towards;
    }
    if let Action::SetLimits { limits, .. } = value {
        let _: &Limits = limits;
    }
    if let Action::MoveHand { hand, .. } = value {
        let _: &Hand = hand;
    }
    if let Action::SetSensitivity { level, .. } = value {
        let _: &u8 = level;
    }
    if let Action::SetField { key, value, .. } = value {
        let _: (&String, &String) = (key, value);
    }
    if let Action::StartTrial { hand, warm_up, .. } = value {
        let _: (&TestedHand, &bool) = (hand, warm_up);
    }
    if let Action::ScoreTrial { count, .. } = value {
        let _: &Option<u32> = count;
    }
}

fn amendment_request(value: &AmendmentRequest) {
    implements!(AmendmentRequest: Clone + Debug + DeserializeOwned + PartialEq + Send + Sync);
    let _: Change = value.change;
    let _: Option<(f64, f64)> = value.span_s;
    let _: String = value.author;
    let _: String = value.text;
}

fn band_search(value: &BandSearch) {
    implements!(BandSearch: Clone + Debug + Default + Send + Serialize + Sync);
    let _: Vec<FoundBand> = value.bands;
    let _: Vec<String> = value.problems;
}

fn clinic() {
    implements!(Clinic: Clone + Debug + Send + Sync);
    async fn open(path: Option<&Path>) -> Result<Clinic, ClinicError> {
        Clinic::open(path).await
    }
    async fn close(this: &Clinic) {
        Clinic::close(this).await
    }
    async fn sessions(this: &Clinic) -> Result<Vec<SessionSummary>, ClinicError> {
        Clinic::sessions(this).await
    }
    async fn overview(this: &Clinic) -> Result<Overview, ClinicError> {
        Clinic::overview(this).await
    }
    async fn start(
        this: &Clinic,
        request: SessionRequest,
        conduct: Conduct,
        cancel: Arc<AtomicBool>,
    ) -> Result<Session, ClinicError> {
        Clinic::start(this, request, conduct, cancel).await
    }
    async fn resume(
        this: &Clinic,
        id: i64,
        devices: Option<(ArmbandSpec, OrthosisSpec)>,
        conduct: Conduct,
        cancel: Arc<AtomicBool>,
    ) -> Result<Session, ClinicError> {
        Clinic::resume(this, id, devices, conduct, cancel).await
    }
    async fn review(this: &Clinic, id: i64) -> Result<Review, ReviewError> {
        Clinic::review(this, id).await
    }
    async fn amend(this: &Clinic, id: i64, request: AmendmentRequest) -> Result<u32, ReviewError> {
        Clinic::amend(this, id, request).await
    }
    async fn compare(
        this: &Clinic,
        id: i64,
        recipe: Recipe,
        monitor: Arc<dyn Monitor + Send>,
    ) -> Result<Comparison, ReviewError> {
        Clinic::compare(this, id, recipe, monitor).await
    }
    async fn back_up(this: &Clinic, out: Option<&Path>) -> Result<PathBuf, ReviewError> {
        Clinic::back_up(this, out).await
    }
    async fn erase(this: &Clinic, code: &ParticipantCode) -> Result<Erasure, ReviewError> {
        Clinic::erase(this, code).await
    }
    async fn likeness(this: &Clinic, id: i64, seed: u64) -> Result<Vec<Likeness>, ReviewError> {
        Clinic::likeness(this, id, seed).await
    }
    async fn timeline(this: &Clinic, id: i64) -> Result<Timeline, ReviewError> {
        Clinic::timeline(this, id).await
    }
    async fn verify(this: &Clinic, id: i64, monitor: Arc<dyn Monitor + Send>) -> Result<Verification, ReviewError> {
        Clinic::verify(this, id, monitor).await
    }
    async fn visits(this: &Clinic, code: &ParticipantCode) -> Result<Visits, ReviewError> {
        Clinic::visits(this, code).await
    }
    async fn study(
        this: &Clinic,
        request: StudyRequest,
        watcher: Arc<dyn Watcher + Send>,
    ) -> Result<StudyOutcome, ClinicError> {
        Clinic::study(this, request, watcher).await
    }
    async fn study_data(this: &Clinic, watcher: &dyn Watcher) -> Result<regrasp_studies::Source, ClinicError> {
        Clinic::study_data(this, watcher).await
    }
    async fn synthesis_input(this: &Clinic, session: i64) -> Result<Input, ClinicError> {
        Clinic::synthesis_input(this, session).await
    }
    async fn export(this: &Clinic, request: ExportRequest) -> Result<(), TransferError> {
        Clinic::export(this, request).await
    }
    async fn report(this: &Clinic, request: ReportRequest) -> Result<(), TransferError> {
        Clinic::report(this, request).await
    }
    async fn preview_import(this: &Clinic, path: PathBuf, settings: ReadSettings) -> ImportPreview {
        Clinic::preview_import(this, path, settings).await
    }
    async fn import(this: &Clinic, request: ImportRequest) -> Result<ImportOutcome, TransferError> {
        Clinic::import(this, request).await
    }
}

fn clinic_error(value: &ClinicError) {
    implements!(ReviewError: From<ClinicError>);
    implements!(ClinicError: From<CodeError> + From<DeviceError> + From<JoinError>);
    implements!(ClinicError: From<ReadError> + From<StoreError>);
    implements!(ClinicError: From<StudyError> + From<TransferError> + Send);
    implements!(ClinicError: Sync + std::error::Error);
    let _ = [ClinicError::NothingToStudy, ClinicError::SpeedWithRealDevice, ClinicError::NoDataFolder];
    let _: fn(ReadError) -> ClinicError = ClinicError::Read;
    let _: fn(DeviceError) -> ClinicError = ClinicError::Device;
    let _: fn(StoreError) -> ClinicError = ClinicError::Store;
    let _: fn(CodeError) -> ClinicError = ClinicError::Code;
    let _: fn(TransferError) -> ClinicError = ClinicError::Transfer;
    let _: fn(StudyError) -> ClinicError = ClinicError::Study;
    let _: fn(i64) -> ClinicError = ClinicError::StudyDuringSession;
    let _: fn(Classifier) -> ClinicError = ClinicError::WeightsUnused;
    if let ClinicError::WeightsUnreadable { path, source, .. } = value {
        let _: (&PathBuf, &io::Error) = (path, source);
    }
    if let ClinicError::Learn { path, source, .. } = value {
        let _: (&PathBuf, &LearnError) = (path, source);
    }
    if let ClinicError::Cues { path, problem, .. } = value {
        let _: (&PathBuf, &String) = (path, problem);
    }
    if let ClinicError::Model { path, source, .. } = value {
        let _: (&PathBuf, &LearnError) = (path, source);
    }
    if let ClinicError::ModelUnreadable { path, source, .. } = value {
        let _: (&PathBuf, &io::Error) = (path, source);
    }
    if let ClinicError::Write { path, source, .. } = value {
        let _: (&PathBuf, &io::Error) = (path, source);
    }
    if let ClinicError::WouldOverwrite { path, what, .. } = value {
        let _: (&PathBuf, &&'static str) = (path, what);
    }
    let _: fn(String) -> ClinicError = ClinicError::NoProtocol;
    if let ClinicError::Protocol { name, source, .. } = value {
        let _: (&String, &ProtocolError) = (name, source);
    }
    if let ClinicError::Clip { path, problem, .. } = value {
        let _: (&PathBuf, &String) = (path, problem);
    }
    if let ClinicError::Script { path, source, .. } = value {
        let _: (&PathBuf, &ScriptError) = (path, source);
    }
    let _: fn(i64, String) -> ClinicError = ClinicError::NotResumable;
    let _: fn(String) -> ClinicError = ClinicError::System;
}

fn comparison(value: &Comparison) {
    implements!(Comparison: Clone + Debug + PartialEq + Send + Serialize + Sync);
    let _: Recipe = value.recipe;
    let _: f64 = value.synthetic_s;
    let _: Vec<ResultRow> = value.results;
}

fn conduct(value: &Conduct) {
    implements!(Conduct: Clone + Debug + Send + Sync);
    let _: Operator = value.operator;
    let _: Option<Speed> = value.speed;
}

fn day() {
    implements!(Day: Clone + Debug + Eq + FromStr<Err = &'static str> + Send + Sync);
}

fn export_format() {
    implements!(ExportFormat: Copy + Debug + DeserializeOwned + Display + Eq);
    implements!(ExportFormat: FromStr<Err = ParseError> + Send + Serialize + Sync);
    implements!(ExportFormat: TryFrom<&'static str, Error = ParseError> + VariantNames);
    let _ = [ExportFormat::Csv, ExportFormat::Edf, ExportFormat::Bids, ExportFormat::Bundle];
}

fn export_request(value: &ExportRequest) {
    implements!(ExportRequest: Clone + Debug + DeserializeOwned + Eq + Send + Serialize + Sync);
    let _: i64 = value.session;
    let _: ExportFormat = value.format;
    let _: PathBuf = value.path;
    let _: Privacy = value.privacy;
}

fn finding(value: &Finding) {
    implements!(Finding: Clone + Debug + Eq + Send + Serialize + Sync);
    let _: &'static str = value.check;
    let _: Health = value.health;
    let _: String = value.detail;
}

fn health() {
    implements!(Health: Copy + Debug + Eq + Send + Serialize + Sync);
    let _ = [Health::Ok, Health::Warning, Health::Failed];
}

fn import_contents(value: &ImportContents) {
    implements!(ImportContents: Clone + Debug + PartialEq + Send + Serialize + Sync);
    let _: Option<String> = value.participant;
    let _: Origin = value.origin;
    let _: Stream = value.stream;
    let _: f64 = value.rate_hz;
    let _: usize = value.channels;
    let _: usize = value.recordings;
    let _: f64 = value.duration_s;
    let _: usize = value.cues;
}

fn import_outcome(value: &ImportOutcome) {
    implements!(ImportOutcome: Clone + Debug + PartialEq + Send + Serialize + Sync);
    let _: SessionSummary = value.session;
    let _: bool = value.already_stored;
    let _: Vec<String> = value.notes;
}

fn import_preview(value: &ImportPreview) {
    implements!(ImportPreview: Clone + Debug + PartialEq + Send + Serialize + Sync);
    let _: Option<TablePreview> = value.table;
    let _: Option<ImportContents> = value.contents;
    let _: Option<String> = value.problem;
    let _: Option<ReadSetting> = value.setting;
    let _: Vec<String> = value.notes;
}

fn import_request(value: &ImportRequest) {
    implements!(ImportRequest: Clone + Debug + DeserializeOwned + PartialEq + Send + Serialize + Sync);
    let _: PathBuf = value.path;
    let _: String = value.participant;
    let _: ReadSettings = value.settings;
}

fn inspection(value: &Inspection) {
    implements!(Inspection: Clone + Debug + PartialEq + Send + Serialize + Sync);
    let _: usize = value.channels;
    let _: usize = value.samples;
    let _: f64 = value.rate_hz;
    let _: Stream = value.stream;
    let _: Origin = value.source;
    let _: Vec<_> = value.cues;
    let _: Vec<f64> = value.channel_means;
    let _: Vec<PreviewColumn> = value.columns;
    let _: Vec<String> = value.notes;
}

fn likeness(value: &Likeness) {
    implements!(Likeness: Clone + Debug + PartialEq + Send + Serialize + Sync);
    let _: Intent = value.intent;
    let _: Vec<Frame> = value.prompt;
    let _: Vec<Frame> = value.real;
    let _: Vec<Frame> = value.synthetic;
    let _: usize = value.pairs;
    let _: Vec<f32> = value.frequencies_hz;
    let _: Vec<f32> = value.real_db;
    let _: Vec<f32> = value.synthetic_db;
}

fn operator(value: &Operator) {
    implements!(Operator: Clone + Debug + Eq + Send + Sync);
    let _ = [Operator::Window];
    if let Operator::Terminal { arm, reason, .. } = value {
        let _: (&bool, &Option<String>) = (arm, reason);
    }
}

fn overview(value: &Overview) {
    implements!(Overview: Clone + Debug + Send + Serialize + Sync);
    let _: Vec<Participant> = value.participants;
    let _: Vec<SessionSummary> = value.sessions;
    let _: Option<String> = value.armband;
    let _: Option<String> = value.orthosis;
}

fn prediction(value: &Prediction) {
    implements!(Prediction: Debug + Send + Sync);
    let _: Vec<String> = value.notes;
    let _: fn(&Prediction) -> f64 = Prediction::decision_count;
    fn decisions(this: Prediction) -> impl Iterator<Item = (f64, Decision)> {
        Prediction::decisions(this)
    }
}

fn preview(value: &Preview) {
    implements!(Preview: Clone + Debug + PartialEq + Send + Serialize + Sync);
    let _: Vec<Vec<Frame>> = value.real;
    let _: Vec<Vec<Frame>> = value.synthetic;
}

fn quality(value: &Quality) {
    implements!(Quality: Clone + Debug + PartialEq + Send + Serialize + Sync);
    let _: [[u64; 3]; 3] = value.confusion;
    let _: f64 = value.accuracy;
    let _: Option<(f64, f64)> = value.interval;
    let _: u32 = value.movement_cues;
    let _: u32 = value.clean_cues;
    let _: u32 = value.wrong_moves;
    let _: f64 = value.wrong_per_min;
    let _: Option<f64> = value.delay_s;
}

fn read_settings(value: &ReadSettings) {
    implements!(ReadSettings: Clone + Debug + Default + DeserializeOwned);
    implements!(ReadSettings: From<ReadOptions> + PartialEq + Send + Serialize + Sync);
    let _: Option<f64> = value.rate;
    let _: Option<String> = value.columns;
    let _: Option<String> = value.cues;
    let _: Option<f64> = value.scale;
}

fn refused() {
    implements!(Refused: Clone + From<FieldError> + From<LimitsError> + From<Refusal>);
    implements!(Refused: From<TrialError> + PartialEq + Send + Sync + std::error::Error);
    let _ = [
        Refused::NotNow,
        Refused::NoModel,
        Refused::NoConsent,
        Refused::ConsentRefused,
        Refused::NoReason,
        Refused::Sensitivity,
    ];
    let _: fn(Refusal) -> Refused = Refused::Arming;
    let _: fn(String) -> Refused = Refused::Signal;
    let _: fn(&'static str) -> Refused = Refused::Screening;
    let _: fn(LimitsError) -> Refused = Refused::Limits;
    let _: fn(FieldError) -> Refused = Refused::Field;
    let _: fn(TrialError) -> Refused = Refused::Trial;
    let _: fn(&Refused) -> bool = Refused::needs_reason;
}

fn report_request(value: &ReportRequest) {
    implements!(ReportRequest: Clone + Debug + DeserializeOwned + Eq + Send + Serialize + Sync);
    let _: i64 = value.session;
    let _: PathBuf = value.path;
}

fn result_row(value: &ResultRow) {
    implements!(ResultRow: Clone + Debug + PartialEq + Send + Serialize + Sync);
    let _: Scope = value.scope;
    let _: Quality = value.quality;
}

fn review(value: &Review) {
    implements!(Review: Clone + Debug + PartialEq + Send + Serialize + Sync);
    let _: SessionSummary = value.session;
    let _: Format = value.format;
    let _: Vec<String> = value.channels;
    let _: f64 = value.length_s;
    let _: Vec<ReviewedRecording> = value.recordings;
    let _: Vec<ResultRow> = value.results;
    let _: Vec<OutlinedModel> = value.models;
    let _: Vec<ReviewedCommand> = value.commands;
    let _: Vec<ReviewedEvent> = value.events;
    let _: Vec<(&'static str, &'static str, String)> = value.answers;
    let _: Vec<Score> = value.scores;
    let _: Option<(String, String)> = value.import;
    let _: Vec<ReviewedAmendment> = value.amendments;
}

fn review_error(value: &ReviewError) {
    implements!(ReviewError: From<ClinicError> + From<CustodyError> + From<JoinError>);
    implements!(ReviewError: From<StoreError> + Send + Sync + std::error::Error);
    let _ = [ReviewError::NoStretch, ReviewError::OutsideRecording, ReviewError::Cancelled];
    let _: fn(ClinicError) -> ReviewError = ReviewError::Clinic;
    let _: fn(CustodyError) -> ReviewError = ReviewError::Custody;
    let _: fn(String) -> ReviewError = ReviewError::NoParticipant;
    if let ReviewError::OutsideSession { length_s, .. } = value {
        let _: &f64 = length_s;
    }
    let _: fn(u32) -> ReviewError = ReviewError::NotStanding;
    if let ReviewError::Text { what, most, .. } = value {
        let _: (&&'static str, &usize) = (what, most);
    }
    let _: fn(i64) -> ReviewError = ReviewError::NoDecisions;
    if let ReviewError::NotEightChannels { session, channels, .. } = value {
        let _: (&i64, &usize) = (session, channels);
    }
    let _: fn(i64) -> ReviewError = ReviewError::NoSupportSet;
    let _: fn(i64) -> ReviewError = ReviewError::NoQuerySet;
    if let ReviewError::ShortCues { session, intent, needed_s, .. } = value {
        let _: (&i64, &Intent, &f64) = (session, intent, needed_s);
    }
    if let ReviewError::Learn { session, source, .. } = value {
        let _: (&i64, &LearnError) = (session, source);
    }
}

fn reviewed_amendment(value: &ReviewedAmendment) {
    implements!(ReviewedAmendment: Clone + Debug + PartialEq + Send + Serialize + Sync);
    let _: u32 = value.number;
    let _: String = value.made_at;
    let _: String = value.author;
    let _: Change = value.change;
    let _: Option<(f64, f64)> = value.span_s;
    let _: String = value.text;
    let _: bool = value.is_withdrawn;
}

fn reviewed_command(value: &ReviewedCommand) {
    implements!(ReviewedCommand: Clone + Debug + PartialEq + Send + Serialize + Sync);
    let _: f64 = value.time_s;
    let _: String = value.command;
    let _: Option<u16> = value.position;
    let _: String = value.cause;
}

fn reviewed_cue(value: &ReviewedCue) {
    implements!(ReviewedCue: Copy + Debug + PartialEq + Send + Serialize + Sync);
    let _: f64 = value.start_s;
    let _: f64 = value.end_s;
    let _: Intent = value.intent;
}

fn reviewed_event(value: &ReviewedEvent) {
    implements!(ReviewedEvent: Clone + Debug + PartialEq + Send + Serialize + Sync);
    let _: f64 = value.time_s;
    let _: String = value.kind;
    let _: String = value.detail;
}

fn reviewed_recording(value: &ReviewedRecording) {
    implements!(ReviewedRecording: Clone + Debug + PartialEq + Send + Serialize + Sync);
    let _: u32 = value.number;
    let _: Option<Purpose> = value.purpose;
    let _: Option<Condition> = value.condition;
    let _: f64 = value.start_s;
    let _: f64 = value.end_s;
    let _: Option<String> = value.discarded;
    let _: Vec<ReviewedCue> = value.cues;
}

fn scope(value: &Scope) {
    implements!(Scope: Copy + Debug + Eq + Send + Serialize + Sync);
    let _ = [Scope::Session];
    if let Scope::Condition { condition, .. } = value {
        let _: &Condition = condition;
    }
    if let Scope::Recording { number, .. } = value {
        let _: &u32 = number;
    }
}

fn session() {
    implements!(Session: Send + Sync);
    let _: fn(&Session) -> i64 = Session::id;
    let _: fn(&Session) -> &[String] = Session::notes;
    let _: fn(&Session, &str) = Session::end;
    let _: fn(&Session) = Session::heartbeat;
    let _: fn(&Session) -> Arc<View> = Session::view;
    let _: fn(&Session) -> Option<Preview> = Session::preview;
    let _: fn(&Session) -> Option<String> = Session::unsaved;
    let _: fn(&Session, bool) = Session::give_up_saving;
    fn act(this: &Session, action: Action) -> impl Future<Output = Result<(), Refused>> {
        Session::act(this, action)
    }
    async fn update(this: &Session, cursor: u64) -> Option<Update> {
        Session::update(this, cursor).await
    }
    async fn finished(this: &Session) -> Result<SessionSummary, ClinicError> {
        Session::finished(this).await
    }
}

fn session_filter(value: &SessionFilter) {
    implements!(SessionFilter: Clone + Debug + Default + Eq + Send + Sync);
    let _: Option<ParticipantCode> = value.participant;
    let _: Option<Day> = value.from;
    let _: Option<Day> = value.until;
    let _: Option<Condition> = value.condition;
    let _: Option<Status> = value.status;
    let _: fn(&SessionFilter, &SessionSummary) -> bool = SessionFilter::matches;
}

fn session_request(value: &SessionRequest) {
    implements!(SessionRequest: Clone + Debug + Send + Sync);
    let _: ParticipantCode = value.participant;
    let _: String = value.protocol;
    let _: ArmbandSpec = value.armband;
    let _: Option<Side> = value.side;
    let _: Stream = value.stream;
    let _: ReadOptions = value.read_options;
    let _: OrthosisSpec = value.orthosis;
    let _: Recipe = value.recipe;
    let _: Option<PathBuf> = value.weights;
    fn practice(participant: ParticipantCode, protocol: impl Into<String>) -> SessionRequest {
        SessionRequest::practice(participant, protocol)
    }
}

fn signals() {
    implements!(Signals: Debug + Send + Sync);
    let _: fn() -> io::Result<Signals> = Signals::listen;
    async fn next(this: Signals) -> &'static str {
        Signals::next(this).await
    }
}

fn speed() {
    implements!(Speed: Copy + Debug + FromStr<Err = &'static str> + PartialEq + Send + Sync);
}

fn study_request(value: &StudyRequest) {
    implements!(StudyRequest: Clone + Debug + DeserializeOwned + Eq + Send + Sync);
    let _: Study = value.study;
    let _: Size = value.size;
    let _: Option<PathBuf> = value.data;
    let _: PathBuf = value.folder;
}

fn timeline() {
    implements!(Timeline: Debug + Send + Sync);
    let _: fn(&Timeline) -> i64 = Timeline::session;
    async fn trace(this: &Timeline, from_s: f64, to_s: f64, step_s: f64) -> Result<Trace, ReviewError> {
        Timeline::trace(this, from_s, to_s, step_s).await
    }
}

fn trace(value: &Trace) {
    implements!(Trace: Clone + Debug + PartialEq + Send + Serialize + Sync);
    let _: f64 = value.start_s;
    let _: f64 = value.step_s;
    let _: Vec<Vec<Option<f32>>> = value.low;
    let _: Vec<Vec<Option<f32>>> = value.high;
    let _: Vec<Vec<Option<f32>>> = value.probabilities;
    let _: Vec<Option<u16>> = value.position;
    let _: Vec<bool> = value.lost;
}

fn trained(value: &Trained) {
    implements!(Trained: Clone + Debug + PartialEq + Send + Sync);
    let _: String = value.hash;
    let _: f64 = value.real_s;
    let _: f64 = value.synthetic_s;
    let _: Vec<String> = value.notes;
}

fn transfer_error(value: &TransferError) {
    implements!(ClinicError: From<TransferError>);
    implements!(TransferError: From<CodeError> + From<ExportError> + From<ReadError>);
    implements!(TransferError: From<StoreError> + Send + Sync + std::error::Error);
    let _: fn(ReadError) -> TransferError = TransferError::Read;
    let _: fn(ExportError) -> TransferError = TransferError::Write;
    let _: fn(StoreError) -> TransferError = TransferError::Store;
    let _: fn(CodeError) -> TransferError = TransferError::Code;
    if let TransferError::Setting { setting, problem, .. } = value {
        let _: (&ReadSetting, &String) = (setting, problem);
    }
    let _: fn(PathBuf) -> TransferError = TransferError::NewerBundle;
    if let TransferError::DamagedBundle { path, source, .. } = value {
        let _: (&PathBuf, &RowsError) = (path, source);
    }
    if let TransferError::DamagedSession { session, source, .. } = value {
        let _: (&i64, &RowsError) = (session, source);
    }
    let _: fn(String) -> TransferError = TransferError::System;
    let _: fn(&TransferError) -> Option<ReadSetting> = TransferError::setting;
}

fn update(value: &Update) {
    implements!(Update: Clone + Debug + Send + Serialize + Sync);
    let _: Arc<View> = value.view;
    let _: Vec<Sample> = value.samples;
    let _: u64 = value.cursor;
}

fn verification(value: &Verification) {
    implements!(Verification: Copy + Debug + PartialEq + Send + Serialize + Sync);
    let _: u64 = value.decisions;
    let _: u64 = value.identical;
    let _: Option<f64> = value.first_difference_s;
}

fn view(value: &View) {
    implements!(View: Clone + Debug + PartialEq + Send + Serialize + Sync);
    let _: String = value.participant;
    let _: Source = value.source;
    let _: f64 = value.time_s;
    let _: Option<Step> = value.step;
    let _: u32 = value.step_serial;
    let _: Phase = value.phase;
    let _: Option<f64> = value.left_s;
    let _: Option<CueStatus> = value.cue;
    let _: CueTexts = value.words;
    let _: bool = value.held_open;
    let _: Option<_> = value.decision;
    let _: u8 = value.sensitivity;
    let _: u32 = value.marked_wrong;
    let _: Option<_> = value.last_take;
    let _: Vec<_> = value.conditions;
    let _: Option<[Frame; 3]> = value.patterns;
    let _: BTreeMap<&'static str, String> = value.form;
    let _: Option<TrialStatus> = value.trial;
    let _: Vec<Score> = value.scores;
    let _: Option<String> = value.cannot_proceed;
    let _: Option<String> = value.cannot_arm;
    let _: Option<String> = value.screening_flag;
    let _: Option<String> = value.sound_problem;
    let _: Option<String> = value.store_problem;
    let _: Status = value.status;
    let _: Option<String> = value.end_cause;
}

fn visit(value: &Visit) {
    implements!(Visit: Clone + Debug + PartialEq + Send + Serialize + Sync);
    let _: SessionSummary = value.session;
    let _: Option<Quality> = value.quality;
    let _: Option<u32> = value.fm_ue;
    let _: Option<u32> = value.arat;
    let _: Option<String> = value.ashworth_fingers;
    let _: Option<u32> = value.pain;
    let _: Option<u32> = value.fatigue;
    let _: Vec<Score> = value.scores;
}

fn visits(value: &Visits) {
    implements!(Visits: Clone + Debug + PartialEq + Send + Serialize + Sync);
    let _: String = value.participant;
    let _: Vec<Visit> = value.clinic;
    let _: Vec<Visit> = value.practice;
}

/// These fields have types without an exported name. A program can still read their fields.
fn unnamed_types(view: &View, inspection: &Inspection) {
    let stage = &view.stage;
    is_plain_data(stage);
    let _: Vec<String> = stage.titles;
    let _: usize = stage.current;
    let _: f64 = stage.used_s;
    let _: f64 = stage.planned_s;

    let signal = &view.signal;
    is_plain_data(signal);
    let _: Format = signal.format;
    let _: [ChannelState; 8] = signal.channels;
    let _: Frame = signal.levels;
    let _: f64 = signal.lost_share;
    let _: Option<u8> = signal.battery;
    let _: Option<String> = signal.problem;
    let _: Option<String> = signal.warning;

    let motor = &view.motor;
    is_plain_data(motor);
    let _: MotorMode = motor.mode;
    let _: Option<ControllerState> = motor.controller;
    let _: u16 = motor.goal;
    let _: Limits = motor.limits;
    let _: bool = motor.is_fitted;
    let _: bool = motor.simulated;
    let _: Vec<&'static str> = motor.cautions;
    let _: bool = motor.resting;
    let _: Option<String> = motor.fault;

    let learning = &view.learning;
    is_plain_data(learning);
    let _: Option<(String, f32)> = learning.working;
    let _: Option<String> = learning.halted;
    let _: Option<String> = learning.news;
    let _: Option<f64> = learning.synthetic_s;
    let _: bool = learning.has_preview;
    let _: Option<Check> = learning.check;

    let decision = view.decision.as_ref().unwrap();
    is_plain_data(decision);
    let _: Intent = decision.intent;
    let _: Hand = decision.hand;
    let _: [f32; 3] = decision.probabilities;
    let _: Option<f32> = decision.turned_pods;
    let _: bool = decision.unfamiliar;

    let take = view.last_take.as_ref().unwrap();
    is_plain_data(take);
    let _: u32 = take.number;
    let _: Purpose = take.purpose;
    let _: Condition = take.condition;
    let _: String = take.verdict;
    let _: bool = take.is_good;
    let _: bool = take.is_kept;

    let progress = &view.conditions[0];
    is_plain_data(progress);
    let _: Condition = progress.condition;
    let _: usize = progress.kept;
    let _: usize = progress.planned;

    let cue = &inspection.cues[0];
    is_plain_data(cue);
    let _: f64 = cue.start_s;
    let _: f64 = cue.end_s;
    let _: Intent = cue.intent;

    fn is_plain_data(_: &(impl Clone + Debug + PartialEq + Serialize)) {}
}

/// The kinds of action have no exported name either, but for this one.
type ActionKind = <Action as IntoDiscriminant>::Discriminant;

fn action_kind(view: &View) {
    let _: Vec<ActionKind> = view.allowed;
    let _ = [
        ActionKind::Proceed,
        ActionKind::Arm,
        ActionKind::Stop,
        ActionKind::Pause,
        ActionKind::Finish,
        ActionKind::Skip,
        ActionKind::GoToDoffing,
        ActionKind::Redo,
        ActionKind::Rest,
        ActionKind::Fit,
        ActionKind::ExtraRound,
        ActionKind::Jog,
        ActionKind::KeepTravel,
        ActionKind::SetLimits,
        ActionKind::MoveHand,
        ActionKind::SetSensitivity,
        ActionKind::MarkWrong,
        ActionKind::SetField,
        ActionKind::CancelLearning,
        ActionKind::RetryLearning,
        ActionKind::StartTrial,
        ActionKind::StopTrial,
        ActionKind::ScoreTrial,
        ActionKind::Reconnect,
    ];
}
