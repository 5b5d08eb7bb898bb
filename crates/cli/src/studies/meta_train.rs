//! `regrasp meta-train`.

use std::io::{self, Write};
use std::path::PathBuf;

use regrasp_clinic::write_whole;
use regrasp_studies::meta_train;

use super::{DataFlags, PlanFlags, TerminalWatcher};
use crate::Failure;

/// Meta-train the metaemg classifier on your own sessions
///
/// `train` and `session` start from the result when it is given as --weights. With --data it rebuilds the shipped
/// weights.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  \
    regrasp meta-train --out clinic.weights\n  \
    regrasp train round.csv --classifier metaemg --weights clinic.weights --out s4.model")]
pub(crate) struct Args {
    #[command(flatten)]
    data: DataFlags,
    /// The new file of weights
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    #[command(flatten)]
    plan: PlanFlags,
}

pub(super) async fn run(args: Args, watcher: &TerminalWatcher) -> Result<(), Failure> {
    let plan = args.plan.read()?;
    super::check_can_create(&args.out)?;
    let weights = meta_train(&args.data.read(watcher).await?, &plan, watcher)?;
    write_whole(&args.out, &weights.to_bytes())?;
    watcher.bar.clear();
    Ok(writeln!(io::stdout(), "Wrote {}", args.out.display())?)
}
