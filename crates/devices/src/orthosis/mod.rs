//! Motor controllers, all behind one trait that never blocks.

mod jrk;
mod link;
mod log;
mod ramp;
mod robotiq;
mod serial;
mod simulated;
mod wire;

use std::sync::atomic::AtomicBool;
use std::time::Duration;

use regrasp_session::{Limits, Reply, Request};

use self::jrk::Jrk;
use self::link::{MemoryLink, PortLink};
use self::robotiq::Robotiq;
use self::serial::SerialOrthosis;
pub use self::simulated::SimulatedController;
use crate::{DeviceError, OrthosisSpec};

/// Armed for this long with no position, a controller releases.
const WATCHDOG: Duration = Duration::from_millis(300);
/// Driven for this long with no movement, a motor has stalled.
const STALL: Duration = Duration::from_millis(500);
/// At this position or below it the tendon is slack.
const RELEASED: u16 = 50;
/// Until the host sets limits, they allow nothing.
const NO_LIMITS_YET: Limits = Limits { max_position: 0, max_speed_per_s: 0, max_force_dn: 0 };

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
    let _span = tracing::info_span!("orthosis", kind = spec.kind()).entered();
    let orthosis: Box<dyn Orthosis> = match spec {
        OrthosisSpec::Sim => {
            let mut controller = SimulatedController::default();
            connect_in_memory(move |now, bytes| controller.exchange(now, bytes))?
        }
        OrthosisSpec::Serial(port) => Box::new(SerialOrthosis::connect(PortLink::open(port)?, cancel)?),
        OrthosisSpec::Jrk(port) => Box::new(Jrk::connect(PortLink::open(port)?, cancel)?),
        OrthosisSpec::Robotiq(port) => Box::new(Robotiq::connect(PortLink::open(port)?, cancel)?),
    };
    tracing::info!(name = orthosis.name(), "the controller has answered");
    Ok(orthosis)
}

/// Speaks the serial protocol to a controller in software. `exchange` takes the time and a request, and gives replies.
pub fn connect_in_memory(
    exchange: impl FnMut(Duration, &[u8]) -> Vec<u8> + Send + 'static,
) -> Result<Box<dyn Orthosis>, DeviceError> {
    Ok(Box::new(SerialOrthosis::connect(MemoryLink { exchange, unread: Vec::new() }, &AtomicBool::new(false))?))
}
