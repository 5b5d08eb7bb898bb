//! Commands that back up, restore and erase.

use std::path::PathBuf;

use regrasp_clinic::{Backup, Erasure, Restored};
use tauri::{AppHandle, State};

use crate::analysis::review::OpenTimeline;
use crate::failure::{AppError, Failure};
use crate::state::AppState;

#[tauri::command]
pub(crate) async fn backups(state: State<'_, AppState>) -> Result<Vec<Backup>, Failure> {
    Ok(regrasp_clinic::backups(state.flags.store.as_deref())?)
}

#[tauri::command]
pub(crate) async fn back_up(state: State<'_, AppState>, folder: Option<PathBuf>) -> Result<PathBuf, Failure> {
    if let Some(folder) = folder.as_ref().filter(|folder| !folder.is_dir()) {
        return Err(AppError::NoFolder(folder.clone()).into());
    }
    Ok(state.clinic().await?.back_up(folder.as_deref()).await?)
}

#[tauri::command]
pub(crate) async fn restore(app: AppHandle, state: State<'_, AppState>, backup: PathBuf) -> Result<Restored, Failure> {
    let was_open = state.clinic().await.is_ok();
    let restored = regrasp_clinic::restore(state.flags.store.as_deref(), &backup).await?;
    // Its connections lead to the damaged file, which has been moved away.
    if was_open && restored.was_damaged {
        app.request_restart();
    }
    Ok(restored)
}

#[tauri::command]
pub(crate) async fn erase(
    state: State<'_, AppState>,
    open: State<'_, OpenTimeline>,
    code: String,
) -> Result<Erasure, Failure> {
    open.close().await;
    Ok(state.clinic().await?.erase(&code.parse()?).await?)
}
