//! logind, a screen saver and GNOME's session manager, as far as they concern a program that must not be slept through.

use std::fs::File;
use std::io::{ErrorKind, Read};
use std::os::fd::OwnedFd;
use std::os::unix::net::UnixStream;
use std::sync::{Arc, Mutex};

use dbus::arg::{PropMap, Variant};
use dbus::{Message, MessageType, Path};

use crate::bus::{join, next_message};
use crate::threads::{Repeating, lock};

const LOGIND: &str = "org.freedesktop.login1";
const MANAGER: (&str, &str) = ("/org/freedesktop/login1", "org.freedesktop.login1.Manager");
const SESSION: (&str, &str) = ("/org/freedesktop/login1/session/_32", "org.freedesktop.login1.Session");
const GNOME_CLIENT: (&str, &str) = ("/org/gnome/SessionManager/Client7", "org.gnome.SessionManager.ClientPrivate");
const GNOME_MANAGER: &str = "org.gnome.SessionManager";
const GNOME_SAVER: (&str, &str) = ("/org/gnome/ScreenSaver", "org.gnome.ScreenSaver");
const FREEDESKTOP_SAVER: (&str, &str) = ("/org/freedesktop/ScreenSaver", "org.freedesktop.ScreenSaver");

/// What runs beside logind.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DesktopKind {
    /// Nothing.
    Bare,
    /// `org.freedesktop.ScreenSaver`, as under KDE.
    Freedesktop,
    /// GNOME's screen saver and session manager.
    Gnome,
}

/// The services, all on one bus, which they leave when this is dropped.
pub struct FakeDesktop {
    state: Arc<Mutex<State>>,
    saver: (&'static str, &'static str),
    _thread: Repeating,
}

#[derive(Default)]
struct State {
    is_saver_active: bool,
    locked_hint: bool,
    is_switched_away: bool,
    /// logind's locks: what, the mode, and the far end of the file that was handed out.
    locks: Vec<(String, String, UnixStream)>,
    /// The connections that keep the screen on.
    screen_holders: Vec<String>,
    log_off_answers: usize,
    unsent: Vec<Message>,
}

impl FakeDesktop {
    /// Takes the services' names on the bus at `address`.
    pub fn start(address: &str, kind: DesktopKind) -> Self {
        let names: &[&str] = match kind {
            DesktopKind::Bare => &[LOGIND],
            DesktopKind::Freedesktop => &[LOGIND, FREEDESKTOP_SAVER.1],
            DesktopKind::Gnome => &[LOGIND, GNOME_SAVER.1, GNOME_MANAGER],
        };
        let connection = join(address, names);
        connection.add_match_no_cb("type='signal',member='NameOwnerChanged'").expect("the bus tells who leaves");
        let state = Arc::new(Mutex::new(State::default()));
        let shared = state.clone();
        let thread = Repeating::spawn(move || {
            let message = next_message(&connection);
            let mut state = lock(&shared);
            let reply = message.and_then(|message| state.hear(&message));
            state.unsent.drain(..).chain(reply).for_each(|message| _ = connection.channel().send(message));
        });
        let saver = if kind == DesktopKind::Gnome { GNOME_SAVER } else { FREEDESKTOP_SAVER };
        Self { state, saver, _thread: thread }
    }

    /// Starts or ends the screen saver.
    pub fn set_screen_saver(&self, active: bool) {
        lock(&self.state).is_saver_active = active;
        self.send(signal(self.saver, "ActiveChanged").append1(active));
    }

    /// Sets what a desktop tells logind when it locks and unlocks.
    pub fn set_locked_hint(&self, locked: bool) {
        lock(&self.state).locked_hint = locked;
        self.announce("LockedHint", locked);
    }

    /// Gives the display to another user, or takes it back.
    pub fn set_switched_away(&self, away: bool) {
        lock(&self.state).is_switched_away = away;
        self.announce("Active", !away);
    }

    /// As `loginctl lock-session` does.
    pub fn request_lock(&self) {
        self.send(signal(SESSION, "Lock"));
    }

    /// Announces sleep, or with `false` that it is over.
    pub fn prepare_for_sleep(&self, starting: bool) {
        self.send(signal(MANAGER, "PrepareForSleep").append1(starting));
    }

    /// Announces a shutdown.
    pub fn prepare_for_shutdown(&self) {
        self.send(signal(MANAGER, "PrepareForShutdown").append1(true));
    }

    /// Sends GNOME's clients one step of a log-off: `QueryEndSession` or `EndSession`.
    pub fn tell_clients(&self, step: &str) {
        self.send(signal(GNOME_CLIENT, step).append1(0_u32));
    }

    /// How many such steps have been agreed to.
    pub fn log_off_answers(&self) -> usize {
        lock(&self.state).log_off_answers
    }

    /// Whether both sleep and a shutdown would wait.
    pub fn is_delayed(&self) -> bool {
        self.is_held("sleep", "delay") && self.is_held("shutdown", "delay")
    }

    /// Whether logind is kept from acting on idleness.
    pub fn is_idle_blocked(&self) -> bool {
        self.is_held("idle", "block")
    }

    /// Whether the desktop is kept from blanking the screen.
    pub fn is_screen_kept_on(&self) -> bool {
        !lock(&self.state).screen_holders.is_empty()
    }

    fn is_held(&self, action: &str, wanted_mode: &str) -> bool {
        lock(&self.state).locks.iter_mut().any(|(what, mode, far_end)| {
            let is_open = far_end.read(&mut [0]).is_err_and(|error| error.kind() == ErrorKind::WouldBlock);
            is_open && mode == wanted_mode && what.split(':').any(|part| part == action)
        })
    }

    fn announce(&self, name: &str, value: bool) {
        let changed = signal((SESSION.0, "org.freedesktop.DBus.Properties"), "PropertiesChanged");
        self.send(changed.append3(SESSION.1, properties([(name, value)]), Vec::<String>::new()));
    }

    fn send(&self, signal: Message) {
        lock(&self.state).unsent.push(signal);
    }
}

impl State {
    fn hear(&mut self, message: &Message) -> Option<Message> {
        let (path, interface, member) = (message.path()?, message.interface()?, message.member()?);
        if message.msg_type() != MessageType::MethodCall {
            let (name, _, owner) = message.read3::<&str, &str, &str>().ok()?;
            self.screen_holders.retain(|holder| holder != name || !owner.is_empty());
            return None;
        }
        let reply = message.method_return();
        Some(match ((&*path, &*interface), &*member) {
            (MANAGER, "Inhibit") => {
                let (what, _who, _why, mode) = message.read4::<String, &str, &str, String>().expect("four strings");
                let (near_end, far_end) = UnixStream::pair().expect("a pair of sockets");
                far_end.set_nonblocking(true).expect("a socket that does not block");
                self.locks.push((what, mode, far_end));
                reply.append1(File::from(OwnedFd::from(near_end)))
            }
            (MANAGER, "GetSession") => reply.append1(Path::from(SESSION.0)),
            ((path, "org.freedesktop.DBus.Properties"), "GetAll") if path == SESSION.0 => {
                reply.append1(properties([("LockedHint", self.locked_hint), ("Active", !self.is_switched_away)]))
            }
            (GNOME_SAVER | FREEDESKTOP_SAVER, "GetActive") => reply.append1(self.is_saver_active),
            (FREEDESKTOP_SAVER, "Inhibit") => {
                message.read2::<&str, &str>().expect("a name and a reason");
                self.screen_holders.push(message.sender()?.to_string());
                reply.append1(1_u32)
            }
            ((_, GNOME_MANAGER), "Inhibit") => {
                let (_, _, _, flags) = message.read4::<&str, u32, &str, u32>().expect("GNOME's four arguments");
                self.screen_holders.extend(message.sender().filter(|_| flags & 8 != 0).map(|name| name.to_string()));
                reply.append1(1_u32)
            }
            ((_, GNOME_MANAGER), "RegisterClient") => reply.append1(Path::from(GNOME_CLIENT.0)),
            (GNOME_CLIENT, "EndSessionResponse") => {
                self.log_off_answers += usize::from(message.read2::<bool, &str>().expect("an answer and a reason").0);
                reply
            }
            _ => message.error(&"org.freedesktop.DBus.Error.UnknownMethod".into(), c"No such method"),
        })
    }
}

fn signal((path, interface): (&str, &str), member: &str) -> Message {
    Message::new_signal(path, interface, member).expect("valid names")
}

fn properties<const N: usize>(values: [(&str, bool); N]) -> PropMap {
    values.into_iter().map(|(name, value)| (name.to_owned(), Variant(Box::new(value) as _))).collect()
}
