//! Cross-validation with and without synthesis, and real to synthetic and back: on a clean split and on the paper's.

use rand::seq::SliceRandom;
use serde::{Deserialize, Serialize};

use super::Settings;
use super::bench::{Bench, GENERATOR_WORK, Pair, Panel, Scores};
use super::signal::{Clip, Signal, examples};
use super::windows::Example;
use crate::lab::Task;
use crate::{Random, Result};

/// Learning from one kind of signal, and classifying the other.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Exchange {
    pub(super) real_to_synthetic: Scores,
    pub(super) synthetic_to_real: Scores,
}

/// A fold of whole repetitions, with generators of its own.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Fold {
    pub(super) accuracy: Pair<Scores>,
    pub(super) exchange: Exchange,
}

/// The fold of each item of these classes. Every class is spread evenly, and no fold is empty.
pub(super) struct Deal {
    fold_of: Vec<usize>,
    pub(super) folds: Vec<usize>,
}

impl Deal {
    pub(super) fn new(classes: impl Iterator<Item = usize>, folds: usize, random: &mut Random) -> Self {
        let mut order: Vec<_> = classes.enumerate().collect();
        order.shuffle(random);
        order.sort_by_key(|&(_, class)| class);
        let mut fold_of = vec![0; order.len()];
        order.iter().enumerate().for_each(|(turn, &(item, _))| fold_of[item] = turn % folds);
        Self { fold_of, folds: (0..folds.min(order.len())).collect() }
    }

    /// The items to learn from, and those of the fold.
    pub(super) fn split<T>(&self, items: impl IntoIterator<Item = T>, fold: usize) -> [Vec<T>; 2] {
        let mut sides = [Vec::new(), Vec::new()];
        items.into_iter().zip(&self.fold_of).for_each(|(item, &own)| sides[usize::from(own == fold)].push(item));
        sides
    }
}

pub(super) fn clean(
    signal: &Signal,
    [known, held]: &[Vec<&Clip>; 2],
    settings: &Settings,
    task: &mut Task,
) -> Result<Fold> {
    let bench = Bench::new(settings, task, GENERATOR_WORK * signal.classes.len() + 3);
    let (synthetic, held) = (bench.synthetic(signal, known)?, examples(held));
    let panels = bench.panels(&examples(known), &synthetic)?;
    let accuracy = panels.map(|panel| bench.scores(panel, &held))?;
    Ok(Fold { accuracy, exchange: exchange(&bench, &panels.real, &synthetic, &held)? })
}

/// A fold of shuffled windows. They overlap those learned from, and the generators have seen them.
pub(super) fn leaky(bench: &Bench, [known, held]: &[Vec<&Example>; 2], synthetic: &[Example]) -> Result<Pair<Scores>> {
    bench.panels(known, synthetic)?.map(|panel| bench.scores(panel, held))
}

pub(super) fn exchange(bench: &Bench, from_real: &Panel, synthetic: &[Example], real: &[&Example]) -> Result<Exchange> {
    let synthetic: Vec<_> = synthetic.iter().collect();
    Ok(Exchange {
        real_to_synthetic: bench.scores(from_real, &synthetic)?,
        synthetic_to_real: bench.scores(&bench.panel(&synthetic)?, real)?,
    })
}
