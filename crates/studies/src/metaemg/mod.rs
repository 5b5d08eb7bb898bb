//! MetaEMG (La Rotta and others, 2024): does meta-training adapt to a new session or person better than pretraining?

mod cohort;
mod design;
mod job;
mod report;
mod rounds;
mod scores;
mod settings;
mod sources;
mod weights;

pub use weights::meta_train;

use self::cohort::Cohort;
use self::design::Stage;
use self::job::Job;
use self::settings::Settings;
use crate::findings::Findings;
use crate::lab::Lab;
use crate::method::Method;
use crate::shelf::Shelf;
use crate::{Result, Source, StudyError};

pub(crate) struct MetaEmg;

impl Method for MetaEmg {
    const TITLE: &str = "MetaEMG: meta-learning for fast adaptation";
    const ABOUT: &str = "La Rotta and others (2024), Meta-Learning for Fast Adaptation in Intent Inferral on a Robotic \
        Hand Orthosis for Stroke. A network is fine-tuned briefly on one round of a new session or person. Does it do \
        better if it was trained to be fine-tuned than if it was pretrained in the usual way?";
    type Settings = Settings;
    type Data = Vec<Cohort>;

    fn load(source: &Source, shelf: &Shelf, settings: &Settings) -> Result<Vec<Cohort>> {
        let cohorts = sources::cohorts(source, shelf, settings)?;
        if design::stages(&cohorts, settings, 0).is_empty() {
            return Err(StudyError::Data(
                "there is nothing to adapt to. Give it two people, or two sessions of one person, each with two or \
                 more rounds of open, relax and close from an eight-channel armband"
                    .into(),
            ));
        }
        Ok(cohorts)
    }

    fn run(cohorts: &Vec<Cohort>, settings: &Settings, lab: &Lab) -> Result<Findings> {
        let stages = design::stages(cohorts, settings, rand::Rng::random(&mut lab.random("order of people")));
        let (whole, mut scores) = (stages.iter().map(Stage::work).sum::<f32>(), Vec::new());
        for stage in &stages {
            let jobs = Job::all_of(stage, lab);
            let accuracies =
                lab.stage(&stage.title, stage.work() / whole, &jobs, |job, task| job.run(settings, task))?;
            scores.extend(jobs.iter().zip(accuracies).flat_map(|(job, accuracies)| job.scores(accuracies)));
        }
        Ok(report::findings(cohorts, &scores::summarise(&scores), settings))
    }
}
