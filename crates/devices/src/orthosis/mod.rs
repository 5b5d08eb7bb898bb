//! Motor controllers, all behind one trait that never blocks.

use std::time::Duration;

use regrasp_session::{Reply, Request};

use crate::DeviceError;

/// A controller that has answered its handshake and is disarmed. The control loop calls it, so no method may block.
///
/// A driver sends nothing of its own accord: only the control loop may feed a watchdog.
pub trait Orthosis: Send {
    /// The name that the controller gave.
    fn name(&self) -> &str;

    /// Whether the controller releases the hand by itself when the host dies.
    fn releases_without_host(&self) -> bool;

    /// Writes one request.
    fn send(&mut self, now: Duration, request: Request) -> Result<(), DeviceError>;

    /// The replies that have arrived by `now`.
    fn poll(&mut self, now: Duration) -> Result<Vec<Reply>, DeviceError>;
}
