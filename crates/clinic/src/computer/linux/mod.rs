//! Linux, over D-Bus: logind on the system bus, and the desktop on the session bus.

mod bus;
mod desktop;
mod logind;
mod screen;
#[cfg(test)]
mod tests;

use std::path::Path;
use std::sync::Arc;
use std::time::Instant;

use self::bus::{Abilities, listen};
use self::desktop::Desktop;
use self::logind::Logind;
use self::screen::Screen;
use super::{ANSWER_WITHIN, Shortfall, Watched, spawn};

const SYSTEM_BUS: &str = "unix:path=/run/dbus/system_bus_socket";

pub(super) fn watch(session: Arc<dyn Watched>) -> Vec<Shortfall> {
    let system_bus = std::env::var("DBUS_SYSTEM_BUS_ADDRESS").unwrap_or_else(|_| SYSTEM_BUS.into());
    // Asked for a session bus by name, libdbus would start one where there is none.
    let session_bus = std::env::var("DBUS_SESSION_BUS_ADDRESS").ok().or_else(|| {
        Some(format!("unix:path={}", Path::new(&std::env::var_os("XDG_RUNTIME_DIR")?).join("bus").to_str()?))
    });
    watch_buses(session, system_bus, session_bus)
}

/// Each bus has a thread, so that one which hangs does not deafen the other.
fn watch_buses(session: Arc<dyn Watched>, system_bus: String, session_bus: Option<String>) -> Vec<Shortfall> {
    let screen = Arc::new(Screen::new(Arc::clone(&session)));
    let shared = (Arc::clone(&session), Arc::clone(&screen));
    let logind = spawn("logind", move |answer| listen::<Logind>(&system_bus, shared.0, shared.1, &answer));
    let desktop =
        session_bus.map(|bus| spawn("desktop", move |answer| listen::<Desktop>(&bus, session, screen, &answer)));

    let deadline = Instant::now() + ANSWER_WITHIN;
    let [logind, desktop]: [Abilities; 2] = [Some(logind), desktop].map(|answer| {
        let left = deadline.saturating_duration_since(Instant::now());
        answer.and_then(|answer| answer.recv_timeout(left).ok()).unwrap_or_default()
    });
    let is_kept_awake = logind.keeps_awake || desktop.keeps_awake;
    let is_heard = logind.hears_sleep && (logind.hears_lock || desktop.hears_lock);
    [(is_kept_awake, Shortfall::NotKeptAwake), (is_heard, Shortfall::NotHeard)]
        .into_iter()
        .filter_map(|(is_met, shortfall)| (!is_met).then_some(shortfall))
        .collect()
}
