//! Keeps the computer awake during a session, and hears what would put Stop out of reach: a locked screen, sleep,
//! log-off and shutdown. All of it runs on threads of its own, which end with the session.

#[cfg(target_os = "linux")]
mod linux;
#[cfg(any(windows, target_os = "macos"))]
mod portable;

use std::sync::{Arc, mpsc};
use std::thread;
use std::time::Duration;

use regrasp_session::Hazard;

#[cfg(target_os = "linux")]
use self::linux as platform;
#[cfg(any(windows, target_os = "macos"))]
use self::portable as platform;

/// How soon a thread notices that the session is over.
const LOOK_EVERY: Duration = Duration::from_millis(100);
/// The longest that starting a session waits to learn what this computer can do.
const ANSWER_WITHIN: Duration = Duration::from_secs(1);

/// What the computer's threads need of a session.
#[cfg_attr(not(target_os = "linux"), allow(dead_code))]
pub(crate) trait Watched: Send + Sync + 'static {
    fn set_hazard(&self, hazard: Hazard, present: bool);

    fn end(&self, cause: &str);

    /// Waits, for `limit` at most, until the motor has stopped, the hand is free and all that came before is stored.
    fn wait_until_safe(&self, limit: Duration);

    /// Whether the session has ended, its devices are closed and its data is stored or given up.
    fn is_over(&self) -> bool;
}

/// Something that this computer cannot do for a session, with what the operator must do instead.
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display)]
pub(crate) enum Shortfall {
    #[strum(
        to_string = "Regrasp cannot keep this computer awake. Switch off its sleep and screen lock for the session."
    )]
    NotKeptAwake,
    #[strum(to_string = "Regrasp cannot tell when this computer locks or sleeps. Stop the motor before you leave it.")]
    NotHeard,
}

/// Starts watching. The session goes on whatever is lacking.
pub(crate) fn watch(session: impl Watched) -> Vec<Shortfall> {
    platform::watch(Arc::new(session))
}

/// Runs `work` on a thread, which goes on after it has answered. There is no answer if the thread cannot start.
fn spawn<T: Send + 'static>(name: &str, work: impl FnOnce(mpsc::Sender<T>) + Send + 'static) -> mpsc::Receiver<T> {
    let ((answer, answered), span) = (mpsc::channel(), tracing::Span::current());
    if let Err(error) = thread::Builder::new().name(name.into()).spawn(move || span.in_scope(|| work(answer))) {
        tracing::warn!("cannot watch the computer: {error}");
    }
    answered
}
