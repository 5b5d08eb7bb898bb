//! Commands that start, follow and end a session.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use regrasp_clinic::{
    Action, Classifier, ClinicError, Conduct, Field, Forms, Operator, Preview, Recipe, Refused, Session,
    SessionRequest, SessionSummary, Side, Update,
};
use serde::{Deserialize, Serialize};
use tauri::{AppHandle, State, WebviewWindow};
use ts_rs::TS;

use crate::review::Desk;
use crate::shell::{Failure, Shell};
use crate::windows::{self, MAIN, Placement};

/// What the therapist chose on the first screen. Devices are named as on the command line.
#[derive(Deserialize, TS)]
pub(crate) struct Choices {
    participant: String,
    protocol: String,
    armband: String,
    side: Side,
    orthosis: String,
    #[ts(type = "string")]
    classifier: Classifier,
    /// The file that the `metaemg` classifier starts from, or nothing for its shipped weights.
    weights: String,
}

/// An update of the session, with the state of the windows.
#[derive(Serialize, TS)]
pub(crate) struct News {
    update: Update,
    /// Where the patient's window shows its cue, while it is open.
    placement: Option<Placement>,
    asks_to_close: bool,
    /// Rises when the foot switch is pressed while the patient's window has the keyboard.
    foot_presses: u32,
}

#[tauri::command]
pub(crate) async fn start(shell: State<'_, Shell>, desk: State<'_, Desk>, choices: Choices) -> Result<(), Failure> {
    let request = SessionRequest {
        armband: choices.armband.parse()?,
        side: Some(choices.side),
        orthosis: choices.orthosis.parse()?,
        recipe: Recipe { classifier: choices.classifier, ..Recipe::default() },
        weights: (!choices.weights.is_empty()).then(|| choices.weights.into()),
        ..SessionRequest::practice(choices.participant.parse()?, choices.protocol)
    };
    let clinic = shell.clinic().await?;
    connect(&shell, &desk, |conduct, cancel| clinic.start(request, conduct, cancel)).await
}

/// Resumes on the session's own devices, or on those of `instead`.
#[tauri::command]
pub(crate) async fn resume(
    shell: State<'_, Shell>,
    desk: State<'_, Desk>,
    id: i64,
    instead: Option<Choices>,
) -> Result<(), Failure> {
    let devices = match instead {
        Some(choices) => Some((choices.armband.parse()?, choices.orthosis.parse()?)),
        None => None,
    };
    let clinic = shell.clinic().await?;
    connect(&shell, &desk, |conduct, cancel| clinic.resume(id, devices, conduct, cancel)).await
}

async fn connect<F>(
    shell: &Shell,
    desk: &Desk,
    begin: impl FnOnce(Conduct, Arc<AtomicBool>) -> F,
) -> Result<(), Failure>
where
    F: Future<Output = Result<Session, ClinicError>>,
{
    let cancel = Arc::new(AtomicBool::new(false));
    {
        let mut shared = shell.shared();
        if shared.session.is_some() || shared.connecting.is_some() {
            return Err(Failure::refused(&Refused::NotNow));
        }
        shared.connecting = Some(Arc::clone(&cancel));
    }
    // A study must not take the processor from a session.
    desk.next_job().await;
    let started = begin(Conduct { operator: Operator::Window, speed: shell.launch.speed }, cancel).await;
    let mut shared = shell.shared();
    shared.connecting = None;
    shared.session = Some(Arc::new(started?));
    Ok(())
}

#[tauri::command]
pub(crate) fn cancel_start(shell: State<'_, Shell>) {
    if let Some(cancel) = &shell.shared().connecting {
        cancel.store(true, Ordering::Relaxed);
    }
}

/// Waits for the next update, or gives none once the session is over. Asking is the therapist's window's heartbeat.
#[tauri::command]
pub(crate) async fn update(
    shell: State<'_, Shell>,
    window: WebviewWindow,
    cursor: u64,
) -> Result<Option<News>, Failure> {
    let Some(session) = shell.session() else { return Ok(None) };
    if window.label() == MAIN {
        session.heartbeat();
    }
    Ok(session.update(cursor).await.map(|update| {
        let shared = shell.shared();
        News {
            update,
            placement: shared.placement,
            asks_to_close: shared.asks_to_close,
            foot_presses: shared.foot_presses,
        }
    }))
}

#[tauri::command]
pub(crate) async fn act(shell: State<'_, Shell>, window: WebviewWindow, action: Action) -> Result<(), Failure> {
    // Keys reach whichever window has the focus. The patient's may only stop.
    let is_allowed = window.label() == MAIN || action == Action::Stop;
    let outcome = match shell.session().filter(|_| is_allowed) {
        Some(session) => session.act(action).await,
        None => Err(Refused::NotNow),
    };
    outcome.map_err(|refused| Failure::refused(&refused))
}

#[tauri::command]
pub(crate) fn press_foot_switch(shell: State<'_, Shell>) {
    shell.shared().foot_presses += 1;
}

/// Why the session is not stored yet, if something is in the way.
#[tauri::command]
pub(crate) fn unsaved(shell: State<'_, Shell>) -> Option<String> {
    shell.session()?.unsaved()
}

#[tauri::command]
pub(crate) fn give_up_saving(shell: State<'_, Shell>) {
    shell.session().inspect(|session| session.give_up_saving(true));
}

#[tauri::command]
pub(crate) fn preview(shell: State<'_, Shell>) -> Option<Preview> {
    shell.session()?.preview()
}

#[tauri::command]
pub(crate) fn form_fields() -> &'static [Field] {
    Forms::FIELDS
}

#[tauri::command]
pub(crate) fn end(shell: State<'_, Shell>) {
    if let Some(session) = shell.session() {
        session.end("The therapist ended the session.");
    }
}

/// Waits until the session is over and stored, and lets go of it.
#[tauri::command]
pub(crate) async fn finished(app: AppHandle, shell: State<'_, Shell>) -> Result<SessionSummary, Failure> {
    let session = shell.session().ok_or_else(|| Failure::refused(&Refused::NotNow))?;
    let summary = session.finished().await;
    {
        let mut shared = shell.shared();
        (shared.session, shared.asks_to_close) = (None, false);
    }
    windows::close_patient(&app);
    Ok(summary?)
}
