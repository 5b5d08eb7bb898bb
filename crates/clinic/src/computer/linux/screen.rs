//! Whether the screen is locked. No one sign of that is given by every desktop, so any of them counts.

use std::collections::HashSet;
use std::sync::{Arc, Mutex, PoisonError};

use regrasp_session::Hazard;

use crate::computer::Watched;

/// Something that says that the session cannot be seen.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum LockSign {
    /// logind has asked the desktop to lock.
    Requested,
    /// logind's `LockedHint`.
    LockedHint,
    /// Another user, or the log-in screen, has the display.
    Inactive,
    ScreenSaver,
}

pub(super) struct Screen {
    session: Arc<dyn Watched>,
    signs: Mutex<HashSet<LockSign>>,
}

impl Screen {
    pub(super) fn new(session: Arc<dyn Watched>) -> Self {
        Self { session, signs: Mutex::default() }
    }

    pub(super) fn set(&self, sign: LockSign, present: bool) {
        let mut signs = self.signs.lock().unwrap_or_else(PoisonError::into_inner);
        let was_locked = !signs.is_empty();
        if present {
            signs.insert(sign);
        } else {
            signs.remove(&sign);
        }
        let is_locked = !signs.is_empty();
        if is_locked != was_locked {
            self.session.set_hazard(Hazard::ScreenLocked, is_locked);
        }
    }
}
