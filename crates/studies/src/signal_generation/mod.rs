//! The study `bird` (Bird and others, 2021): do synthetic signals, from a Transformer for each class, help six
//! classical classifiers?
//!
//! `emg` and `eeg` read a `cohort`, and `windows` turns its signals into rows of features. `experiment` runs the
//! stages, whose parts are `similarity`, `cross_validation`, `unseen` and `stream`. All of them train through
//! `trainer`. The generator itself is [`regrasp_learn::signal_generator`], and `synthesis` is `regrasp synth more`.

mod cohort;
mod cross_validation;
mod eeg;
mod emg;
mod experiment;
mod paper;
mod report;
mod settings;
mod similarity;
mod stream;
mod synthesis;
#[cfg(test)]
mod tests;
mod trainer;
mod unseen;
mod windows;

use self::cohort::Cohort;
use self::settings::{Modality, Settings};
pub(crate) use self::synthesis::synthesise;
use crate::datasets::{DataLoader, find_data_set, myo_readings};
use crate::report::Findings;
use crate::runner::{Method, Runner};
use crate::{Result, Source, StudyError};

pub(crate) struct SignalGeneration;

impl Method for SignalGeneration {
    const TITLE: &str = "Attention-based generation";
    const ABOUT: &str = "Bird, Pritchard, Fratini, Ekárt and Faria (2021) train a Transformer to go on with the signal \
        of each class. They ask whether its synthetic EMG and EEG help classical classifiers, above all on new people.";
    type Settings = Settings;
    type Data = Vec<Cohort>;

    fn load(source: &Source, loader: &DataLoader, settings: &Settings) -> Result<Vec<Cohort>> {
        let mut cohorts = Vec::new();
        for modality in [Modality::Emg, Modality::Eeg].into_iter().filter(|wanted| settings.signals.contains(wanted)) {
            let found = match (source, modality) {
                (Source::Folder(root), Modality::Emg) => {
                    myo_readings::find(root).map(|_| emg::from_folder(root, loader, settings))
                }
                (Source::Folder(root), Modality::Eeg) => {
                    find_data_set(root, "eeg").map(|folder| eeg::from_folder(&folder, loader, settings))
                }
                (Source::Sessions(sessions), Modality::Emg) => Some(emg::from_sessions(sessions, loader, settings)),
                (Source::Sessions(_), Modality::Eeg) => None,
            };
            match found {
                Some(cohort) => cohorts.push(cohort?),
                None => loader.note(format!("The data has no {modality}.")),
            }
        }
        let nothing = "the data has none of the signals to study. Give --data a folder that holds corpus/myo-readings \
            for EMG or eeg for EEG, or give --store for EMG";
        if cohorts.is_empty() { Err(StudyError::Data(nothing.into())) } else { Ok(cohorts) }
    }

    fn run(cohorts: &Vec<Cohort>, settings: &Settings, runner: &Runner) -> Result<Findings> {
        let mut findings = Findings { deviations: paper::DEVIATIONS.map(Into::into).to_vec(), ..Findings::default() };
        findings.text("Each gain above is in the mean of the six classifiers, and is paired by fold or by person.");
        for cohort in cohorts {
            let results = experiment::run(cohort, settings, runner, 1.0 / cohorts.len() as f32)?;
            report::write(cohort, &results, &mut findings);
            findings.results[cohort.modality.to_string().to_lowercase()] = serde_json::json!(results);
        }
        Ok(findings)
    }
}
