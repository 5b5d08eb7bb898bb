//! `regrasp participant`.

use regrasp_clinic::{ParticipantCode, Visit};
use regrasp_session::{Task, TestedHand};

use super::results;
use crate::flags::{StoreFlag, with_clinic};
use crate::table::{Table, or_dash};
use crate::{Failure, print_json, tell};

/// Show a participant's control and clinical scores, visit by visit
#[derive(clap::Args)]
pub(crate) struct Args {
    /// The participant
    code: ParticipantCode,
    /// Show their practice sessions, with simulated EMG, instead of their visits
    #[arg(long)]
    practice: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    store: StoreFlag,
}

pub(super) async fn run(args: Args) -> Result<(), Failure> {
    let visits = with_clinic(&args.store, async |clinic| clinic.visits(&args.code).await).await?;
    if !args.practice && !visits.practice.is_empty() {
        let count = visits.practice.len();
        tell(format_args!("note: Practice sessions left out: {count}. Add --practice to see them."));
    }
    let shown = if args.practice { visits.practice } else { visits.clinic };
    if args.json {
        return print_json(&shown);
    }
    if shown.is_empty() {
        tell(format_args!(
            "{} has no such session. Run one with `regrasp session`, or import a file.",
            visits.participant
        ));
        return Ok(());
    }
    let scores = ["FM-UE", "ARAT", "ASHWORTH", "BLOCKS ALONE", "BLOCKS ASSISTED"];
    let mut table = Table::new(["ID", "STARTED", "EMG"].into_iter().chain(results::HEADING).chain(scores));
    for visit in &shown {
        let session =
            [visit.session.id.to_string(), visit.session.started_at.clone(), visit.session.source.to_string()];
        let control = visit.quality.as_ref().map_or(results::HEADING.map(|_| "-".into()), results::cells);
        let scores = [
            or_dash(visit.fm_ue),
            or_dash(visit.arat),
            or_dash(visit.ashworth_fingers.as_ref()),
            or_dash(most_blocks(visit, false)),
            or_dash(most_blocks(visit, true)),
        ];
        table.push(session.into_iter().chain(control).chain(scores));
    }
    Ok(table.print()?)
}

/// The affected hand's best Box and Block score.
fn most_blocks(visit: &Visit, assisted: bool) -> Option<u32> {
    let wanted = (Task::BoxAndBlock, TestedHand::Affected, assisted);
    visit
        .scores
        .iter()
        .filter(|score| (score.task, score.hand, score.assisted) == wanted)
        .map(|score| score.count)
        .max()
}
