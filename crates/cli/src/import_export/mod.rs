//! Moving sessions into the store and out of it.

mod export;
mod import;
mod report;

use crate::Failure;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    Import(import::Args),
    Export(export::Args),
    Report(report::Args),
}

pub(crate) async fn run(command: Command) -> Result<(), Failure> {
    match command {
        Command::Import(args) => import::run(args).await,
        Command::Export(args) => export::run(args).await,
        Command::Report(args) => report::run(args).await,
    }
}
