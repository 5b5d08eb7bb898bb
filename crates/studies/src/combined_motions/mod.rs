//! The study `olsson` (Olsson and others, 2021): combined motions from single ones.
//!
//! A network learns from other people how two single motions, such as wrist flexion and pronation, make a combined one.
//! A new person then need record only the single ones.
//!
//! `layout` names the motions, and `reading` makes a `person` of each file or participant. A `synthesiser` is a trained
//! `network`. Each `fold` trains one without some people, and `scoring` tests classifiers that learned from its
//! output. `synthesis` is `regrasp synth combined`.

mod examples;
mod fold;
mod hudgins;
mod layout;
mod network;
mod person;
mod reading;
mod report;
mod scaling;
mod scoring;
mod settings;
mod synthesis;
mod synthesiser;
#[cfg(test)]
mod tests;

pub(crate) use synthesis::synthesise;
pub use synthesis::train_combined;

use self::fold::Fold;
use self::network::Network;
use self::reading::{Cohort, Minimum};
use self::settings::Settings;
use crate::datasets::DataLoader;
use crate::report::Findings;
use crate::runner::Method;
use crate::runner::Runner;
use crate::{Result, Source};

pub(crate) struct CombinedMotions;

impl Method for CombinedMotions {
    const TITLE: &str = "Combined motions from single ones";
    const ABOUT: &str = "Olsson, Malešević, Björkman and Antfolk (2021) ask whether a network that has seen other \
        people can make a person's combined motions from their single ones, well enough to train a classifier on.";
    type Settings = Settings;
    type Data = Cohort;

    fn load(source: &Source, loader: &DataLoader, settings: &Settings) -> Result<Cohort> {
        // One repetition is left to test on, and one person to learn from.
        let minimum = Minimum { people: 2, repetitions: settings.training_repetitions + 1 };
        let cohort = Cohort::read(source, loader, settings, minimum)?;
        // Too large a network is refused before the run claims its folder.
        Network::new(settings.network, cohort.people[0].sensor.channels)?;
        Ok(cohort)
    }

    fn run(cohort: &Cohort, settings: &Settings, runner: &Runner) -> Result<Findings> {
        let plan = Fold::plan(cohort.people.len(), settings);
        let folds =
            runner.stage("Learning how motions combine, with people left out", 1.0, &plan, |left_out, task| {
                Fold::run(cohort, left_out, settings, task)
            })?;
        Ok(report::findings(cohort, &folds, settings))
    }
}
