//! Commands of the first screen.

use regrasp_clinic::{ArmbandSpec, BandSearch, Finding, Overview, Port};
use serde::Serialize;
use tauri::{State, WebviewWindow};
use tauri_plugin_dialog::DialogExt;
use ts_rs::TS;

use crate::shell::{Failure, Shell};

/// All that the first screen shows.
#[derive(Serialize, TS)]
pub(crate) struct Home {
    overview: Overview,
    ports: Vec<Port>,
    prefers_practice: bool,
    /// Whether this app is running a session, as after a reload of the page.
    has_session: bool,
}

#[tauri::command]
pub(crate) async fn home(shell: State<'_, Shell>) -> Result<Home, Failure> {
    Ok(Home {
        overview: shell.clinic().await?.overview().await?,
        ports: regrasp_clinic::ports().await?,
        prefers_practice: shell.launch.practice,
        has_session: shell.session().is_some(),
    })
}

#[tauri::command]
pub(crate) async fn find_bands() -> Result<BandSearch, Failure> {
    Ok(regrasp_clinic::find_bands().await?)
}

#[tauri::command]
pub(crate) async fn vibrate(band: String) -> Result<(), Failure> {
    Ok(regrasp_clinic::vibrate(band.parse::<ArmbandSpec>()?).await?)
}

#[tauri::command]
pub(crate) async fn doctor(shell: State<'_, Shell>) -> Result<Vec<Finding>, Failure> {
    Ok(regrasp_clinic::doctor(shell.launch.store.as_deref()).await)
}

#[tauri::command]
pub(crate) async fn pick_file(window: WebviewWindow, title: String) -> Option<String> {
    let (picked, answer) = tokio::sync::oneshot::channel();
    window.dialog().file().set_parent(&window).set_title(title).pick_file(|file| drop(picked.send(file)));
    answer.await.ok().flatten().map(|file| file.to_string())
}
