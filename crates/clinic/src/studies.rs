//! The store's sessions as data for the published methods.

use std::path::PathBuf;
use std::sync::Arc;

use regrasp_exchange::Privacy;
use regrasp_store::{SessionSummary, Source, Status};
use regrasp_studies::{Input, Outcome, Plan, Size, Source as Data, Study, StudyError, Watcher};
use serde::Deserialize;
use tokio::task::spawn_blocking;
use ts_rs::TS;

use crate::{Clinic, ClinicError};

/// All their cued samples are held in memory: about 4 MB for each standard session.
const MAX_SESSIONS: usize = 200;

/// A study to run with one of its presets.
#[derive(Debug, Clone, PartialEq, Eq, Deserialize, TS)]
pub struct StudyRequest {
    /// Which.
    pub study: Study,
    /// Its preset.
    pub size: Size,
    /// A folder of data sets, in place of the store's sessions.
    pub data: Option<PathBuf>,
    /// Where its report goes.
    pub folder: PathBuf,
}

impl Clinic {
    /// Runs a study, or takes it up where it stopped. Never during a session, which needs the processor.
    pub async fn study(&self, request: StudyRequest, watcher: Arc<dyn Watcher + Send>) -> Result<Outcome, ClinicError> {
        let data = match request.data {
            Some(folder) => {
                // Only to refuse while a session runs.
                self.ended_sessions().await?;
                Data::Folder(folder)
            }
            None => self.study_data(&*watcher).await?,
        };
        let plan = Plan { size: request.size, ..Plan::default() };
        Ok(spawn_blocking(move || request.study.run(&data, &plan, &request.folder, &*watcher)).await??)
    }

    /// The cued recordings of the newest 200 sessions, as amended. Replays and simulations count only in a store
    /// that has nothing else.
    pub async fn study_data(&self, watcher: &dyn Watcher) -> Result<Data, ClinicError> {
        let mut sessions = self.ended_sessions().await?;
        sessions.retain(|session| !session.recordings.is_empty());
        let is_recorded = |session: &SessionSummary| !session.simulated && session.source != Source::Replay;
        if sessions.iter().any(is_recorded) {
            sessions.retain(is_recorded);
        }
        let mut records = Vec::new();
        for session in &sessions[sessions.len().saturating_sub(MAX_SESSIONS)..] {
            watcher.progress(&format!("Reading session {}", session.id), 0.0);
            if watcher.cancelled() {
                return Err(StudyError::Cancelled.into());
            }
            let mut record = self.record(session.id, Privacy::default()).await?;
            record.recordings.retain(|recording| !recording.cues.is_empty());
            records.push(record);
        }
        if records.is_empty() { Err(ClinicError::NothingToStudy) } else { Ok(Data::Sessions(records)) }
    }

    /// One whole session, as amended, to make synthetic EMG from.
    pub async fn synthesis_input(&self, session: i64) -> Result<Input, ClinicError> {
        Ok(Input::Session(Box::new(self.record(session, Privacy::default()).await?)))
    }

    /// Every session, unless one is still running.
    async fn ended_sessions(&self) -> Result<Vec<SessionSummary>, ClinicError> {
        let sessions = self.sessions().await?;
        match sessions.iter().find(|session| session.status == Status::Running) {
            Some(running) => Err(ClinicError::StudyDuringSession(running.id)),
            None => Ok(sessions),
        }
    }
}
