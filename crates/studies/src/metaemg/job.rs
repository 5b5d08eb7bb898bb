//! Pretrains one network in one way, then fine-tunes and scores a copy on each test.

use regrasp_learn::metaemg::{Episode, Initialisation, Tuning};
use regrasp_learn::{Monitor, Step};
use regrasp_signal::Intent;
use serde::Serialize;

use super::Settings;
use super::cohort::Task;
use super::design::{Experiment, Setup, Split, Stage};
use super::scores::Score;
use crate::lab::Lab;
use crate::{Random, Result};

/// The part of a job's progress that is pretraining.
const PRETRAINING_SHARE: f32 = 0.8;

/// MetaEMG, the paper's four baselines, and the floor under them all.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, strum::Display, strum::VariantArray)]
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

#[derive(Clone, Copy)]
enum Pretraining {
    Meta,
    Conventional,
    None,
}

pub(super) struct Job<'a> {
    split: &'a Split<'a>,
    pretraining: Pretraining,
    /// The same for all jobs of a seed, so that they start from the same weights and see the same batches.
    random: Random,
}

impl<'a> Job<'a> {
    /// The longest come first, so that the cores finish together.
    pub(super) fn all_of(stage: &'a Stage, lab: &Lab) -> Vec<Self> {
        let jobs =
            [Pretraining::Meta, Pretraining::Conventional, Pretraining::None].into_iter().flat_map(|pretraining| {
                let random = |split: &Split| lab.random(&format!("seed {}", split.seed));
                stage.splits.iter().map(move |split| Self { split, pretraining, random: random(split) })
            });
        jobs.filter(|job| job.cases().next().is_some()).collect()
    }

    /// The accuracy in each case.
    pub(super) fn run(&self, settings: &Settings, monitor: &dyn Monitor) -> Result<Vec<f64>> {
        let start = self.pretrain(settings, &Portion { monitor, start: 0.0, length: PRETRAINING_SHARE })?;
        let length = (1.0 - PRETRAINING_SHARE) / self.cases().count() as f32;
        let test = |(done, (setup, task, learner)): (usize, (Setup, &Task, Learner))| {
            let epochs = match learner {
                Learner::AlwaysRelax => return Ok(relaxed_share(&task.episode)),
                Learner::NoPretrainingConverged | Learner::ConventionalConverged => settings.converged_epochs,
                _ => settings.tuning.epochs,
            };
            let tuning = Tuning { epochs, stride_s: settings.tuning.stride_s / setup.support_share, ..settings.tuning };
            let portion = Portion { monitor, start: PRETRAINING_SHARE + done as f32 * length, length };
            Ok(start.accuracy(&task.episode, tuning, settings.scoring_stride_s, &mut self.random.clone(), &portion)?)
        };
        self.cases().enumerate().map(test).collect()
    }

    /// Says what each of the accuracies from [`Job::run`] is of.
    pub(super) fn scores(&self, accuracies: Vec<f64>) -> impl Iterator<Item = Score<'a>> {
        let seed = self.split.seed;
        let cases = self.cases().zip(accuracies);
        cases.map(move |((setup, task, learner), accuracy)| Score {
            setup,
            learner,
            seed,
            person: &task.person,
            accuracy,
        })
    }

    fn pretrain(&self, settings: &Settings, monitor: &dyn Monitor) -> Result<Initialisation> {
        let random = &mut self.random.clone();
        let untrained = Initialisation::untrained(settings.network, settings.tuning, random)?;
        let episodes: Vec<_> = self.split.training.iter().map(|task| &task.episode).collect();
        Ok(match self.pretraining {
            Pretraining::Meta => {
                untrained.meta_trained(&episodes, (&settings.meta, settings.gradients), random, monitor)?
            }
            Pretraining::Conventional => untrained.pretrained(&episodes, &settings.conventional, random, monitor)?,
            Pretraining::None => untrained,
        })
    }

    fn cases(&self) -> impl Iterator<Item = (Setup, &'a Task, Learner)> + use<'a> {
        let pretraining = self.pretraining;
        self.split.tests.iter().flat_map(move |&(setup, task)| {
            let learners: &[Learner] = match (pretraining, setup.experiment) {
                (Pretraining::Meta, _) => &[Learner::Metaemg],
                (Pretraining::Conventional, Experiment::People) => &[Learner::Conventional],
                (Pretraining::Conventional, _) => &[Learner::Conventional, Learner::ConventionalConverged],
                (Pretraining::None, Experiment::People) => &[],
                (Pretraining::None, _) => {
                    &[Learner::AlwaysRelax, Learner::NoPretraining, Learner::NoPretrainingConverged]
                }
            };
            learners.iter().map(move |&learner| (setup, task, learner))
        })
    }
}

fn relaxed_share(episode: &Episode) -> f64 {
    let cued = || episode.query().labels.iter().flatten();
    cued().filter(|&&intent| intent == Intent::Relax).count() as f64 / cued().count() as f64
}

/// Reports work that is a part of a job.
struct Portion<'a> {
    monitor: &'a dyn Monitor,
    start: f32,
    length: f32,
}

impl Monitor for Portion<'_> {
    fn progress(&self, step: Step, fraction: f32) {
        self.monitor.progress(step, self.start + self.length * fraction);
    }

    fn cancelled(&self) -> bool {
        self.monitor.cancelled()
    }
}
