//! Looking back at stored sessions, and keeping the store in custody.

mod amend;
mod custody;
mod participant;
mod rerun;
mod results;
mod show;
mod table;
mod time;
mod timeline;

use regrasp_clinic::Clinic;
pub(crate) use table::Table;

use crate::Failure;
use crate::flags::StoreFlag;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    Review(show::Args),
    Timeline(timeline::Args),
    Participant(participant::Args),
    Compare(rerun::CompareArgs),
    Verify(rerun::VerifyArgs),
    Likeness(rerun::LikenessArgs),
    /// Annotate a session, exclude a stretch or correct a cue
    ///
    /// Samples never change. Each amendment is kept for good with its author, date and reason.
    #[command(subcommand)]
    Amend(amend::Command),
    Backup(custody::BackupArgs),
    Restore(custody::RestoreArgs),
    Erase(custody::EraseArgs),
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
        Command::Backup(args) => custody::back_up(args).await,
        Command::Restore(args) => custody::restore(args).await,
        Command::Erase(args) => custody::erase(args).await,
    }
}

/// Does `work` on the store, and closes it whatever comes of that.
async fn with_clinic<T, E: Into<Failure>>(
    store: &StoreFlag,
    work: impl AsyncFnOnce(&Clinic) -> Result<T, E>,
) -> Result<T, Failure> {
    let clinic = store.open().await?;
    let outcome = work(&clinic).await;
    clinic.close().await;
    outcome.map_err(Into::into)
}
