//! Motor controllers, all behind one trait that never blocks.

mod link;
mod serial;
mod simulated;
mod wire;

use std::sync::atomic::AtomicBool;
use std::time::Duration;

use regrasp_session::{Reply, Request};

use self::link::{MemoryLink, PortLink};
use self::serial::SerialOrthosis;
pub use self::simulated::SimulatedController;
use crate::{DeviceError, OrthosisSpec};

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

/// Opens the controller and waits for its handshake: about 5 s at most, or until `cancel` is set.
pub fn connect_orthosis(spec: &OrthosisSpec, cancel: &AtomicBool) -> Result<Box<dyn Orthosis>, DeviceError> {
    Ok(match spec {
        OrthosisSpec::Sim => Box::new(SerialOrthosis::connect(MemoryLink::default(), cancel)?),
        OrthosisSpec::Serial(port) => Box::new(SerialOrthosis::connect(PortLink::open(port)?, cancel)?),
        OrthosisSpec::Jrk(_) => {
            let (given, forms) = (spec.to_string(), "sim or serial:PORT");
            return Err(DeviceError::Spec { device: "orthosis that has a driver", given, forms });
        }
    })
}
