//! EEG of mental states: `<person>-<state>-<number>.csv`, each file of one state.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use ndarray::Axis;

use super::Settings;
use super::signal::{Labelled, Modality, Signal};
use super::windows::{Envelope, Framing};
use crate::sheet::Sheet;
use crate::shelf::{Shelf, entries, stem};
use crate::{Result, StudyError};

const LAYOUT: &str = "Give two files of each state from each person, named <person>-<state>-<number>.csv";

struct File {
    person: String,
    state: String,
    path: PathBuf,
}

pub(super) fn from_folder(folder: &Path, shelf: &Shelf, settings: &Settings) -> Result<Signal> {
    let files = files(folder, shelf)?;
    let first = files.first().ok_or_else(|| StudyError::Data(format!("{} has no EEG. {LAYOUT}", folder.display())))?;
    let (rate_hz, channels) = form(&shelf.sheet(&first.path)?)?;
    let states: Vec<_> = files.iter().map(|file| file.state.clone()).collect::<BTreeSet<_>>().into_iter().collect();
    let framing = Framing { rate_hz, envelope: Envelope::Never };
    let mut signal = Signal::new(Modality::Eeg, framing, channels.clone(), states.clone())?;

    let read = |file: &File| {
        let sheet = shelf.sheet(&file.path)?;
        if form(&sheet)? != (rate_hz, channels.clone()) {
            let (path, first) = (file.path.display(), first.path.display());
            let fault = format!("{path} has another rate or other columns than {first}. Give files of one device");
            return Err(StudyError::Data(fault));
        }
        let samples = sheet.values.select(Axis(1), &electrodes(&sheet)).as_standard_layout().into_owned();
        Ok(Labelled { labels: vec![states.iter().position(|state| *state == file.state); samples.nrows()], samples })
    };
    for own in files.chunk_by(|one, other| one.person == other.person) {
        if signal.people.len() < settings.people {
            signal.add(&own[0].person, &own.iter().map(read).collect::<Result<Vec<_>>>()?, settings, shelf)?;
        }
    }
    signal.peopled(LAYOUT)
}

/// Each person's together.
fn files(folder: &Path, shelf: &Shelf) -> Result<Vec<File>> {
    let mut files: Vec<File> = Vec::new();
    for path in entries(folder)? {
        match stem(&path).rsplitn(3, '-').collect::<Vec<_>>()[..] {
            [_, state, person] => {
                let place = files.iter().rposition(|file| file.person == person).map_or(files.len(), |last| last + 1);
                files.insert(place, File { person: person.into(), state: state.into(), path });
            }
            _ => shelf.note(format!("{} is left out: it is not named <person>-<state>-<number>.", stem(&path))),
        }
    }
    Ok(files)
}

/// The rate, and the names of the electrodes.
fn form(sheet: &Sheet) -> Result<(f64, Vec<String>)> {
    let untimed = || StudyError::Data(format!("{} has no time. Add a column named time", sheet.path.display()));
    Ok((sheet.rate_hz.ok_or_else(untimed)?, electrodes(sheet).into_iter().map(|at| sheet.names[at].clone()).collect()))
}

/// A Muse logs its auxiliary socket and its markers beside them.
fn electrodes(sheet: &Sheet) -> Vec<usize> {
    let is_spare = |name: &str| ["aux", "marker"].iter().any(|word| name.to_lowercase().contains(word));
    (0..sheet.names.len()).filter(|&at| !is_spare(&sheet.names[at])).collect()
}
