//! People whom no generator has seen: without calibration, with it, and streamed.

use serde::{Deserialize, Serialize};

use super::cohort::{Cohort, Repetition, examples};
use super::settings::Settings;
use super::stream::{Stream, StreamScore};
use super::trainer::{Accuracies, RealAndMixed, Trainer, Workload};
use crate::Result;
use crate::runner::Task;

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct UnseenPerson {
    pub(super) person: String,
    /// Both are scored on the person's repetitions after the first of each class.
    pub(super) uncalibrated: RealAndMixed<Accuracies>,
    pub(super) calibrated: RealAndMixed<Accuracies>,
    /// For each classifier, without calibration.
    pub(super) streamed: RealAndMixed<Vec<StreamScore>>,
}

/// The people who are left out together. There are no groups if there is nobody else to learn from.
pub(super) fn groups(cohort: &Cohort, settings: &Settings) -> Vec<Vec<usize>> {
    let people = cohort.people.len();
    let count = if people > 1 { settings.groups.min(people) } else { 0 };
    (0..count).map(|group| (group * people / count..(group + 1) * people / count).collect()).collect()
}

/// Trains on everyone outside `group`, and tests on each person in it.
pub(super) fn evaluate(
    cohort: &Cohort,
    group: &[usize],
    settings: &Settings,
    task: &mut Task,
) -> Result<Vec<UnseenPerson>> {
    // Real and mixed are fitted once without calibration, and once more for each person.
    let workload = Workload { generators: cohort.classes.len(), fits: 2 * (1 + group.len()) };
    let trainer = Trainer::new(settings, task, workload);
    let others: Vec<&Repetition> =
        cohort.repetitions.iter().filter(|repetition| !group.contains(&repetition.person)).collect();
    let real = examples(&others);
    let synthetic = trainer.synthetic_examples(cohort, &others)?;
    let uncalibrated = trainer.fit_real_and_mixed(&real, &synthetic)?;
    let calibration_windows = cohort.windowing.windows_in(cohort.windowing.samples(settings.calibration_s));

    let mut results = Vec::new();
    for &person in group {
        let theirs = cohort.repetitions.iter().filter(|repetition| repetition.person == person);
        let (first, later): (Vec<_>, Vec<_>) = theirs.partition(|repetition| repetition.is_first);
        let mut with_calibration = real.clone();
        with_calibration
            .extend(first.iter().flat_map(|repetition| repetition.examples.iter().take(calibration_windows)));
        let calibrated = trainer.fit_real_and_mixed(&with_calibration, &synthetic)?;

        let test = examples(&later);
        let stream = Stream::new(cohort, person);
        results.push(UnseenPerson {
            person: cohort.people[person].name.clone(),
            uncalibrated: uncalibrated.try_map(|classifiers| trainer.accuracies(classifiers, &test))?,
            calibrated: calibrated.try_map(|classifiers| trainer.accuracies(classifiers, &test))?,
            streamed: uncalibrated.try_map(|classifiers| stream.scores(&trainer, classifiers))?,
        });
    }
    Ok(results)
}
