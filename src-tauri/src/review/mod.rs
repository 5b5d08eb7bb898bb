//! Commands that look back at stored sessions, move them in and out, and keep the store in custody.

pub(crate) mod custody;
pub(crate) mod job;
pub(crate) mod reading;
pub(crate) mod rerun;
pub(crate) mod studies;
pub(crate) mod transfer;

use std::fmt::Display;
use std::sync::Arc;

use regrasp_clinic::Timeline;
use tauri::WebviewWindow;
use tauri_plugin_dialog::DialogExt;
use tokio::sync::{Mutex, oneshot};

use crate::shell::Failure;

/// What the window is reviewing.
#[derive(Default)]
pub(crate) struct Desk {
    timeline: Mutex<Option<Arc<Timeline>>>,
    job: Mutex<Option<Arc<job::Job>>>,
}

fn failed(error: impl Display) -> Failure {
    Failure::Error { message: error.to_string() }
}

#[tauri::command]
pub(crate) async fn pick_folder(window: WebviewWindow, title: String) -> Option<String> {
    let (picked, answer) = oneshot::channel();
    window.dialog().file().set_parent(&window).set_title(title).pick_folder(|folder| drop(picked.send(folder)));
    answer.await.ok().flatten().map(|folder| folder.to_string())
}
