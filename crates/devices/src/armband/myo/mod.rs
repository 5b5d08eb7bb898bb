//! The Myo armband, over the computer's Bluetooth or over its own dongle.

mod ble;
mod clock;
mod connection;
mod dongle;
mod driver;
mod gatt;
mod radio;
mod side;

use std::sync::atomic::AtomicBool;
use std::time::Duration;

use regrasp_signal::{Format, Stream};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use self::ble::BleRadio;
pub use self::ble::check_bluetooth;
use self::connection::{Connection, Purpose};
use self::dongle::DongleRadio;
use self::driver::{Myo, Worker};
use self::radio::{Advert, Radio};
pub use self::side::Side;
use crate::{Armband, ArmbandSpec, DeviceError};

/// How to use a Myo.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct MyoOptions {
    /// Which of its two signals to ask for.
    pub stream: Stream,
    /// The arm that wears it, for the log. Samples keep the band's own order on either arm, so that a wrong
    /// answer here cannot turn a participant's model back to front.
    pub side: Side,
}

impl Default for MyoOptions {
    fn default() -> Self {
        Self { stream: Stream::Raw, side: Side::default() }
    }
}

/// A Myo that a scan heard.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, TS)]
pub struct FoundBand {
    /// What `--armband` takes to choose it.
    pub spec: String,
    /// The name that it advertises.
    pub name: String,
    /// Signal strength in dBm.
    pub rssi: Option<i16>,
}

/// Finds the band and sets it up. Blocks until EMG flows, a time limit passes or `cancel` is set.
pub fn connect_myo(
    spec: &ArmbandSpec,
    options: MyoOptions,
    cancel: &AtomicBool,
) -> Result<Box<dyn Armband>, DeviceError> {
    let MyoOptions { stream, side } = options;
    let kind = if spec.dongle_port().is_some() { "dongle" } else { "ble" };
    let _span = tracing::info_span!("armband", kind, %stream).entered();
    let (worker, mut bands) = start(spec, Purpose::Stream(stream), cancel)?;
    let address = bands.pop().map(|band| band.address);
    tracing::info!(address, %side, "the armband is streaming");
    let format = match stream {
        Stream::Raw => Format::MYO_RAW,
        Stream::Envelope => Format::MYO_ENVELOPE,
    };
    Ok(Box::new(Myo::new(worker, format, address)))
}

/// Listens for `duration` on this dongle, or else on the computer's Bluetooth. The nearest band comes first.
pub fn scan_bands(dongle_port: Option<&str>, duration: Duration) -> Result<Vec<FoundBand>, DeviceError> {
    let spec = dongle_port.map_or(ArmbandSpec::Ble(None), |port| ArmbandSpec::Dongle(port.to_owned()));
    let (_, mut bands) = start(&spec, Purpose::Survey(duration), &AtomicBool::new(false))?;
    bands.sort_by_key(|band| std::cmp::Reverse(band.rssi));
    let found = |Advert { address, name, rssi }| FoundBand {
        spec: spec.with_address(&address).to_string(),
        name: name.unwrap_or_else(|| "Myo".to_owned()),
        rssi,
    };
    Ok(bands.into_iter().map(found).collect())
}

/// Makes the band vibrate, to tell it from others. It ends disconnected, so this is not for a band in use.
pub fn identify_band(spec: &ArmbandSpec) -> Result<(), DeviceError> {
    start(spec, Purpose::Vibrate, &AtomicBool::new(false)).map(drop)
}

fn start(spec: &ArmbandSpec, purpose: Purpose, cancel: &AtomicBool) -> Result<(Worker, Vec<Advert>), DeviceError> {
    let radio: Box<dyn Radio> = match spec.dongle_port() {
        Some(port) => Box::new(DongleRadio::new(port)),
        None if spec.is_real() => Box::new(BleRadio::new()?),
        None => {
            let forms = "ble, ble:ADDRESS, dongle:PORT or dongle:PORT@ADDRESS";
            return Err(DeviceError::Spec { device: "Myo", given: spec.to_string(), forms });
        }
    };
    Worker::start(radio, Connection::new(purpose, spec.address().map(str::to_owned)), cancel)
}
