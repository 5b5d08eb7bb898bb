//! Attention-based generation (Bird and others, 2021): whether a generator for each class helps six classifiers.

mod bench;
mod eeg;
mod emg;
mod experiment;
mod folds;
mod likeness;
mod more;
mod paper;
mod report;
mod settings;
mod signal;
mod stream;
#[cfg(test)]
mod tests;
mod unseen;
mod windows;

pub(crate) use self::more::synthesise;
use self::settings::Settings;
use self::signal::{Modality, Signal};
use crate::findings::Findings;
use crate::lab::Lab;
use crate::method::Method;
use crate::shelf::{Shelf, data_set};
use crate::{Result, Source, StudyError};

pub(crate) struct Bird;

impl Method for Bird {
    const TITLE: &str = "Attention-based generation";
    const ABOUT: &str = "Bird, Pritchard, Fratini, Ekárt and Faria (2021) train a Transformer to go on with the signal \
        of each class. They ask whether its synthetic EMG and EEG help classical classifiers, above all on new people.";
    type Settings = Settings;
    type Data = Vec<Signal>;

    fn load(source: &Source, shelf: &Shelf, settings: &Settings) -> Result<Vec<Signal>> {
        let mut signals = Vec::new();
        for modality in [Modality::Emg, Modality::Eeg].into_iter().filter(|own| settings.signals.contains(own)) {
            let found = match (source, modality) {
                (Source::Folder(root), Modality::Emg) => {
                    data_set(root, "corpus/myo-readings").map(|_| emg::from_folder(root, shelf, settings))
                }
                (Source::Folder(root), Modality::Eeg) => {
                    data_set(root, "eeg").map(|folder| eeg::from_folder(&folder, shelf, settings))
                }
                (Source::Sessions(sessions), Modality::Emg) => Some(emg::from_sessions(sessions, shelf, settings)),
                (Source::Sessions(_), Modality::Eeg) => None,
            };
            match found {
                Some(signal) => signals.push(signal?),
                None => shelf.note(format!("The data has no {modality}.")),
            }
        }
        let nothing = "the data has none of the signals to study. Give --data a folder that holds corpus/myo-readings \
            for EMG or eeg for EEG, or give --store for EMG";
        if signals.is_empty() { Err(StudyError::Data(nothing.into())) } else { Ok(signals) }
    }

    fn run(signals: &Vec<Signal>, settings: &Settings, lab: &Lab) -> Result<Findings> {
        let mut findings = Findings { deviations: paper::DEVIATIONS.map(Into::into).to_vec(), ..Findings::default() };
        findings.text("Each gain above is in the mean of the six classifiers, and is paired by fold or by person.");
        for signal in signals {
            let results = experiment::run(signal, settings, lab, 1.0 / signals.len() as f32)?;
            report::write(signal, &results, &mut findings);
            findings.results[signal.modality.to_string().to_lowercase()] = serde_json::json!(results);
        }
        Ok(findings)
    }
}
