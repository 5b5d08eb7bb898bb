//! Listening to one bus until the session is over. Leaving a bus gives up whatever was asked for on it.

use std::sync::{Arc, mpsc};
use std::thread;
use std::time::{Duration, Instant};

use dbus::arg::{AppendAll, ReadAll};
use dbus::blocking::Connection;
use dbus::{Message, MessageType};

use super::screen::{LockSign, Screen};
use crate::computer::{LOOK_EVERY, Watched};

/// The name and the reason that the system shows beside a request.
pub(super) const WHO: &str = "Regrasp";
pub(super) const WHY: &str = "A therapy session is running";

const CALL_WITHIN: Duration = Duration::from_secs(2);
/// Longer than the system waits for an ending session, so that it alone decides.
const END_WITHIN: Duration = Duration::from_secs(15);

/// What a bus turned out to offer.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Abilities {
    pub(super) keeps_awake: bool,
    pub(super) hears_lock: bool,
    pub(super) hears_sleep: bool,
}

/// An interface of an object on a bus.
#[derive(Debug, Clone, Copy)]
pub(super) struct Target<'a> {
    pub(super) service: &'a str,
    pub(super) path: &'a str,
    pub(super) interface: &'a str,
}

/// A connection, with the session that it serves.
pub(super) struct Bus {
    connection: Connection,
    pub(super) session: Arc<dyn Watched>,
    pub(super) screen: Arc<Screen>,
}

impl Bus {
    /// Nothing, if the service is absent, refuses or does not answer.
    pub(super) fn call<R: ReadAll>(&self, target: Target, method: &str, arguments: impl AppendAll) -> Option<R> {
        let proxy = self.connection.with_proxy(target.service, target.path, CALL_WITHIN);
        let reply = proxy.method_call(target.interface, method, arguments);
        reply.inspect_err(|error| tracing::debug!("{}.{method}: {error}", target.interface)).ok()
    }

    /// Asks for the signals that match `rule`, and says whether they will come.
    pub(super) fn subscribe(&self, rule: &str) -> bool {
        self.connection.add_match_no_cb(&format!("type='signal',{rule}")).is_ok()
    }

    /// Ends the session, and waits until the motor is stopped and the data stored.
    pub(super) fn end_session(&self, cause: &str) {
        self.session.end(cause);
        let deadline = Instant::now() + END_WITHIN;
        while !self.session.is_over() && Instant::now() < deadline {
            thread::sleep(Duration::from_millis(10));
        }
    }
}

/// What is asked of one bus, and done about its signals.
pub(super) trait Listener: Sized {
    /// The signs that only this bus can take back.
    const SIGNS: &[LockSign];

    fn start(bus: &Bus) -> (Self, Abilities);

    fn handle_signal(&mut self, bus: &Bus, member: &str, signal: &Message);
}

pub(super) fn listen<L: Listener>(
    address: &str,
    session: Arc<dyn Watched>,
    screen: Arc<Screen>,
    answer: &mpsc::Sender<Abilities>,
) {
    let Ok(connection) = Connection::new_address(address) else { return };
    let bus = Bus { connection, session, screen };
    let (mut listener, abilities) = L::start(&bus);
    let _ = answer.send(abilities);
    while !bus.session.is_over() {
        match bus.connection.channel().blocking_pop_message(LOOK_EVERY) {
            Ok(Some(signal)) if signal.msg_type() == MessageType::Signal => {
                listener.handle_signal(&bus, signal.member().as_deref().unwrap_or_default(), &signal);
            }
            Ok(_) => {}
            Err(_) => {
                tracing::warn!("The system's message bus has gone, so a lock or sleep may go unheard.");
                return L::SIGNS.iter().for_each(|&sign| bus.screen.set(sign, false));
            }
        }
    }
}
