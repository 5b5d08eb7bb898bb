//! The computer's serial ports, by name and USB identity. None is opened: stray bytes can move a motor.

use std::path::Path;

use serde::{Deserialize, Serialize};
use serialport::{SerialPortInfo, SerialPortType};
use ts_rs::TS;

use crate::DeviceError;

/// What a port's USB identity says it is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum PortKind {
    /// The BLED112 that comes with a Myo.
    MyoDongle,
    /// One of a Pololu Jrk G2's two ports.
    Jrk,
    /// Anything else, such as a board with the reference firmware.
    Other,
}

/// A serial port.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, TS)]
pub struct Port {
    /// What follows `serial:`, `jrk:` or `dongle:`.
    pub path: String,
    /// Maker, product, USB identity and serial number, as far as they are known.
    pub description: String,
    /// What it is.
    pub kind: PortKind,
    /// Vendor and product, such as `2458:0001`, if it is a USB device.
    pub usb_id: Option<String>,
}

impl From<SerialPortInfo> for Port {
    fn from(SerialPortInfo { port_name: path, port_type }: SerialPortInfo) -> Self {
        let SerialPortType::UsbPort(usb) = port_type else {
            return Self { path, description: "Serial port, not USB".into(), kind: PortKind::Other, usb_id: None };
        };
        let (kind, name) = match (usb.vid, usb.pid) {
            (0x2458, 0x0001) => (PortKind::MyoDongle, "Myo dongle".into()),
            (0x1ffb, 0x00b7 | 0x00b9 | 0x00bf | 0x00c1 | 0x00c5) => {
                (PortKind::Jrk, jrk_name(usb_interface(&path), usb.product.as_deref()).into())
            }
            _ => (PortKind::Other, usb.product.or(usb.manufacturer).unwrap_or_else(|| "USB serial port".into())),
        };
        let usb_id = format!("{:04x}:{:04x}", usb.vid, usb.pid);
        let serial = usb.serial_number.map(|number| format!(", serial {number}")).unwrap_or_default();
        Self { path, description: format!("{name} ({usb_id}{serial})"), kind, usb_id: Some(usb_id) }
    }
}

/// Which interface of its USB device a port is. Only Linux has this file.
fn usb_interface(path: &str) -> Option<u8> {
    let file = Path::new("/sys/class/tty").join(Path::new(path).file_name()?).join("device/bInterfaceNumber");
    u8::from_str_radix(std::fs::read_to_string(file).ok()?.trim(), 16).ok()
}

/// A Jrk has two ports, and only the Command Port drives it. Pololu's driver for Windows names them.
fn jrk_name(interface: Option<u8>, product: Option<&str>) -> &'static str {
    let is = |number, name| interface == Some(number) || product.is_some_and(|product| product.contains(name));
    if is(1, "Command Port") {
        "Pololu Jrk G2, Command Port"
    } else if is(3, "TTL Port") {
        "Pololu Jrk G2, TTL Port, which does not drive the motor"
    } else {
        "Pololu Jrk G2"
    }
}

/// Every serial port: known devices first, then other USB ports, then the rest.
pub fn list_ports() -> Vec<Port> {
    let found = serialport::available_ports().inspect_err(|error| tracing::warn!("cannot list the ports: {error}"));
    arranged(found.unwrap_or_default().into_iter().map(Port::from).collect())
}

fn arranged(mut ports: Vec<Port>) -> Vec<Port> {
    // macOS lists each port twice. The `cu.` name is the one that opens without waiting for a carrier.
    let twins: Vec<String> =
        ports.iter().filter_map(|port| Some(format!("/dev/tty.{}", port.path.strip_prefix("/dev/cu.")?))).collect();
    ports.retain(|port| !twins.contains(&port.path));
    ports.sort_by_key(|port| (port.kind, port.usb_id.is_none(), port.path.clone()));
    ports
}

/// Whether this user could open the port. It is not opened, since that alone resets many boards.
#[cfg(unix)]
pub fn check_port_access(path: &str) -> Result<(), DeviceError> {
    use std::os::unix::fs::FileTypeExt;

    use nix::errno::Errno;
    use nix::unistd::{AccessFlags, access};

    let port = path.to_owned();
    match access(path, AccessFlags::R_OK | AccessFlags::W_OK) {
        Err(Errno::ENOENT) => Err(DeviceError::PortAbsent { port }),
        Err(Errno::EACCES | Errno::EPERM) => Err(DeviceError::PortForbidden { port }),
        Err(other) => Err(DeviceError::PortUnusable { port, cause: other.desc().to_lowercase() }),
        Ok(()) if std::fs::metadata(path).is_ok_and(|file| file.file_type().is_char_device()) => Ok(()),
        Ok(()) => Err(DeviceError::PortUnusable { port, cause: "it is not a device".into() }),
    }
}

/// Whether the port exists: on this platform any user may open one.
#[cfg(not(unix))]
pub fn check_port_access(path: &str) -> Result<(), DeviceError> {
    let exists = list_ports().iter().any(|port| port.path.eq_ignore_ascii_case(path));
    if exists { Ok(()) } else { Err(DeviceError::PortAbsent { port: path.to_owned() }) }
}

#[cfg(test)]
mod tests {
    use serialport::UsbPortInfo;

    use super::*;

    fn usb(vid: u16, pid: u16) -> Port {
        let (serial_number, product) = (Some("42".into()), Some("Uno".into()));
        let port_type = SerialPortType::UsbPort(UsbPortInfo { vid, pid, serial_number, manufacturer: None, product });
        SerialPortInfo { port_name: "/dev/ttyACM0".into(), port_type }.into()
    }

    #[test]
    fn a_port_is_known_by_its_usb_identity() {
        assert_eq!(usb(0x2458, 0x0001).kind, PortKind::MyoDongle);
        assert_eq!(usb(0x1ffb, 0x00c5).kind, PortKind::Jrk);
        assert_eq!(usb(0x1ffb, 0x0089).kind, PortKind::Other);
        assert_eq!(usb(0x2341, 0x0043).description, "Uno (2341:0043, serial 42)");
    }

    #[test]
    fn the_two_ports_of_a_jrk_are_told_apart() {
        for (interface, product) in [(Some(1), None), (None, Some("Pololu Jrk G2 21v3 Command Port (COM4)"))] {
            assert!(jrk_name(interface, product).ends_with("Command Port"));
        }
        assert!(jrk_name(Some(3), Some("Pololu Jrk G2 21v3")).contains("TTL Port"));
        assert_eq!(jrk_name(None, None), "Pololu Jrk G2");
    }

    #[test]
    fn a_port_that_macos_lists_under_two_names_is_offered_once() {
        let named = |path: &str| Port { path: path.into(), ..usb(0x2458, 0x0001) };
        let ports = arranged(["/dev/tty.usbmodem1", "/dev/cu.usbmodem1", "/dev/ttyACM0"].map(named).into());
        assert_eq!(ports, ["/dev/cu.usbmodem1", "/dev/ttyACM0"].map(named));
    }

    #[test]
    fn the_udev_rules_cover_every_device_that_is_known_by_its_identity() {
        let rules = include_str!("../../../packaging/udev/70-regrasp.rules");
        for (vid, pid) in [0x2458, 0x1ffb].into_iter().flat_map(|vid| (0..0x100).map(move |pid| (vid, pid))) {
            let (vendor, product) = (format!("\"{vid:04x}\""), format!("{pid:04x}"));
            let has_rule = rules.lines().any(|rule| rule.contains(&vendor) && rule.contains(&product));
            assert_eq!(has_rule, usb(vid, pid).kind != PortKind::Other, "{vid:04x}:{pid:04x}");
        }
    }
}
