//! Commands that import, export and report.

use std::path::PathBuf;

use regrasp_clinic::{ExportRequest, ImportOutcome, ImportPreview, ImportRequest, ReadSettings, ReportRequest};
use tauri::State;

use crate::failure::Failure;
use crate::state::AppState;

#[tauri::command]
pub(crate) async fn preview_import(
    state: State<'_, AppState>,
    path: PathBuf,
    settings: ReadSettings,
) -> Result<ImportPreview, Failure> {
    Ok(state.clinic().await?.preview_import(path, settings).await)
}

#[tauri::command]
pub(crate) async fn import(state: State<'_, AppState>, request: ImportRequest) -> Result<ImportOutcome, Failure> {
    Ok(state.clinic().await?.import(request).await?)
}

#[tauri::command]
pub(crate) async fn export(state: State<'_, AppState>, request: ExportRequest) -> Result<(), Failure> {
    Ok(state.clinic().await?.export(request).await?)
}

#[tauri::command]
pub(crate) async fn report(state: State<'_, AppState>, request: ReportRequest) -> Result<(), Failure> {
    Ok(state.clinic().await?.report(request).await?)
}
