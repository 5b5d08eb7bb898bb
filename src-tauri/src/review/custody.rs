//! Commands that back up, restore and erase.

use std::path::PathBuf;

use regrasp_clinic::{Backup, Erasure, Restored};
use tauri::{AppHandle, State};

use super::{Desk, failed};
use crate::shell::{Failure, Shell};

#[tauri::command]
pub(crate) async fn backups(shell: State<'_, Shell>) -> Result<Vec<Backup>, Failure> {
    regrasp_clinic::backups(shell.launch.store.as_deref()).map_err(failed)
}

#[tauri::command]
pub(crate) async fn back_up(shell: State<'_, Shell>, folder: Option<PathBuf>) -> Result<PathBuf, Failure> {
    if let Some(folder) = folder.as_ref().filter(|folder| !folder.is_dir()) {
        return Err(failed(format!("There is no folder {}. Choose one that exists.", folder.display())));
    }
    shell.clinic().await?.back_up(folder.as_deref()).await.map_err(failed)
}

#[tauri::command]
pub(crate) async fn restore(app: AppHandle, shell: State<'_, Shell>, backup: PathBuf) -> Result<Restored, Failure> {
    let was_open = shell.clinic().await.is_ok();
    let restored = regrasp_clinic::restore(shell.launch.store.as_deref(), &backup).await.map_err(failed)?;
    // Its connections lead to the damaged file, which has been moved away.
    if was_open && restored.was_damaged {
        app.request_restart();
    }
    Ok(restored)
}

#[tauri::command]
pub(crate) async fn erase(shell: State<'_, Shell>, desk: State<'_, Desk>, code: String) -> Result<Erasure, Failure> {
    *desk.timeline.lock().await = None;
    shell.clinic().await?.erase(&code.parse()?).await.map_err(failed)
}
