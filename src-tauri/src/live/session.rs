//! Commands that start, follow and end a session.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use regrasp_clinic::{
    Action, ActionKind, Classifier, ClinicError, Conduct, Field, Forms, Operator, Preview, Recipe, Refused, Session,
    SessionRequest, SessionSummary, Side, Update,
};
use serde::{Deserialize, Serialize};
use tauri::{AppHandle, Manager, State, WebviewWindow};
use ts_rs::TS;

use super::debounce::Debounce;
use super::patient_window;
use super::reach::{self, Reach};
use crate::failure::{AppError, Failure};
use crate::job::Jobs;
use crate::state::{AppState, Placement, THERAPIST_WINDOW};

/// What the therapist chose on the first screen. Devices are named as on the command line.
#[derive(Deserialize, TS)]
pub(crate) struct Choices {
    participant: String,
    protocol: String,
    armband: String,
    /// Asked only for a real band.
    side: Option<Side>,
    orthosis: String,
    #[ts(type = "string")]
    classifier: Classifier,
    /// The file that the `metaemg` classifier starts from, or nothing for its shipped weights.
    weights: String,
}

/// An update of the session, with the state of the windows.
#[derive(Serialize, TS)]
pub(crate) struct WindowUpdate {
    update: Update,
    /// Where the patient's window shows its cue, while it is open.
    placement: Option<Placement>,
    asks_to_close: bool,
    /// Rises when the foot switch is pressed while the patient's window has the keyboard.
    foot_presses: u32,
    /// The actions that must wait, because the screen has only just changed.
    held_back: &'static [ActionKind],
}

#[tauri::command]
pub(crate) async fn start(app: AppHandle, state: State<'_, AppState>, choices: Choices) -> Result<(), Failure> {
    let request = SessionRequest {
        armband: choices.armband.parse()?,
        side: choices.side,
        orthosis: choices.orthosis.parse()?,
        recipe: Recipe { classifier: choices.classifier, ..Recipe::default() },
        weights: (!choices.weights.is_empty()).then(|| choices.weights.into()),
        ..SessionRequest::practice(choices.participant.parse()?, choices.protocol)
    };
    let clinic = state.clinic().await?;
    connect(&app, |conduct, cancel| clinic.start(request, conduct, cancel)).await
}

/// Resumes on the session's own devices, or on those of `instead`.
#[tauri::command]
pub(crate) async fn resume(
    app: AppHandle,
    state: State<'_, AppState>,
    id: i64,
    instead: Option<Choices>,
) -> Result<(), Failure> {
    let devices = match instead {
        Some(choices) => Some((choices.armband.parse()?, choices.orthosis.parse()?)),
        None => None,
    };
    let clinic = state.clinic().await?;
    connect(&app, |conduct, cancel| clinic.resume(id, devices, conduct, cancel)).await
}

async fn connect<F>(app: &AppHandle, begin: impl FnOnce(Conduct, Arc<AtomicBool>) -> F) -> Result<(), Failure>
where
    F: Future<Output = Result<Session, ClinicError>>,
{
    let state = app.state::<AppState>();
    let cancel = Arc::new(AtomicBool::new(false));
    {
        let mut live = state.live();
        if live.session.is_some() || live.connecting.is_some() {
            return Err(Failure::refused(&Refused::NotNow));
        }
        live.connecting = Some(Arc::clone(&cancel));
    }
    // A study must not take the processor from a session.
    app.state::<Jobs>().cancel();
    let started = begin(Conduct { operator: Operator::Window, speed: state.flags.speed }, cancel).await;
    let mut live = state.live();
    live.connecting = None;
    reach::watch(app, live.session.insert(Arc::new(started?)));
    Ok(())
}

#[tauri::command]
pub(crate) fn cancel_start(state: State<'_, AppState>) {
    if let Some(cancel) = &state.live().connecting {
        cancel.store(true, Ordering::Relaxed);
    }
}

/// Waits for the next update, or gives none once the session is over. Asking is the therapist's window's heartbeat.
#[tauri::command]
pub(crate) async fn update(
    state: State<'_, AppState>,
    window: WebviewWindow,
    cursor: u64,
    is_page_hidden: bool,
) -> Result<Option<WindowUpdate>, Failure> {
    let Some(session) = state.session() else { return Ok(None) };
    if window.label() == THERAPIST_WINDOW {
        window.state::<Reach>().set_page_hidden(is_page_hidden);
        session.heartbeat();
    }
    Ok(session.update(cursor).await.map(|update| {
        let held_back = window.state::<Debounce>().held_back(&session.view());
        let live = state.live();
        WindowUpdate {
            held_back,
            update,
            placement: live.placement,
            asks_to_close: live.asks_to_close,
            foot_presses: live.foot_presses,
        }
    }))
}

#[tauri::command]
pub(crate) async fn act(state: State<'_, AppState>, window: WebviewWindow, action: Action) -> Result<(), Failure> {
    // Keys reach whichever window has the focus. The patient's may only stop.
    let is_allowed = window.label() == THERAPIST_WINDOW || action == Action::Stop;
    let outcome = match state.session().filter(|_| is_allowed) {
        Some(session) if window.state::<Debounce>().held_back(&session.view()).contains(&(&action).into()) => {
            return Err(AppError::ScreenChanged.into());
        }
        Some(session) => session.act(action).await,
        None => Err(Refused::NotNow),
    };
    outcome.map_err(|refused| Failure::refused(&refused))
}

#[tauri::command]
pub(crate) fn press_foot_switch(state: State<'_, AppState>) {
    state.live().foot_presses += 1;
}

/// Why the session is not stored yet, if something is in the way.
#[tauri::command]
pub(crate) fn unsaved(state: State<'_, AppState>) -> Option<String> {
    state.session()?.unsaved()
}

#[tauri::command]
pub(crate) fn give_up_saving(state: State<'_, AppState>) {
    state.session().inspect(|session| session.give_up_saving(true));
}

#[tauri::command]
pub(crate) fn preview(state: State<'_, AppState>) -> Option<Preview> {
    state.session()?.preview()
}

/// What the session could not do or had to assume, such as keeping the computer awake.
#[tauri::command]
pub(crate) fn notes(state: State<'_, AppState>) -> Vec<String> {
    state.session().map(|session| session.notes().to_vec()).unwrap_or_default()
}

#[tauri::command]
pub(crate) fn form_fields() -> &'static [Field] {
    Forms::FIELDS
}

#[tauri::command]
pub(crate) fn end(state: State<'_, AppState>) {
    if let Some(session) = state.session() {
        session.end("The therapist ended the session.");
    }
}

/// Whether the session, which is over, ended with a release that the motor did not confirm.
#[tauri::command]
pub(crate) fn is_hand_held(state: State<'_, AppState>) -> bool {
    state.session().is_some_and(|session| session.view().motor.not_released)
}

/// Waits until the session is over and stored, and lets go of it.
#[tauri::command]
pub(crate) async fn finished(app: AppHandle, state: State<'_, AppState>) -> Result<SessionSummary, Failure> {
    let session = state.session().ok_or_else(|| Failure::refused(&Refused::NotNow))?;
    let summary = session.finished().await;
    {
        let mut live = state.live();
        (live.session, live.asks_to_close) = (None, false);
    }
    patient_window::close(&app);
    Ok(summary?)
}
