//! All the experiments on one cohort, in stages.

use regrasp_learn::classical::Kind;
use serde::Serialize;

use super::cohort::{Cohort, examples};
use super::cross_validation::{self, CrossTest, Fold, StratifiedFolds};
use super::settings::Settings;
use super::similarity::Similarity;
use super::stream::StreamScore;
use super::trainer::{Accuracies, RealAndMixed, Trainer, Workload};
use super::unseen::{self, UnseenPerson};
use crate::Result;
use crate::runner::Runner;

/// Each stage's share of the time for a cohort.
const GENERATORS_SHARE: f32 = 0.05;
const LEAKY_CROSS_TEST_SHARE: f32 = 0.01;
const LEAKY_FOLDS_SHARE: f32 = 0.09;
const CLEAN_FOLDS_SHARE: f32 = 0.52;
const UNSEEN_SHARE: f32 = 0.33;

/// A cohort's part of `results.json`.
#[derive(Debug, Serialize)]
pub(super) struct Results {
    classifiers: Vec<Kind>,
    classes: Vec<String>,
    people: Vec<String>,
    windows: usize,
    synthetic_windows: usize,
    /// For each class.
    #[serde(rename = "likeness")]
    pub(super) similarity: Vec<Similarity>,
    pub(super) folds: Vec<Fold>,
    pub(super) leaky_folds: Vec<RealAndMixed<Accuracies>>,
    #[serde(rename = "leaky_exchange")]
    pub(super) leaky_cross_test: CrossTest,
    pub(super) unseen: Vec<UnseenPerson>,
    /// For each classifier, over all unseen people.
    pub(super) streamed: RealAndMixed<Vec<StreamScore>>,
}

/// `share` is the cohort's part of the whole run.
pub(super) fn run(cohort: &Cohort, settings: &Settings, runner: &Runner, share: f32) -> Result<Results> {
    let title = |stage: &str| format!("{}: {stage}", cohort.modality);
    let repetitions: Vec<_> = cohort.repetitions.iter().collect();
    let real = examples(&repetitions);
    let classes: Vec<usize> = (0..cohort.classes.len()).collect();
    let two_fits = Workload { generators: 0, fits: 2 };

    // These generators learn from all the data, as the paper's do. So whatever is tested with them is leaky.
    let generated =
        runner.stage(&title("a generator for each class"), GENERATORS_SHARE * share, &classes, |&class, task| {
            let trainer = Trainer::new(settings, task, Workload::ONE_GENERATOR);
            let (signals, examples) = trainer.generate_class(cohort, &repetitions, class)?;
            Ok((Similarity::new(cohort, class, &signals), examples))
        })?;
    let (similarity, synthetic): (Vec<_>, Vec<_>) = generated.into_iter().unzip();
    let synthetic: Vec<_> = synthetic.into_iter().flatten().collect();

    let leaky_cross_test =
        runner.single_task(&title("real to synthetic and back"), LEAKY_CROSS_TEST_SHARE * share, |task| {
            let trainer = Trainer::new(settings, task, two_fits);
            CrossTest::run(&trainer, &trainer.fit(&real)?, &synthetic, &real)
        })?;

    let window_classes = real.iter().map(|example| example.class);
    let by_window = StratifiedFolds::new(window_classes, settings.folds, &mut runner.random(&title("windows")));
    let leaky_folds =
        runner.stage(&title("the paper's folds"), LEAKY_FOLDS_SHARE * share, &by_window.folds, |&fold, task| {
            let trainer = Trainer::new(settings, task, two_fits);
            cross_validation::leaky_fold(&trainer, &by_window.split(real.iter().copied(), fold), &synthetic)
        })?;

    let repetition_classes = repetitions.iter().map(|repetition| repetition.class);
    let whole = StratifiedFolds::new(repetition_classes, settings.folds, &mut runner.random(&title("repetitions")));
    let folds = runner.stage(
        &title("folds of whole repetitions"),
        CLEAN_FOLDS_SHARE * share,
        &whole.folds,
        |&fold, task| cross_validation::clean_fold(cohort, &whole.split(&cohort.repetitions, fold), settings, task),
    )?;

    let groups = unseen::groups(cohort, settings);
    let unseen = runner.stage(&title("unseen people"), UNSEEN_SHARE * share, &groups, |group, task| {
        unseen::evaluate(cohort, group, settings, task)
    })?;
    let unseen: Vec<_> = unseen.into_iter().flatten().collect();
    let streamed = RealAndMixed {
        real: pooled(unseen.iter().map(|person| &person.streamed.real).collect(), classes.len()),
        mixed: pooled(unseen.iter().map(|person| &person.streamed.mixed).collect(), classes.len()),
    };

    Ok(Results {
        classifiers: Kind::ALL.to_vec(),
        classes: cohort.classes.clone(),
        people: cohort.people.iter().map(|person| person.name.clone()).collect(),
        windows: real.len(),
        synthetic_windows: synthetic.len(),
        similarity,
        folds,
        leaky_folds,
        leaky_cross_test,
        unseen,
        streamed,
    })
}

/// Each classifier's score over everyone, from the scores by person and classifier.
fn pooled(people: Vec<&Vec<StreamScore>>, classes: usize) -> Vec<StreamScore> {
    let of_classifier = |classifier: usize| {
        let scores: Vec<_> = people.iter().map(|scores| &scores[classifier]).collect();
        StreamScore::sum(&scores, classes)
    };
    (0..Kind::ALL.len()).map(of_classifier).collect()
}
