//! `regrasp backup`, `restore` and `erase`.

use std::io::{self, Write};
use std::path::PathBuf;

use regrasp_clinic::{ParticipantCode, ReviewError};

use crate::flags::{StoreFlag, with_clinic};
use crate::table::Table;
use crate::{Failure, print_json, tell};

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    Backup(BackupArgs),
    Restore(RestoreArgs),
    Erase(EraseArgs),
}

pub(crate) async fn run(command: Command) -> Result<(), Failure> {
    match command {
        Command::Backup(args) => back_up(args).await,
        Command::Restore(args) => restore(args).await,
        Command::Erase(args) => erase(args).await,
    }
}

/// Copy the whole store to one file, even while a session runs
#[derive(clap::Args)]
pub(crate) struct BackupArgs {
    /// A new file, or a folder to write it in [default: a folder beside the store]
    #[arg(long, value_name = "PATH")]
    out: Option<PathBuf>,
    /// List the backups made so far, newest first, and make none
    #[arg(long, conflicts_with = "out")]
    list: bool,
    #[command(flatten)]
    store: StoreFlag,
}

async fn back_up(BackupArgs { out, list, store }: BackupArgs) -> Result<(), Failure> {
    if !list {
        let path = with_clinic(&store, async |clinic| clinic.back_up(out.as_deref()).await).await?;
        return Ok(writeln!(io::stdout(), "{}", path.display())?);
    }
    let mut table = Table::new(["BACKUP", "SIZE"]);
    for backup in regrasp_clinic::backups(store.store.as_deref())? {
        let size = backup.bytes.map_or("not found".into(), |bytes| format!("{:.1} MB", bytes as f64 / 1e6));
        table.push([backup.path.display().to_string(), size]);
    }
    if !table.has_rows() {
        tell("The store has no backups yet. Make one with `regrasp backup`.");
        return Ok(());
    }
    Ok(table.print()?)
}

/// Replace all that the store holds with a backup. What it held is kept as another backup
#[derive(clap::Args)]
pub(crate) struct RestoreArgs {
    /// A file that `regrasp backup` wrote
    backup: PathBuf,
    #[command(flatten)]
    store: StoreFlag,
}

async fn restore(RestoreArgs { backup, store }: RestoreArgs) -> Result<(), Failure> {
    let restored = regrasp_clinic::restore(store.store.as_deref(), &backup).await?;
    if restored.was_damaged {
        tell("note: The store was damaged, so its file was replaced. Restart any Regrasp that has it open.");
    }
    let (sessions, former) = (restored.sessions, restored.former.display());
    Ok(writeln!(io::stdout(), "Sessions restored: {sessions}. What the store held before is in {former}")?)
}

/// Erase a participant and all their sessions for good, and list the backups that still hold them
#[derive(clap::Args)]
pub(crate) struct EraseArgs {
    /// The participant
    code: ParticipantCode,
    /// Confirm it. Without this, nothing is erased
    #[arg(long)]
    yes: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    store: StoreFlag,
}

async fn erase(EraseArgs { code, yes, json, store }: EraseArgs) -> Result<(), Failure> {
    if !yes {
        return Err(format!(
            "Erasing {code} cannot be undone. See what would go with `regrasp sessions --participant`, then add --yes."
        )
        .into());
    }
    let erasure = with_clinic::<_, ReviewError>(&store, async |clinic| clinic.erase(&code).await).await?;
    if json {
        return print_json(&erasure);
    }
    let mut out = io::stdout();
    match erasure.sessions {
        Some(sessions) => writeln!(out, "Erased {code} from the store. Sessions erased: {sessions}.")?,
        None => writeln!(out, "The store holds nothing of {code}.")?,
    }
    let mut table = Table::new(["BACKUP", "STATE"]);
    for (paths, state) in [(&erasure.held_by, "still holds them"), (&erasure.unchecked, "could not be checked")] {
        paths.iter().for_each(|path| table.push([path.display().to_string(), state.into()]));
    }
    let backups = if table.has_rows() { "Delete the backups below, too." } else { "No backup holds them." };
    writeln!(out, "{backups} Exports, reports and copies made by hand are not tracked.")?;
    Ok(table.print_if_any()?)
}
