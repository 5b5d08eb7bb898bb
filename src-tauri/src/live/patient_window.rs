//! The second window, which shows the participant only the cue and the feedback.

use tauri::{AppHandle, Manager, State, WebviewUrl, WebviewWindowBuilder, Window, WindowEvent};

use crate::failure::{AppError, Failure};
use crate::state::{AppState, PATIENT_WINDOW, Placement, THERAPIST_WINDOW};

/// Opens the patient's window, on a second screen if there is one, moves its cue, or with none closes it.
#[tauri::command]
pub(crate) async fn place_patient(
    app: AppHandle,
    state: State<'_, AppState>,
    placement: Option<Placement>,
) -> Result<(), Failure> {
    if placement.is_none() {
        close(&app);
    } else if app.get_webview_window(PATIENT_WINDOW).is_none() {
        open(&app).map_err(AppError::Window)?;
    }
    state.live().placement = placement;
    Ok(())
}

pub(crate) fn handle_event(window: &Window, event: &WindowEvent) {
    if window.label() == PATIENT_WINDOW && matches!(event, WindowEvent::Destroyed) {
        window.state::<AppState>().live().placement = None;
    }
}

fn open(app: &AppHandle) -> tauri::Result<()> {
    let therapists = app.get_webview_window(THERAPIST_WINDOW).and_then(|window| window.current_monitor().ok()?);
    let other = app
        .available_monitors()?
        .into_iter()
        .find(|monitor| therapists.as_ref().is_some_and(|own| own.position() != monitor.position()));
    let mut window = WebviewWindowBuilder::new(app, PATIENT_WINDOW, WebviewUrl::App("index.html#patient".into()))
        .title("Regrasp: for the patient")
        .inner_size(900.0, 600.0)
        .focused(false);
    if let Some(monitor) = other {
        let corner = monitor.position().to_logical::<f64>(monitor.scale_factor());
        window = window.position(corner.x, corner.y).maximized(true);
    }
    window.build().map(drop)
}

pub(crate) fn close(app: &AppHandle) {
    if let Some(Err(error)) = app.get_webview_window(PATIENT_WINDOW).map(|window| window.close()) {
        tracing::warn!("The patient's window did not close: {error}");
    }
}
