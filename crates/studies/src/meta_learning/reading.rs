//! Reads tasks from the Myo readings, the stroke suite and a clinic's store.

use std::path::Path;

use regrasp_exchange::SessionRecord;
use regrasp_learn::metaemg::Episode;
use regrasp_signal::LabelledFrames;

use super::cohort::{Cohort, DataSet, LoadedEpisode};
use super::rounds::{after_first_round, first_and_others, interleaved};
use super::settings::Settings;
use crate::datasets::{DataLoader, base_name, find_data_set, list_folder, myo_readings};
use crate::{Result, Source, StudyError};

const LAYOUT: &str = "Give --data the folder that holds corpus/myo-readings/<person>-<session>/<motion>.csv.gz, or \
    bench/stroke/<person>-day<N>/support.csv and query.csv, or both";

/// A cohort for each data set that the source has.
pub(super) fn cohorts(source: &Source, loader: &DataLoader, settings: &Settings) -> Result<Vec<Cohort>> {
    let cohort = |data, episodes| Cohort::new(data, episodes, settings, loader);
    let root = match source {
        Source::Sessions(sessions) => return Ok(vec![cohort(DataSet::Store, from_sessions(sessions, loader)?)]),
        Source::Folder(root) => root,
    };
    let mut cohorts = Vec::new();
    if myo_readings::find(root).is_some() {
        cohorts.push(cohort(DataSet::MyoReadings, from_myo_readings(root, loader, settings)?));
    }
    if let Some(folder) = find_data_set(root, "bench/stroke") {
        cohorts.push(cohort(DataSet::Stroke, from_stroke_suite(&folder, loader)?));
    }
    if cohorts.is_empty() {
        return Err(StudyError::Data(format!("{} has no data for this study. {LAYOUT}", root.display())));
    }
    Ok(cohorts)
}

/// A task for each recording of several rounds, and one for each session's recordings of a single round.
pub(super) fn from_sessions(sessions: &[SessionRecord], loader: &DataLoader) -> Result<Vec<LoadedEpisode>> {
    let mut episodes = Vec::new();
    for (number, session) in (0..).zip(sessions) {
        let mut tasks = Vec::new();
        let mut single_rounds = Vec::new();
        for stored in loader.stored_recordings(session)?.iter().filter(|stored| stored.is_cued()) {
            let Some(recording) = stored.myo_recording() else { continue };
            let recording = LabelledFrames::from(&recording);
            match after_first_round(&recording) {
                Some(task) => tasks.push(task),
                None => single_rounds.push(recording),
            }
        }
        tasks.extend(first_and_others(single_rounds));
        let name = format!("Session {}", session.id);
        if tasks.is_empty() {
            loader.note(format!("{name} is left out: it does not have two cued rounds on eight channels."));
        }
        for task in tasks {
            episodes.extend(checked(task, &name, &session.participant, number, loader));
        }
    }
    Ok(episodes)
}

/// A task for each session, in which wrist extension is open and a fist is close.
fn from_myo_readings(root: &Path, loader: &DataLoader, settings: &Settings) -> Result<Vec<LoadedEpisode>> {
    let mut episodes = Vec::new();
    for person in myo_readings::people(root)?.iter().take(settings.people) {
        for (number, session) in (0..).zip(&person.sessions).take(settings.sessions) {
            let name = base_name(session);
            let [open, close] = myo_readings::open_and_close(session, loader)?.each_ref().map(LabelledFrames::from);
            match first_and_others(interleaved(&open, &close)) {
                Some(task) => episodes.extend(checked(task, &name, &person.name, number, loader)),
                None => loader.note(format!("{name} is left out: each motion needs three trials.")),
            }
        }
    }
    Ok(episodes)
}

/// A task for each folder, from its `support.csv` and `query.csv`.
fn from_stroke_suite(suite: &Path, loader: &DataLoader) -> Result<Vec<LoadedEpisode>> {
    let mut episodes = Vec::new();
    for folder in list_folder(suite)?.iter().filter(|path| path.is_dir()) {
        let files = list_folder(folder)?;
        let read = |part: &str| -> Result<LabelledFrames> {
            let missing = || StudyError::Data(format!("{} has no {part}.csv. {LAYOUT}", folder.display()));
            let path = files.iter().find(|file| base_name(file) == part).ok_or_else(missing)?;
            Ok(LabelledFrames::from(&loader.recording(path)?))
        };
        let name = base_name(folder);
        let (person, day) = person_and_day(&name);
        episodes.extend(checked([read("support")?, read("query")?], &name, person, day, loader));
    }
    Ok(episodes)
}

/// One letter after a person's number, as in `p2a-day1`, tells apart their tasks of one day.
fn person_and_day(name: &str) -> (&str, i64) {
    let dated = name.rsplit_once("-day").and_then(|(person, day)| Some((person, day.parse().ok()?)));
    let (person, day) = dated.unwrap_or((name, 1));
    let numbered = person.strip_suffix(char::is_alphabetic).filter(|rest| rest.ends_with(char::is_numeric));
    (numbered.unwrap_or(person), day)
}

/// The episode of a support set and its query. If they cannot be learned from, a note under `name` says why.
fn checked(
    [support, query]: [LabelledFrames; 2],
    name: &str,
    person: &str,
    session: i64,
    loader: &DataLoader,
) -> Option<LoadedEpisode> {
    match Episode::new(support, query) {
        Ok(episode) => Some(LoadedEpisode { person: person.into(), session, episode }),
        Err(error) => {
            loader.note(format!("{name}: a task is left out, as {error}."));
            None
        }
    }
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
