//! Which tasks each network is pretrained on, and which it is tested on.

use rand::SeedableRng;
use rand::seq::SliceRandom;
use serde::Serialize;

use super::Settings;
use super::cohort::{Cohort, DataSet, Task};
use crate::Random;

/// Pretraining on a task takes about as long as this many tests.
const TESTS_PER_PRETRAINING: usize = 4;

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

/// What a test is a test of.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub(super) struct Setup {
    pub(super) data: DataSet,
    pub(super) experiment: Experiment,
    pub(super) support_share: f64,
    pub(super) pretraining_people: Option<usize>,
}

impl Setup {
    pub(super) fn new(data: DataSet, experiment: Experiment) -> Self {
        Self { data, experiment, support_share: 1.0, pretraining_people: None }
    }
}

pub(super) struct Split<'a> {
    pub(super) seed: usize,
    pub(super) training: Vec<&'a Task>,
    pub(super) tests: Vec<(Setup, &'a Task)>,
}

pub(super) struct Stage<'a> {
    pub(super) title: String,
    pub(super) splits: Vec<Split<'a>>,
}

impl Stage<'_> {
    /// In proportion to its time.
    pub(super) fn work(&self) -> f32 {
        self.splits.iter().map(|split| (TESTS_PER_PRETRAINING * split.training.len() + split.tests.len()) as f32).sum()
    }
}

/// Every experiment that the data allows. `order` seeds the order in which people are dealt out.
pub(super) fn stages<'a>(cohorts: &'a [Cohort], settings: &Settings, order: u64) -> Vec<Stage<'a>> {
    let mut stages = Vec::new();
    for cohort in cohorts {
        let mut people: Vec<&String> = cohort.people.iter().collect();
        people.shuffle(&mut Random::seed_from_u64(order));
        let stroke = cohorts.iter().find(|other| other.data == DataSet::Stroke && other.data != cohort.data);
        let mut add = |experiment: Experiment, splits: &dyn Fn(usize) -> Vec<Split<'a>>| {
            let splits = (0..settings.seeds).flat_map(splits);
            let splits = splits.filter(|split| !split.training.is_empty() && !split.tests.is_empty()).collect();
            stages.push(Stage { title: format!("{}: {experiment}", cohort.data), splits });
        };
        add(Experiment::Session, &|seed| vec![by_session(cohort, stroke, settings, seed)]);
        add(Experiment::Subject, &|seed| by_person(cohort, &people, settings, seed));
        add(Experiment::People, &|seed| by_count(cohort, &people, settings, seed));
    }
    stages.retain(|stage| !stage.splits.is_empty());
    stages
}

/// The same networks are also tried on `others`, which costs no more pretraining.
fn by_session<'a>(cohort: &'a Cohort, others: Option<&'a Cohort>, settings: &Settings, seed: usize) -> Split<'a> {
    let (training, later): (Vec<_>, Vec<_>) = cohort.tasks.iter().partition(|task| task.is_first);
    let whole = Setup::new(cohort.data, Experiment::Session);
    let shares = std::iter::once(&1.0).chain(&settings.support_shares);
    let mut tests: Vec<_> = shares
        .flat_map(|&support_share| later.iter().map(move |&task| (Setup { support_share, ..whole }, task)))
        .collect();
    if let Some(others) = others {
        tests.extend(others.tasks.iter().map(|task| (Setup::new(others.data, Experiment::FromCorpus), task)));
    }
    Split { seed, training, tests }
}

fn by_person<'a>(cohort: &'a Cohort, people: &[&String], settings: &Settings, seed: usize) -> Vec<Split<'a>> {
    let folds = if people.len() <= settings.few_people && settings.folds > 0 { people.len() } else { settings.folds };
    let split = |fold: usize| {
        let left_out: Vec<_> = people.iter().copied().skip(fold).step_by(folds).collect();
        let kept: Vec<_> = people.iter().copied().filter(|person| !left_out.contains(person)).collect();
        between(cohort, [&kept, &left_out], Setup::new(cohort.data, Experiment::Subject), seed)
    };
    (0..folds.min(people.len())).map(split).collect()
}

/// In each partition a larger group holds the smaller ones, and all are tested on the people outside the largest.
fn by_count<'a>(cohort: &'a Cohort, people: &[&String], settings: &Settings, seed: usize) -> Vec<Split<'a>> {
    let counts = || settings.pretraining_people.iter().copied().filter(|&count| count < people.len());
    let (largest, mut splits) = (counts().max().unwrap_or(0), Vec::new());
    for partition in 0..settings.partitions {
        let mut people = people.to_vec();
        let turn = (partition * settings.seeds + seed) * people.len() / (settings.partitions * settings.seeds);
        people.rotate_left(turn);
        for count in counts() {
            let setup = Setup { pretraining_people: Some(count), ..Setup::new(cohort.data, Experiment::People) };
            splits.push(between(cohort, [&people[..count], &people[largest..]], setup, seed));
        }
    }
    splits
}

fn between<'a>(cohort: &'a Cohort, people: [&[&String]; 2], setup: Setup, seed: usize) -> Split<'a> {
    let [training, tests] = people.map(|people| cohort.tasks.iter().filter(move |task| people.contains(&&task.person)));
    Split { seed, training: training.collect(), tests: tests.map(|task| (setup, task)).collect() }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use regrasp_learn::Unwatched;
    use regrasp_learn::metaemg::Episode;
    use regrasp_signal::{CHANNELS, Intent, LabelledFrames, Stream};

    use super::super::cohort::Entry;
    use super::*;
    use crate::Size;
    use crate::settings::Settings as _;
    use crate::shelf::Shelf;

    /// Two sessions of each person, with two tasks in each.
    fn cohort(people: usize, settings: &Settings) -> Cohort {
        let labels: Vec<_> = Intent::ALL.into_iter().flat_map(|intent| [Some(intent); 50]).collect();
        let frames = (0..labels.len()).map(|place| [place as f32; CHANNELS]).collect();
        let round = LabelledFrames { stream: Stream::Raw, frames, labels };
        let episode = Episode::new(round.clone(), round).expect("a whole round");
        let entry =
            |at: usize| Entry { person: (at / 4).to_string(), session: at as i64 % 2, episode: episode.clone() };
        Cohort::new(DataSet::Store, (0..4 * people).map(entry).collect(), settings, &Shelf::new(&Unwatched))
    }

    #[test]
    fn nothing_that_is_tested_is_pretrained_on_and_everyone_is_left_out_once() {
        for (size, people) in [Size::Default, Size::Paper].into_iter().flat_map(|size| (1..12).map(move |n| (size, n)))
        {
            let settings = Settings::of(size);
            let (cohorts, mut left_out) = ([cohort(people, &settings)], 0);
            for Split { training, tests, .. } in stages(&cohorts, &settings, 7).iter().flat_map(|stage| &stage.splits) {
                let seen: BTreeSet<_> = training.iter().map(|task| &task.person).collect();
                for (setup, task) in tests {
                    if setup.experiment == Experiment::Session {
                        assert!(!task.is_first && training.iter().all(|task| task.is_first));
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
