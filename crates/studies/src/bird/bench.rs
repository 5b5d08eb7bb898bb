//! What one task trains: generators, and panels of the six classifiers.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use ndarray::{Array2, ArrayView2};
use rand::Rng;
use regrasp_learn::classical::{Classical, Kind};
use regrasp_learn::signal_generator::SignalGenerator;
use regrasp_learn::{LearnError, Monitor, Step};
use serde::{Deserialize, Serialize};

use super::Settings;
use super::signal::{Clip, Signal, start_of};
use super::windows::Example;
use crate::findings::accuracy;
use crate::lab::Task;
use crate::{Result, StudyError};

/// A class's generator takes about as long as so many panels.
pub(super) const GENERATOR_WORK: usize = 3;
/// Rows that are classified between two looks at whether to cancel.
const ROWS_AT_ONCE: usize = 256;

/// An accuracy for each of [`Kind::ALL`].
pub(super) type Scores = Vec<f64>;

/// After learning from real signals alone, and from those with synthetic ones.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct Pair<T> {
    pub(super) real: T,
    pub(super) mixed: T,
}

impl<T> Pair<T> {
    pub(super) fn map<U>(&self, work: impl Fn(&T) -> Result<U>) -> Result<Pair<U>> {
        Ok(Pair { real: work(&self.real)?, mixed: work(&self.mixed)? })
    }
}

/// One of each of [`Kind::ALL`].
pub(super) struct Panel(Vec<Classical>);

/// Counts a task's progress in panels.
pub(super) struct Bench<'a> {
    settings: &'a Settings,
    task: &'a dyn Monitor,
    /// Every panel has the same, so that two differ by their data alone.
    seed: u64,
    done: AtomicUsize,
    work: usize,
}

impl<'a> Bench<'a> {
    pub(super) fn new(settings: &'a Settings, task: &'a mut Task, work: usize) -> Self {
        Self { settings, seed: task.random.random(), task, done: AtomicUsize::new(0), work }
    }

    /// Trains a generator on the clips of a class, and makes so many samples in signals of `unbroken_s` at most.
    pub(super) fn imitate(
        &self,
        class: &str,
        clips: &[ArrayView2<f32>],
        samples: usize,
        rate_hz: f64,
    ) -> Result<Vec<Array2<f32>>> {
        let named = |error| match error {
            LearnError::Unfit(fault) => StudyError::Data(format!("cannot imitate {class}: {fault}")),
            other => other.into(),
        };
        let seed = self.seed.wrapping_add(self.done.load(Relaxed) as u64);
        let generator = SignalGenerator::learn(clips, &self.settings.generator, seed, self).map_err(named)?;
        self.done.fetch_add(GENERATOR_WORK - 1, Relaxed);
        let length = ((self.settings.unbroken_s * rate_hz).round() as usize).clamp(1, samples);
        let made = generator.generate(samples.div_ceil(length), length, seed, self).map_err(named)?;
        self.done.fetch_add(1, Relaxed);
        let cut = |(place, signal): (usize, &Array2<f32>)| start_of(signal.view(), samples - place * length).to_owned();
        Ok(made.iter().enumerate().map(cut).collect())
    }

    /// The study's synthetic signals of one class, and their windows.
    pub(super) fn imitate_class(
        &self,
        signal: &Signal,
        clips: &[&Clip],
        class: usize,
    ) -> Result<(Vec<Array2<f32>>, Vec<Example>)> {
        let own: Vec<_> = clips.iter().filter(|clip| clip.class == class).map(|clip| clip.samples.view()).collect();
        let (framing, mut examples) = (signal.framing, Vec::new());
        let samples = framing.samples(self.settings.synthetic_s);
        let made = self.imitate(&signal.classes[class], &own, samples, framing.rate_hz)?;
        for samples in &made {
            self.go_on(0.0)?;
            examples.extend(framing.examples(class, samples.view()));
        }
        Ok((made, examples))
    }

    /// Synthetic windows of every class, from generators that see these clips alone.
    pub(super) fn synthetic(&self, signal: &Signal, clips: &[&Clip]) -> Result<Vec<Example>> {
        let mut all = Vec::new();
        for class in 0..signal.classes.len() {
            all.extend(self.imitate_class(signal, clips, class)?.1);
        }
        Ok(all)
    }

    pub(super) fn panel(&self, examples: &[&Example]) -> Result<Panel> {
        let (rows, classes) = (rows(examples), classes(examples));
        let fit = |(place, kind): (usize, Kind)| {
            self.go_on(place as f32 / Kind::ALL.len() as f32)?;
            Ok(Classical::fit(kind, rows.view(), &classes, self.seed)?)
        };
        let panel = Kind::ALL.into_iter().enumerate().map(fit).collect::<Result<_>>()?;
        self.done.fetch_add(1, Relaxed);
        Ok(Panel(panel))
    }

    pub(super) fn panels(&self, real: &[&Example], synthetic: &[Example]) -> Result<Pair<Panel>> {
        let mixed: Vec<_> = real.iter().copied().chain(synthetic).collect();
        Ok(Pair { real: self.panel(real)?, mixed: self.panel(&mixed)? })
    }

    /// By classifier and example.
    pub(super) fn answers(&self, panel: &Panel, examples: &[&Example]) -> Result<Vec<Vec<usize>>> {
        let mut all = vec![Vec::new(); panel.0.len()];
        for rows in examples.chunks(ROWS_AT_ONCE).map(rows) {
            self.go_on(0.0)?;
            all.iter_mut()
                .zip(&panel.0)
                .for_each(|(answers, classifier)| answers.extend(classifier.predict(rows.view())));
        }
        Ok(all)
    }

    pub(super) fn scores(&self, panel: &Panel, examples: &[&Example]) -> Result<Scores> {
        let truth = classes(examples);
        Ok(self.answers(panel, examples)?.iter().map(|answers| accuracy(answers, &truth)).collect())
    }

    fn go_on(&self, fraction: f32) -> Result<()> {
        self.progress(Step::Checking, fraction);
        if self.cancelled() { Err(StudyError::Cancelled) } else { Ok(()) }
    }
}

impl Monitor for Bench<'_> {
    fn progress(&self, step: Step, fraction: f32) {
        let work = if step == Step::Training { GENERATOR_WORK - 1 } else { 1 };
        self.task.progress(step, (self.done.load(Relaxed) as f32 + fraction * work as f32) / self.work as f32);
    }

    fn cancelled(&self) -> bool {
        self.task.cancelled()
    }
}

fn rows(examples: &[&Example]) -> Array2<f32> {
    let width = examples.first().map_or(0, |example| example.features.len());
    Array2::from_shape_fn((examples.len(), width), |(row, feature)| examples[row].features[feature])
}

fn classes(examples: &[&Example]) -> Vec<usize> {
    examples.iter().map(|example| example.class).collect()
}
