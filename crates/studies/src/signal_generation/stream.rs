//! A person's recordings as they would arrive: a decision each second, from past samples alone.

use regrasp_signal::wilson_interval;
use serde::{Deserialize, Serialize};

use super::cohort::Cohort;
use super::trainer::{Classifiers, Trainer};
use super::windows::Example;
use crate::Result;

/// The standard normal quantile for a two-sided 95% interval.
const Z_95: f64 = 1.959_963_984_540_054;

/// A person's windows in the order of time. They do not overlap, since Wilson's interval counts each as a trial.
pub(super) struct Stream {
    classes: usize,
    /// Each has the class of its middle sample.
    windows: Vec<Example>,
    /// Whether the cue changed in the window, or in the second before it.
    is_at_change: Vec<bool>,
}

/// One classifier's decisions.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct StreamScore {
    /// Counts, by cued class and predicted class.
    pub(super) confusion: Vec<Vec<usize>>,
    /// The errors in windows at a change of cue, where the person may not have reacted yet.
    pub(super) errors_at_changes: usize,
    pub(super) decisions: usize,
    /// Nothing without a decision.
    pub(super) accuracy: Option<Estimate>,
}

/// A share, with its 95% Wilson interval.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) struct Estimate {
    pub(super) share: f64,
    pub(super) low: f64,
    pub(super) high: f64,
}

impl Stream {
    pub(super) fn new(cohort: &Cohort, person: usize) -> Self {
        let window = cohort.windowing.window();
        let mut windows = Vec::new();
        let mut is_at_change = Vec::new();
        for recording in &cohort.people[person].streams {
            for now in (window..=recording.labels.len()).step_by(window) {
                let Some(class) = recording.labels[now - window / 2] else { continue };
                windows
                    .push(Example { class, features: cohort.windowing.causal_features(recording.samples.view(), now) });
                let recent_labels = &recording.labels[now.saturating_sub(2 * window)..now];
                is_at_change.push(recent_labels.iter().any(|&label| label != Some(class)));
            }
        }
        Self { classes: cohort.classes.len(), windows, is_at_change }
    }

    /// The score of each classifier.
    pub(super) fn scores(&self, trainer: &Trainer, classifiers: &Classifiers) -> Result<Vec<StreamScore>> {
        let windows: Vec<_> = self.windows.iter().collect();
        Ok(trainer.predict(classifiers, &windows)?.iter().map(|predictions| self.score(predictions)).collect())
    }

    pub(super) fn score(&self, predictions: &[usize]) -> StreamScore {
        let mut confusion = vec![vec![0; self.classes]; self.classes];
        let mut errors_at_changes = 0;
        for ((window, &predicted), &is_at_change) in self.windows.iter().zip(predictions).zip(&self.is_at_change) {
            confusion[window.class][predicted] += 1;
            if is_at_change && predicted != window.class {
                errors_at_changes += 1;
            }
        }
        StreamScore::new(confusion, errors_at_changes)
    }
}

impl StreamScore {
    pub(super) fn new(confusion: Vec<Vec<usize>>, errors_at_changes: usize) -> Self {
        let decisions = confusion.iter().flatten().sum();
        let accuracy = (decisions > 0).then(|| {
            let share = correct(&confusion) as f64 / decisions as f64;
            let (low, high) = wilson_interval(share, decisions as f64, Z_95);
            Estimate { share, low, high }
        });
        Self { confusion, errors_at_changes, decisions, accuracy }
    }

    pub(super) fn errors(&self) -> usize {
        self.decisions - correct(&self.confusion)
    }

    pub(super) fn sum(all: &[&Self], classes: usize) -> Self {
        let count = |cue: usize, answer: usize| all.iter().map(|score| score.confusion[cue][answer]).sum();
        let confusion = (0..classes).map(|cue| (0..classes).map(|answer| count(cue, answer)).collect()).collect();
        Self::new(confusion, all.iter().map(|score| score.errors_at_changes).sum())
    }
}

fn correct(confusion: &[Vec<usize>]) -> usize {
    confusion.iter().enumerate().map(|(class, answers)| answers[class]).sum()
}
