//! Commands that run a study and show its report. A study is the desk's one job.

use std::path::PathBuf;

use regrasp_clinic::{Document, Refused, Study, StudyOutcome, StudyRequest};
use serde::Serialize;
use strum::VariantArray;
use tauri::State;
use ts_rs::TS;

use super::{Desk, failed};
use crate::shell::{Failure, Shell};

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
    shell: State<'_, Shell>,
    desk: State<'_, Desk>,
    request: StudyRequest,
) -> Result<Document, Failure> {
    if shell.shared().connecting.is_some() {
        return Err(Failure::refused(&Refused::NotNow));
    }
    Ok(shell.clinic().await?.study(request, desk.next_job().await).await?.report)
}

#[tauri::command]
pub(crate) async fn study_report(folder: PathBuf) -> Result<Document, Failure> {
    StudyOutcome::read(&folder).map(|outcome| outcome.report).map_err(failed)
}
