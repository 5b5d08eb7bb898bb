//! Tries everything that a session needs of this computer, and gives the remedy for what fails.

use std::io;
use std::path::{Path, PathBuf};

use regrasp_devices::{PortKind, check_bluetooth, check_port_access, list_ports};
use regrasp_store::Store;
use serde::Serialize;
use tokio::task::spawn_blocking;
use ts_rs::TS;

use crate::clinic::store_path;
use crate::voice::check_speaker;

/// Room for a dozen full sessions.
const LEAST_FREE_MB: u64 = 200;

/// How one thing stands.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, TS)]
#[serde(rename_all = "snake_case")]
pub enum Health {
    /// It works.
    Ok,
    /// It does not, but a session can do without it.
    Warning,
    /// Sessions will fail until it is mended.
    Failed,
}

/// One thing that was tried.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, TS)]
pub struct Finding {
    /// What.
    pub check: &'static str,
    /// How it stands.
    pub health: Health,
    /// What was found, with the remedy for a failure.
    pub detail: String,
}

fn finding(check: &'static str, on_failure: Health, outcome: Result<String, impl ToString>) -> Finding {
    match outcome {
        Ok(detail) => Finding { check, health: Health::Ok, detail },
        Err(problem) => Finding { check, health: on_failure, detail: problem.to_string() },
    }
}

/// Checks Bluetooth, ports and their permissions, audio, the store and free space. No port is opened.
pub async fn doctor(store: Option<&Path>) -> Vec<Finding> {
    let mut findings = spawn_blocking(check_devices)
        .await
        .unwrap_or_else(|error| vec![finding("Devices", Health::Failed, Err(error))]);
    match store_path(store) {
        Ok(path) => {
            findings.push(finding("Store", Health::Failed, check_store(&path).await));
            findings.push(finding("Free space", Health::Failed, check_space(&path)));
        }
        Err(error) => findings.push(finding("Store", Health::Failed, Err(error))),
    }
    findings
}

fn check_devices() -> Vec<Finding> {
    let mut findings = vec![finding("Bluetooth", Health::Warning, check_bluetooth())];
    let ports = list_ports();
    if ports.iter().all(|port| port.usb_id.is_none()) {
        let remedy =
            "No USB serial port was found. Plug in the orthosis's controller, and the Myo's dongle if you use one.";
        findings.push(finding("Ports", Health::Warning, Err(remedy)));
    }
    for port in ports {
        // Nobody needs a built-in port that they have not asked for.
        let on_failure =
            if port.kind == PortKind::Other && port.usb_id.is_none() { Health::Warning } else { Health::Failed };
        let described = format!("{}: {}. You may open it.", port.path, port.description);
        findings.push(finding("Port", on_failure, check_port_access(&port.path).map(|()| described)));
    }
    findings.push(finding("Audio", Health::Warning, check_speaker().map(|()| "Cues can be spoken.".into())));
    findings
}

async fn check_store(path: &Path) -> Result<String, regrasp_store::StoreError> {
    let store = Store::open(path).await?;
    let checked = store.check().await;
    store.close().await;
    checked.map(|()| format!("{} is sound and can be written.", path.display()))
}

#[derive(Debug, thiserror::Error)]
enum SpaceProblem {
    #[error("The free space of {} is unknown: {cause}. Check the disk.", folder.display())]
    Unknown { folder: PathBuf, cause: io::Error },
    #[error("Only {free_mb} MB are free. Free {LEAST_FREE_MB} MB before the next session.")]
    TooLittle { free_mb: u64 },
}

fn check_space(store: &Path) -> Result<String, SpaceProblem> {
    let store = std::path::absolute(store).unwrap_or_else(|_| store.into());
    let folder = store.ancestors().find(|folder| folder.is_dir()).unwrap_or(&store);
    let free_bytes =
        fs4::available_space(folder).map_err(|cause| SpaceProblem::Unknown { folder: folder.into(), cause })?;
    match free_bytes >> 20 {
        free_mb @ ..LEAST_FREE_MB => Err(SpaceProblem::TooLittle { free_mb }),
        free_mb => Ok(format!("{free_mb} MB are free.")),
    }
}
