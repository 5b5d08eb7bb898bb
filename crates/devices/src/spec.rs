//! Devices as they are named on the command line.

use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;

use crate::DeviceError;

/// Where EMG comes from.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum ArmbandSpec {
    /// `sim`: a simulated wearer.
    Sim,
    /// `replay:FILE`: a recording.
    Replay(PathBuf),
    /// `ble` or `ble:ADDRESS`: a Myo over the computer's own Bluetooth.
    Ble(Option<String>),
    /// `dongle:PORT` or `dongle:PORT@ADDRESS`: a Myo over its USB dongle. Holds all that follows `dongle:`.
    Dongle(String),
}

/// What moves the hand.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum OrthosisSpec {
    /// `sim`: a simulated controller and motor.
    Sim,
    /// `serial:PORT`: a controller that speaks Regrasp's serial protocol.
    Serial(String),
    /// `jrk:PORT`: a Pololu Jrk G2.
    Jrk(String),
    /// `robotiq:PORT`: a Robotiq 2F-85 gripper, which is never worn.
    Robotiq(String),
}

impl ArmbandSpec {
    /// Whether this is hardware, which keeps its own time.
    pub fn is_real(&self) -> bool {
        // In full, so that a new kind does not compile until this is decided.
        match self {
            Self::Ble(_) | Self::Dongle(_) => true,
            Self::Sim | Self::Replay(_) => false,
        }
    }

    /// The band that this names, if it names one.
    pub fn address(&self) -> Option<&str> {
        match self {
            Self::Ble(address) => address.as_deref(),
            Self::Dongle(place) => port_and_address(place).1,
            Self::Sim | Self::Replay(_) => None,
        }
    }

    /// The dongle's port, if this goes through one.
    pub fn dongle_port(&self) -> Option<&str> {
        let Self::Dongle(place) = self else { return None };
        Some(port_and_address(place).0)
    }

    /// The same way to a band, naming this one. A simulation or a replay stays as it is.
    pub fn with_address(&self, address: &str) -> Self {
        match self {
            Self::Ble(_) => Self::Ble(Some(address.to_owned())),
            Self::Dongle(place) => Self::Dongle(format!("{}@{address}", port_and_address(place).0)),
            Self::Sim | Self::Replay(_) => self.clone(),
        }
    }
}

impl OrthosisSpec {
    /// Whether this is hardware, which keeps its own time.
    pub fn is_real(&self) -> bool {
        !matches!(self, Self::Sim)
    }

    /// Whether it pulls on a person's fingers, and so needs screening and a fitted range.
    pub fn is_worn(&self) -> bool {
        match self {
            Self::Serial(_) | Self::Jrk(_) => true,
            Self::Sim | Self::Robotiq(_) => false,
        }
    }

    /// What stands before the colon.
    pub(crate) fn kind(&self) -> &'static str {
        match self {
            Self::Sim => "sim",
            Self::Serial(_) => "serial",
            Self::Jrk(_) => "jrk",
            Self::Robotiq(_) => "robotiq",
        }
    }
}

fn port_and_address(place: &str) -> (&str, Option<&str>) {
    place.rsplit_once('@').map_or((place, None), |(port, address)| (port, Some(address).filter(|it| !it.is_empty())))
}

fn kind_and_detail(text: &str) -> (&str, Option<&str>) {
    match text.split_once(':') {
        Some((kind, detail)) if !detail.is_empty() => (kind, Some(detail)),
        _ => (text, None),
    }
}

impl FromStr for ArmbandSpec {
    type Err = DeviceError;

    fn from_str(text: &str) -> Result<Self, DeviceError> {
        match kind_and_detail(text) {
            ("sim", None) => Ok(Self::Sim),
            ("replay", Some(file)) => Ok(Self::Replay(file.into())),
            ("ble", address) => Ok(Self::Ble(address.map(str::to_owned))),
            ("dongle", Some(port)) => Ok(Self::Dongle(port.to_owned())),
            _ => Err(DeviceError::Spec {
                device: "armband",
                given: text.to_owned(),
                forms: "sim, replay:FILE, ble, ble:ADDRESS, dongle:PORT or dongle:PORT@ADDRESS",
            }),
        }
    }
}

impl FromStr for OrthosisSpec {
    type Err = DeviceError;

    fn from_str(text: &str) -> Result<Self, DeviceError> {
        match kind_and_detail(text) {
            ("sim", None) => Ok(Self::Sim),
            ("serial", Some(port)) => Ok(Self::Serial(port.to_owned())),
            ("jrk", Some(port)) => Ok(Self::Jrk(port.to_owned())),
            ("robotiq", Some(port)) => Ok(Self::Robotiq(port.to_owned())),
            _ => Err(DeviceError::Spec {
                device: "orthosis",
                given: text.to_owned(),
                forms: "sim, serial:PORT, jrk:PORT or robotiq:PORT",
            }),
        }
    }
}

impl fmt::Display for ArmbandSpec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Sim => write!(f, "sim"),
            Self::Replay(file) => write!(f, "replay:{}", file.display()),
            Self::Ble(None) => write!(f, "ble"),
            Self::Ble(Some(address)) => write!(f, "ble:{address}"),
            Self::Dongle(port) => write!(f, "dongle:{port}"),
        }
    }
}

impl fmt::Display for OrthosisSpec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Sim => f.write_str(self.kind()),
            Self::Serial(port) | Self::Jrk(port) | Self::Robotiq(port) => write!(f, "{}:{port}", self.kind()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_form_prints_as_it_was_given() {
        for (text, is_real) in [
            ("sim", false),
            ("replay:C:\\data\\a.csv", false),
            ("ble", true),
            ("ble:D0:11:22:33:44:55", true),
            ("dongle:/dev/ttyACM0@D0:11:22:33:44:55", true),
        ] {
            let spec: ArmbandSpec = text.parse().unwrap();
            assert_eq!((spec.to_string().as_str(), spec.is_real()), (text, is_real));
        }
        for (text, is_real) in
            [("sim", false), ("serial:/dev/ttyUSB0", true), ("jrk:COM4", true), ("robotiq:COM3", true)]
        {
            let spec: OrthosisSpec = text.parse().unwrap();
            assert_eq!((spec.to_string().as_str(), spec.is_real()), (text, is_real));
        }
    }

    #[test]
    fn a_wrong_form_is_answered_with_the_right_ones() {
        for text in ["", "myo", "replay", "replay:", "ble:", "sim:1", "dongle"] {
            assert!(text.parse::<ArmbandSpec>().unwrap_err().to_string().contains("replay:FILE"), "{text}");
        }
        assert!("/dev/ttyACM0".parse::<OrthosisSpec>().unwrap_err().to_string().contains("serial:PORT"));
        assert!("robotiq".parse::<OrthosisSpec>().unwrap_err().to_string().contains("robotiq:PORT"));
    }
}
