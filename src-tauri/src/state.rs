//! What the windows share: the store, the session that is running, and a little state of their own.

use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use regrasp_clinic::{Clinic, ClinicError, Session};
use serde::{Deserialize, Serialize};
use tokio::sync::OnceCell;
use ts_rs::TS;

use crate::flags::Flags;

/// The labels of the two windows.
pub(crate) const THERAPIST_WINDOW: &str = "main";
pub(crate) const PATIENT_WINDOW: &str = "patient";

/// Where the patient's window shows its cue, for someone who neglects one side.
#[derive(Debug, Clone, Copy, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Placement {
    Left,
    Centre,
    Right,
}

#[derive(Default)]
pub(crate) struct LiveState {
    pub(crate) session: Option<Arc<Session>>,
    /// Set to give up the connection that is under way.
    pub(crate) connecting: Option<Arc<AtomicBool>>,
    pub(crate) placement: Option<Placement>,
    pub(crate) asks_to_close: bool,
    pub(crate) foot_presses: u32,
}

pub(crate) struct AppState {
    pub(crate) flags: Flags,
    clinic: OnceCell<Clinic>,
    live: Mutex<LiveState>,
    has_shut_down: OnceCell<()>,
}

impl AppState {
    pub(crate) fn new(flags: Flags) -> Self {
        Self { flags, clinic: OnceCell::new(), live: Mutex::default(), has_shut_down: OnceCell::new() }
    }

    /// Opened on first use, so that the window can say what is wrong with a store and try again.
    pub(crate) async fn clinic(&self) -> Result<&Clinic, ClinicError> {
        self.clinic.get_or_try_init(|| Clinic::open(self.flags.store.as_deref())).await
    }

    pub(crate) fn live(&self) -> MutexGuard<'_, LiveState> {
        self.live.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn session(&self) -> Option<Arc<Session>> {
        self.live().session.clone()
    }

    /// Ends any session for `cause`, and waits until all of it is stored. A second caller waits for the first.
    pub(crate) async fn shut_down(&self, cause: &str) {
        let shut_down = || async {
            if let Some(session) = self.session() {
                session.end(cause);
                session.give_up_saving(false);
                if let Err(error) = session.finished().await {
                    tracing::error!("{error}");
                }
            }
            if let Some(clinic) = self.clinic.get() {
                clinic.close().await;
            }
        };
        self.has_shut_down.get_or_init(shut_down).await;
    }
}
