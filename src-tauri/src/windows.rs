//! The two windows, and every way out of the app. Each stops the motor first.

use std::error::Error;

use regrasp_clinic::{Action, Signals};
use serde::{Deserialize, Serialize};
use tauri::menu::{Menu, MenuItem, Submenu};
use tauri::{AppHandle, Manager, State, WebviewUrl, WebviewWindowBuilder, Window, WindowEvent, async_runtime};
use ts_rs::TS;

use crate::shell::{Failure, Shell};

pub(crate) const MAIN: &str = "main";
const PATIENT: &str = "patient";
const CLOSED: &str = "The window was closed.";

/// Where the patient's window shows its cue, for someone who neglects one side.
#[derive(Debug, Clone, Copy, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Placement {
    Left,
    Centre,
    Right,
}

pub(crate) fn set_up(app: &AppHandle) -> Result<(), Box<dyn Error>> {
    // A native menu hears Escape even when the web view has hung.
    let stop = MenuItem::with_id(app, "stop", "Stop the motor", true, Some("Escape"))?;
    let menu = if cfg!(target_os = "macos") { Menu::default(app)? } else { Menu::new(app)? };
    menu.append(&Submenu::with_items(app, "Motor", true, &[&stop])?)?;
    app.set_menu(menu)?;
    app.on_menu_event(move |app, event| {
        if event.id() == stop.id() {
            stop_motor(app);
        }
    });

    let signals = async_runtime::block_on(async { Signals::listen() })?;
    let app = app.clone();
    async_runtime::spawn(async move { quit(&app, signals.next().await) });
    Ok(())
}

pub(crate) fn handle_event(window: &Window, event: &WindowEvent) {
    let shell = window.state::<Shell>();
    match event {
        WindowEvent::CloseRequested { api, .. } if window.label() == MAIN => {
            api.prevent_close();
            stop_motor(window.app_handle());
            let mut shared = shell.shared();
            // Closing twice needs no answer, which a hung page could not give.
            if shared.session.is_none() || std::mem::replace(&mut shared.asks_to_close, true) {
                quit(window.app_handle(), CLOSED);
            }
        }
        WindowEvent::Destroyed if window.label() == PATIENT => shell.shared().placement = None,
        WindowEvent::Destroyed => quit(window.app_handle(), CLOSED),
        _ => {}
    }
}

fn stop_motor(app: &AppHandle) {
    if let Some(session) = app.state::<Shell>().session() {
        drop(session.act(Action::Stop));
    }
}

fn quit(app: &AppHandle, cause: &'static str) {
    let app = app.clone();
    async_runtime::spawn(async move {
        app.state::<Shell>().shut_down(cause).await;
        app.exit(0);
    });
}

/// The therapist's answer to whether the window should close in the middle of a session.
#[tauri::command]
pub(crate) fn answer_close(app: AppHandle, shell: State<'_, Shell>, close: bool) {
    shell.shared().asks_to_close = false;
    if close {
        quit(&app, CLOSED);
    }
}

/// Opens the patient's window, on a second screen if there is one, moves its cue, or with none closes it.
#[tauri::command]
pub(crate) async fn place_patient(
    app: AppHandle,
    shell: State<'_, Shell>,
    placement: Option<Placement>,
) -> Result<(), Failure> {
    if placement.is_none() {
        close_patient(&app);
    } else if app.get_webview_window(PATIENT).is_none() {
        open_patient(&app).map_err(Failure::window)?;
    }
    shell.shared().placement = placement;
    Ok(())
}

fn open_patient(app: &AppHandle) -> tauri::Result<()> {
    let therapists = app.get_webview_window(MAIN).and_then(|main| main.current_monitor().ok().flatten());
    let other = app
        .available_monitors()?
        .into_iter()
        .find(|monitor| therapists.as_ref().is_some_and(|own| own.position() != monitor.position()));
    let mut window = WebviewWindowBuilder::new(app, PATIENT, WebviewUrl::App("index.html#patient".into()))
        .title("Regrasp: for the patient")
        .inner_size(900.0, 600.0)
        .focused(false);
    if let Some(monitor) = other {
        let corner = monitor.position().to_logical::<f64>(monitor.scale_factor());
        window = window.position(corner.x, corner.y).maximized(true);
    }
    window.build().map(drop)
}

pub(crate) fn close_patient(app: &AppHandle) {
    if let Some(Err(error)) = app.get_webview_window(PATIENT).map(|window| window.close()) {
        tracing::warn!("The patient's window did not close: {error}");
    }
}
