//! Peers that speak the devices' wire protocols, so that tests run the real drivers unchanged.
//!
//! They share no bytes or constants with the drivers, so a mistake in one is not repeated in the other. They use only
//! the bus and the pseudo-terminals that they create, and they panic when the machine cannot provide those.

mod band;
mod bluez;
mod bus;
mod desktop;
mod dongle;
mod firmware;
mod jrk;
mod port;
mod robotiq;
mod source;
mod threads;

pub use band::FakeBand;
pub use bluez::FakeBluez;
pub use bus::{PrivateBus, on_private_bus};
pub use desktop::{DesktopKind, FakeDesktop};
pub use dongle::FakeDongle;
pub use firmware::{BoardFault, FirmwareBoard};
pub use jrk::FakeJrk;
pub use port::{Peer, Plugged};
pub use robotiq::FakeRobotiq;
pub use source::{numbered_sample, sample_number};
