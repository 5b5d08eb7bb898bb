//! `regrasp report`.

use std::io::{self, Write};
use std::path::PathBuf;

use regrasp_clinic::ReportRequest;

use crate::Failure;
use crate::flags::StoreFlag;

/// Write a session's report for the chart, as a PDF of one or two pages
#[derive(clap::Args)]
#[command(after_help = "Example:\n  regrasp report 1 --out visit.pdf")]
pub(crate) struct Args {
    /// The session, as `regrasp sessions` lists it
    id: i64,
    /// A new file
    #[arg(long, value_name = "FILE.pdf")]
    out: PathBuf,
    #[command(flatten)]
    store: StoreFlag,
}

pub(crate) async fn run(Args { id, out, store }: Args) -> Result<(), Failure> {
    let clinic = store.open().await?;
    let reported = clinic.report(ReportRequest { session: id, path: out.clone() }).await;
    clinic.close().await;
    reported?;
    Ok(writeln!(io::stdout(), "Wrote {}: the report of session {id}", out.display())?)
}
