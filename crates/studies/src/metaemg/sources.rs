//! Reads tasks from the Myo readings, the stroke suite and a clinic's store.

use std::path::{Path, PathBuf};

use regrasp_exchange::SessionRecord;
use regrasp_learn::metaemg::Episode;
use regrasp_signal::{Intent, LabelledFrames};

use super::Settings;
use super::cohort::{Cohort, DataSet, Entry};
use super::rounds::{after_first_round, first_and_others, interleaved};
use crate::myo_readings::{self, EXTENSION, FIST};
use crate::shelf::{Shelf, data_set, entries, stem};
use crate::{Result, Source, StudyError};

const LAYOUT: &str = "Give --data the folder that holds corpus/myo-readings/<person>-<session>/<motion>.csv.gz, or \
    bench/stroke/<person>-day<N>/support.csv and query.csv, or both";

pub(super) fn cohorts(source: &Source, shelf: &Shelf, settings: &Settings) -> Result<Vec<Cohort>> {
    let cohort = |data, entries| Cohort::new(data, entries, settings, shelf);
    let root = match source {
        Source::Sessions(sessions) => return Ok(vec![cohort(DataSet::Store, stored(sessions, shelf)?)]),
        Source::Folder(root) => root,
    };
    let mut cohorts = Vec::new();
    if data_set(root, "corpus/myo-readings").is_some() {
        cohorts.push(cohort(DataSet::MyoReadings, readings(root, shelf, settings)?));
    }
    if let Some(folder) = data_set(root, "bench/stroke") {
        cohorts.push(cohort(DataSet::Stroke, suite(&folder, shelf)?));
    }
    if cohorts.is_empty() {
        return Err(StudyError::Data(format!("{} has no data for this study. {LAYOUT}", root.display())));
    }
    Ok(cohorts)
}

/// A task for each recording of several rounds, and one for each session's recordings of a single round.
pub(super) fn stored(sessions: &[SessionRecord], shelf: &Shelf) -> Result<Vec<Entry>> {
    let mut all = Vec::new();
    for (number, session) in (0..).zip(sessions) {
        let (mut parts, mut single_rounds) = (Vec::new(), Vec::new());
        let takes = shelf.takes(std::slice::from_ref(session))?;
        for recording in takes.iter().filter(|take| take.is_cued()).filter_map(|take| take.recording()) {
            let recording = LabelledFrames::from(&recording);
            match after_first_round(&recording) {
                Some(cut) => parts.push(cut),
                None => single_rounds.push(recording),
            }
        }
        parts.extend(first_and_others(single_rounds));
        let name = format!("Session {}", session.id);
        if parts.is_empty() {
            shelf.note(format!("{name} is left out: it does not have two cued rounds on eight channels."));
        }
        all.extend(parts.into_iter().filter_map(|parts| entry(&name, (&session.participant, number), parts, shelf)));
    }
    Ok(all)
}

/// A task for each session, in which wrist extension is open and a fist is close.
fn readings(root: &Path, shelf: &Shelf, settings: &Settings) -> Result<Vec<Entry>> {
    let mut all = Vec::new();
    for person in myo_readings::people(root)?.iter().take(settings.people) {
        for (number, session) in (0..).zip(&person.sessions).take(settings.sessions) {
            let read = |motion, intent| myo_readings::motion(shelf, session, motion, intent);
            let (open, close) = (read(EXTENSION, Intent::Open)?, read(FIST, Intent::Close)?);
            match first_and_others(interleaved(&(&open).into(), &(&close).into())) {
                Some(parts) => all.extend(entry(&stem(session), (&person.name, number), parts, shelf)),
                None => shelf.note(format!("{} is left out: each motion needs three trials.", stem(session))),
            }
        }
    }
    Ok(all)
}

/// A task for each folder.
fn suite(folder: &Path, shelf: &Shelf) -> Result<Vec<Entry>> {
    let mut all = Vec::new();
    for task in entries(folder)?.iter().filter(|task| task.is_dir()) {
        let (files, name) = (entries(task)?, stem(task));
        let read = |part: &str| -> Result<LabelledFrames> {
            let missing = || StudyError::Data(format!("{} has no {part}.csv. {LAYOUT}", task.display()));
            let path: &PathBuf = files.iter().find(|file| stem(file) == part).ok_or_else(missing)?;
            Ok((&shelf.recording(path)?).into())
        };
        all.extend(entry(&name, person_and_day(&name), [read("support")?, read("query")?], shelf));
    }
    Ok(all)
}

/// One letter after a person's number, as in `p2a-day1`, tells apart their tasks of one day.
fn person_and_day(name: &str) -> (&str, i64) {
    let dated = name.rsplit_once("-day").and_then(|(person, day)| Some((person, day.parse().ok()?)));
    let (person, day) = dated.unwrap_or((name, 1));
    let numbered = person.strip_suffix(char::is_alphabetic).filter(|rest| rest.ends_with(char::is_numeric));
    (numbered.unwrap_or(person), day)
}

fn entry(name: &str, (person, session): (&str, i64), parts: [LabelledFrames; 2], shelf: &Shelf) -> Option<Entry> {
    let [support, query] = parts;
    let episode = Episode::new(support, query);
    let episode = episode.inspect_err(|error| shelf.note(format!("{name}: a task is left out, as {error}."))).ok()?;
    Some(Entry { person: person.into(), session, episode })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lettered_tasks_belong_to_one_person() {
        let names = ["mused-p2a-day1", "mused-p2b-day2", "mused-p12-day10", "myhand-s4", "anna-daytime"];
        let expected = [("mused-p2", 1), ("mused-p2", 2), ("mused-p12", 10), ("myhand-s4", 1), ("anna-daytime", 1)];
        assert_eq!(names.map(person_and_day), expected);
    }
}
