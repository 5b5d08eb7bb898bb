//! Which method each study and each order for a synthetic recording runs.

use std::path::Path;

use crate::combined_motions::{self, CombinedMotions};
use crate::datasets::DataLoader;
use crate::emg_from_angles::{self, EmgFromAngles};
use crate::meta_learning::MetaLearning;
use crate::runner::{AnyMethod, Runner};
use crate::signal_generation::{self, SignalGeneration};
use crate::{Order, Outcome, Plan, Result, Source, Study, Synthetic, Watcher};

impl Study {
    fn method(self) -> AnyMethod {
        match self {
            Self::Metaemg => AnyMethod::of::<MetaLearning>(),
            Self::Bird => AnyMethod::of::<SignalGeneration>(),
            Self::Olsson => AnyMethod::of::<CombinedMotions>(),
            Self::Seqemg => AnyMethod::of::<EmgFromAngles>(),
        }
    }

    /// The title of its report.
    pub fn title(self) -> &'static str {
        self.method().title
    }

    /// Its paper, and what it asks.
    pub fn about(self) -> &'static str {
        self.method().about
    }

    /// Every setting of a plan, as TOML.
    pub fn settings(self, plan: &Plan) -> Result<String> {
        Ok((self.method().settings)(plan)?.to_string())
    }

    /// Runs the experiment and writes its report into `folder`, going on from any earlier run that stopped there.
    pub fn run(self, source: &Source, plan: &Plan, folder: &Path, watcher: &dyn Watcher) -> Result<Outcome> {
        (self.method().run)(self, source, plan, folder, watcher)
    }
}

impl Order {
    /// Makes the recording, with the settings of the method's study.
    pub fn make(&self, plan: &Plan, watcher: &dyn Watcher) -> Result<Synthetic> {
        let loader = &DataLoader::new(watcher);
        let runner = &Runner::new(plan.seed, watcher);
        let mut synthetic = match self {
            Self::More { like, seconds } => {
                signal_generation::synthesise(like, *seconds, &plan.settings()?, loader, runner)?
            }
            Self::Combined { singles, others } => {
                combined_motions::synthesise(singles, others.as_ref(), &plan.settings()?, loader, runner)?
            }
            Self::FromAngles { angles, paired } => {
                emg_from_angles::synthesise(angles, paired, &plan.settings()?, loader, runner)?
            }
        };
        synthetic.notes.extend(loader.summary().notes);
        Ok(synthetic)
    }
}
