//! A person's recordings as they would arrive: a decision each second, from past samples alone.

use regrasp_signal::wilson_interval;
use serde::{Deserialize, Serialize};

use super::bench::{Bench, Panel};
use super::signal::Signal;
use super::windows::Example;
use crate::Result;

const QUANTILE_95: f64 = 1.959_963_984_540_054;

/// Windows that do not overlap, since Wilson's interval counts each as a trial.
pub(super) struct Stream {
    classes: usize,
    /// Each has the class of its middle sample.
    windows: Vec<Example>,
    /// Whether the cue changed in the window, or in the second before it.
    is_at_change: Vec<bool>,
}

/// One classifier's decisions.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Tally {
    /// Counts, by cued class and answer.
    pub(super) confusion: Vec<Vec<usize>>,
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
    pub(super) fn new(signal: &Signal, person: usize) -> Self {
        let (window, mut windows, mut is_at_change) = (signal.framing.window(), Vec::new(), Vec::new());
        for recording in &signal.people[person].streams {
            for now in (window..=recording.labels.len()).step_by(window) {
                let Some(class) = recording.labels[now - window / 2] else { continue };
                windows.push(Example { class, features: signal.framing.live(recording.samples.view(), now) });
                let lately = &recording.labels[now.saturating_sub(2 * window)..now];
                is_at_change.push(lately.iter().any(|&label| label != Some(class)));
            }
        }
        Self { classes: signal.classes.len(), windows, is_at_change }
    }

    pub(super) fn tallies(&self, bench: &Bench, panel: &Panel) -> Result<Vec<Tally>> {
        let answers = bench.answers(panel, &self.windows.iter().collect::<Vec<_>>())?;
        Ok(answers.iter().map(|answers| self.tally(answers)).collect())
    }

    pub(super) fn tally(&self, answers: &[usize]) -> Tally {
        let (mut confusion, mut errors_at_changes) = (vec![vec![0; self.classes]; self.classes], 0);
        for ((window, &answer), &is_at_change) in self.windows.iter().zip(answers).zip(&self.is_at_change) {
            confusion[window.class][answer] += 1;
            errors_at_changes += usize::from(is_at_change && answer != window.class);
        }
        Tally::new(confusion, errors_at_changes)
    }
}

impl Tally {
    pub(super) fn new(confusion: Vec<Vec<usize>>, errors_at_changes: usize) -> Self {
        let decisions = confusion.iter().flatten().sum();
        let accuracy = (decisions > 0).then(|| {
            let share = right(&confusion) as f64 / decisions as f64;
            let (low, high) = wilson_interval(share, decisions as f64, QUANTILE_95);
            Estimate { share, low, high }
        });
        Self { confusion, errors_at_changes, decisions, accuracy }
    }

    pub(super) fn errors(&self) -> usize {
        self.decisions - right(&self.confusion)
    }

    pub(super) fn sum(all: &[&Self], classes: usize) -> Self {
        let count = |cue: usize, answer: usize| all.iter().map(|tally| tally.confusion[cue][answer]).sum();
        let confusion = (0..classes).map(|cue| (0..classes).map(|answer| count(cue, answer)).collect()).collect();
        Self::new(confusion, all.iter().map(|tally| tally.errors_at_changes).sum())
    }
}

fn right(confusion: &[Vec<usize>]) -> usize {
    confusion.iter().enumerate().map(|(class, answers)| answers[class]).sum()
}
