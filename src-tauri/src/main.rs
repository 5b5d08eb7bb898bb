//! The desktop app: windows, and thin commands over `regrasp-clinic`.

#![cfg_attr(windows, windows_subsystem = "windows")]

#[cfg(test)]
mod bindings;
mod home;
mod review;
mod session;
mod shell;
mod windows;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use regrasp_clinic::Speed;
use shell::Shell;
use tauri::plugin::TauriPlugin;
use tracing_subscriber::EnvFilter;

/// The Regrasp desktop app.
#[derive(Debug, Parser)]
#[command(version)]
struct Launch {
    /// The SQLite store [default: regrasp/regrasp.db in the platform's data folder]
    #[arg(long, value_name = "DB")]
    store: Option<PathBuf>,
    /// Start with simulated devices chosen, rather than those used last
    #[arg(long)]
    practice: bool,
    /// Run sessions this many times faster than life. Only when no device is real
    #[arg(long, value_name = "N")]
    speed: Option<Speed>,
}

fn main() -> ExitCode {
    let launch = Launch::parse();
    let filter = EnvFilter::try_from_env("REGRASP_LOG").unwrap_or_else(|_| EnvFilter::new("regrasp=warn"));
    tracing_subscriber::fmt().with_env_filter(filter).with_writer(std::io::stderr).init();
    if cfg!(target_os = "linux") && ["DISPLAY", "WAYLAND_DISPLAY"].iter().all(|name| std::env::var_os(name).is_none()) {
        eprintln!(
            "error: There is no display. Start Regrasp from a desktop, or use `regrasp session` in this terminal."
        );
        return ExitCode::FAILURE;
    }

    let ran = tauri::Builder::default()
        .plugin(tauri_plugin_dialog::init())
        .plugin(stay_on_own_pages())
        .manage(Shell::new(launch))
        .manage(review::Desk::default())
        .setup(|app| windows::set_up(app.handle()))
        .on_window_event(windows::handle_event)
        .invoke_handler(tauri::generate_handler![
            home::home,
            home::find_bands,
            home::vibrate,
            home::doctor,
            home::pick_file,
            review::pick_folder,
            review::reading::open_review,
            review::reading::trace,
            review::reading::amend,
            review::reading::visits,
            review::rerun::methods,
            review::rerun::compare,
            review::rerun::verify,
            review::rerun::likeness,
            review::job::job_progress,
            review::job::cancel_job,
            review::studies::studies,
            review::studies::run_study,
            review::studies::study_report,
            review::custody::backups,
            review::custody::back_up,
            review::custody::restore,
            review::custody::erase,
            review::transfer::preview_import,
            review::transfer::import,
            review::transfer::export,
            review::transfer::report,
            review::transfer::suggest_path,
            review::transfer::pick_new_path,
            session::start,
            session::resume,
            session::cancel_start,
            session::update,
            session::act,
            session::press_foot_switch,
            session::unsaved,
            session::give_up_saving,
            session::preview,
            session::form_fields,
            session::end,
            session::finished,
            windows::place_patient,
            windows::answer_close,
        ])
        .run(tauri::generate_context!());
    match ran {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!(
                "error: The window could not open: {error}. Check that WebKitGTK is installed; `./dev run` does that."
            );
            ExitCode::FAILURE
        }
    }
}

/// The content policy stops a page from fetching anything, but not from leaving for another address.
fn stay_on_own_pages() -> TauriPlugin<tauri::Wry> {
    let is_own =
        |url: &tauri::Url| url.scheme() == "tauri" || (cfg!(windows) && url.host_str() == Some("tauri.localhost"));
    tauri::plugin::Builder::new("own-pages").on_navigation(move |_, url| is_own(url)).build()
}
