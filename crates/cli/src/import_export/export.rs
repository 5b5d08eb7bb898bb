//! `regrasp export`.

use std::io::{self, Write};
use std::path::PathBuf;

use regrasp_clinic::{ExportFormat, ExportRequest, Privacy};

use crate::Failure;
use crate::flags::{StoreFlag, one_of};

/// Write a session as CSV, EDF+, BIDS or a bundle
///
/// csv and edf give a folder with a file per recording and a session.json. bids gives a BIDS EMG dataset, or adds to
/// one that was exported with the same flags. bundle gives one file with the whole session and its model, which
/// `regrasp import` reads. Nothing is overwritten.
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    regrasp export 1 --format csv --out visit\n  \
    regrasp export 1 --format bids --out study --omit-text --shift-dates\n  \
    regrasp export 1 --format bundle --out visit.regrasp")]
pub(crate) struct Args {
    /// The session, as `regrasp sessions` lists it
    id: i64,
    /// The form to write it in
    #[arg(long, value_parser = one_of::<ExportFormat>())]
    format: ExportFormat,
    /// A new or empty folder, or for a bundle a new file
    #[arg(long, value_name = "PATH")]
    out: PathBuf,
    /// Leave out everything that a person typed, except the participant's code
    #[arg(long)]
    omit_text: bool,
    /// Move dates to around 1910, keeping the time between a participant's visits
    #[arg(long)]
    shift_dates: bool,
    #[command(flatten)]
    store: StoreFlag,
}

pub(crate) async fn run(Args { id, format, out, omit_text, shift_dates, store }: Args) -> Result<(), Failure> {
    let request = ExportRequest { session: id, format, path: out.clone(), privacy: Privacy { omit_text, shift_dates } };
    let clinic = store.open().await?;
    let exported = clinic.export(request).await;
    clinic.close().await;
    exported?;
    Ok(writeln!(io::stdout(), "Wrote {}: session {id} as {format}", out.display())?)
}
