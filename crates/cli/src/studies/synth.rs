//! `regrasp synth`.

use std::io::{self, Write};
use std::path::PathBuf;

use regrasp_studies::{Input, Order, Source};

use super::{PlanFlags, TerminalWatcher};
use crate::flags::StoreFlag;
use crate::{Failure, tell_notes};

/// Write a synthetic recording
///
/// The file is CSV, and every row of it is marked as synthetic.
#[derive(clap::Args)]
pub(crate) struct Args {
    #[command(subcommand)]
    kind: Kind,
}

#[derive(clap::Subcommand)]
enum Kind {
    /// More of each class of a signal with any number of channels, as in the bird study
    #[command(after_help = "Example:\n  regrasp synth more round.csv --seconds 60 --out more.csv")]
    More {
        /// How much to make of each class
        #[arg(long, value_name = "S", default_value_t = 30.0)]
        seconds: f64,
        #[command(flatten)]
        shared: SharedFlags,
    },
    /// A person's combined motions from their single ones, as in the olsson study
    #[command(after_help = "Examples:\n  \
        regrasp synth combined singles.csv --out combined.csv\n  \
        regrasp synth combined --session 12 --learn-from-store --out lifted.csv")]
    Combined {
        /// Learn from the people in this folder, in place of the shipped network
        #[arg(long, value_name = "DIR")]
        data: Option<PathBuf>,
        /// Learn from the other participants in the store
        #[arg(long, conflicts_with = "data")]
        learn_from_store: bool,
        #[command(flatten)]
        shared: SharedFlags,
    },
    /// EMG for a file of joint angles, or for a session's orthosis positions, as in the seqemg study
    #[command(after_help = "Examples:\n  \
        regrasp synth angles reach.csv --learn-from S1_A1_E1.mat --out reach-emg.csv\n  \
        regrasp synth angles --session 12 --out assisted.csv")]
    Angles {
        /// A file with EMG beside the same joints, to learn from [default: the file or session itself]
        #[arg(long, value_name = "FILE")]
        learn_from: Option<PathBuf>,
        /// A stored session to learn from
        #[arg(long, value_name = "ID", conflicts_with = "learn_from")]
        learn_from_session: Option<i64>,
        #[command(flatten)]
        shared: SharedFlags,
    },
}

#[derive(clap::Args)]
struct SharedFlags {
    /// The recording to start from
    #[arg(required_unless_present = "session")]
    file: Option<PathBuf>,
    /// A stored session to start from, in place of a file
    #[arg(long, value_name = "ID", conflicts_with = "file")]
    session: Option<i64>,
    /// The new file
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    #[command(flatten)]
    store: StoreFlag,
    #[command(flatten)]
    plan: PlanFlags,
}

impl SharedFlags {
    /// The stored session if one is named, or else the file.
    async fn input(&self, file: &Option<PathBuf>, session: Option<i64>) -> Result<Option<Input>, Failure> {
        match session {
            Some(id) => Ok(Some(self.store.open().await?.synthesis_input(id).await?)),
            None => Ok(file.clone().map(Input::File)),
        }
    }
}

pub(super) async fn run(Args { kind }: Args, watcher: &TerminalWatcher) -> Result<(), Failure> {
    let (Kind::More { shared, .. } | Kind::Combined { shared, .. } | Kind::Angles { shared, .. }) = &kind;
    let plan = shared.plan.read()?;
    let out = &shared.out;
    super::check_can_create(out)?;
    let input = shared.input(&shared.file, shared.session).await?.ok_or("name a file, or a session with --session")?;
    let order = match &kind {
        &Kind::More { seconds, .. } => Order::More { like: input, seconds },
        Kind::Combined { learn_from_store: true, .. } => {
            Order::Combined { singles: input, others: Some(shared.store.open().await?.study_data(watcher).await?) }
        }
        Kind::Combined { data, .. } => Order::Combined { singles: input, others: data.clone().map(Source::Folder) },
        Kind::Angles { learn_from, learn_from_session, .. } => {
            let paired = shared.input(learn_from, *learn_from_session).await?.unwrap_or_else(|| input.clone());
            Order::FromAngles { angles: input, paired }
        }
    };
    let synthetic = order.make(&plan, watcher)?;
    synthetic.write(out)?;
    watcher.bar.clear();
    tell_notes(synthetic.notes());
    Ok(writeln!(io::stdout(), "Wrote {}: {:.1} s of synthetic signal", out.display(), synthetic.seconds())?)
}
