//! Every way out of the app. Each stops the motor, and then waits until the session is stored.

use std::io;

use regrasp_clinic::{Session, Signals};
use tauri::{AppHandle, Manager, State, Window, WindowEvent, async_runtime};

use super::stop_key::stop_motor;
use crate::state::{AppState, THERAPIST_WINDOW};

const CLOSED: &str = "The window was closed.";
const QUIT: &str = "Regrasp was told to quit.";

/// The last thing that runs, however the app ends. Cmd-Q and a Windows log-off give no earlier warning, and end the
/// process as soon as this returns, so it blocks.
pub(crate) fn before_exit(app: &AppHandle) {
    async_runtime::block_on(app.state::<AppState>().shut_down(QUIT));
}

pub(crate) fn listen_for_signals(app: &AppHandle) -> io::Result<()> {
    let signals = async_runtime::block_on(async { Signals::listen() })?;
    let app = app.clone();
    async_runtime::spawn(async move {
        let cause = signals.next().await;
        // From here, so that the motor stops even if the window's thread has hung. `before_exit` waits for the store.
        if let Some(session) = app.state::<AppState>().session() {
            session.end(cause);
        }
        app.exit(0);
    });
    Ok(())
}

pub(crate) fn handle_window_event(window: &Window, event: &WindowEvent) {
    if window.label() != THERAPIST_WINDOW {
        return;
    }
    match event {
        WindowEvent::CloseRequested { api, .. } => {
            api.prevent_close();
            stop_motor(window.app_handle());
            let state = window.state::<AppState>();
            let mut live = state.live();
            // Closing twice needs no answer, which a hung page could not give.
            if live.session.is_none() || std::mem::replace(&mut live.asks_to_close, true) {
                close(window.app_handle());
            }
        }
        WindowEvent::Destroyed => close(window.app_handle()),
        _ => {}
    }
}

/// The therapist's answer to whether the window should close in the middle of a session.
#[tauri::command]
pub(crate) fn answer_close(app: AppHandle, state: State<'_, AppState>, should_close: bool) {
    state.live().asks_to_close = false;
    if should_close {
        close(&app);
    }
}

/// Saves before it asks to exit, so that the window goes on drawing meanwhile.
fn close(app: &AppHandle) {
    let app = app.clone();
    async_runtime::spawn(async move {
        let state = app.state::<AppState>();
        // The window stays to say how to free the hand. Closing it once more ends the app.
        if let Some(session) = state.session()
            && ends_with_hand_held(&session).await
        {
            return;
        }
        state.shut_down(CLOSED).await;
        app.exit(0);
    });
}

/// Ends the session. True if its last release fails, which the therapist has then had no chance to see.
async fn ends_with_hand_held(session: &Session) -> bool {
    let was_shown = session.view().motor.not_released;
    session.end(CLOSED);
    while session.update(u64::MAX).await.is_some() {}
    session.view().motor.not_released && !was_shown
}
