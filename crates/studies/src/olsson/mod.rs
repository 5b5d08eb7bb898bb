//! Combined motions from single ones (Olsson and others, 2021).
//!
//! A network learns from other people how two single motions make a combined one, so that a new person need only
//! record the single ones.

mod activation;
mod examples;
mod fold;
mod hudgins;
mod layer;
mod layout;
mod losses;
mod network;
mod person;
mod reading;
mod report;
mod scaler;
mod scoring;
mod settings;
mod synthesis;
mod synthesiser;
#[cfg(test)]
mod tests;

pub(crate) use settings::Settings;
pub(crate) use synthesis::synthesise;
pub use synthesis::train_combined;

use self::{fold::Fold, network::Network, reading::Cohort};
use crate::findings::Findings;
use crate::lab::Lab;
use crate::method::Method;
use crate::shelf::Shelf;
use crate::{Result, Source};

pub(crate) struct Olsson;

impl Method for Olsson {
    const TITLE: &str = "Combined motions from single ones";
    const ABOUT: &str = "Olsson, Malešević, Björkman and Antfolk (2021) ask whether a network that has seen other \
        people can make a person's combined motions from their single ones, well enough to train a classifier on.";
    type Settings = Settings;
    type Data = Cohort;

    fn load(source: &Source, shelf: &Shelf, settings: &Settings) -> Result<Cohort> {
        let cohort = Cohort::read(source, shelf, settings, settings.training_repetitions + 1, 2)?;
        // Too large a network is refused before the run claims its folder.
        Network::new(settings.network, cohort.people[0].sensor.channels)?;
        Ok(cohort)
    }

    fn run(cohort: &Cohort, settings: &Settings, lab: &Lab) -> Result<Findings> {
        let plan = Fold::plan(cohort.people.len(), settings);
        let folds = lab.stage("Learning how motions combine, with people left out", 1.0, &plan, |left_out, task| {
            Fold::run(cohort, left_out, settings, task)
        })?;
        Ok(report::findings(cohort, &folds, settings))
    }
}
