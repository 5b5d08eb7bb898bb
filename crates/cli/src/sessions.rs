//! `regrasp sessions`.

use std::io::{self, Write};

use regrasp_clinic::SessionSummary;

use crate::flags::StoreFlag;
use crate::{Failure, print_json, tell};

/// List the stored sessions
#[derive(clap::Args)]
pub(crate) struct Args {
    /// Print JSON, with each session's recordings
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    store: StoreFlag,
}

pub(crate) async fn run(args: Args) -> Result<(), Failure> {
    let clinic = args.store.open().await?;
    let sessions = clinic.sessions().await;
    clinic.close().await;
    match sessions? {
        sessions if args.json => print_json(&sessions),
        sessions if sessions.is_empty() => {
            tell("The store has no sessions yet. Run one with `regrasp session`, or in the desktop app.");
            Ok(())
        }
        sessions => Ok(print_table(&sessions)?),
    }
}

pub(crate) fn print_table(sessions: &[SessionSummary]) -> io::Result<()> {
    let heading = ["ID", "PARTICIPANT", "STARTED", "PROTOCOL", "EMG", "STATUS", "LENGTH", "SAMPLES", "RECORDINGS"];
    let mut rows = vec![heading.map(String::from)];
    rows.extend(sessions.iter().map(|session| {
        let seconds = session.duration_s.round() as u64;
        [
            session.id.to_string(),
            session.participant.clone(),
            session.started_at.clone(),
            // A protocol's name is typed text, and must not steer the terminal.
            session.protocol.replace(char::is_control, " "),
            session.source.to_string(),
            session.status.to_string(),
            format!("{}:{:02}", seconds / 60, seconds % 60),
            session.samples.to_string(),
            session.recordings.len().to_string(),
        ]
    }));
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: Vec<_> = (0..heading.len()).map(width).collect();
    let mut out = io::stdout().lock();
    for row in &rows {
        let cells: Vec<_> = row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$}")).collect();
        writeln!(out, "{}", cells.join("  ").trim_end())?;
    }
    Ok(())
}
