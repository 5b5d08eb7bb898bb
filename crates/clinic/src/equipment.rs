//! Finds the armbands and ports that a session could use. No port is opened but a Myo's own dongle.

use std::time::Duration;

use regrasp_devices::{ArmbandSpec, FoundBand, Port, PortKind, identify_band, list_ports, scan_bands};
use serde::Serialize;
use tokio::task::spawn_blocking;
use ts_rs::TS;

use crate::ClinicError;

const SCAN_FOR: Duration = Duration::from_secs(3);

/// What a search for armbands found.
#[derive(Debug, Clone, Default, Serialize, TS)]
pub struct BandSearch {
    /// The bands that were heard, by each dongle and by Bluetooth.
    pub bands: Vec<FoundBand>,
    /// Why a dongle or Bluetooth could not listen.
    pub problems: Vec<String>,
}

/// Every serial port, by name and USB identity.
pub async fn ports() -> Result<Vec<Port>, ClinicError> {
    Ok(spawn_blocking(list_ports).await?)
}

/// Listens for a few seconds on Bluetooth and on every Myo dongle.
pub async fn find_bands() -> Result<BandSearch, ClinicError> {
    let dongles = ports().await?.into_iter().filter(|port| port.kind == PortKind::MyoDongle);
    let radios = dongles.map(|port| Some(port.path)).chain([None]);
    let scans: Vec<_> = radios.map(|dongle| spawn_blocking(move || scan_bands(dongle.as_deref(), SCAN_FOR))).collect();
    let mut search = BandSearch::default();
    for scan in scans {
        match scan.await? {
            Ok(bands) => search.bands.extend(bands),
            Err(problem) => search.problems.push(problem.to_string()),
        }
    }
    Ok(search)
}

/// Makes a band vibrate, to tell it from the others.
pub async fn vibrate(band: ArmbandSpec) -> Result<(), ClinicError> {
    Ok(spawn_blocking(move || identify_band(&band)).await??)
}
