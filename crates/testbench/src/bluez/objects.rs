//! The objects that BlueZ shows for an adapter and its devices.

use std::collections::BTreeMap;

use dbus::arg::{PropMap, RefArg, Variant};

use crate::FakeBand;

pub(super) const ADAPTER: &str = "/org/bluez/hci0";

/// Service, characteristic, value handle and access. Short numbers under 0x1000 are the vendor's.
const GATT: [(u16, u16, u16, &[&str]); 9] = [
    (0x180f, 0x2a19, 0x11, &["read", "notify"]),
    (0x0001, 0x0201, 0x17, &["read"]),
    (0x0001, 0x0401, 0x19, &["write"]),
    (0x0002, 0x0402, 0x1c, &["notify"]),
    (0x0004, 0x0104, 0x27, &["notify"]),
    (0x0005, 0x0105, 0x2b, &["notify"]),
    (0x0005, 0x0205, 0x2e, &["notify"]),
    (0x0005, 0x0305, 0x31, &["notify"]),
    (0x0005, 0x0405, 0x34, &["notify"]),
];

/// Each path's one interface, with its properties.
pub(super) type Objects = BTreeMap<String, (&'static str, PropMap)>;

fn uuid(short: u16) -> String {
    match short {
        ..0x1000 => format!("d506{short:04x}-a904-deb9-4748-2c7f4a124842"),
        _ => format!("0000{short:04x}-0000-1000-8000-00805f9b34fb"),
    }
}

pub(super) fn property(name: &str, value: impl RefArg + 'static) -> (String, Variant<Box<dyn RefArg>>) {
    (name.to_owned(), Variant(Box::new(value)))
}

fn texts(pairs: &[(&str, &str)]) -> PropMap {
    pairs.iter().map(|&(name, text)| property(name, text.to_owned())).collect()
}

pub(super) fn device_path(address: &str) -> String {
    format!("{ADAPTER}/dev_{}", address.replace(':', "_"))
}

/// The paths differ on every connection, so that a handle kept from an earlier one is dead, as it is on macOS.
fn service_path(band: &FakeBand, service: u16) -> String {
    let device = device_path(&band.band().address);
    format!("{device}/service{:04x}{service:04x}", band.connections())
}

pub(super) fn characteristic_path(band: &FakeBand, handle: u16) -> String {
    let (service, ..) = GATT.iter().find(|row| row.2 == handle).expect("a handle in the table");
    format!("{}/char{handle:04x}", service_path(band, *service))
}

pub(super) fn handle_at(path: &str) -> Option<u16> {
    u16::from_str_radix(path.rsplit_once("/char")?.1, 16).ok()
}

fn device(address: &str, service: u16, connected: bool, rssi: Option<i16>) -> (String, (&'static str, PropMap)) {
    let mut properties = texts(&[("Address", address), ("AddressType", "public"), ("Name", "Myo")]);
    properties.extend(["Paired", "Trusted", "Blocked", "LegacyPairing"].map(|name| property(name, false)));
    properties.extend(["Connected", "ServicesResolved"].map(|name| property(name, connected)));
    properties.extend(rssi.map(|rssi| property("RSSI", rssi)));
    properties.extend([property("UUIDs", vec![uuid(service)])]);
    (device_path(address), ("org.bluez.Device1", properties))
}

pub(super) fn objects(bands: &[FakeBand], powered: bool, discovering: bool) -> Objects {
    let mut adapter = texts(&[("Address", "00:1A:7D:00:00:01"), ("AddressType", "public"), ("Name", "bench")]);
    adapter.extend(texts(&[("Alias", "bench"), ("Modalias", "usb:v1D6Bp0246d0540")]));
    adapter.extend([property("Powered", powered), property("Discovering", discovering)]);
    let mut objects = Objects::from([
        (ADAPTER.to_owned(), ("org.bluez.Adapter1", adapter)),
        // Two that a driver must pass over: one named Myo that is none, and a Myo remembered from long ago.
        device("09:09:09:09:09:09", 0x180d, false, Some(-30)),
        device("08:08:08:08:08:08", 0x0001, false, None),
    ]);
    for (rssi, band) in (0..).map(|place| -50 - 10 * place).zip(bands) {
        let address = band.band().address.clone();
        let connected = band.is_connected();
        let heard = discovering && band.band().is_advertising();
        objects.extend([device(&address, 0x0001, connected, heard.then_some(rssi))]);
        for &(service, characteristic, handle, flags) in GATT.iter().filter(|_| connected) {
            let properties = [property("UUID", uuid(service)), property("Primary", true)];
            objects.insert(service_path(band, service), ("org.bluez.GattService1", properties.into()));
            let flags: Vec<String> = flags.iter().map(|&flag| flag.to_owned()).collect();
            let properties = [property("UUID", uuid(characteristic)), property("Flags", flags)];
            objects.insert(characteristic_path(band, handle), ("org.bluez.GattCharacteristic1", properties.into()));
        }
    }
    objects
}
