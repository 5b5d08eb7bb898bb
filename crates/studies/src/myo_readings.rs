//! The Myo readings data set: `<person>-<session>/<motion>.csv.gz`, each a minute of rest and one motion by turns.

use std::path::{Path, PathBuf};

use regrasp_signal::{CHANNELS, Cue, Format, Intent, Recording};

use crate::shelf::{Shelf, data_set, entries, stem};
use crate::{Result, StudyError};

/// Wrist extension, which stands in for opening the hand.
pub(crate) const EXTENSION: usize = 2;
pub(crate) const FIST: usize = 7;
const LAYOUT: &str = "Give --data the folder that holds corpus/myo-readings/<person>-<session>/<motion>.csv.gz";

/// Someone, and the folder of each of their sessions in order.
pub(crate) struct Person {
    pub(crate) name: String,
    pub(crate) sessions: Vec<PathBuf>,
}

/// Everyone in the data set, in the order of their names.
pub(crate) fn people(root: &Path) -> Result<Vec<Person>> {
    let missing = || StudyError::Data(format!("{} has no Myo readings. {LAYOUT}", root.display()));
    let mut sessions = entries(&data_set(root, "corpus/myo-readings").ok_or_else(missing)?)?;
    sessions.retain(|session| session.is_dir());
    let name = |session: &PathBuf| stem(session).split('-').next().unwrap_or_default().to_owned();
    let own = sessions.chunk_by(|one, other| name(one) == name(other));
    let people: Vec<_> = own.map(|own| Person { name: name(&own[0]), sessions: own.to_vec() }).collect();
    if people.is_empty() { Err(missing()) } else { Ok(people) }
}

/// The recording of one motion, with the motion cued as `intent` and the rest as relax.
pub(crate) fn motion(shelf: &Shelf, session: &Path, motion: usize, intent: Intent) -> Result<Recording> {
    let path = entries(session)?.into_iter().find(|file| stem(file) == motion.to_string());
    let missing = || StudyError::Data(format!("{} has no recording of motion {motion}. {LAYOUT}", session.display()));
    let sheet = shelf.sheet(&path.ok_or_else(missing)?)?;
    // The source's own files have no header.
    let has_names = !sheet.places("emg").is_empty() || sheet.values.ncols() != CHANNELS + 1;
    let (emg, is_cued): (_, Vec<bool>) = if has_names {
        (sheet.family(&["emg"])?, sheet.codes(&["motion"])?.iter().map(|&code| code != 0).collect())
    } else {
        let (emg, codes) = sheet.values.view().split_at(ndarray::Axis(1), CHANNELS);
        (emg.to_owned(), codes.iter().map(|&code| code != 0.0).collect())
    };
    if emg.ncols() != CHANNELS {
        let (path, channels) = (sheet.path.display(), emg.ncols());
        return Err(StudyError::Data(format!("{path} has {channels} channels. Give it a Myo's {CHANNELS}")));
    }
    let samples = emg.rows().into_iter().map(|row| std::array::from_fn(|pod| row[pod])).collect();
    let labels = is_cued.into_iter().map(|is_cued| Some(if is_cued { intent } else { Intent::Relax }));
    Ok(Recording::evenly_timed(Format::MYO_RAW, samples, Cue::from_labels(labels)))
}
