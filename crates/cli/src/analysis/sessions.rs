//! `regrasp sessions`.

use std::io;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use regrasp_clinic::{Day, ParticipantCode, SessionFilter, SessionSummary, Status};
use regrasp_session::{Arm, Condition, Motor};

use crate::flags::StoreFlag;
use crate::table::Table;
use crate::{Failure, print_json, tell};

/// List the stored sessions, or find some
#[derive(clap::Args)]
#[command(after_help = "Example:\n  regrasp sessions --participant S4 --from 2026-03 --status complete")]
pub(crate) struct Args {
    /// Only this participant's
    #[arg(long, value_name = "CODE")]
    participant: Option<ParticipantCode>,
    /// Only those started on this day (UTC) or later, as in 2026-03-14, 2026-03 or 2026
    #[arg(long, value_name = "DATE")]
    from: Option<Day>,
    /// Only those started on this day or earlier
    #[arg(long, value_name = "DATE")]
    until: Option<Day>,
    /// Only those that kept a recording in this condition
    #[arg(long, value_name = "NAME", value_parser = condition())]
    condition: Option<Condition>,
    /// Only those that got this far
    #[arg(long, value_name = "NAME", value_parser = status())]
    status: Option<Status>,
    /// Print JSON, with each session's recordings
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    store: StoreFlag,
}

fn condition() -> impl TypedValueParser<Value = Condition> {
    let still = [Arm::OnTable, Arm::OffTable].map(|arm| [Motor::Off, Motor::On].map(|motor| Condition { arm, motor }));
    let all = [still.as_flattened(), &[Condition::MOVING]].concat();
    move |name: &str| {
        let names = || all.iter().map(Condition::to_string).collect::<Vec<_>>().join(", ");
        all.iter().copied().find(|known| known.to_string() == name).ok_or_else(|| format!("choose one of {}", names()))
    }
}

fn status() -> impl TypedValueParser<Value = Status> {
    let all = [Status::Running, Status::Complete, Status::Interrupted, Status::Failed];
    PossibleValuesParser::new(all.map(<&str>::from)).try_map(|name| name.parse::<Status>())
}

pub(crate) async fn run(args: Args) -> Result<(), Failure> {
    let Args { participant, from, until, condition, status, json, store } = args;
    let filter = SessionFilter { participant, from, until, condition, status };
    let clinic = store.open().await?;
    let sessions = clinic.sessions().await;
    clinic.close().await;
    let (found, others): (Vec<_>, Vec<_>) = sessions?.into_iter().partition(|session| filter.matches(session));
    match (found.len(), others.len()) {
        _ if json => print_json(&found)?,
        (0, 0) => tell("The store has no sessions yet. Run one with `regrasp session`, or in the desktop app."),
        (0, all) => tell(format_args!("None of the store's {all} sessions matches. Leave out a flag to find more.")),
        _ => print_table(&found)?,
    }
    Ok(())
}

pub(crate) fn print_table(sessions: &[SessionSummary]) -> io::Result<()> {
    let mut table =
        Table::new(["ID", "PARTICIPANT", "STARTED", "PROTOCOL", "EMG", "STATUS", "LENGTH", "SAMPLES", "RECORDINGS"]);
    for session in sessions {
        let seconds = session.duration_s.round() as u64;
        table.push([
            session.id.to_string(),
            session.participant.clone(),
            session.started_at.clone(),
            session.protocol.clone(),
            session.source.to_string(),
            session.status.to_string(),
            format!("{}:{:02}", seconds / 60, seconds % 60),
            session.samples.to_string(),
            session.recordings.len().to_string(),
        ]);
    }
    table.print()
}
