//! From the accuracy on each task to means in which each person counts the same.

use std::collections::BTreeMap;

use serde::Serialize;

use super::splits::Setup;
use crate::report::mean;

/// What is compared: MetaEMG, the paper's four baselines, and always answering relax. A "converged" baseline is
/// fine-tuned for many epochs, and the others for few.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, strum::Display, strum::VariantArray)]
#[serde(rename_all = "snake_case")]
pub(super) enum Learner {
    #[strum(to_string = "Always relax")]
    AlwaysRelax,
    #[strum(to_string = "No pretraining")]
    NoPretraining,
    #[strum(to_string = "None, converged")]
    NoPretrainingConverged,
    Conventional,
    #[strum(to_string = "Conventional, converged")]
    ConventionalConverged,
    #[strum(to_string = "MetaEMG")]
    Metaemg,
}

/// One learner on one task.
pub(super) struct TaskAccuracy<'a> {
    pub(super) setup: Setup,
    pub(super) learner: Learner,
    pub(super) seed: usize,
    pub(super) person: &'a str,
    pub(super) accuracy: f64,
}

/// One learner in one setup.
#[derive(Serialize)]
pub(super) struct Summary<'a> {
    #[serde(flatten)]
    pub(super) setup: Setup,
    pub(super) method: Learner,
    /// The mean of `by_seed`.
    pub(super) accuracy: f64,
    /// The mean over people.
    pub(super) by_seed: Vec<f64>,
    /// The mean over the person's tasks, for each seed that tested them.
    pub(super) by_person: BTreeMap<&'a str, Vec<f64>>,
}

/// A summary for each setup and learner, in the order in which they first occur.
pub(super) fn summarise<'a>(scores: &[TaskAccuracy<'a>]) -> Vec<Summary<'a>> {
    let mut summaries: Vec<Summary> = Vec::new();
    for &TaskAccuracy { setup, learner, .. } in scores {
        if find(&summaries, setup, learner).is_none() {
            summaries.push(summary(scores, setup, learner));
        }
    }
    summaries
}

pub(super) fn find<'a, 'b>(summaries: &'b [Summary<'a>], setup: Setup, learner: Learner) -> Option<&'b Summary<'a>> {
    summaries.iter().find(|summary| summary.setup == setup && summary.method == learner)
}

fn summary<'a>(scores: &[TaskAccuracy<'a>], setup: Setup, method: Learner) -> Summary<'a> {
    // The accuracy on each task, by seed and then by person.
    let mut seeds: BTreeMap<usize, BTreeMap<&str, Vec<f64>>> = BTreeMap::new();
    for score in scores.iter().filter(|score| score.setup == setup && score.learner == method) {
        seeds.entry(score.seed).or_default().entry(score.person).or_default().push(score.accuracy);
    }
    let mut by_seed = Vec::new();
    let mut by_person: BTreeMap<&str, Vec<f64>> = BTreeMap::new();
    for people in seeds.values() {
        let mut person_means = Vec::new();
        for (&person, tasks) in people {
            person_means.push(mean(tasks));
            by_person.entry(person).or_default().push(mean(tasks));
        }
        by_seed.push(mean(&person_means));
    }
    Summary { setup, method, accuracy: mean(&by_seed), by_seed, by_person }
}

#[cfg(test)]
mod tests {
    use super::super::cohort::DataSet;
    use super::super::splits::Experiment;
    use super::*;

    #[test]
    fn a_person_with_more_tasks_counts_no_more() {
        let setup = Setup::new(DataSet::Store, Experiment::Subject);
        let learner = Learner::Metaemg;
        let scores = [(0, "a", 1.0), (0, "a", 0.5), (0, "b", 0.25), (1, "a", 1.0), (1, "b", 0.5)]
            .map(|(seed, person, accuracy)| TaskAccuracy { setup, learner, seed, person, accuracy });
        let [summary] = &summarise(&scores)[..] else { panic!("one setup and learner") };
        assert_eq!((summary.accuracy, &summary.by_seed[..]), (0.625, &[0.5, 0.75][..]));
        assert_eq!(summary.by_person, BTreeMap::from([("a", vec![0.75, 1.0]), ("b", vec![0.25, 0.5])]));
    }
}
