//! Armbands and orthosis drivers, real and simulated.

mod armband;
mod error;
mod orthosis;
mod ports;
mod serial_port;
mod spec;
#[cfg(test)]
mod testing;

pub use armband::{
    Armband, ArmbandEvent, FoundBand, Imu, MyoOptions, Replay, Side, SimulatedWearer, check_bluetooth, connect_myo,
    identify_band, scan_bands,
};
pub use error::DeviceError;
pub use orthosis::{Orthosis, SimulatedController, connect_in_memory, connect_orthosis};
pub use ports::{Port, PortKind, check_port_access, list_ports};
pub use spec::{ArmbandSpec, OrthosisSpec};

/// The log target that says when samples are taken and frames written. `benches/latency.js` reads it.
const TIMING: &str = "regrasp_timing";
