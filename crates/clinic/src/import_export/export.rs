//! A session becomes files for other tools, a bundle or a report.

use std::path::PathBuf;

use regrasp_exchange::{ExportError, FolderFormat, Privacy, SessionRecord, export, write_bundle, write_report};
use regrasp_store::{Outline, SessionRows};
use serde::{Deserialize, Serialize};
use strum::{Display, EnumString, VariantNames};
use tokio::task::spawn_blocking;
use ts_rs::TS;

use super::{TransferError, record};
use crate::Clinic;

/// The forms in which a session can leave the store.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS, Display, EnumString, VariantNames)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum ExportFormat {
    /// A folder with a CSV file per recording.
    Csv,
    /// A folder with an EDF+ file per recording.
    Edf,
    /// A BIDS EMG dataset.
    Bids,
    /// One file with the whole session, for another store.
    Bundle,
}

/// An export to make.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, TS)]
pub struct ExportRequest {
    /// The session's id.
    pub session: i64,
    /// The form to write it in.
    pub format: ExportFormat,
    /// A new or empty folder, a BIDS dataset exported in the same way, or for a bundle a new file.
    pub path: PathBuf,
    /// What to keep out.
    pub privacy: Privacy,
}

/// A report to make.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, TS)]
pub struct ReportRequest {
    /// The session's id.
    pub session: i64,
    /// A new PDF file.
    pub path: PathBuf,
}

impl Clinic {
    /// Exports a session that has ended. It overwrites nothing, and a failure leaves no file.
    pub async fn export(&self, request: ExportRequest) -> Result<(), TransferError> {
        let ExportRequest { session, format, path, privacy } = request;
        self.write_session(session, privacy, move |rows, record| match format {
            ExportFormat::Csv => export(record, FolderFormat::Csv, &path),
            ExportFormat::Edf => export(record, FolderFormat::Edf, &path),
            ExportFormat::Bids => export(record, FolderFormat::Bids, &path),
            ExportFormat::Bundle => write_bundle(rows, record.origin, record.privacy, &path),
        })
        .await
    }

    /// Writes the report of a session that has ended. It overwrites nothing, and a failure leaves no file.
    pub async fn report(&self, request: ReportRequest) -> Result<(), TransferError> {
        let write = move |_: &SessionRows, record: &SessionRecord| write_report(record, &request.path);
        self.write_session(request.session, Privacy::default(), write).await
    }

    async fn write_session(
        &self,
        session: i64,
        privacy: Privacy,
        write: impl FnOnce(&SessionRows, &SessionRecord) -> Result<(), ExportError> + Send + 'static,
    ) -> Result<(), TransferError> {
        let (rows, record) = self.record(session, privacy).await?;
        Ok(spawn_blocking(move || write(&rows, &record)).await.map_err(TransferError::system)??)
    }

    /// A session that has ended, as its rows and as amended.
    pub(crate) async fn record(
        &self,
        session: i64,
        privacy: Privacy,
    ) -> Result<(SessionRows, SessionRecord), TransferError> {
        let mut rows = self.store.session_rows(session).await?;
        let outline = self.store.outline(session).await?;
        let damaged = move |source| TransferError::DamagedSession { session, source };
        let work = spawn_blocking(move || {
            if privacy.omit_text {
                rows.omit_text();
            }
            if privacy.shift_dates {
                rows.shift_dates().map_err(damaged)?;
            }
            let mut record = record::of(&rows, session, privacy).map_err(damaged)?;
            amend(&mut record, &outline);
            Ok((rows, record))
        });
        work.await.map_err(TransferError::system)?
    }
}

/// Gives the recordings the cues and exclusions that the review shows.
fn amend(record: &mut SessionRecord, outline: &Outline) {
    for recording in &mut record.recordings {
        if let Some(reviewed) = outline.recordings.iter().find(|reviewed| reviewed.number == recording.number) {
            recording.cues = outline.amendments.without_exclusions(&reviewed.cues);
            recording.excluded = outline.amendments.exclusions();
        }
    }
}
