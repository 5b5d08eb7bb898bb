//! Reads EEG of mental states: `<person>-<state>-<number>.csv`, each file of one state.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::cohort::{Cohort, LabelledSignal};
use super::settings::{Modality, Settings};
use super::windows::{EnvelopeStage, Windowing};
use crate::datasets::{ColumnTable, DataLoader, base_name, list_folder};
use crate::{Result, StudyError};

const LAYOUT: &str = "Give two files of each state from each person, named <person>-<state>-<number>.csv";
/// A Muse headband logs its auxiliary socket and its markers beside the electrodes.
const OTHER_COLUMNS: [&str; 2] = ["aux", "marker"];

struct EegFile {
    person: String,
    state: String,
    path: PathBuf,
}

/// What all the files must share.
#[derive(PartialEq)]
struct Device {
    rate_hz: f64,
    electrodes: Vec<String>,
}

pub(super) fn from_folder(folder: &Path, loader: &DataLoader, settings: &Settings) -> Result<Cohort> {
    let files = list_files(folder, loader)?;
    let first = files.first().ok_or_else(|| StudyError::Data(format!("{} has no EEG. {LAYOUT}", folder.display())))?;
    let device = Device::of(&loader.table(&first.path)?)?;
    let states: BTreeSet<String> = files.iter().map(|file| file.state.clone()).collect();
    let windowing = Windowing { rate_hz: device.rate_hz, envelope: EnvelopeStage::Never };
    let mut cohort =
        Cohort::new(Modality::Eeg, windowing, device.electrodes.clone(), states.iter().cloned().collect())?;

    let read = |file: &EegFile| {
        let table = loader.table(&file.path)?;
        if Device::of(&table)? != device {
            return Err(StudyError::Data(format!(
                "{} has another rate or other columns than {}. Give files of one device",
                file.path.display(),
                first.path.display()
            )));
        }
        let samples = table.select(&electrode_columns(&table));
        let class = states.iter().position(|state| *state == file.state);
        Ok(LabelledSignal { labels: vec![class; samples.nrows()], samples })
    };
    for of_person in files.chunk_by(|one, other| one.person == other.person) {
        if cohort.people.len() < settings.people {
            let recordings = of_person.iter().map(read).collect::<Result<Vec<_>>>()?;
            cohort.add(&of_person[0].person, &recordings, settings, loader)?;
        }
    }
    cohort.non_empty(LAYOUT)
}

/// The folder's files, with each person's next to one another.
fn list_files(folder: &Path, loader: &DataLoader) -> Result<Vec<EegFile>> {
    let mut files: Vec<EegFile> = Vec::new();
    for path in list_folder(folder)? {
        let name = base_name(&path);
        // From the right, since a person's name may have a hyphen in it.
        let [_number, state, person] = name.rsplitn(3, '-').collect::<Vec<_>>()[..] else {
            loader.note(format!("{name} is left out: it is not named <person>-<state>-<number>."));
            continue;
        };
        let after_their_last =
            files.iter().rposition(|file| file.person == person).map_or(files.len(), |last| last + 1);
        files.insert(after_their_last, EegFile { person: person.into(), state: state.into(), path });
    }
    Ok(files)
}

impl Device {
    fn of(table: &ColumnTable) -> Result<Self> {
        let untimed = || StudyError::Data(format!("{} has no time. Add a column named time", table.path.display()));
        let electrodes = electrode_columns(table).into_iter().map(|column| table.names[column].clone()).collect();
        Ok(Self { rate_hz: table.rate_hz.ok_or_else(untimed)?, electrodes })
    }
}

fn electrode_columns(table: &ColumnTable) -> Vec<usize> {
    let is_electrode = |name: &str| !OTHER_COLUMNS.iter().any(|word| name.to_lowercase().contains(word));
    (0..table.names.len()).filter(|&column| is_electrode(&table.names[column])).collect()
}
