//! SeqEMG-GAN (Wang and others, 2026): EMG from joint angles.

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
mod scale;
mod settings;
mod similarity;
mod splits;
mod synthesis;
#[cfg(test)]
mod tests;
mod track;

use repetitions::Repetitions;
use results::Results;
use settings::Settings;
pub(crate) use synthesis::synthesise;

use crate::findings::Findings;
use crate::lab::Lab;
use crate::method::Method;
use crate::shelf::Shelf;
use crate::{Result, Source, StudyError};

pub(crate) struct SeqEmg;

impl Method for SeqEmg {
    const TITLE: &str = "SeqEMG-GAN: EMG from joint angles";
    const ABOUT: &str = "After Wang and others (2026), \"New Synthetic Goldmine\". Can a GAN that is given a hand's \
        joint angles make the EMG that goes with them, even for gestures that it never saw? And does a classifier \
        gain from training on that EMG?";
    type Settings = Settings;
    type Data = Repetitions;

    fn load(source: &Source, shelf: &Shelf, settings: &Settings) -> Result<Repetitions> {
        Repetitions::load(source, shelf, settings)
    }

    fn run(data: &Repetitions, settings: &Settings, lab: &Lab) -> Result<Findings> {
        let splits = splits::splits(data, settings, &mut lab.random("splits"));
        if splits.is_empty() {
            let remedy = "Give it more people, or five repetitions of each gesture";
            return Err(StudyError::Data(format!("there is too little data to keep any back for testing. {remedy}")));
        }
        let trained = experiment::train(&splits, settings, lab)?;
        let comparisons = experiment::compare(&trained, settings, lab)?;
        let exams = experiment::classify(&trained, settings, lab)?;
        Ok(report::findings(&Results::new(data, &comparisons, &exams), &comparisons))
    }
}
