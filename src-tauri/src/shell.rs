//! What the windows share: the store, the session that is running, and a little state of their own.

use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use regrasp_clinic::{Clinic, ClinicError, Refused, Session};
use serde::Serialize;
use tokio::sync::OnceCell;
use ts_rs::TS;

use crate::Launch;
use crate::windows::Placement;

/// Why a command failed.
#[derive(Debug, Serialize, TS)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub(crate) enum Failure {
    /// Something went wrong.
    Error { message: String },
    /// An action was not allowed.
    Refused { message: String },
    /// Arming needs a reason.
    NeedsReason { message: String },
}

impl<E: Into<ClinicError>> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::Error { message: error.into().to_string() }
    }
}

impl Failure {
    pub(crate) fn refused(refused: &Refused) -> Self {
        let message = refused.to_string();
        if refused.needs_reason() { Self::NeedsReason { message } } else { Self::Refused { message } }
    }

    pub(crate) fn window(error: tauri::Error) -> Self {
        Self::Error { message: format!("The window could not be changed: {error}. Try again.") }
    }
}

#[derive(Default)]
pub(crate) struct Shared {
    pub(crate) session: Option<Arc<Session>>,
    /// Set to give up the connection that is under way.
    pub(crate) connecting: Option<Arc<AtomicBool>>,
    pub(crate) placement: Option<Placement>,
    pub(crate) asks_to_close: bool,
    pub(crate) foot_presses: u32,
}

pub(crate) struct Shell {
    pub(crate) launch: Launch,
    clinic: OnceCell<Clinic>,
    shared: Mutex<Shared>,
}

impl Shell {
    pub(crate) fn new(launch: Launch) -> Self {
        Self { launch, clinic: OnceCell::new(), shared: Mutex::default() }
    }

    /// Opened on first use, so that the window can say what is wrong with a store and try again.
    pub(crate) async fn clinic(&self) -> Result<&Clinic, ClinicError> {
        self.clinic.get_or_try_init(|| Clinic::open(self.launch.store.as_deref())).await
    }

    pub(crate) fn shared(&self) -> MutexGuard<'_, Shared> {
        self.shared.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn session(&self) -> Option<Arc<Session>> {
        self.shared().session.clone()
    }

    /// Ends any session for `cause`, and waits until all of it is stored.
    pub(crate) async fn shut_down(&self, cause: &str) {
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
    }
}
