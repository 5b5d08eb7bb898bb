//! Commands that import, export and report.

use std::path::{Path, PathBuf};

use regrasp_clinic::{ExportRequest, ImportOutcome, ImportPreview, ImportRequest, ReadSettings, ReportRequest};
use tauri::{AppHandle, Manager, State, WebviewWindow};
use tauri_plugin_dialog::DialogExt;
use tokio::sync::oneshot;

use super::failed;
use crate::shell::{Failure, Shell};

#[tauri::command]
pub(crate) async fn preview_import(
    shell: State<'_, Shell>,
    path: PathBuf,
    settings: ReadSettings,
) -> Result<ImportPreview, Failure> {
    Ok(shell.clinic().await?.preview_import(path, settings).await)
}

#[tauri::command]
pub(crate) async fn import(shell: State<'_, Shell>, request: ImportRequest) -> Result<ImportOutcome, Failure> {
    shell.clinic().await?.import(request).await.map_err(failed)
}

#[tauri::command]
pub(crate) async fn export(shell: State<'_, Shell>, request: ExportRequest) -> Result<(), Failure> {
    shell.clinic().await?.export(request).await.map_err(failed)
}

#[tauri::command]
pub(crate) async fn report(shell: State<'_, Shell>, request: ReportRequest) -> Result<(), Failure> {
    shell.clinic().await?.report(request).await.map_err(failed)
}

/// A place for `name` among the user's documents.
#[tauri::command]
pub(crate) fn suggest_path(app: AppHandle, name: String) -> PathBuf {
    app.path().document_dir().or_else(|_| app.path().home_dir()).unwrap_or_default().join(name)
}

/// Asks where to save, starting from `path`.
#[tauri::command]
pub(crate) async fn pick_new_path(window: WebviewWindow, title: String, path: PathBuf) -> Option<String> {
    let (picked, answer) = oneshot::channel();
    let chooser = window.dialog().file().set_parent(&window).set_title(title);
    chooser
        .set_directory(path.parent().unwrap_or(Path::new("")))
        .set_file_name(path.file_name().unwrap_or_default().to_string_lossy())
        .save_file(|file| drop(picked.send(file)));
    answer.await.ok().flatten().map(|file| file.to_string())
}
