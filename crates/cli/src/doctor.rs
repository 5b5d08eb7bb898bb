//! `regrasp doctor`.

use std::io::{self, Write};

use regrasp_clinic::{Finding, Health};

use crate::flags::StoreFlag;
use crate::{Failure, print_json};

/// Check Bluetooth, ports, permissions, audio, the store and free space
///
/// Gives the remedy for each problem, and fails only on one that no session can do without.
#[derive(clap::Args)]
pub(crate) struct Args {
    /// Also listen for armbands, and print what --armband takes for each
    #[arg(long)]
    scan: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    store: StoreFlag,
}

pub(crate) async fn run(args: Args) -> Result<(), Failure> {
    let mut findings = regrasp_clinic::doctor(args.store.store.as_deref()).await;
    if args.scan {
        let bands = regrasp_clinic::find_bands().await?.bands;
        let armband = |health, detail| Finding { check: "Armband", health, detail };
        if bands.is_empty() {
            findings.push(armband(Health::Warning, "None was heard. Charge the band, and move it to wake it.".into()));
        }
        findings
            .extend(bands.iter().map(|band| armband(Health::Ok, format!("{:?}: --armband {}", band.name, band.spec))));
    }

    if args.json {
        print_json(&findings)?;
    } else {
        for Finding { check, health, detail } in &findings {
            let health = match health {
                Health::Ok => "ok",
                Health::Warning => "warning",
                Health::Failed => "FAILED",
            };
            writeln!(io::stdout(), "{health:8} {check:11} {detail}")?;
        }
    }
    match findings.iter().find(|finding| finding.health == Health::Failed) {
        Some(failed) => Err(failed.detail.clone().into()),
        None => Ok(()),
    }
}
