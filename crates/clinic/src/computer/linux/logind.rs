//! systemd's logind, which announces sleep and shutdown, and waits for those who hold a delay lock.

use std::fs::File;
use std::time::Duration;

use dbus::arg::{PropMap, prop_cast};
use dbus::{Message, Path};
use regrasp_session::Hazard;

use super::bus::{Abilities, Bus, Listener, Target, WHO, WHY};
use super::screen::LockSign;

const SERVICE: &str = "org.freedesktop.login1";
const MANAGER: Target =
    Target { service: SERVICE, path: "/org/freedesktop/login1", interface: "org.freedesktop.login1.Manager" };
const SESSION: &str = "org.freedesktop.login1.Session";
/// logind itself waits for 5 s, unless it is set otherwise.
const SAFE_WITHIN: Duration = Duration::from_secs(5);
const SHUTDOWN: &str = "The computer was shut down.";

/// A lock is held for as long as its file is open.
pub(super) struct Logind {
    delay_lock: Option<File>,
    _idle_lock: Option<File>,
}

fn inhibit(bus: &Bus, what: &str, mode: &str) -> Option<File> {
    bus.call(MANAGER, "Inhibit", (what, WHO, WHY, mode)).map(|(lock,)| lock)
}

fn take_delay_lock(bus: &Bus) -> Option<File> {
    inhibit(bus, "sleep:shutdown", "delay")
}

/// Follows the log-in session that this program belongs to, or else the user's graphical one.
fn follow_login(bus: &Bus) -> Option<()> {
    let (path,): (Path,) = bus.call(MANAGER, "GetSession", ("auto",))?;
    bus.subscribe(&format!("sender='{SERVICE}',path='{path}'")).then_some(())?;
    let properties = Target { service: SERVICE, path: &path, interface: "org.freedesktop.DBus.Properties" };
    let (values,) = bus.call(properties, "GetAll", (SESSION,))?;
    take_properties(bus, &values);
    Some(())
}

fn take_properties(bus: &Bus, values: &PropMap) {
    if let Some(&is_locked) = prop_cast::<bool>(values, "LockedHint") {
        bus.screen.set(LockSign::LockedHint, is_locked);
    }
    if let Some(&is_active) = prop_cast::<bool>(values, "Active") {
        bus.screen.set(LockSign::Inactive, !is_active);
    }
}

impl Listener for Logind {
    const SIGNS: &[LockSign] = &[LockSign::LockedHint, LockSign::Inactive];

    fn start(bus: &Bus) -> (Self, Abilities) {
        let is_subscribed = bus.subscribe(&format!("sender='{SERVICE}',interface='{}'", MANAGER.interface));
        let (delay_lock, idle_lock) = (take_delay_lock(bus), inhibit(bus, "idle", "block"));
        let abilities = Abilities {
            keeps_awake: idle_lock.is_some(),
            hears_lock: follow_login(bus).is_some(),
            hears_sleep: is_subscribed && delay_lock.is_some(),
        };
        (Self { delay_lock, _idle_lock: idle_lock }, abilities)
    }

    fn handle_signal(&mut self, bus: &Bus, member: &str, signal: &Message) {
        match (member, signal.get1::<bool>()) {
            ("PrepareForSleep", Some(true)) => {
                bus.session.set_hazard(Hazard::Sleep, true);
                bus.session.wait_until_safe(SAFE_WITHIN);
                self.delay_lock = None;
            }
            ("PrepareForSleep", Some(false)) => {
                self.delay_lock = take_delay_lock(bus);
                bus.session.set_hazard(Hazard::Sleep, false);
            }
            ("PrepareForShutdown", Some(true)) => {
                bus.end_session(SHUTDOWN);
                self.delay_lock = None;
            }
            // It stops the motor but does not stand: many screen lockers are never followed by an `Unlock`.
            ("Lock", _) => [true, false].into_iter().for_each(|present| bus.screen.set(LockSign::Requested, present)),
            ("PropertiesChanged", _) => {
                if let Ok((SESSION, values)) = signal.read2::<&str, PropMap>() {
                    take_properties(bus, &values);
                }
            }
            _ => {}
        }
    }
}
