//! `regrasp study`.

use std::io::{self, Write};
use std::path::PathBuf;

use regrasp_studies::{Outcome, Study};

use super::{DataFlags, PlanFlags, TerminalWatcher};
use crate::flags::one_of;
use crate::{Failure, print_json, tell_notes};

/// Rerun a published method's experiment
///
/// Writes report.pdf and results.json. Ctrl-C stops it, and the same command goes on from there.
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    regrasp study olsson --data data\n  \
    regrasp study metaemg --store clinic.db --out our-metaemg")]
pub(crate) struct Args {
    /// metaemg: meta-learning. bird: attention-based generation. olsson: combined motions. seqemg: EMG from angles
    #[arg(value_name = "NAME", value_parser = one_of::<Study>())]
    study: Study,
    #[command(flatten)]
    data: DataFlags,
    /// The folder for the report: a new one, or that of a run to take up [default: study-NAME]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Print results.json too
    #[arg(long)]
    json: bool,
    /// Print every setting as TOML, and run nothing
    #[arg(long, conflicts_with = "json")]
    print_settings: bool,
    #[command(flatten)]
    plan: PlanFlags,
}

pub(super) async fn run(args: Args, watcher: &TerminalWatcher) -> Result<(), Failure> {
    let plan = args.plan.read()?;
    let settings = args.study.settings(&plan)?;
    if args.print_settings {
        return Ok(write!(io::stdout(), "{settings}")?);
    }
    let folder = args.out.unwrap_or_else(|| format!("study-{}", args.study).into());
    let outcome = args.study.run(&args.data.read(watcher).await?, &plan, &folder, watcher)?;
    watcher.bar.clear();
    tell_notes(outcome.report.warning.as_slice());
    tell_notes(&outcome.data.notes);
    if args.json {
        return print_json(&outcome);
    }
    let mut out = io::stdout().lock();
    let gain = |points: Option<f64>| points.map_or("none".into(), |points| format!("{points:+.1}"));
    writeln!(out, " Here  Paper  Gain in percentage points")?;
    for effect in &outcome.effects {
        writeln!(out, "{:>5}  {:>5}  {}", gain(effect.measured), gain(effect.paper), effect.name)?;
    }
    Ok(writeln!(out, "Wrote {} and {}", folder.join(Outcome::REPORT_NAME).display(), Outcome::FILE_NAME)?)
}
