//! Reads people from a folder of files, or from a clinic's sessions.

use std::collections::BTreeSet;
use std::path::Path;

use ndarray::ArrayView2;
use regrasp_exchange::SessionRecord;
use regrasp_session::Arm;
use regrasp_signal::{Format, Stream};

use super::layout::{Layout, Motion};
use super::person::{Person, SensorFormat, Unusable, Window};
use super::settings::Settings;
use crate::datasets::{DataLoader, StoredRecording, base_name, find_data_set, list_folder};
use crate::matrix::rows;
use crate::{Result, Source, StudyError};

const FOLDER_REMEDY: &str = "Give --data the folder that holds corpus/kanoga/<person>.csv.gz, with raw EMG in the columns \
    emg0 and up, beside motion and trial. The setting `motions` gives the numbers of the motions";
const STORE_REMEDY: &str = "Record the raw stream with the arm on the table and lifted, as the standard protocol does";

/// A recording that could be read gives a person, or the reason why it gives none.
pub(super) type Candidate = std::result::Result<Person, Unusable>;

/// The least that a cohort must have.
#[derive(Clone, Copy)]
pub(super) struct Minimum {
    pub(super) people: usize,
    /// Of each motion from each person.
    pub(super) repetitions: usize,
}

/// People who made every motion, with one kind of sensor.
pub(crate) struct Cohort {
    pub(super) layout: Layout,
    pub(super) people: Vec<Person>,
}

impl Cohort {
    /// The loader's notes say who is left out, and why.
    pub(super) fn read(source: &Source, loader: &DataLoader, settings: &Settings, minimum: Minimum) -> Result<Self> {
        let (layout, remedy) = match source {
            Source::Folder(_) => (Layout::Numbered(settings.motions.clone()), FOLDER_REMEDY),
            Source::Sessions(_) => (Layout::Clinic, STORE_REMEDY),
        };
        let cohort = Self { layout, people: Vec::new() };
        let mut reader = CohortReader { cohort, loader, settings, minimum, first_refusal: None };
        match source {
            Source::Folder(root) => reader.read_folder(root)?,
            Source::Sessions(sessions) => reader.read_sessions(sessions)?,
        }
        let found = reader.cohort.people.len();
        if found < minimum.people {
            let example = reader.first_refusal.map(|refusal| format!(": {refusal}")).unwrap_or_default();
            let cause =
                format!("too few people made every motion ({found}, where it takes {}){example}", minimum.people);
            return Err(StudyError::Data(format!("{cause}. {remedy}")));
        }
        Ok(reader.cohort)
    }
}

struct CohortReader<'a> {
    cohort: Cohort,
    loader: &'a DataLoader<'a>,
    settings: &'a Settings,
    minimum: Minimum,
    /// Who was left out first, and why.
    first_refusal: Option<String>,
}

impl CohortReader<'_> {
    fn read_folder(&mut self, root: &Path) -> Result<()> {
        let missing = || StudyError::Data(format!("{} has no combined motions. {FOLDER_REMEDY}", root.display()));
        let files = list_folder(&find_data_set(root, "corpus/kanoga").ok_or_else(missing)?)?;
        for path in files.iter().filter(|path| path.is_file()) {
            if self.is_full() {
                break;
            }
            let candidate = from_file(path, self.loader, &self.cohort.layout, self.settings.network.window_samples)?;
            self.add(&base_name(path), candidate);
        }
        Ok(())
    }

    /// The band sits differently at each visit, so a participant's latest usable session stands for them.
    fn read_sessions(&mut self, sessions: &[SessionRecord]) -> Result<()> {
        let participants: BTreeSet<_> = sessions.iter().map(|session| &session.participant).collect();
        for participant in participants {
            if self.is_full() {
                break;
            }
            for session in sessions.iter().rev().filter(|session| session.participant == *participant) {
                let candidate = from_session(session, self.loader, self.settings.network.window_samples)?;
                if self.add(&format!("session {} of {participant}", session.id), candidate) {
                    break;
                }
            }
        }
        Ok(())
    }

    fn is_full(&self) -> bool {
        self.cohort.people.len() >= self.settings.most_people
    }

    /// Adds the person or notes why not, and says whether they were added.
    fn add(&mut self, name: &str, candidate: Candidate) -> bool {
        match candidate.and_then(|person| self.check(person)) {
            Ok(person) => {
                self.cohort.people.push(person);
                true
            }
            Err(reason) => {
                self.loader.note(format!("Left out: {name} {reason}."));
                self.first_refusal.get_or_insert(format!("{name} {reason}"));
                false
            }
        }
    }

    fn check(&self, person: Person) -> Candidate {
        let Cohort { layout, people } = &self.cohort;
        if let Some(first) = people.first().filter(|first| !first.sensor.matches(person.sensor)) {
            return Err(Unusable::OtherSensor {
                found: person.sensor,
                other: first.name.clone(),
                expected: first.sensor,
            });
        }
        if let Some(other) = people.iter().find(|other| share_a_recording(other, &person)) {
            return Err(Unusable::Duplicate { other: other.name.clone() });
        }
        for motion in layout.motions() {
            // Rest is never tested.
            let needed = if motion == Motion::REST { 1 } else { self.minimum.repetitions };
            let found = person.windows(motion).len();
            if found < needed {
                let samples = self.settings.network.window_samples;
                return Err(Unusable::TooFewRepetitions { found, needed, motion: layout.name(motion), samples });
            }
        }
        Ok(person)
    }
}

/// Whether two people share a recording, as a file and its copy do.
pub(super) fn share_a_recording(one: &Person, other: &Person) -> bool {
    let varies = |window: &&Window| window.outer_iter().any(|row| row != window.row(0));
    one.singles().filter(varies).any(|window| other.singles().any(|theirs| theirs == window))
}

/// A repetition is a run of rows with one motion and, if the file has that column, one trial.
pub(super) fn from_file(path: &Path, loader: &DataLoader, layout: &Layout, samples: usize) -> Result<Candidate> {
    let table = loader.table(path)?;
    let emg = table.columns_named(&["emg"])?;
    let numbers = table.codes(&["motion"])?;
    let trials = if table.has("trial") { table.codes(&["trial"])? } else { vec![0; numbers.len()] };
    let sensor = SensorFormat { channels: emg.ncols(), rate_hz: table.rate_hz.unwrap_or(Format::MYO_RAW.rate_hz) };
    let labels: Vec<_> = numbers.into_iter().zip(trials).collect();
    let repetitions = runs(emg.view(), &labels).filter_map(|((number, _), signal)| {
        Some((layout.motions().find(|&motion| layout.number(motion) == number)?, signal))
    });
    Ok(Person::new(base_name(path), sensor, layout, repetitions, samples))
}

/// A repetition is a cue of a recording whose condition is known.
pub(super) fn from_session(session: &SessionRecord, loader: &DataLoader, samples: usize) -> Result<Candidate> {
    if session.format.stream != Stream::Raw {
        return Ok(Err(Unusable::RectifiedStream));
    }
    let recordings = loader.stored_recordings(session)?;
    let sensor = SensorFormat { channels: session.channels.len(), rate_hz: session.format.rate_hz };
    let repetitions = recordings.iter().flat_map(cued_motions);
    Ok(Person::new(session.participant.clone(), sensor, &Layout::Clinic, repetitions, samples))
}

fn cued_motions(stored: &StoredRecording) -> impl Iterator<Item = (Motion, ArrayView2<'_, f32>)> {
    runs(stored.values.view(), &stored.labels).filter_map(|(intent, signal)| {
        let is_lifted = stored.condition?.arm == Arm::OffTable;
        Some((Motion([intent?.index(), usize::from(is_lifted)]), signal))
    })
}

/// Each run of equal labels, with its rows of the signal.
fn runs<'a, L: Copy + PartialEq>(
    signal: ArrayView2<'a, f32>,
    labels: &'a [L],
) -> impl Iterator<Item = (L, ArrayView2<'a, f32>)> {
    labels.chunk_by(L::eq).scan(0, move |end, run| {
        *end += run.len();
        Some((run[0], rows(signal, *end - run.len()..*end)))
    })
}
