//! The `regrasp` command line. Results go to standard output; progress, notes and logs to standard error.

mod analysis;
mod completions;
mod custody;
mod doctor;
mod flags;
mod import_export;
mod live;
mod offline;
mod progress;
mod studies;
mod table;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{Parser, Subcommand};
use tracing_subscriber::EnvFilter;

use crate::analysis::sessions;
use crate::offline::{inspect, predict, pretrain, train};

/// Why a command failed: one message with the cause and the remedy.
type Failure = Box<dyn std::error::Error>;

/// Learns a stroke survivor's relax, open and close from forearm EMG, and drives a hand orthosis.
#[derive(Parser)]
#[command(name = "regrasp", version, max_term_width = 110)]
#[command(after_help = "Try a whole session on simulated devices:\n  \
    regrasp session --participant DEMO --protocol quick --armband sim --orthosis sim --arm --speed 10\n\n\
    Set REGRASP_LOG=info to log every event and motor command.")]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Session(live::Args),
    Sessions(sessions::Args),
    Train(train::Args),
    Predict(predict::Args),
    Inspect(inspect::Args),
    #[command(flatten)]
    Analysis(analysis::Command),
    #[command(flatten)]
    Custody(custody::Command),
    #[command(flatten)]
    ImportExport(import_export::Command),
    #[command(flatten)]
    Studies(studies::Command),
    Doctor(doctor::Args),
    Pretrain(pretrain::Args),
    Completions(completions::Args),
}

fn main() -> ExitCode {
    let cli = Cli::parse();
    let filter = EnvFilter::try_from_env("REGRASP_LOG").unwrap_or_else(|_| EnvFilter::new("regrasp=warn"));
    tracing_subscriber::fmt().with_env_filter(filter).with_writer(io::stderr).init();

    let outcome = match cli.command {
        Command::Session(args) => block_on(live::run(args)),
        Command::Sessions(args) => block_on(sessions::run(args)),
        Command::Train(args) => train::run(args),
        Command::Predict(args) => predict::run(args),
        Command::Inspect(args) => inspect::run(args),
        Command::Analysis(command) => block_on(analysis::run(command)),
        Command::Custody(command) => block_on(custody::run(command)),
        Command::ImportExport(command) => block_on(import_export::run(command)),
        Command::Studies(command) => block_on(studies::run(command)),
        Command::Doctor(args) => block_on(doctor::run(args)),
        Command::Pretrain(args) => pretrain::run(args),
        Command::Completions(args) => completions::run(&args),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        // Whoever reads the output, such as `head`, has had enough.
        Err(failure)
            if failure.downcast_ref().is_some_and(|error: &io::Error| error.kind() == io::ErrorKind::BrokenPipe) =>
        {
            ExitCode::SUCCESS
        }
        Err(failure) => {
            tell(format_args!("error: {failure}"));
            ExitCode::FAILURE
        }
    }
}

fn block_on(command: impl Future<Output = Result<(), Failure>>) -> Result<(), Failure> {
    tokio::runtime::Runtime::new()?.block_on(command)
}

/// Writes a line to standard error. Unlike `eprintln!`, it does not panic once the terminal has gone.
fn tell(line: impl std::fmt::Display) {
    let _ = writeln!(io::stderr(), "{line}");
}

fn tell_notes(notes: &[String]) {
    notes.iter().for_each(|note| tell(format_args!("note: {note}")));
}

fn print_json(value: &impl serde::Serialize) -> Result<(), Failure> {
    Ok(writeln!(io::stdout(), "{}", serde_json::to_string_pretty(value)?)?)
}
