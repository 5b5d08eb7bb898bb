//! Armbands and orthosis drivers, real and simulated.

mod armband;
mod error;
mod orthosis;
mod serial_port;
mod spec;
#[cfg(test)]
mod testing;

pub use armband::{Armband, ArmbandEvent, Imu, Replay, SimulatedWearer};
pub use error::DeviceError;
pub use orthosis::{Orthosis, SimulatedController, connect_orthosis};
pub use spec::{ArmbandSpec, OrthosisSpec};
