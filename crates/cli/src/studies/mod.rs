//! The commands of the published methods, and what they share.

mod meta_train;
mod study;
mod synth;

use std::fs::{self, File};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use regrasp_clinic::{Signals, read_text};
use regrasp_studies::{Plan, Size, Source, Watcher};

use crate::Failure;
use crate::flags::{StoreFlag, one_of};
use crate::progress::Bar;

const LARGEST_SETTINGS_BYTES: u64 = 1 << 20;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    Study(study::Args),
    Synth(synth::Args),
    MetaTrain(meta_train::Args),
}

pub(crate) async fn run(command: Command) -> Result<(), Failure> {
    let watcher = TerminalWatcher::start()?;
    match command {
        Command::Study(args) => study::run(args, &watcher).await,
        Command::Synth(args) => synth::run(args, &watcher).await,
        Command::MetaTrain(args) => meta_train::run(args, &watcher).await,
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Size")]
struct PlanFlags {
    /// tiny takes seconds, default takes minutes, and paper is the paper's own, which may take days
    #[arg(long, value_name = "SIZE", default_value_t, value_parser = one_of::<Size>())]
    size: Size,
    /// A TOML file with the settings that differ from that size. `regrasp study NAME --print-settings` lists them
    #[arg(long, value_name = "FILE")]
    settings: Option<PathBuf>,
    /// The same seed, settings and data give the same result
    #[arg(long, value_name = "N", default_value_t)]
    seed: u64,
}

impl PlanFlags {
    fn read(&self) -> Result<Plan, Failure> {
        let changes = self.settings.as_ref().map(|path| read_text(path, LARGEST_SETTINGS_BYTES)).transpose()?;
        Ok(Plan { size: self.size, changes: changes.unwrap_or_default(), seed: self.seed })
    }
}

#[derive(clap::Args)]
struct DataFlags {
    /// A folder of data sets, in place of the store's sessions
    #[arg(long, value_name = "DIR", conflicts_with = "store")]
    data: Option<PathBuf>,
    #[command(flatten)]
    store: StoreFlag,
}

impl DataFlags {
    async fn read(&self, watcher: &TerminalWatcher) -> Result<Source, Failure> {
        match &self.data {
            Some(folder) => Ok(Source::Folder(folder.clone())),
            None => Ok(self.store.open().await?.study_data(watcher).await?),
        }
    }
}

/// Finds out now, and not after minutes of training, whether the result can be kept.
fn check_can_create(out: &Path) -> Result<(), Failure> {
    let problem = match File::create_new(out).and_then(|_| fs::remove_file(out)) {
        Ok(()) => return Ok(()),
        Err(error) if error.kind() == ErrorKind::AlreadyExists => "it exists, and Regrasp never overwrites".into(),
        Err(error) => error.to_string(),
    };
    Err(format!("cannot write {}: {problem}. Give --out a new file in a folder that exists", out.display()).into())
}

/// Shows a bar, names each stage on a line of its own for logs, and cancels on Ctrl-C.
struct TerminalWatcher {
    bar: Bar,
    /// The stage that was named last.
    stage: Mutex<String>,
    is_cancelled: Arc<AtomicBool>,
}

impl TerminalWatcher {
    fn start() -> Result<Self, Failure> {
        let signals = Signals::listen()?;
        let is_cancelled = Arc::new(AtomicBool::new(false));
        let flag = Arc::clone(&is_cancelled);
        tokio::spawn(async move {
            signals.next().await;
            flag.store(true, Ordering::Relaxed);
        });
        Ok(Self { bar: Bar::new(), stage: Mutex::default(), is_cancelled })
    }
}

impl Watcher for TerminalWatcher {
    fn progress(&self, stage: &str, fraction: f32) {
        let mut last = self.stage.lock().unwrap_or_else(PoisonError::into_inner);
        if fraction > 0.0 && *last != stage {
            self.bar.tell(&format!("{:3.0}%  {stage}", 100.0 * fraction));
            *last = stage.into();
        }
        self.bar.show(fraction.into(), stage.into());
    }

    fn cancelled(&self) -> bool {
        self.is_cancelled.load(Ordering::Relaxed)
    }
}
