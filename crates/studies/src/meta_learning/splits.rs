//! Which tasks each network is pretrained on, and which it is tested on.

use rand::SeedableRng;
use rand::seq::SliceRandom;
use serde::Serialize;

use super::cohort::{AdaptationTask, Cohort, DataSet};
use super::settings::Settings;
use crate::Random;

/// Pretraining on a task takes about as long as this many tests.
const TESTS_PER_PRETRAINING: usize = 4;

/// What a network is pretrained on, and then what it adapts to.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, strum::Display)]
#[serde(rename_all = "snake_case")]
pub(super) enum Experiment {
    /// Everyone's first session, then their later ones.
    #[strum(to_string = "session adaptation")]
    Session,
    /// Some people, then the others.
    #[strum(to_string = "subject adaptation")]
    Subject,
    /// The first sessions of the Myo readings, then the stroke suite.
    #[strum(to_string = "pretrained on Myo readings")]
    FromCorpus,
    /// Ever more people, then the same others.
    #[strum(to_string = "number of pretraining people")]
    People,
}

/// The conditions of a test. Accuracies are averaged over the tests that share one.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub(super) struct Setup {
    pub(super) data: DataSet,
    pub(super) experiment: Experiment,
    /// How much of the support set is fine-tuned on, from 0 to 1.
    pub(super) support_share: f64,
    /// Only in [`Experiment::People`].
    pub(super) pretraining_people: Option<usize>,
}

impl Setup {
    pub(super) fn new(data: DataSet, experiment: Experiment) -> Self {
        Self { data, experiment, support_share: 1.0, pretraining_people: None }
    }
}

/// The tasks to pretrain on, and those to test on.
pub(super) struct Split<'a> {
    pub(super) seed: usize,
    pub(super) training: Vec<&'a AdaptationTask>,
    pub(super) tests: Vec<(Setup, &'a AdaptationTask)>,
}

/// All the splits of one experiment on one data set.
pub(super) struct Stage<'a> {
    pub(super) title: String,
    pub(super) splits: Vec<Split<'a>>,
}

impl Stage<'_> {
    /// An estimate of its time, in tests.
    pub(super) fn work(&self) -> f32 {
        self.splits.iter().map(|split| (TESTS_PER_PRETRAINING * split.training.len() + split.tests.len()) as f32).sum()
    }
}

/// Every experiment that the data allows. `order_seed` shuffles the people before they are divided.
pub(super) fn stages<'a>(cohorts: &'a [Cohort], settings: &Settings, order_seed: u64) -> Vec<Stage<'a>> {
    let mut stages = Vec::new();
    for cohort in cohorts {
        let mut people: Vec<&String> = cohort.people.iter().collect();
        people.shuffle(&mut Random::seed_from_u64(order_seed));
        let stroke = cohorts.iter().find(|other| other.data == DataSet::Stroke && other.data != cohort.data);
        let mut add_stage = |experiment: Experiment, splits_of_seed: &dyn Fn(usize) -> Vec<Split<'a>>| {
            let mut splits: Vec<_> = (0..settings.seeds).flat_map(splits_of_seed).collect();
            splits.retain(|split| !split.training.is_empty() && !split.tests.is_empty());
            if !splits.is_empty() {
                stages.push(Stage { title: format!("{}: {experiment}", cohort.data), splits });
            }
        };
        add_stage(Experiment::Session, &|seed| vec![by_session(cohort, stroke, settings, seed)]);
        add_stage(Experiment::Subject, &|seed| by_person(cohort, &people, settings, seed));
        add_stage(Experiment::People, &|seed| by_count(cohort, &people, settings, seed));
    }
    stages
}

/// Pretrains on first sessions, and tests on later ones with each share of the support set.
///
/// The same networks are also tested on `others`, which costs no more pretraining.
fn by_session<'a>(cohort: &'a Cohort, others: Option<&'a Cohort>, settings: &Settings, seed: usize) -> Split<'a> {
    let (training, later): (Vec<_>, Vec<_>) = cohort.tasks.iter().partition(|task| task.is_first_session);
    let mut tests = Vec::new();
    for &support_share in std::iter::once(&1.0).chain(&settings.support_shares) {
        let setup = Setup { support_share, ..Setup::new(cohort.data, Experiment::Session) };
        tests.extend(later.iter().map(|&task| (setup, task)));
    }
    if let Some(others) = others {
        tests.extend(others.tasks.iter().map(|task| (Setup::new(others.data, Experiment::FromCorpus), task)));
    }
    Split { seed, training, tests }
}

/// Cross-validation over people. A few are left out one at a time.
fn by_person<'a>(cohort: &'a Cohort, people: &[&String], settings: &Settings, seed: usize) -> Vec<Split<'a>> {
    let folds = if people.len() <= settings.few_people && settings.folds > 0 { people.len() } else { settings.folds };
    let split = |fold: usize| {
        let left_out: Vec<_> = people.iter().copied().skip(fold).step_by(folds).collect();
        let kept: Vec<_> = people.iter().copied().filter(|person| !left_out.contains(person)).collect();
        split_people(cohort, &kept, &left_out, Setup::new(cohort.data, Experiment::Subject), seed)
    };
    (0..folds.min(people.len())).map(split).collect()
}

/// Pretrains on ever more people. A larger group holds the smaller ones, and all are tested on the people outside the
/// largest.
fn by_count<'a>(cohort: &'a Cohort, people: &[&String], settings: &Settings, seed: usize) -> Vec<Split<'a>> {
    let counts: Vec<_> = settings.pretraining_people.iter().copied().filter(|&count| count < people.len()).collect();
    let largest = counts.iter().copied().max().unwrap_or(0);
    let mut splits = Vec::new();
    for partition in 0..settings.partitions {
        // Each partition of each seed starts at another person.
        let first = (partition * settings.seeds + seed) * people.len() / (settings.partitions * settings.seeds);
        let mut people = people.to_vec();
        people.rotate_left(first);
        for &count in &counts {
            let setup = Setup { pretraining_people: Some(count), ..Setup::new(cohort.data, Experiment::People) };
            splits.push(split_people(cohort, &people[..count], &people[largest..], setup, seed));
        }
    }
    splits
}

fn split_people<'a>(
    cohort: &'a Cohort,
    training: &[&String],
    tested: &[&String],
    setup: Setup,
    seed: usize,
) -> Split<'a> {
    let [training, tested] =
        [training, tested].map(|people| cohort.tasks.iter().filter(move |task| people.contains(&&task.person)));
    Split { seed, training: training.collect(), tests: tested.map(|task| (setup, task)).collect() }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use regrasp_learn::Unwatched;
    use regrasp_learn::metaemg::Episode;
    use regrasp_signal::{CHANNELS, Intent, LabelledFrames, Stream};

    use super::super::cohort::LoadedEpisode;
    use super::*;
    use crate::Size;
    use crate::datasets::DataLoader;
    use crate::runner::settings::Settings as _;

    /// Two sessions of each person, with two tasks in each.
    fn cohort(people: usize, settings: &Settings) -> Cohort {
        let labels: Vec<_> = Intent::ALL.into_iter().flat_map(|intent| [Some(intent); 50]).collect();
        let frames = (0..labels.len()).map(|index| [index as f32; CHANNELS]).collect();
        let round = LabelledFrames { stream: Stream::Raw, frames, labels };
        let episode = Episode::new(round.clone(), round).expect("a whole round");
        let entry = |at: usize| LoadedEpisode {
            person: (at / 4).to_string(),
            session: at as i64 % 2,
            episode: episode.clone(),
        };
        Cohort::new(DataSet::Store, (0..4 * people).map(entry).collect(), settings, &DataLoader::new(&Unwatched))
    }

    #[test]
    fn nothing_that_is_tested_is_pretrained_on_and_everyone_is_left_out_once() {
        for (size, people) in [Size::Default, Size::Paper].into_iter().flat_map(|size| (1..12).map(move |n| (size, n)))
        {
            let settings = Settings::preset(size);
            let cohorts = [cohort(people, &settings)];
            let mut left_out = 0;
            for Split { training, tests, .. } in stages(&cohorts, &settings, 7).iter().flat_map(|stage| &stage.splits) {
                let seen: BTreeSet<_> = training.iter().map(|task| &task.person).collect();
                for (setup, task) in tests {
                    if setup.experiment == Experiment::Session {
                        assert!(!task.is_first_session && training.iter().all(|task| task.is_first_session));
                    } else {
                        assert!(!seen.contains(&task.person));
                    }
                    assert!(setup.pretraining_people.is_none_or(|count| count == seen.len()));
                    left_out += usize::from(setup.experiment == Experiment::Subject);
                }
            }
            assert_eq!(left_out, if people > 1 { settings.seeds * cohorts[0].tasks.len() } else { 0 });
        }
    }
}
