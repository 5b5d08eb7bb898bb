//! The study `seqemg` (Wang and others, 2026): a GAN that makes the EMG which goes with a hand's joint angles.
//!
//! Everything here works on the product's 50 Hz envelope. A *clip* is a few seconds of its frames, and a *step* is
//! eight frames, the rate at which the networks read the angles.
//!
//! `repetitions` reads the data, and `splits` holds some of it out. `experiment` trains a `gan` on each split, measures
//! the `similarity` of its EMG, and trains `classifiers` on it. `synthesis` is `regrasp synth angles`.

mod autodiff;
mod classifiers;
mod deviations;
mod experiment;
mod gan;
mod inputs;
mod movement;
mod repetitions;
mod report;
mod results;
mod scaling;
mod series;
mod settings;
mod similarity;
mod splits;
mod synthesis;
#[cfg(test)]
mod tests;

use repetitions::Repetitions;
use results::Results;
use settings::Settings;
pub(crate) use synthesis::synthesise;

use crate::datasets::DataLoader;
use crate::report::Findings;
use crate::runner::Method;
use crate::runner::Runner;
use crate::{Result, Source, StudyError};

pub(crate) struct EmgFromAngles;

impl Method for EmgFromAngles {
    const TITLE: &str = "SeqEMG-GAN: EMG from joint angles";
    const ABOUT: &str = "After Wang and others (2026), \"New Synthetic Goldmine\". Can a GAN that is given a hand's \
        joint angles make the EMG that goes with them, even for gestures that it never saw? And does a classifier \
        gain from training on that EMG?";
    type Settings = Settings;
    type Data = Repetitions;

    fn load(source: &Source, loader: &DataLoader, settings: &Settings) -> Result<Repetitions> {
        Repetitions::load(source, loader, settings)
    }

    fn run(data: &Repetitions, settings: &Settings, runner: &Runner) -> Result<Findings> {
        let splits = splits::splits(data, settings, &mut runner.random("splits"));
        if splits.is_empty() {
            let remedy = "Give it more people, or five repetitions of each gesture";
            return Err(StudyError::Data(format!("there is too little data to keep any back for testing. {remedy}")));
        }
        let trained = experiment::train(&splits, settings, runner)?;
        let comparisons = experiment::compare(&trained, settings, runner)?;
        let classifier_tests = experiment::classify(&trained, settings, runner)?;
        Ok(report::findings(&Results::new(data, &comparisons, &classifier_tests), &comparisons))
    }
}
