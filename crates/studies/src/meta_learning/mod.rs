//! The study `metaemg` (La Rotta and others, 2024): does a meta-trained network adapt to a new session or person
//! better than a conventionally pretrained one?
//!
//! A *task* is a support set to fine-tune on and a query to be scored on. `reading` makes tasks from recordings, and
//! `splits` divides them into those for pretraining and those for testing. A `job` pretrains one network on a split
//! and tests it, and `scores` averages the results. The network itself is [`regrasp_learn::metaemg`].

mod cohort;
mod job;
mod meta_train;
mod reading;
mod report;
mod rounds;
mod scores;
mod settings;
mod splits;

pub use meta_train::meta_train;

use rand::Rng;

use self::cohort::Cohort;
use self::job::Job;
use self::settings::Settings;
use self::splits::Stage;
use crate::datasets::DataLoader;
use crate::report::Findings;
use crate::runner::{Method, Runner};
use crate::{Result, Source, StudyError};

pub(crate) struct MetaLearning;

impl Method for MetaLearning {
    const TITLE: &str = "MetaEMG: meta-learning for fast adaptation";
    const ABOUT: &str = "La Rotta and others (2024), Meta-Learning for Fast Adaptation in Intent Inferral on a Robotic \
        Hand Orthosis for Stroke. A network is fine-tuned briefly on one round of a new session or person. Does it do \
        better if it was trained to be fine-tuned than if it was pretrained in the usual way?";
    type Settings = Settings;
    type Data = Vec<Cohort>;

    fn load(source: &Source, loader: &DataLoader, settings: &Settings) -> Result<Vec<Cohort>> {
        let cohorts = reading::cohorts(source, loader, settings)?;
        if splits::stages(&cohorts, settings, 0).is_empty() {
            return Err(StudyError::Data(
                "there is nothing to adapt to. Give it two people, or two sessions of one person, each with two or \
                 more rounds of open, relax and close from an eight-channel armband"
                    .into(),
            ));
        }
        Ok(cohorts)
    }

    fn run(cohorts: &Vec<Cohort>, settings: &Settings, runner: &Runner) -> Result<Findings> {
        let stages = splits::stages(cohorts, settings, runner.random("order of people").random());
        let total_work: f32 = stages.iter().map(Stage::work).sum();
        let mut scores = Vec::new();
        for stage in &stages {
            let jobs = Job::all_of(stage, runner);
            let share = stage.work() / total_work;
            let accuracies = runner.stage(&stage.title, share, &jobs, |job, task| job.run(settings, task))?;
            scores.extend(jobs.iter().zip(accuracies).flat_map(|(job, accuracies)| job.scores(accuracies)));
        }
        Ok(report::findings(cohorts, &scores::summarise(&scores), settings))
    }
}
