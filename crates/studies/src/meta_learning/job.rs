//! Pretrains one network in one way, then fine-tunes and scores a copy of it on each test.

use regrasp_learn::metaemg::{Episode, Initialisation, Tuning};
use regrasp_learn::{Monitor, Progress, Step};
use regrasp_signal::Intent;

use super::cohort::AdaptationTask;
use super::scores::{Learner, TaskAccuracy};
use super::settings::Settings;
use super::splits::{Experiment, Setup, Split, Stage};
use crate::runner::Runner;
use crate::{Random, Result};

/// The part of a job's progress that is pretraining.
const PRETRAINING_SHARE: f32 = 0.8;

#[derive(Clone, Copy)]
enum Pretraining {
    Meta,
    Conventional,
    None,
}

impl Pretraining {
    /// The learners that start from this pretraining in an experiment.
    fn learners(self, experiment: Experiment) -> &'static [Learner] {
        match (self, experiment) {
            (Self::Meta, _) => &[Learner::Metaemg],
            (Self::Conventional, Experiment::People) => &[Learner::Conventional],
            (Self::Conventional, _) => &[Learner::Conventional, Learner::ConventionalConverged],
            (Self::None, Experiment::People) => &[],
            (Self::None, _) => &[Learner::AlwaysRelax, Learner::NoPretraining, Learner::NoPretrainingConverged],
        }
    }
}

pub(super) struct Job<'a> {
    split: &'a Split<'a>,
    pretraining: Pretraining,
    /// The same for all jobs of a seed, so that they start from the same weights and see the same batches.
    random: Random,
}

/// One learner on one task.
struct Test<'a> {
    setup: Setup,
    task: &'a AdaptationTask,
    learner: Learner,
}

impl<'a> Job<'a> {
    /// The longest come first, so that the cores finish together.
    pub(super) fn all_of(stage: &'a Stage, runner: &Runner) -> Vec<Self> {
        let mut jobs = Vec::new();
        for pretraining in [Pretraining::Meta, Pretraining::Conventional, Pretraining::None] {
            for split in &stage.splits {
                jobs.push(Self { split, pretraining, random: runner.random(&format!("seed {}", split.seed)) });
            }
        }
        jobs.retain(|job| !job.tests().is_empty());
        jobs
    }

    /// The accuracy in each of its tests.
    pub(super) fn run(&self, settings: &Settings, monitor: &dyn Monitor) -> Result<Vec<f64>> {
        let progress = Progress::new(monitor);
        let network = self.pretrain(settings, &progress.part(Step::PretrainingClassifier, 0.0, PRETRAINING_SHARE))?;

        let testing = progress.part(Step::Training, PRETRAINING_SHARE, 1.0);
        let tests = self.tests();
        let fraction = |done: usize| done as f32 / tests.len() as f32;
        let mut accuracies = Vec::new();
        for (done, test) in tests.iter().enumerate() {
            let progress = testing.part(Step::Training, fraction(done), fraction(done + 1));
            accuracies.push(self.accuracy(&network, test, settings, &progress)?);
        }
        Ok(accuracies)
    }

    /// Says what each of the accuracies from [`Job::run`] is of.
    pub(super) fn scores(&self, accuracies: Vec<f64>) -> Vec<TaskAccuracy<'a>> {
        let score = |(Test { setup, task, learner }, accuracy): (Test<'a>, f64)| TaskAccuracy {
            setup,
            learner,
            seed: self.split.seed,
            person: &task.person,
            accuracy,
        };
        self.tests().into_iter().zip(accuracies).map(score).collect()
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

    fn accuracy(
        &self,
        network: &Initialisation,
        test: &Test,
        settings: &Settings,
        monitor: &dyn Monitor,
    ) -> Result<f64> {
        let episode = &test.task.episode;
        let epochs = match test.learner {
            Learner::AlwaysRelax => return Ok(share_of_relax(episode)),
            Learner::NoPretrainingConverged | Learner::ConventionalConverged => settings.converged_epochs,
            Learner::NoPretraining | Learner::Conventional | Learner::Metaemg => settings.tuning.epochs,
        };
        // A smaller support set has its windows further apart.
        let stride_s = settings.tuning.stride_s / test.setup.support_share;
        let tuning = Tuning { epochs, stride_s, ..settings.tuning };
        Ok(network.accuracy(episode, tuning, settings.scoring_stride_s, &mut self.random.clone(), monitor)?)
    }

    fn tests(&self) -> Vec<Test<'a>> {
        let mut tests = Vec::new();
        for &(setup, task) in &self.split.tests {
            let learners = self.pretraining.learners(setup.experiment);
            tests.extend(learners.iter().map(|&learner| Test { setup, task, learner }));
        }
        tests
    }
}

/// The accuracy of always answering relax.
fn share_of_relax(episode: &Episode) -> f64 {
    let cues = || episode.query().labels.iter().flatten();
    cues().filter(|&&intent| intent == Intent::Relax).count() as f64 / cues().count() as f64
}
