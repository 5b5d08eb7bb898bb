//! `regrasp session`.

mod narrator;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use narrator::Narrator;
use regrasp_clinic::{
    ArmbandSpec, Check, Clinic, Conduct, Operator, OrthosisSpec, ParticipantCode, SessionRequest, SessionSummary, Side,
    Signals, Speed, Status, Stream,
};
use serde::Serialize;

use crate::analysis::sessions;
use crate::flags::{ReadFlags, RecipeFlags, StoreFlag, WeightsFlag};
use crate::{Failure, print_json, tell_notes};

/// Run a session without a window
///
/// Each step follows the last and forms are left empty. Ctrl-C releases the hand and ends the session.
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    regrasp session --participant DEMO --protocol quick --armband sim --orthosis sim --arm --speed 10\n  \
    regrasp session --participant S4 --protocol quick --armband ble --orthosis serial:/dev/ttyACM0 --arm")]
pub(crate) struct Args {
    /// The participant's code. A new code creates the participant
    #[arg(long, value_name = "CODE")]
    participant: ParticipantCode,
    /// quick, standard, or the path of a protocol file
    #[arg(long, value_name = "PROTOCOL")]
    protocol: String,
    /// sim, replay:FILE, ble, ble:ADDRESS, dongle:PORT or dongle:PORT@ADDRESS
    #[arg(long, value_name = "SPEC")]
    armband: ArmbandSpec,
    /// sim, serial:PORT, jrk:PORT or robotiq:PORT
    #[arg(long, value_name = "SPEC")]
    orthosis: OrthosisSpec,
    /// Confirm each arming that the protocol plans. Without it the motor never moves. A fault ends the session
    #[arg(long)]
    arm: bool,
    /// Why to arm even if the model's check is poor, or an earlier visit's screening raised a flag. It is stored
    #[arg(long, value_name = "TEXT", requires = "arm")]
    reason: Option<String>,
    /// Run this many times faster than life. Only when no device is real
    #[arg(long, value_name = "N")]
    speed: Option<Speed>,
    /// The arm that wears a real band: left or right [default: the affected side, or as last time, or right]
    #[arg(long, value_name = "SIDE")]
    side: Option<Side>,
    /// The stream to ask of a real band: raw, or envelope for its rectified one
    #[arg(long, value_name = "STREAM", default_value = "raw")]
    stream: Stream,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    store: StoreFlag,
    #[command(flatten)]
    recipe: RecipeFlags,
    #[command(flatten)]
    start: WeightsFlag,
    #[command(flatten)]
    read: ReadFlags,
}

#[derive(Serialize)]
struct Outcome {
    #[serde(flatten)]
    session: SessionSummary,
    check: Option<Check>,
}

pub(crate) async fn run(args: Args) -> Result<(), Failure> {
    let signals = Signals::listen()?;
    let clinic = args.store.open().await?;
    let request = SessionRequest {
        participant: args.participant,
        protocol: args.protocol,
        armband: args.armband,
        side: args.side,
        stream: args.stream,
        read_options: args.read.into(),
        orthosis: args.orthosis,
        recipe: args.recipe.into(),
        weights: args.start.weights,
    };
    let conduct = Conduct { operator: Operator::Terminal { arm: args.arm, reason: args.reason }, speed: args.speed };
    let outcome = conduct_session(&clinic, request, conduct, signals).await;
    clinic.close().await;

    let outcome = outcome?;
    let printed = if args.json {
        print_json(&outcome)
    } else {
        sessions::print_table(std::slice::from_ref(&outcome.session)).map_err(Into::into)
    };
    match outcome.session {
        SessionSummary { status: Status::Complete, .. } => printed,
        SessionSummary { id, end_cause, .. } => {
            let cause = end_cause.unwrap_or_else(|| "It stopped unexpectedly.".into());
            Err(format!("{cause} Session {id} ended early, and what it recorded is stored.").into())
        }
    }
}

async fn conduct_session(
    clinic: &Clinic,
    request: SessionRequest,
    conduct: Conduct,
    signals: Signals,
) -> Result<Outcome, Failure> {
    let cancel = Arc::new(AtomicBool::new(false));
    let (hand_over, started) = tokio::sync::oneshot::channel::<Arc<regrasp_clinic::Session>>();
    // A task of its own, so that a stalled terminal cannot delay the stop.
    tokio::spawn({
        let cancel = Arc::clone(&cancel);
        async move {
            let cause = signals.next().await;
            cancel.store(true, Ordering::Relaxed);
            if let Ok(session) = started.await {
                session.end(cause);
            }
        }
    });
    let session = Arc::new(clinic.start(request, conduct, cancel).await?);
    // Fails only if that task has gone, and then there is nobody to hand it to.
    let _ = hand_over.send(Arc::clone(&session));

    tell_notes(session.notes());
    let mut narrator = Narrator::new();
    narrator.show(&session.view());
    while let Some(update) = session.update(u64::MAX).await {
        narrator.show(&update.view);
    }
    narrator.show(&session.view());
    drop(narrator);
    Ok(Outcome { session: session.finished().await?, check: session.view().learning.check.clone() })
}
