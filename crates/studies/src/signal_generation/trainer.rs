//! Trains generators and classifiers within one task, and keeps count of that task's progress.

use std::cell::Cell;

use ndarray::{Array2, ArrayView2};
use rand::Rng;
use regrasp_learn::classical::{Classical, Kind};
use regrasp_learn::signal_generator::SignalGenerator;
use regrasp_learn::{LearnError, Monitor, Progress, Step};
use serde::{Deserialize, Serialize};

use super::cohort::{Cohort, Repetition};
use super::settings::Settings;
use super::windows::Example;
use crate::matrix::first_rows;
use crate::report::accuracy;
use crate::runner::Task;
use crate::{Result, StudyError};

/// Progress is counted in units of the time that fitting the six classifiers takes.
const CLASSIFIERS_WORK: usize = 1;
const GENERATOR_TRAINING_WORK: usize = 2;
const GENERATING_WORK: usize = 1;
/// Rows that are classified between two looks at whether to cancel.
const ROWS_AT_ONCE: usize = 256;

/// An accuracy for each of [`Kind::ALL`].
pub(super) type Accuracies = Vec<f64>;

/// A result after learning from real signals alone, and after learning from those mixed with synthetic ones.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct RealAndMixed<T> {
    pub(super) real: T,
    pub(super) mixed: T,
}

impl<T> RealAndMixed<T> {
    pub(super) fn try_map<U>(&self, work: impl Fn(&T) -> Result<U>) -> Result<RealAndMixed<U>> {
        Ok(RealAndMixed { real: work(&self.real)?, mixed: work(&self.mixed)? })
    }
}

/// A fitted classifier for each of [`Kind::ALL`].
pub(super) struct Classifiers(Vec<Classical>);

/// How much a task is going to train.
#[derive(Clone, Copy)]
pub(super) struct Workload {
    pub(super) generators: usize,
    /// How often it fits the six classifiers.
    pub(super) fits: usize,
}

impl Workload {
    pub(super) const ONE_GENERATOR: Self = Self { generators: 1, fits: 0 };
}

pub(super) struct Trainer<'a> {
    settings: &'a Settings,
    task: &'a dyn Monitor,
    /// Every fit of the classifiers has the same, so that two fits differ by their data alone.
    seed: u64,
    work_done: Cell<usize>,
    total_work: usize,
}

impl<'a> Trainer<'a> {
    pub(super) fn new(settings: &'a Settings, task: &'a mut Task, workload: Workload) -> Self {
        let total_work =
            workload.generators * (GENERATOR_TRAINING_WORK + GENERATING_WORK) + workload.fits * CLASSIFIERS_WORK;
        Self { settings, seed: task.random.random(), task, work_done: Cell::new(0), total_work }
    }

    /// Trains a generator on the clips of a class, and makes so many `samples`, in signals of `unbroken_s` at most.
    pub(super) fn generate(
        &self,
        class_name: &str,
        clips: &[ArrayView2<f32>],
        samples: usize,
        rate_hz: f64,
    ) -> Result<Vec<Array2<f32>>> {
        let name_the_class = |error| match error {
            LearnError::Unfit(fault) => StudyError::Data(format!("cannot imitate {class_name}: {fault}")),
            other => other.into(),
        };
        // The count of work gives each generator of a task a seed of its own.
        let seed = self.seed.wrapping_add(self.work_done.get() as u64);
        let progress = self.begin(Step::Training, GENERATOR_TRAINING_WORK);
        let generator =
            SignalGenerator::learn(clips, &self.settings.generator, seed, &progress).map_err(name_the_class)?;

        let length = ((self.settings.unbroken_s * rate_hz).round() as usize).clamp(1, samples);
        let progress = self.begin(Step::Synthesising, GENERATING_WORK);
        let signals = generator.generate(samples.div_ceil(length), length, seed, &progress).map_err(name_the_class)?;
        // The last signal is cut to what is still wanted.
        let cut =
            |(index, signal): (usize, &Array2<f32>)| first_rows(signal.view(), samples - index * length).to_owned();
        Ok(signals.iter().enumerate().map(cut).collect())
    }

    /// Synthetic signals of one class, from a generator that sees these repetitions alone, and their windows.
    pub(super) fn generate_class(
        &self,
        cohort: &Cohort,
        repetitions: &[&Repetition],
        class: usize,
    ) -> Result<(Vec<Array2<f32>>, Vec<Example>)> {
        let of_class = repetitions.iter().filter(|repetition| repetition.class == class);
        let clips: Vec<_> = of_class.map(|repetition| repetition.samples.view()).collect();
        let samples = cohort.windowing.samples(self.settings.synthetic_s);
        let signals = self.generate(&cohort.classes[class], &clips, samples, cohort.windowing.rate_hz)?;
        let mut examples = Vec::new();
        for signal in &signals {
            self.check_cancelled()?;
            examples.extend(cohort.windowing.examples(class, signal.view()));
        }
        Ok((signals, examples))
    }

    /// Synthetic windows of every class, from generators that see these repetitions alone.
    pub(super) fn synthetic_examples(&self, cohort: &Cohort, repetitions: &[&Repetition]) -> Result<Vec<Example>> {
        let mut all = Vec::new();
        for class in 0..cohort.classes.len() {
            let (_, examples) = self.generate_class(cohort, repetitions, class)?;
            all.extend(examples);
        }
        Ok(all)
    }

    pub(super) fn fit(&self, examples: &[&Example]) -> Result<Classifiers> {
        let features = features(examples);
        let classes = classes(examples);
        let progress = self.begin(Step::Training, CLASSIFIERS_WORK);
        let mut fitted = Vec::new();
        for kind in Kind::ALL {
            progress.report(fitted.len(), Kind::ALL.len())?;
            fitted.push(Classical::fit(kind, features.view(), &classes, self.seed)?);
        }
        progress.progress(Step::Training, 1.0);
        Ok(Classifiers(fitted))
    }

    pub(super) fn fit_real_and_mixed(
        &self,
        real: &[&Example],
        synthetic: &[Example],
    ) -> Result<RealAndMixed<Classifiers>> {
        let mixed: Vec<_> = real.iter().copied().chain(synthetic).collect();
        Ok(RealAndMixed { real: self.fit(real)?, mixed: self.fit(&mixed)? })
    }

    /// The predicted class, by classifier and example.
    pub(super) fn predict(&self, classifiers: &Classifiers, examples: &[&Example]) -> Result<Vec<Vec<usize>>> {
        let mut all = vec![Vec::new(); classifiers.0.len()];
        for features in examples.chunks(ROWS_AT_ONCE).map(features) {
            self.check_cancelled()?;
            for (predictions, classifier) in all.iter_mut().zip(&classifiers.0) {
                predictions.extend(classifier.predict(features.view()));
            }
        }
        Ok(all)
    }

    pub(super) fn accuracies(&self, classifiers: &Classifiers, examples: &[&Example]) -> Result<Accuracies> {
        let truth = classes(examples);
        Ok(self.predict(classifiers, examples)?.iter().map(|predictions| accuracy(predictions, &truth)).collect())
    }

    /// The part of the task's progress for the next so many units of work.
    fn begin(&self, step: Step, work: usize) -> Progress<'a> {
        let done = self.work_done.replace(self.work_done.get() + work);
        let fraction = |work: usize| work as f32 / self.total_work as f32;
        Progress::new(self.task).part(step, fraction(done), fraction(done + work))
    }

    fn check_cancelled(&self) -> Result<()> {
        Ok(self.begin(Step::Checking, 0).report(0, 1)?)
    }
}

/// By example and feature.
fn features(examples: &[&Example]) -> Array2<f32> {
    let width = examples.first().map_or(0, |example| example.features.len());
    Array2::from_shape_fn((examples.len(), width), |(row, feature)| examples[row].features[feature])
}

fn classes(examples: &[&Example]) -> Vec<usize> {
    examples.iter().map(|example| example.class).collect()
}
