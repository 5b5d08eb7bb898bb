//! Commands that run a study and show its report. A study is a job, and can be cancelled.

use std::path::PathBuf;

use regrasp_clinic::{Document, Refused, Study, StudyOutcome, StudyRequest};
use serde::Serialize;
use strum::VariantArray;
use tauri::State;
use ts_rs::TS;

use crate::failure::Failure;
use crate::job::Jobs;
use crate::state::AppState;

/// A study that can be chosen.
#[derive(Serialize, TS)]
pub(crate) struct StudyChoice {
    study: Study,
    title: &'static str,
    about: &'static str,
}

#[tauri::command]
pub(crate) fn studies() -> Vec<StudyChoice> {
    Study::VARIANTS.iter().map(|&study| StudyChoice { study, title: study.title(), about: study.about() }).collect()
}

#[tauri::command]
pub(crate) async fn run_study(
    state: State<'_, AppState>,
    jobs: State<'_, Jobs>,
    request: StudyRequest,
) -> Result<Document, Failure> {
    if state.live().connecting.is_some() {
        return Err(Failure::refused(&Refused::NotNow));
    }
    Ok(state.clinic().await?.study(request, jobs.begin()).await?.report)
}

#[tauri::command]
pub(crate) async fn study_report(folder: PathBuf) -> Result<Document, Failure> {
    Ok(StudyOutcome::read(&folder)?.report)
}
