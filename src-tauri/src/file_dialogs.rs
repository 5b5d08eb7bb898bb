//! The system's file choosers, and the folder that new files are offered in.

use std::path::{Path, PathBuf};

use tauri::{AppHandle, Manager, WebviewWindow, Wry};
use tauri_plugin_dialog::{DialogExt, FileDialogBuilder, FilePath};
use tokio::sync::oneshot;

use crate::failure::Failure;

type OnPicked = Box<dyn FnOnce(Option<FilePath>) + Send>;

#[tauri::command]
pub(crate) async fn pick_file(window: WebviewWindow, title: String) -> Result<Option<String>, Failure> {
    Ok(pick(window, title, |chooser, on_picked| chooser.pick_file(on_picked)).await)
}

#[tauri::command]
pub(crate) async fn pick_folder(window: WebviewWindow, title: String) -> Result<Option<String>, Failure> {
    Ok(pick(window, title, |chooser, on_picked| chooser.pick_folder(on_picked)).await)
}

/// Asks where to save, starting from `path`.
#[tauri::command]
pub(crate) async fn pick_new_path(
    window: WebviewWindow,
    title: String,
    path: PathBuf,
) -> Result<Option<String>, Failure> {
    let folder = path.parent().unwrap_or(Path::new(""));
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    Ok(pick(window, title, |chooser, on_picked| chooser.set_directory(folder).set_file_name(name).save_file(on_picked))
        .await)
}

/// The user's documents. It ends in a separator, so that a name can follow.
#[tauri::command]
pub(crate) fn documents_folder(app: AppHandle) -> PathBuf {
    app.path().document_dir().or_else(|_| app.path().home_dir()).unwrap_or_default().join("")
}

async fn pick(
    window: WebviewWindow,
    title: String,
    show: impl FnOnce(FileDialogBuilder<Wry>, OnPicked),
) -> Option<String> {
    let (picked, answer) = oneshot::channel();
    show(window.dialog().file().set_parent(&window).set_title(title), Box::new(|path| drop(picked.send(path))));
    answer.await.ok().flatten().map(|path| path.to_string())
}
