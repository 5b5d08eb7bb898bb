//! The Myo readings, the public corpus that two studies and all pretraining use.
//!
//! Its files are `<person>-<session>/<motion>.csv.gz`. Each holds a minute of rest and one motion by turns.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use ndarray::Axis;
use regrasp_learn::{CorpusMotion, CorpusSession};
use regrasp_signal::{CHANNELS, Cue, Format, Intent, LabelledFrames, Recording};

use super::column_table::ColumnTable;
use super::files::{base_name, find_data_set, list_folder};
use super::loader::DataLoader;
use crate::{Result, StudyError, Watcher};

/// Flexion, extension, radial deviation, ulnar deviation, pronation, supination and a fist.
const MOTIONS: RangeInclusive<usize> = 1..=7;
/// Wrist extension, which stands in for opening the hand.
const EXTENSION: usize = 2;
const FIST: usize = 7;
const LAYOUT: &str = "Give --data the folder that holds corpus/myo-readings/<person>-<session>/<motion>.csv.gz";

/// Someone, and the folder of each of their sessions in order.
pub(crate) struct Person {
    pub(crate) name: String,
    pub(crate) sessions: Vec<PathBuf>,
}

/// Reads the whole corpus for pretraining: each person's sessions, with the people in the order of their names.
///
/// `root` holds `myo-readings` or `corpus/myo-readings`. A damaged row is an error, since weights that learned from a
/// damaged copy could not be rebuilt from a sound one.
pub fn read_myo_corpus(root: &Path, watcher: &dyn Watcher) -> Result<Vec<Vec<CorpusSession>>> {
    let loader = DataLoader::new(watcher);
    let read_whole = |path: &Path| {
        let table = loader.table(path)?;
        match table.row_notes.iter().find_map(|note| note.split_once(": ")) {
            None => Ok(table),
            Some((line, _)) => Err(StudyError::Data(format!(
                "cannot read {}: {line} is not eight raw samples and a motion. Copy the file again",
                path.display()
            ))),
        }
    };
    let sessions = |person: &Person| person.sessions.iter().map(|session| all_motions(session, read_whole)).collect();
    people(root)?.iter().map(sessions).collect()
}

/// The data set's folder, if `root` has it.
pub(crate) fn find(root: &Path) -> Option<PathBuf> {
    find_data_set(root, "corpus/myo-readings")
}

/// Everyone in the data set, in the order of their names.
pub(crate) fn people(root: &Path) -> Result<Vec<Person>> {
    let missing = || StudyError::Data(format!("{} has no Myo readings. {LAYOUT}", root.display()));
    let mut sessions = list_folder(&find(root).ok_or_else(missing)?)?;
    sessions.retain(|session| session.is_dir());
    if sessions.is_empty() {
        return Err(missing());
    }
    let name = |session: &PathBuf| base_name(session).split('-').next().unwrap_or_default().to_owned();
    let by_person = sessions.chunk_by(|one, other| name(one) == name(other));
    Ok(by_person.map(|sessions| Person { name: name(&sessions[0]), sessions: sessions.to_vec() }).collect())
}

/// A session's recording of wrist extension, cued as open, and of a fist, cued as close.
pub(crate) fn open_and_close(session: &Path, loader: &DataLoader) -> Result<[Recording; 2]> {
    let read = |motion, intent| recording(&loader.table(&motion_file(session, motion)?)?, intent);
    Ok([read(EXTENSION, Intent::Open)?, read(FIST, Intent::Close)?])
}

/// The envelope of every motion of a session, from files that `read` reads.
pub(crate) fn all_motions(session: &Path, read: impl Fn(&Path) -> Result<ColumnTable>) -> Result<CorpusSession> {
    let mut motions = Vec::new();
    for motion in MOTIONS {
        // Any intent but relax would do: it only marks where the motion was cued.
        let recording = recording(&read(&motion_file(session, motion)?)?, Intent::Open)?;
        let LabelledFrames { frames, labels, .. } = LabelledFrames::from(&recording);
        let cued = labels.iter().map(|&label| label == Some(Intent::Open)).collect();
        let resembles = match motion {
            EXTENSION => Some(Intent::Open),
            FIST => Some(Intent::Close),
            _ => None,
        };
        motions.push(CorpusMotion { resembles, frames, cued });
    }
    Ok(CorpusSession { motions })
}

fn motion_file(session: &Path, motion: usize) -> Result<PathBuf> {
    let missing = || StudyError::Data(format!("{} has no recording of motion {motion}. {LAYOUT}", session.display()));
    list_folder(session)?.into_iter().find(|file| base_name(file) == motion.to_string()).ok_or_else(missing)
}

/// The recording of one motion, with the motion cued as `intent` and the rest as relax.
fn recording(table: &ColumnTable, intent: Intent) -> Result<Recording> {
    // The data set's original files have no header: they hold the channels, and then the motion.
    let is_original = !table.has("emg") && table.values.ncols() == CHANNELS + 1;
    let (emg, is_cued): (_, Vec<bool>) = if is_original {
        let (emg, codes) = table.values.view().split_at(Axis(1), CHANNELS);
        (emg.to_owned(), codes.iter().map(|&code| code != 0.0).collect())
    } else {
        (table.columns_named(&["emg"])?, table.codes(&["motion"])?.iter().map(|&code| code != 0).collect())
    };
    if emg.ncols() != CHANNELS {
        let path = table.path.display();
        return Err(StudyError::Data(format!("{path} has {} channels. Give it a Myo's {CHANNELS}", emg.ncols())));
    }
    let samples = emg.rows().into_iter().map(|row| std::array::from_fn(|pod| row[pod])).collect();
    let labels = is_cued.into_iter().map(|is_cued| Some(if is_cued { intent } else { Intent::Relax }));
    Ok(Recording::evenly_timed(Format::MYO_RAW, samples, Cue::from_labels(labels)))
}
