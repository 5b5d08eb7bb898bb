//! People from a folder of files, or from a clinic's sessions.

use std::collections::BTreeSet;
use std::path::Path;

use ndarray::ArrayView2;
use regrasp_exchange::SessionRecord;
use regrasp_session::Arm;
use regrasp_signal::{Format, Stream};

use super::Settings;
use super::layout::{Layout, Motion};
use super::person::{Person, Sensor, Window, rows};
use crate::shelf::{Shelf, data_set, entries, stem};
use crate::take::Take;
use crate::{Result, Source, StudyError};

const FOLDER: &str = "Give --data the folder that holds corpus/kanoga/<person>.csv.gz, with raw EMG in the columns \
    emg0 and up, beside motion and trial. The setting `motions` gives the numbers of the motions";
const STORE: &str = "Record the raw stream with the arm on the table and lifted, as the standard protocol does";

/// A person, or the end of a sentence that says why the recording makes none.
pub(super) type Reading = std::result::Result<Person, String>;

/// People who made every motion, with one kind of sensor.
pub(crate) struct Cohort {
    pub(super) layout: Layout,
    pub(super) people: Vec<Person>,
}

impl Cohort {
    /// At least `fewest` people with so many `repetitions` of each motion. The notes say who is left out, and why.
    pub(super) fn read(
        source: &Source,
        shelf: &Shelf,
        settings: &Settings,
        repetitions: usize,
        fewest: usize,
    ) -> Result<Self> {
        let (layout, remedy) = match source {
            Source::Folder(_) => (Layout::Numbered(settings.motions.clone()), FOLDER),
            Source::Sessions(_) => (Layout::Clinic, STORE),
        };
        let (mut cohort, mut faults) = (Self { layout, people: Vec::new() }, Vec::new());
        let samples = settings.network.window_samples;
        let mut offer = |cohort: &mut Self, name: String, reading: Reading| {
            match reading.and_then(|person| cohort.admit(person, repetitions, samples)) {
                Ok(person) => cohort.people.push(person),
                Err(fault) => {
                    shelf.note(format!("Left out: {name} {fault}."));
                    faults.push(format!(": {name} {fault}"));
                }
            };
        };
        match source {
            Source::Folder(root) => {
                let missing = || StudyError::Data(format!("{} has no combined motions. {FOLDER}", root.display()));
                let files = entries(&data_set(root, "corpus/kanoga").ok_or_else(missing)?)?;
                for path in files.iter().filter(|path| path.is_file()) {
                    if cohort.people.len() < settings.most_people {
                        let reading = from_file(path, shelf, &cohort.layout, samples)?;
                        offer(&mut cohort, stem(path), reading);
                    }
                }
            }
            Source::Sessions(sessions) => {
                let participants: BTreeSet<_> = sessions.iter().map(|session| &session.participant).collect();
                for participant in participants {
                    // The band sits differently at each visit, so one session stands for the participant.
                    let before = cohort.people.len();
                    for session in sessions.iter().rev().filter(|session| session.participant == *participant) {
                        if cohort.people.len() == before && before < settings.most_people {
                            let name = format!("session {} of {participant}", session.id);
                            offer(&mut cohort, name, from_session(session, shelf, samples)?);
                        }
                    }
                }
            }
        }
        if cohort.people.len() < fewest {
            let (found, fault) = (cohort.people.len(), faults.first().map_or("", String::as_str));
            let cause = format!("too few people made every motion ({found}, where it takes {fewest}){fault}");
            return Err(StudyError::Data(format!("{cause}. {remedy}")));
        }
        Ok(cohort)
    }

    fn admit(&self, person: Person, repetitions: usize, samples: usize) -> Reading {
        if let Some(first) = self.people.first().filter(|first| !first.sensor.matches(person.sensor)) {
            return Err(format!("has {}, where {} has {}", person.sensor, first.name, first.sensor));
        }
        if let Some(twin) = self.people.iter().find(|other| is_same(other, &person)) {
            return Err(format!("repeats {}", twin.name));
        }
        // Rest is never tested.
        let needed = |motion| if motion == Motion::REST { 1 } else { repetitions };
        match self.layout.motions().find(|&motion| person.windows(motion).len() < needed(motion)) {
            Some(motion) => Err(format!(
                "has {} of the {} repetitions of {} that it takes, each of {samples} samples or more",
                person.windows(motion).len(),
                needed(motion),
                self.layout.name(motion)
            )),
            None => Ok(person),
        }
    }
}

/// Whether two people share a recording, as a file and its copy do.
pub(super) fn is_same(one: &Person, other: &Person) -> bool {
    let varies = |window: &&Window| window.outer_iter().any(|row| row != window.row(0));
    one.singles().filter(varies).any(|window| other.singles().any(|theirs| theirs == window))
}

/// A repetition is a run of rows with one motion and, if the file has that column, one trial.
pub(super) fn from_file(path: &Path, shelf: &Shelf, layout: &Layout, samples: usize) -> Result<Reading> {
    let sheet = shelf.sheet(path)?;
    let (emg, numbers) = (sheet.family(&["emg"])?, sheet.codes(&["motion"])?);
    let trials = if sheet.places("trial").is_empty() { vec![0; numbers.len()] } else { sheet.codes(&["trial"])? };
    let sensor = Sensor { channels: emg.ncols(), rate_hz: sheet.rate_hz.unwrap_or(Format::MYO_RAW.rate_hz) };
    let labels: Vec<_> = numbers.into_iter().zip(trials).collect();
    let repetitions = runs(emg.view(), &labels).filter_map(|((number, _), signal)| {
        Some((layout.motions().find(|&motion| layout.label(motion).1 == number)?, signal))
    });
    Ok(Person::new(stem(path), sensor, layout, repetitions, samples))
}

/// A repetition is a cue of a recording whose condition is known.
pub(super) fn from_session(session: &SessionRecord, shelf: &Shelf, samples: usize) -> Result<Reading> {
    if session.format.stream != Stream::Raw {
        return Ok(Err("holds the rectified stream".into()));
    }
    fn cues(take: &Take) -> impl Iterator<Item = (Motion, ArrayView2<'_, f32>)> {
        runs(take.values.view(), &take.labels).filter_map(|(intent, signal)| {
            Some((Motion([intent?.index(), usize::from(take.condition?.arm == Arm::OffTable)]), signal))
        })
    }
    let takes = shelf.takes(std::slice::from_ref(session))?;
    let sensor = Sensor { channels: session.channels.len(), rate_hz: session.format.rate_hz };
    Ok(Person::new(session.participant.clone(), sensor, &Layout::Clinic, takes.iter().flat_map(cues), samples))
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
