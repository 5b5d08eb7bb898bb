//! The desktop app: windows, and thin commands over `regrasp-clinic`.

#![cfg_attr(windows, windows_subsystem = "windows")]

mod analysis;
#[cfg(test)]
mod bindings;
mod commands;
mod custody;
mod failure;
mod file_dialogs;
mod flags;
mod home;
mod import_export;
mod job;
mod live;
mod log;
mod state;
mod studies;

use std::process::ExitCode;

use clap::Parser;
use flags::Flags;
use live::{patient_window, quitting, reach, stop_key};
use state::AppState;
use tauri::plugin::TauriPlugin;
use tauri::{Manager, RunEvent};

fn main() -> ExitCode {
    let flags = Flags::parse();
    if cfg!(target_os = "linux") && ["DISPLAY", "WAYLAND_DISPLAY"].iter().all(|name| std::env::var_os(name).is_none()) {
        eprintln!(
            "error: There is no display. Start Regrasp from a desktop, or use `regrasp session` in this terminal."
        );
        return ExitCode::FAILURE;
    }

    let built = tauri::Builder::default()
        .plugin(tauri_plugin_dialog::init())
        .plugin(stay_on_own_pages())
        .manage(AppState::new(flags))
        .manage(reach::Reach::default())
        .manage(live::debounce::Debounce::default())
        .manage(job::Jobs::default())
        .manage(analysis::review::OpenTimeline::default())
        .setup(|app| {
            stop_key::add_menu(app.handle())?;
            Ok(quitting::listen_for_signals(app.handle())?)
        })
        .on_window_event(|window, event| {
            patient_window::handle_event(window, event);
            reach::handle_window_event(window, event);
            quitting::handle_window_event(window, event);
        })
        .invoke_handler(commands::handler())
        .build(tauri::generate_context!());
    let app = match built {
        Ok(app) => app,
        Err(error) => {
            eprintln!(
                "error: The window could not open: {error}. Check that WebKitGTK is installed; `./dev run` does that."
            );
            return ExitCode::FAILURE;
        }
    };

    let mut log = Some(log::start(app.path().app_log_dir().ok().as_deref()));
    app.run(move |app, event| {
        if let RunEvent::Exit = event {
            quitting::before_exit(app);
            // The process ends without unwinding, so the last lines are flushed here.
            drop(log.take());
        }
    });
    ExitCode::SUCCESS
}

/// The content policy stops a page from fetching anything, but not from leaving for another address.
fn stay_on_own_pages() -> TauriPlugin<tauri::Wry> {
    let is_own =
        |url: &tauri::Url| url.scheme() == "tauri" || (cfg!(windows) && url.host_str() == Some("tauri.localhost"));
    tauri::plugin::Builder::new("own-pages").on_navigation(move |_, url| is_own(url)).build()
}
