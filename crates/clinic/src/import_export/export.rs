//! A session becomes files for other tools, a bundle or a report.

use std::path::PathBuf;

use regrasp_exchange::{ExportError, FolderFormat, export, write_bundle, write_report};
use regrasp_record::{Privacy, SessionRecord};
use regrasp_store::{Detail, SessionRows};
use serde::{Deserialize, Serialize};
use strum::{Display, EnumString, VariantNames};
use tokio::task::spawn_blocking;
use ts_rs::TS;

use crate::Clinic;
use crate::transfer_error::TransferError;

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
        let folder_format = match format {
            ExportFormat::Csv => FolderFormat::Csv,
            ExportFormat::Edf => FolderFormat::Edf,
            ExportFormat::Bids => FolderFormat::Bids,
            ExportFormat::Bundle => return self.export_bundle(session, privacy, path).await,
        };
        let record = self.record(session, privacy).await?;
        write_apart(move || export(&record, folder_format, &path)).await
    }

    /// Writes the report of a session that has ended. It overwrites nothing, and a failure leaves no file.
    pub async fn report(&self, request: ReportRequest) -> Result<(), TransferError> {
        let record = self.record(request.session, Privacy::default()).await?;
        write_apart(move || write_report(&record, &request.path)).await
    }

    /// A session that has ended, with its samples, and without what `privacy` keeps out.
    pub(crate) async fn record(&self, session: i64, privacy: Privacy) -> Result<SessionRecord, TransferError> {
        if privacy == Privacy::default() {
            return Ok(self.store.ended_record(session, Detail::Samples).await?);
        }
        // From the rows that a bundle would hold, so that one list says what is private in every format.
        let rows = self.private_rows(session, privacy).await?;
        let record = rows.to_record().await.map_err(|source| TransferError::DamagedSession { session, source })?;
        Ok(SessionRecord { id: session, privacy: kept_out(&record, privacy), ..record })
    }

    async fn export_bundle(&self, session: i64, privacy: Privacy, path: PathBuf) -> Result<(), TransferError> {
        // With its samples, so that damage is found here and not in the store that receives it.
        let record = self.store.ended_record(session, Detail::Samples).await?;
        let (origin, kept_out) = (record.origin, kept_out(&record, privacy));
        drop(record);
        let rows = self.private_rows(session, privacy).await?;
        write_apart(move || write_bundle(&rows, origin, kept_out, &path)).await
    }

    async fn private_rows(&self, session: i64, privacy: Privacy) -> Result<SessionRows, TransferError> {
        let mut rows = self.store.session_rows(session).await?;
        if privacy.omit_text {
            rows.omit_text();
        }
        if privacy.shift_dates {
            rows.shift_dates().map_err(|source| TransferError::DamagedSession { session, source })?;
        }
        Ok(rows)
    }
}

/// What was asked for, and the shift of dates that a session may have come with.
fn kept_out(record: &SessionRecord, asked: Privacy) -> Privacy {
    Privacy { shift_dates: asked.shift_dates || record.privacy.shift_dates, ..asked }
}

/// Writes on a thread of its own, since that can take seconds.
async fn write_apart(write: impl FnOnce() -> Result<(), ExportError> + Send + 'static) -> Result<(), TransferError> {
    Ok(spawn_blocking(write).await.map_err(TransferError::system)??)
}
