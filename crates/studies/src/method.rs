//! What every method provides, and the one way in which all are run.

use std::path::Path;
use std::time::Instant;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use strum::{Display, EnumString, VariantArray, VariantNames};
use ts_rs::TS;

use crate::bird::Bird;
use crate::findings::Findings;
use crate::folder::Folder;
use crate::lab::Lab;
use crate::metaemg::MetaEmg;
use crate::olsson::Olsson;
use crate::seqemg::SeqEmg;
use crate::settings::{self, Settings};
use crate::shelf::Shelf;
use crate::{Outcome, Result, Size, Source, Watcher};

/// A paper's experiment.
pub(crate) trait Method {
    const TITLE: &str;
    /// The paper, and in a sentence or two what it asks.
    const ABOUT: &str;
    type Settings: Settings;
    type Data;

    /// Takes all the data that the run needs, or says what is missing.
    fn load(source: &Source, shelf: &Shelf, settings: &Self::Settings) -> Result<Self::Data>;

    /// The shares of its stages add up to 1.
    fn run(data: &Self::Data, settings: &Self::Settings, lab: &Lab) -> Result<Findings>;
}

/// One of the four experiments.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, TS)]
#[derive(Display, EnumString, VariantArray, VariantNames)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Study {
    /// Meta-learning for fast adaptation (La Rotta and others, 2024).
    Metaemg,
    /// Attention-based generation (Bird and others, 2021).
    Bird,
    /// Combined motions from single ones (Olsson and others, 2021).
    Olsson,
    /// EMG from joint angles (Wang and others, 2026).
    Seqemg,
}

/// The choices that, with the data, fix a result.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Plan {
    /// The preset of the settings.
    pub size: Size,
    /// TOML with the settings that differ from the preset.
    pub changes: String,
    /// Seeds every random choice.
    pub seed: u64,
}

impl Plan {
    pub(crate) fn settings<S: Settings>(&self) -> Result<S> {
        settings::settle(self.size, &self.changes)
    }
}

/// Evaluates `$body` with `$method` as the study's type.
macro_rules! with_method {
    ($study:expr, $method:ident => $body:expr) => {
        with_method!($study, $method, $body, Metaemg: MetaEmg, Bird: Bird, Olsson: Olsson, Seqemg: SeqEmg)
    };
    ($study:expr, $method:ident, $body:expr, $($variant:ident: $type:ty),*) => {
        match $study {
            $(Study::$variant => {
                type $method = $type;
                $body
            })*
        }
    };
}

impl Study {
    /// The title of its report.
    pub fn title(self) -> &'static str {
        with_method!(self, M => M::TITLE)
    }

    /// Its paper, and what it asks.
    pub fn about(self) -> &'static str {
        with_method!(self, M => M::ABOUT)
    }

    /// Every setting of a plan, as TOML.
    pub fn settings(self, plan: &Plan) -> Result<String> {
        with_method!(self, M => Ok(settings::table(&plan.settings::<<M as Method>::Settings>()?).to_string()))
    }

    /// Runs the experiment and writes its report into `folder`, going on from any earlier run that stopped there.
    pub fn run(self, source: &Source, plan: &Plan, folder: &Path, watcher: &dyn Watcher) -> Result<Outcome> {
        with_method!(self, M => self.run_as::<M>(source, plan, folder, watcher))
    }

    fn run_as<M: Method>(self, source: &Source, plan: &Plan, path: &Path, watcher: &dyn Watcher) -> Result<Outcome> {
        let (started, settings, shelf) = (Instant::now(), plan.settings::<M::Settings>()?, Shelf::new(watcher));
        let data = M::load(source, &shelf, &settings)?;
        let (summary, table) = (shelf.summary(), settings::table(&settings));
        let run = format!("{} {self} {} {} {table}", env!("CARGO_PKG_VERSION"), plan.seed, summary.sha256);

        let mut folder = Folder::open(path)?;
        let notebook = folder.claim(&format!("{:x}\n", Sha256::digest(run)))?;
        let outcome = match Outcome::read(path) {
            Ok(finished) if path.join(Outcome::REPORT_NAME).exists() => finished,
            _ => {
                let findings = M::run(&data, &settings, &Lab::new(plan.seed, watcher, Some(notebook)))?;
                let paper = settings::table(&M::Settings::of(Size::Paper));
                let outcome = Outcome::new(self, plan, [table, paper], summary, findings, started.elapsed());
                outcome.write(path)?;
                outcome
            }
        };
        folder.forget_tasks()?;
        Ok(outcome)
    }
}
