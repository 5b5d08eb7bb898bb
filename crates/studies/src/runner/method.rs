//! What every method provides, and the steps of a run.

use std::path::Path;
use std::time::Instant;

use sha2::{Digest, Sha256};

use super::folder::StudyFolder;
use super::settings::{self, Settings};
use super::stages::Runner;
use crate::datasets::DataLoader;
use crate::report::{Findings, RunDetails};
use crate::{Outcome, Plan, Result, Size, Source, Study, Watcher};

/// A paper's experiment.
pub(crate) trait Method {
    /// The title of the report.
    const TITLE: &str;
    /// The paper, and in a sentence or two what it asks.
    const ABOUT: &str;
    type Settings: Settings;
    type Data;

    /// Reads all the data that the run needs, or says what is missing. Nothing has been written yet.
    fn load(source: &Source, loader: &DataLoader, settings: &Self::Settings) -> Result<Self::Data>;

    /// Does the work in [`Runner::stage`]s, whose shares must add up to 1.
    fn run(data: &Self::Data, settings: &Self::Settings, runner: &Runner) -> Result<Findings>;
}

/// A [`Method`] without its types, so that one can be chosen at run time.
pub(crate) struct AnyMethod {
    pub(crate) title: &'static str,
    pub(crate) about: &'static str,
    pub(crate) settings: fn(&Plan) -> Result<toml::Table>,
    pub(crate) run: fn(Study, &Source, &Plan, &Path, &dyn Watcher) -> Result<Outcome>,
}

impl AnyMethod {
    pub(crate) fn of<M: Method>() -> Self {
        Self {
            title: M::TITLE,
            about: M::ABOUT,
            settings: |plan| Ok(settings::to_table(&plan.settings::<M::Settings>()?)),
            run: run::<M>,
        }
    }
}

fn run<M: Method>(study: Study, source: &Source, plan: &Plan, path: &Path, watcher: &dyn Watcher) -> Result<Outcome> {
    let started = Instant::now();
    let settings: M::Settings = plan.settings()?;
    let settings_table = settings::to_table(&settings);
    let loader = DataLoader::new(watcher);
    let data = M::load(source, &loader, &settings)?;
    let data_summary = loader.summary();

    // Everything that a result depends on. Checkpoints made under anything else must not be used.
    let inputs =
        format!("{} {study} {} {} {settings_table}", env!("CARGO_PKG_VERSION"), plan.seed, data_summary.sha256);
    let mut folder = StudyFolder::open(path)?;
    let checkpoints = folder.claim(&format!("{:x}\n", Sha256::digest(inputs)))?;

    let outcome = match Outcome::read(path) {
        Ok(finished) if path.join(Outcome::REPORT_NAME).exists() => finished,
        _ => {
            let runner = Runner::new(plan.seed, watcher).with_checkpoints(checkpoints);
            let findings = M::run(&data, &settings, &runner)?;
            let paper_settings = settings::to_table(&M::Settings::preset(Size::Paper));
            let details = RunDetails {
                study,
                title: M::TITLE,
                about: M::ABOUT,
                plan,
                changed_settings: settings::differences(&settings_table, &paper_settings),
                settings: settings_table,
                data: data_summary,
                took: started.elapsed(),
            };
            let outcome = Outcome::new(details, findings);
            outcome.write(path)?;
            outcome
        }
    };
    folder.remove_checkpoints()?;
    Ok(outcome)
}
