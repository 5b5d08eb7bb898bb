//! Looking back at stored sessions: finding, measuring, amending and verifying them.

mod amend;
mod participant;
mod rerun;
mod results;
pub(crate) mod sessions;
mod show;
mod time;
mod timeline;

use crate::Failure;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    Review(show::Args),
    Timeline(timeline::Args),
    Participant(participant::Args),
    Compare(rerun::CompareArgs),
    Verify(rerun::VerifyArgs),
    Likeness(rerun::LikenessArgs),
    /// Annotate a session, exclude a stretch, or correct a cue or its forms
    ///
    /// Samples never change. Each amendment is kept for good with its author, date and reason.
    #[command(subcommand)]
    Amend(amend::Command),
}

pub(crate) async fn run(command: Command) -> Result<(), Failure> {
    match command {
        Command::Review(args) => show::run(args).await,
        Command::Timeline(args) => timeline::run(args).await,
        Command::Participant(args) => participant::run(args).await,
        Command::Compare(args) => rerun::compare(args).await,
        Command::Verify(args) => rerun::verify(args).await,
        Command::Likeness(args) => rerun::likeness(args).await,
        Command::Amend(command) => amend::run(command).await,
    }
}
