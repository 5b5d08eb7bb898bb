//! `regrasp inspect`.

use std::io::{self, Write};
use std::path::PathBuf;

use crate::flags::ReadFlags;
use crate::{Failure, print_json, tell_notes};

/// Show what Regrasp understands of a recording
#[derive(clap::Args)]
#[command(after_help = "Example:\n  regrasp inspect round.csv --json")]
pub(crate) struct Args {
    /// Delimited text, xlsx, xls, ods, MAT, EDF or BDF, gzipped or not, or a LibEMG folder
    file: PathBuf,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    read: ReadFlags,
}

pub(crate) fn run(args: Args) -> Result<(), Failure> {
    let found = regrasp_clinic::inspect(&args.file, &args.read.into())?;
    tell_notes(&found.notes);
    if args.json {
        return print_json(&found);
    }
    let mut out = io::stdout().lock();
    let means: Vec<_> = found.channel_means.iter().map(|mean| format!("{mean:.2}")).collect();
    writeln!(out, "Stream    {}, {} channels at {} Hz", found.stream, found.channels, found.rate_hz)?;
    writeln!(out, "Samples   {} ({:.1} s)", found.samples, found.samples as f64 / found.rate_hz)?;
    writeln!(out, "Means     {}", means.join("  "))?;
    writeln!(out, "Columns   {}", found.columns.len())?;
    let numbered: Vec<_> = (1..).zip(&found.columns).collect();
    for run in numbered.chunk_by(|(_, one), (_, next)| one.role == next.role) {
        let ((first, column), (last, last_column)) = (run[0], run[run.len() - 1]);
        let (places, names) = match run.len() {
            1 => (format!("{first}"), column.name.clone()),
            _ if column.name.is_empty() => (format!("{first}-{last}"), String::new()),
            _ => (format!("{first}-{last}"), format!("{} to {}", column.name, last_column.name)),
        };
        // A name is the file's text, and must not steer the terminal.
        writeln!(out, "  {places:>8}  {:8} {}", column.role, names.replace(char::is_control, " "))?;
    }
    writeln!(out, "Cues      {}", found.cues.len())?;
    for cue in &found.cues {
        writeln!(out, "  {:>8.2} to {:>8.2} s  {}", cue.start_s, cue.end_s, cue.intent)?;
    }
    Ok(())
}
