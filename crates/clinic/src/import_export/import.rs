//! A file, a folder or a bundle becomes a session.

use std::path::{Path, PathBuf};
use std::str::FromStr;

use regrasp_exchange::{
    ImportedSession, Origin, ReadOptions, ReadSetting, RecordingRecord, SessionRecord, TablePreview, read_bundle,
    read_session,
};
use regrasp_learn::Recipe;
use regrasp_signal::{CHANNELS, Format, Stream};
use regrasp_store::{Arrival, FileRecording, FileSession, ParticipantCode, SessionRows, SessionSummary};
use serde::{Deserialize, Serialize};
use tokio::task::spawn_blocking;
use ts_rs::TS;

use crate::Clinic;
use crate::transfer_error::TransferError;

/// What a person has said about an ambiguous file, as typed. Blank text counts as not given.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, TS)]
pub struct ReadSettings {
    /// Rows per second.
    pub rate: Option<f64>,
    /// The columns that hold the channels, counted from 1, like `3-10`.
    pub columns: Option<String>,
    /// What the cue values mean, like `relax=0,open=2,close=7`, with `column=10` to say which column holds them.
    pub cues: Option<String>,
    /// Myo counts in one unit of the file's values.
    pub scale: Option<f64>,
}

/// Something to import.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
pub struct ImportRequest {
    /// A recording, a LibEMG folder, an export folder or a bundle.
    pub path: PathBuf,
    /// The code of the participant whose it is. A new code creates the participant.
    pub participant: String,
    /// How to read it. A bundle needs none.
    pub settings: ReadSettings,
}

/// A finished import.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct ImportOutcome {
    /// The session that holds it.
    pub session: SessionSummary,
    /// Whether the participant had it before, so that the store is unchanged.
    pub already_stored: bool,
    /// What was skipped or assumed.
    pub notes: Vec<String>,
}

/// What importing would do. Exactly one of `contents` and `problem` is given.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct ImportPreview {
    /// The first rows and what each column is taken for, if reading got that far. A bundle has none.
    pub table: Option<TablePreview>,
    /// What would be stored.
    pub contents: Option<ImportContents>,
    /// Why nothing would be, with the remedy.
    pub problem: Option<String>,
    /// The setting that settles the problem, or that gives the cues or counts of a file that is read without them.
    pub setting: Option<ReadSetting>,
    /// What would be skipped or assumed.
    pub notes: Vec<String>,
}

/// What a file holds.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct ImportContents {
    /// The participant's code in a bundle. Other files name none.
    pub participant: Option<String>,
    /// Where its samples came from.
    pub origin: Origin,
    /// Raw or rectified.
    pub stream: Stream,
    /// Samples per second.
    pub rate_hz: f64,
    /// The number of channels.
    pub channels: usize,
    /// The number of recordings.
    pub recordings: usize,
    /// How long they last together.
    pub duration_s: f64,
    /// The number of cues in them.
    pub cues: usize,
}

/// What was read.
enum Content {
    File(ImportedSession),
    Bundle(SessionRows, Box<SessionRecord>),
}

impl Clinic {
    /// Reads `path` as [`Clinic::import`] would, and stores nothing.
    pub async fn preview_import(&self, path: PathBuf, settings: ReadSettings) -> ImportPreview {
        Content::read(path, &settings).await.map(Content::into_preview).unwrap_or_else(|error| ImportPreview {
            table: if let TransferError::Read(error) = &error { error.preview().cloned() } else { None },
            contents: None,
            problem: Some(error.to_string()),
            setting: error.setting(),
            notes: Vec::new(),
        })
    }

    /// Stores a file, a folder or a bundle as a session, unless the participant has it. A failure stores nothing.
    pub async fn import(&self, request: ImportRequest) -> Result<ImportOutcome, TransferError> {
        let ImportRequest { path, participant, settings } = request;
        let code: ParticipantCode = participant.parse()?;
        let content = Content::read(path.clone(), &settings).await?;
        let (file_path, own_code) = (path.clone(), code.to_string());
        let pack = spawn_blocking(move || content.into_rows(&file_path, &own_code));
        let (rows, mut notes) = pack.await.map_err(TransferError::system)??;

        let (id, already_stored, twin) = match self.store.add_session(&code, &rows).await? {
            Arrival::Stored { id, twin } => (id, false, twin),
            Arrival::Known(id) => (id, true, None),
            Arrival::Newer => return Err(TransferError::NewerBundle(path)),
            Arrival::Unfit(source) => return Err(TransferError::DamagedBundle { path, source }),
        };
        if let Some(twin) = twin {
            let other = self.store.session(twin).await?.participant;
            notes.push(format!("session {twin}, of participant {other}, has the same samples. Check both codes"));
        }
        Ok(ImportOutcome { session: self.store.session(id).await?, already_stored, notes })
    }
}

impl Content {
    async fn read(path: PathBuf, settings: &ReadSettings) -> Result<Self, TransferError> {
        let options = settings.to_options()?;
        let bundle_path = path.clone();
        let bundle = spawn_blocking(move || read_bundle::<SessionRows>(&bundle_path));
        match bundle.await.map_err(TransferError::system)?? {
            Some(rows) if rows.is_newer() => Err(TransferError::NewerBundle(path)),
            // Whatever is stored must be fit to review, export and report.
            Some(rows) => match rows.to_record().await {
                Ok(record) => Ok(Self::Bundle(rows, record.into())),
                Err(source) => Err(TransferError::DamagedBundle { path, source }),
            },
            None => spawn_blocking(move || Self::read_file(&path, &options)).await.map_err(TransferError::system)?,
        }
    }

    fn read_file(path: &Path, options: &ReadOptions) -> Result<Self, TransferError> {
        let mut file = read_session(path, options)?;
        if file.channels.len() != CHANNELS {
            file.notes.push(format!(
                "a Myo has {CHANNELS} channels and this has {}. It is stored whole, but no model can use it",
                file.channels.len()
            ));
        }
        Ok(Self::File(file))
    }

    fn into_preview(self) -> ImportPreview {
        let contents = |participant, origin, format: Format, channels, recordings: &[RecordingRecord]| {
            Some(ImportContents {
                participant,
                origin,
                stream: format.stream,
                rate_hz: format.rate_hz,
                channels,
                recordings: recordings.len(),
                duration_s: recordings.iter().map(|one| format.seconds(one.span.end - one.span.start)).sum(),
                cues: recordings.iter().map(|one| one.cues.len()).sum(),
            })
        };
        let (contents, table, setting, notes) = match self {
            Self::File(file) => {
                let contents = contents(None, file.origin, file.format, file.channels.len(), &file.recordings);
                (contents, Some(file.preview), file.unsettled, file.notes)
            }
            Self::Bundle(_, record) => {
                let SessionRecord { participant, origin, format, channels, recordings, .. } = *record;
                (contents(Some(participant), origin, format, channels.len(), &recordings), None, None, Vec::new())
            }
        };
        ImportPreview { table, contents, problem: None, setting, notes }
    }

    /// The rows to store for the participant `code`, and the notes to show.
    fn into_rows(self, path: &Path, code: &str) -> Result<(SessionRows, Vec<String>), TransferError> {
        match self {
            Self::File(file) => Ok((file_rows(&file, path)?, file.notes)),
            Self::Bundle(rows, record) if record.participant.eq_ignore_ascii_case(code) => Ok((rows, Vec::new())),
            Self::Bundle(rows, record) => {
                Ok((rows, vec![format!("the bundle's own participant code is {:?}", record.participant)]))
            }
        }
    }
}

fn file_rows(file: &ImportedSession, path: &Path) -> Result<SessionRows, TransferError> {
    let recordings = file.recordings.iter().map(|recording| FileRecording {
        purpose: recording.purpose,
        condition: recording.condition,
        discarded: recording.discarded.as_deref(),
        span: recording.span.clone(),
        stretches: recording.stretches.iter().map(|stretch| (stretch.first_sample, &stretch.values[..])).collect(),
        cues: &recording.cues,
    });
    let mark = (file.origin != Origin::Imported).then(|| file.origin.to_string());
    let session = FileSession {
        file_name: &path.file_name().unwrap_or_default().to_string_lossy(),
        fingerprint: &file.fingerprint(),
        mark: mark.as_deref(),
        notes: &file.notes,
        started_at: file.started_at.as_deref(),
        format: file.format,
        channels: file.channels.iter().map(|channel| (channel.name.as_str(), channel.unit.as_str())).collect(),
        recipe: &serde_json::to_string(&Recipe::default()).map_err(TransferError::system)?,
        recordings: recordings.collect(),
    };
    session.to_rows().map_err(TransferError::system)
}

impl ReadSettings {
    fn to_options(&self) -> Result<ReadOptions, TransferError> {
        fn parse<T: FromStr<Err: ToString>>(
            text: Option<&str>,
            setting: ReadSetting,
        ) -> Result<Option<T>, TransferError> {
            let parsed = text.filter(|text| !text.trim().is_empty()).map(str::parse).transpose();
            parsed.map_err(|problem: T::Err| TransferError::Setting { setting, problem: problem.to_string() })
        }
        Ok(ReadOptions {
            rate_hz: self.rate,
            columns: parse(self.columns.as_deref(), ReadSetting::Columns)?,
            cues: parse(self.cues.as_deref(), ReadSetting::Cues)?,
            scale: self.scale,
        })
    }
}

impl From<ReadOptions> for ReadSettings {
    fn from(ReadOptions { rate_hz, columns, cues, scale }: ReadOptions) -> Self {
        let (columns, cues) = (columns.map(|list| list.to_string()), cues.map(|codes| codes.to_string()));
        Self { rate: rate_hz, columns, cues, scale }
    }
}
