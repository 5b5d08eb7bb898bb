//! Cross-validation with and without synthesis, in two ways.
//!
//! A *clean* fold holds whole repetitions, and has generators that never saw them. A *leaky* fold is the paper's: it
//! holds shuffled windows, which overlap those that are learned from, and which the generators have seen.

use rand::seq::SliceRandom;
use serde::{Deserialize, Serialize};

use super::cohort::{Cohort, Repetition, examples};
use super::settings::Settings;
use super::trainer::{Accuracies, Classifiers, RealAndMixed, Trainer, Workload};
use super::windows::Example;
use crate::runner::Task;
use crate::{Random, Result};

/// The accuracies of training on real signals and testing on synthetic ones, and of the reverse.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct CrossTest {
    pub(super) real_to_synthetic: Accuracies,
    pub(super) synthetic_to_real: Accuracies,
}

impl CrossTest {
    pub(super) fn run(
        trainer: &Trainer,
        from_real: &Classifiers,
        synthetic: &[Example],
        real: &[&Example],
    ) -> Result<Self> {
        let synthetic: Vec<_> = synthetic.iter().collect();
        Ok(Self {
            real_to_synthetic: trainer.accuracies(from_real, &synthetic)?,
            synthetic_to_real: trainer.accuracies(&trainer.fit(&synthetic)?, real)?,
        })
    }
}

/// The results of a clean fold.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Fold {
    pub(super) accuracy: RealAndMixed<Accuracies>,
    #[serde(rename = "exchange")]
    pub(super) cross_test: CrossTest,
}

/// Items divided into folds, with every class spread evenly over them. No fold is empty.
pub(super) struct StratifiedFolds {
    fold_of_item: Vec<usize>,
    /// The number of each fold.
    pub(super) folds: Vec<usize>,
}

impl StratifiedFolds {
    /// `classes` has the class of each item.
    pub(super) fn new(classes: impl Iterator<Item = usize>, folds: usize, random: &mut Random) -> Self {
        let mut order: Vec<_> = classes.enumerate().collect();
        order.shuffle(random);
        order.sort_by_key(|&(_, class)| class);
        let mut fold_of_item = vec![0; order.len()];
        for (turn, &(item, _)) in order.iter().enumerate() {
            fold_of_item[item] = turn % folds;
        }
        Self { fold_of_item, folds: (0..folds.min(order.len())).collect() }
    }

    /// The items to train on, and those to test on, which are the fold's.
    pub(super) fn split<T>(&self, items: impl IntoIterator<Item = T>, fold: usize) -> [Vec<T>; 2] {
        let mut training = Vec::new();
        let mut test = Vec::new();
        for (item, &its_fold) in items.into_iter().zip(&self.fold_of_item) {
            if its_fold == fold { test.push(item) } else { training.push(item) }
        }
        [training, test]
    }
}

pub(super) fn clean_fold(
    cohort: &Cohort,
    [training, test]: &[Vec<&Repetition>; 2],
    settings: &Settings,
    task: &mut Task,
) -> Result<Fold> {
    // The classifiers are fitted on real, on mixed and on synthetic windows.
    let trainer = Trainer::new(settings, task, Workload { generators: cohort.classes.len(), fits: 3 });
    let synthetic = trainer.synthetic_examples(cohort, training)?;
    let fitted = trainer.fit_real_and_mixed(&examples(training), &synthetic)?;
    let test = examples(test);
    Ok(Fold {
        accuracy: fitted.try_map(|classifiers| trainer.accuracies(classifiers, &test))?,
        cross_test: CrossTest::run(&trainer, &fitted.real, &synthetic, &test)?,
    })
}

pub(super) fn leaky_fold(
    trainer: &Trainer,
    [training, test]: &[Vec<&Example>; 2],
    synthetic: &[Example],
) -> Result<RealAndMixed<Accuracies>> {
    trainer.fit_real_and_mixed(training, synthetic)?.try_map(|classifiers| trainer.accuracies(classifiers, test))
}
