//! Tells a session when Stop is out of reach: the therapist's window is hidden, or Escape would go to another program.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::sleep;
use std::time::{Duration, Instant};

use regrasp_clinic::{Hazard, Session};
use tauri::{AppHandle, Manager, Window, WindowEvent, async_runtime};

use crate::state::THERAPIST_WINDOW;

/// Not every platform has an event for minimising, so the window is asked.
const ASK_EVERY: Duration = Duration::from_millis(50);
/// While the keyboard passes between Regrasp's two windows, neither has it.
const HANDOVER: Duration = Duration::from_millis(200);

/// What the windows have reported.
#[derive(Default)]
pub(crate) struct Reach(Mutex<Reports>);

#[derive(Default)]
struct Reports {
    /// The label of the window that was given the keyboard last.
    focused: Option<String>,
    keyboard_lost_at: Option<Instant>,
    /// The page also knows when it is covered, or behind a lock screen.
    is_page_hidden: bool,
}

impl Reach {
    pub(crate) fn set_page_hidden(&self, is_hidden: bool) {
        self.reports().is_page_hidden = is_hidden;
    }

    fn reports(&self) -> MutexGuard<'_, Reports> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Reports {
    fn handle_focus(&mut self, now: Instant, label: &str, has_focus: bool) {
        if has_focus {
            (self.focused, self.keyboard_lost_at) = (Some(label.into()), None);
        } else if self.focused.as_ref().is_none_or(|focused| focused == label) {
            self.keyboard_lost_at.get_or_insert(now);
        }
    }

    fn is_out_of_reach(&self, now: Instant) -> bool {
        self.is_page_hidden || self.keyboard_lost_at.is_some_and(|lost_at| now - lost_at >= HANDOVER)
    }
}

pub(crate) fn handle_window_event(window: &Window, event: &WindowEvent) {
    let has_focus = match event {
        WindowEvent::Focused(has_focus) => *has_focus,
        WindowEvent::Destroyed => false,
        _ => return,
    };
    window.state::<Reach>().reports().handle_focus(Instant::now(), window.label(), has_focus);
}

/// Keeps `session` informed for as long as it exists. This does not rest on the page, which may have hung.
pub(crate) fn watch(app: &AppHandle, session: &Arc<Session>) {
    let (app, session) = (app.clone(), Arc::downgrade(session));
    async_runtime::spawn_blocking(move || {
        let mut was_out_of_reach = false;
        while let Some(session) = session.upgrade() {
            let is_out_of_reach = !is_shown(&app) || app.state::<Reach>().reports().is_out_of_reach(Instant::now());
            if std::mem::replace(&mut was_out_of_reach, is_out_of_reach) != is_out_of_reach {
                session.set_hazard(Hazard::WindowHidden, is_out_of_reach);
            }
            sleep(ASK_EVERY);
        }
    });
}

fn is_shown(app: &AppHandle) -> bool {
    app.get_webview_window(THERAPIST_WINDOW)
        .is_some_and(|window| window.is_visible().unwrap_or(false) && !window.is_minimized().unwrap_or(true))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_keyboard_may_pass_between_the_windows_in_either_order_but_not_leave_them() {
        let (start, mut reports) = (Instant::now(), Reports::default());
        let later = start + HANDOVER;
        reports.handle_focus(start, "main", false);
        assert!(!reports.is_out_of_reach(start));
        reports.handle_focus(start, "patient", true);
        assert!(!reports.is_out_of_reach(later));

        reports.handle_focus(start, "main", true);
        reports.handle_focus(start, "patient", false);
        assert!(!reports.is_out_of_reach(later));

        reports.handle_focus(start, "main", false);
        assert!(reports.is_out_of_reach(later));
    }
}
