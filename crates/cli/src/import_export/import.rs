//! `regrasp import`.

use std::path::PathBuf;

use regrasp_clinic::{ImportRequest, ParticipantCode, ReadOptions};

use crate::analysis::sessions;
use crate::flags::{ReadFlags, StoreFlag};
use crate::{Failure, print_json, tell, tell_notes};

/// Store a recording or a bundle as a session
///
/// Reads delimited text, xlsx, xls, ods, MAT, EDF, BDF, a LibEMG folder or a Regrasp export, gzipped or not.
/// What the participant has already is not stored again, and a failure stores nothing. `regrasp inspect` shows how a
/// file is understood.
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    regrasp import round.csv --participant S4\n  \
    regrasp import visit.regrasp --participant S4 --store study.db")]
pub(crate) struct Args {
    /// The file, folder or bundle
    file: PathBuf,
    /// The participant's code. A new code creates the participant
    #[arg(long, value_name = "CODE")]
    participant: ParticipantCode,
    /// Print the session as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    store: StoreFlag,
    #[command(flatten)]
    read: ReadFlags,
}

pub(crate) async fn run(args: Args) -> Result<(), Failure> {
    let settings = ReadOptions::from(args.read).into();
    let request = ImportRequest { path: args.file, participant: args.participant.to_string(), settings };
    let clinic = args.store.open().await?;
    let outcome = clinic.import(request).await;
    clinic.close().await;

    let outcome = outcome?;
    tell_notes(&outcome.notes);
    if outcome.already_stored {
        tell(format_args!("The store has this already, as session {}. Nothing was added.", outcome.session.id));
    }
    if args.json { print_json(&outcome.session) } else { Ok(sessions::print_table(&[outcome.session])?) }
}
