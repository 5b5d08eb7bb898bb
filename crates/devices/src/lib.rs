//! Armbands and orthosis drivers, real and simulated.

mod armband;
mod orthosis;

pub use armband::{Armband, ArmbandEvent, Imu};
pub use orthosis::Orthosis;

#[derive(Debug, thiserror::Error)]
pub enum DeviceError {}
