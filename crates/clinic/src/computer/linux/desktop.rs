//! The desktop's screen saver, and GNOME's session manager. Other desktops log off with a signal to the process.

use dbus::{Message, Path};

use super::bus::{Abilities, Bus, Listener, Target, WHO, WHY};
use super::screen::LockSign;

const fn named(service: &'static str, path: &'static str) -> Target<'static> {
    Target { service, path, interface: service }
}

const FREEDESKTOP: Target = named("org.freedesktop.ScreenSaver", "/org/freedesktop/ScreenSaver");
/// All have `GetActive` and `ActiveChanged`, but for GNOME's stand-in for the first, which can only inhibit.
const SCREEN_SAVERS: [Target; 5] = [
    FREEDESKTOP,
    named("org.gnome.ScreenSaver", "/org/gnome/ScreenSaver"),
    named("org.cinnamon.ScreenSaver", "/org/cinnamon/ScreenSaver"),
    named("org.mate.ScreenSaver", "/org/mate/ScreenSaver"),
    named("org.xfce.ScreenSaver", "/org/xfce/ScreenSaver"),
];
const BUS: Target = named("org.freedesktop.DBus", "/org/freedesktop/DBus");
const GNOME: Target = named("org.gnome.SessionManager", "/org/gnome/SessionManager");
const GNOME_CLIENT: &str = "org.gnome.SessionManager.ClientPrivate";
const GNOME_INHIBIT_IDLE: u32 = 8;
const NO_WINDOW: u32 = 0;
const LOGGED_OFF: &str = "The user logged off.";

pub(super) struct Desktop {
    /// What GNOME's session manager calls this program.
    client: Option<Path<'static>>,
}

/// Asked first, because a call to a service that is installed would start it, even under another desktop.
fn is_running(bus: &Bus, target: Target) -> bool {
    bus.call(BUS, "NameHasOwner", (target.service,)) == Some((true,))
}

fn keep_awake(bus: &Bus) -> bool {
    let granted = |cookie: Option<(u32,)>| cookie.is_some();
    is_running(bus, FREEDESKTOP) && granted(bus.call(FREEDESKTOP, "Inhibit", (WHO, WHY)))
        || is_running(bus, GNOME) && granted(bus.call(GNOME, "Inhibit", (WHO, NO_WINDOW, WHY, GNOME_INHIBIT_IDLE)))
}

/// Says whether any screen saver answered.
fn follow_screen_savers(bus: &Bus) -> bool {
    let follow = |saver: Target| {
        bus.subscribe(&format!("interface='{}',member='ActiveChanged'", saver.interface));
        is_running(bus, saver).then(|| bus.call(saver, "GetActive", ()))?.map(|(is_active,): (bool,)| is_active)
    };
    let answers: Vec<bool> = SCREEN_SAVERS.into_iter().filter_map(follow).collect();
    bus.screen.set(LockSign::ScreenSaver, answers.contains(&true));
    !answers.is_empty()
}

fn register_with_gnome(bus: &Bus) -> Option<Path<'static>> {
    is_running(bus, GNOME).then_some(())?;
    let (client,): (Path,) = bus.call(GNOME, "RegisterClient", (WHO, ""))?;
    bus.subscribe(&format!("interface='{GNOME_CLIENT}',path='{client}'"));
    Some(client)
}

impl Desktop {
    /// GNOME waits for this before it goes on with a log-off.
    fn agree_to_log_off(&self, bus: &Bus) {
        if let Some(path) = &self.client {
            bus.call::<()>(Target { path, interface: GNOME_CLIENT, ..GNOME }, "EndSessionResponse", (true, ""));
        }
    }
}

impl Listener for Desktop {
    const SIGNS: &[LockSign] = &[LockSign::ScreenSaver];

    fn start(bus: &Bus) -> (Self, Abilities) {
        let hears_lock = follow_screen_savers(bus);
        let abilities = Abilities { keeps_awake: keep_awake(bus), hears_lock, hears_sleep: false };
        (Self { client: register_with_gnome(bus) }, abilities)
    }

    fn handle_signal(&mut self, bus: &Bus, member: &str, signal: &Message) {
        match (member, signal.get1::<bool>()) {
            ("ActiveChanged", Some(is_active)) => bus.screen.set(LockSign::ScreenSaver, is_active),
            // The user may still cancel.
            ("QueryEndSession", _) => self.agree_to_log_off(bus),
            ("EndSession", _) => {
                bus.end_session(LOGGED_OFF);
                self.agree_to_log_off(bus);
            }
            ("Stop", _) => bus.end_session(LOGGED_OFF),
            _ => {}
        }
    }
}
