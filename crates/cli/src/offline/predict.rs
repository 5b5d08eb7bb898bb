//! `regrasp predict`.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use regrasp_clinic::Sensitivity;

use crate::flags::ReadFlags;
use crate::progress::Bar;
use crate::{Failure, tell_notes};

/// Run a model over a recording, as live control would
///
/// Prints CSV with 50 rows a second: time_s, the time of the newest sample used; intent (relax, open or close);
/// hand, the motor's target (open or closed); and the probability of each intent.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  regrasp predict s4.model later.csv > decisions.csv")]
pub(crate) struct Args {
    /// A file made by `regrasp train`
    model: PathBuf,
    /// The recording. It needs no cues
    recording: PathBuf,
    /// From 1, slowest with the fewest wrong moves, to 5, quickest [default: 3]
    #[arg(long, value_name = "LEVEL", value_parser = sensitivity)]
    sensitivity: Option<Sensitivity>,
    #[command(flatten)]
    read: ReadFlags,
}

fn sensitivity(text: &str) -> Result<Sensitivity, &'static str> {
    text.parse().ok().and_then(Sensitivity::new).ok_or("choose a whole number from 1 to 5")
}

pub(crate) fn run(args: Args) -> Result<(), Failure> {
    let sensitivity = args.sensitivity.unwrap_or_default();
    let prediction = regrasp_clinic::predict(&args.model, &args.recording, &args.read.into(), sensitivity)?;
    tell_notes(&prediction.notes);
    // Rows that go to the terminal are their own progress, and would tear a bar.
    let bar = (!io::IsTerminal::is_terminal(&io::stdout())).then(Bar::new);
    let count = prediction.decision_count();

    let mut out = BufWriter::new(io::stdout().lock());
    writeln!(out, "time_s,intent,hand,p_relax,p_open,p_close")?;
    for (done, (time_s, decision)) in prediction.decisions().enumerate() {
        let [relax, open, close] = decision.probabilities;
        writeln!(out, "{time_s},{},{},{relax:.6},{open:.6},{close:.6}", decision.intent, decision.hand)?;
        if let Some(bar) = bar.as_ref().filter(|_| done % 100 == 0) {
            bar.show(done as f64 / count, "Deciding".into());
        }
    }
    Ok(out.flush()?)
}
