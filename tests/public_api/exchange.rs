//! What `regrasp_exchange` exported in 0.1.0.

use std::collections::BTreeMap;
use std::fmt::{Debug, Display};
use std::io;
use std::ops::Range;
use std::path::Path;
use std::str::FromStr;

use regrasp_exchange::{
    AmendmentRecord, Bars, Block, Channel, ColumnList, ColumnRole, CommandRecord, CueCodes, Document, EventRecord,
    ExportError, FolderFormat, ImportRecord, Imported, ImportedSession, Line, ModelRecord, MotorRecord, NamedColumns,
    Origin, PreviewColumn, Privacy, ReadError, ReadOptions, ReadSetting, RecordingRecord, SessionRecord, Stretch,
    TablePreview, decode_text, export, read_bundle, read_columns, read_recording, read_session, read_text,
    write_bundle, write_report, write_synthetic,
};
use regrasp_session::{Check, Condition, Limits, Purpose, Score};
use regrasp_signal::{Cue, Format, Intent, Recording};
use serde::Serialize;
use serde::de::DeserializeOwned;
use strum::ParseError;

fn functions() {
    let _: fn(&[u8]) -> Result<String, ReadError> = decode_text;
    let _: fn(&SessionRecord, FolderFormat, &Path) -> Result<(), ExportError> = export;
    let _: fn(&Path) -> Result<NamedColumns, ReadError> = read_columns;
    let _: fn(&Path, &ReadOptions) -> Result<Imported, ReadError> = read_recording;
    let _: fn(&Path, &ReadOptions) -> Result<ImportedSession, ReadError> = read_session;
    let _: fn(&Path, u64) -> Result<String, ReadError> = read_text;
    let _: fn(&SessionRecord, &Path) -> Result<(), ExportError> = write_report;
    let _: fn(&Path, f64, &[String], &[f32]) -> Result<(), ExportError> = write_synthetic;
    fn calls_read_bundle<T: DeserializeOwned>(path: &Path) -> Result<Option<T>, ReadError> {
        read_bundle(path)
    }
    fn calls_write_bundle(
        session: &impl Serialize,
        origin: Origin,
        privacy: Privacy,
        path: &Path,
    ) -> Result<(), ExportError> {
        write_bundle(session, origin, privacy, path)
    }
}

fn amendment_record(value: &AmendmentRecord) {
    implements!(AmendmentRecord: Clone + Debug + DeserializeOwned + Eq + Send + Serialize + Sync);
    let _: u32 = value.number;
    let _: String = value.made_at;
    let _: String = value.author;
    let _: String = value.kind;
    let _: Option<u64> = value.start_sample;
    let _: Option<u64> = value.end_sample;
    let _: Option<Intent> = value.intent;
    let _: Option<u32> = value.withdraws;
    let _: String = value.text;
}

fn bars(value: &Bars) {
    implements!(Bars: Clone + Debug + DeserializeOwned + PartialEq + Send + Serialize + Sync);
    let _: String = value.name;
    let _: Vec<f64> = value.values;
    let _: Vec<(f64, f64)> = value.intervals;
}

fn block(value: &Block) {
    implements!(Block: Clone + Debug + DeserializeOwned + PartialEq + Send + Serialize + Sync);
    if let Block::Heading { text, .. } = value {
        let _: &String = text;
    }
    if let Block::Text { text, .. } = value {
        let _: &String = text;
    }
    if let Block::Table { columns, rows, .. } = value {
        let _: (&Vec<String>, &Vec<Vec<String>>) = (columns, rows);
    }
    if let Block::Lines { title, x_label, y_label, lines, .. } = value {
        let _: (&String, &String, &String, &Vec<Line>) = (title, x_label, y_label, lines);
    }
    if let Block::Bars { title, y_label, groups, series, .. } = value {
        let _: (&String, &String, &Vec<String>, &Vec<Bars>) = (title, y_label, groups, series);
    }
}

fn channel(value: &Channel) {
    implements!(Channel: Clone + Debug + DeserializeOwned + Eq + Send + Serialize + Sync);
    let _: String = value.name;
    let _: String = value.unit;
    let _: fn() -> Vec<Channel> = Channel::myo;
}

fn column_list() {
    implements!(ColumnList: Clone + Debug + Display + Eq + FromStr<Err = String> + Send + Sync);
}

fn column_role() {
    implements!(ColumnRole: Copy + Debug + Display + Eq + Send + Serialize + Sync);
    let _ = [ColumnRole::Time, ColumnRole::Cue, ColumnRole::Channel, ColumnRole::Unused];
}

fn command_record(value: &CommandRecord) {
    implements!(CommandRecord: Clone + Debug + DeserializeOwned + Eq + Send + Serialize + Sync);
    let _: u64 = value.sample;
    let _: String = value.command;
    let _: Option<u16> = value.position;
    let _: String = value.cause;
}

fn cue_codes() {
    implements!(CueCodes: Clone + Debug + Display + Eq + FromStr<Err = String> + Send + Sync);
}

fn document(value: &Document) {
    implements!(Document: Clone + Debug + DeserializeOwned + PartialEq + Send + Serialize + Sync);
    let _: String = value.title;
    let _: Option<String> = value.warning;
    let _: Vec<Block> = value.blocks;
    let _: fn(&Document) -> io::Result<Vec<u8>> = Document::to_pdf;
}

fn event_record(value: &EventRecord) {
    implements!(EventRecord: Clone + Debug + DeserializeOwned + Eq + Send + Serialize + Sync);
    let _: u64 = value.sample;
    let _: String = value.kind;
    let _: String = value.detail;
}

fn export_error() {
    implements!(ExportError: Send + Sync + std::error::Error);
}

fn folder_format() {
    implements!(FolderFormat: Copy + Debug + Display + Eq + Send + Sync);
    let _ = [FolderFormat::Csv, FolderFormat::Edf, FolderFormat::Bids];
}

fn import_record(value: &ImportRecord) {
    implements!(ImportRecord: Clone + Debug + DeserializeOwned + Eq + Send + Serialize + Sync);
    let _: String = value.imported_at;
    let _: Option<Origin> = value.mark;
    let _: String = value.notes;
}

fn imported() {
    implements!(Imported: Clone + Debug + Send + Sync);
    let _: fn(&Imported) -> usize = Imported::channels;
    let _: fn(&Imported) -> Origin = Imported::origin;
    let _: fn(&Imported) -> &TablePreview = Imported::preview;
    let _: fn(&Imported) -> usize = Imported::samples;
    let _: fn(&Imported) -> Format = Imported::format;
    let _: fn(&Imported) -> &[Cue] = Imported::cues;
    let _: fn(&Imported) -> Option<&str> = Imported::cue_problem;
    let _: fn(&Imported, &Cue) -> (f64, f64) = Imported::cue_times_s;
    let _: fn(&Imported) -> Vec<f64> = Imported::channel_means;
    let _: fn(&Imported) -> &[String] = Imported::notes;
    let _: fn(Imported) -> Result<Recording, ReadError> = Imported::into_recording;
}

fn imported_session(value: &ImportedSession) {
    implements!(ImportedSession: Clone + Debug + Send + Sync);
    let _: Format = value.format;
    let _: Vec<Channel> = value.channels;
    let _: Origin = value.origin;
    let _: Option<String> = value.started_at;
    let _: Vec<RecordingRecord> = value.recordings;
    let _: Vec<String> = value.notes;
    let _: Option<ReadSetting> = value.unsettled;
    let _: TablePreview = value.preview;
    let _: fn(&ImportedSession) -> String = ImportedSession::fingerprint;
}

fn line(value: &Line) {
    implements!(Line: Clone + Debug + DeserializeOwned + PartialEq + Send + Serialize + Sync);
    let _: String = value.name;
    let _: Vec<(f64, f64)> = value.points;
}

fn model_record(value: &ModelRecord) {
    implements!(ModelRecord: Clone + Debug + PartialEq + Send + Serialize + Sync);
    let _: String = value.hash;
    let _: String = value.classifier;
    let _: String = value.synthesis;
    let _: u64 = value.seed;
    let _: f64 = value.synthetic_s;
    let _: Option<Check> = value.check;
}

fn motor_record(value: &MotorRecord) {
    implements!(MotorRecord: Copy + Debug + DeserializeOwned + Eq + Send + Serialize + Sync);
    let _: u64 = value.sample;
    let _: u16 = value.position;
    let _: Option<u16> = value.force_dn;
}

fn named_columns(value: &NamedColumns) {
    implements!(NamedColumns: Clone + Debug + PartialEq + Send + Sync);
    let _: Vec<String> = value.names;
    let _: Vec<f32> = value.values;
    let _: Option<f64> = value.rate_hz;
    let _: Origin = value.origin;
    let _: Vec<String> = value.notes;
}

fn origin() {
    implements!(Origin: Copy + Debug + DeserializeOwned + Display + Eq);
    implements!(Origin: FromStr<Err = ParseError> + Send + Serialize);
    implements!(Origin: Sync + TryFrom<&'static str, Error = ParseError>);
    let _ = [Origin::Real, Origin::Replayed, Origin::Imported, Origin::Simulated, Origin::Synthetic];
    let _: fn(Origin) -> bool = Origin::is_artificial;
}

fn preview_column(value: &PreviewColumn) {
    implements!(PreviewColumn: Clone + Debug + Eq + Send + Serialize + Sync);
    let _: String = value.name;
    let _: ColumnRole = value.role;
}

fn privacy(value: &Privacy) {
    implements!(Privacy: Copy + Debug + Default + DeserializeOwned + Eq + Send + Serialize + Sync);
    let _: bool = value.omit_text;
    let _: bool = value.shift_dates;
}

fn read_error() {
    implements!(ReadError: Send + Sync + std::error::Error);
    let _: fn(&ReadError) -> Option<&TablePreview> = ReadError::preview;
    let _: fn(&ReadError) -> Option<ReadSetting> = ReadError::setting;
}

fn read_options(value: &ReadOptions) {
    implements!(ReadOptions: Clone + Debug + Default + PartialEq + Send + Sync);
    let _: Option<f64> = value.rate_hz;
    let _: Option<ColumnList> = value.columns;
    let _: Option<CueCodes> = value.cues;
    let _: Option<f64> = value.scale;
}

fn read_setting() {
    implements!(ReadSetting: Copy + Debug + Eq + Send + Serialize + Sync);
    let _ = [ReadSetting::Rate, ReadSetting::Columns, ReadSetting::Cues, ReadSetting::Scale];
}

fn recording_record(value: &RecordingRecord) {
    implements!(RecordingRecord: Clone + Debug + PartialEq + Send + Sync);
    let _: u32 = value.number;
    let _: Option<Purpose> = value.purpose;
    let _: Option<Condition> = value.condition;
    let _: Option<String> = value.discarded;
    let _: Range<u64> = value.span;
    let _: Vec<Stretch> = value.stretches;
    let _: Vec<Cue> = value.cues;
    let _: Vec<Range<u64>> = value.excluded;
}

fn session_record(value: &SessionRecord) {
    implements!(SessionRecord: Clone + Debug + PartialEq + Send + Sync);
    let _: String = value.participant;
    let _: Privacy = value.privacy;
    let _: i64 = value.id;
    let _: String = value.started_at;
    let _: f64 = value.duration_s;
    let _: String = value.status;
    let _: Option<String> = value.end_cause;
    let _: String = value.protocol;
    let _: String = value.app_version;
    let _: Option<String> = value.side;
    let _: Origin = value.origin;
    let _: bool = value.simulated_orthosis;
    let _: Format = value.format;
    let _: Vec<Channel> = value.channels;
    let _: Vec<RecordingRecord> = value.recordings;
    let _: Option<Limits> = value.limits;
    let _: Vec<ModelRecord> = value.models;
    let _: BTreeMap<String, String> = value.forms;
    let _: Vec<Score> = value.scores;
    let _: Vec<CommandRecord> = value.commands;
    let _: Vec<MotorRecord> = value.motor;
    let _: Vec<EventRecord> = value.events;
    let _: Vec<AmendmentRecord> = value.amendments;
    let _: Option<ImportRecord> = value.imported;
}

fn stretch(value: &Stretch) {
    implements!(Stretch: Clone + Debug + PartialEq + Send + Sync);
    let _: u64 = value.first_sample;
    let _: Vec<f32> = value.values;
}

fn table_preview(value: &TablePreview) {
    implements!(TablePreview: Clone + Debug + Default + Eq + Send + Serialize + Sync);
    let _: Vec<PreviewColumn> = value.columns;
    let _: Vec<Vec<String>> = value.rows;
}
