//! Runs a method's work in stages of parallel tasks, which report their progress and can be cancelled.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicUsize, Ordering::Relaxed};
use std::{panic, thread};

use rand::SeedableRng;
use regrasp_learn::{Monitor, Step};
use serde::Serialize;
use serde::de::DeserializeOwned;
use sha2::{Digest, Sha256};

use super::checkpoints::Checkpoints;
use crate::{Random, Result, StudyError, Watcher};

/// Runs the stages of one study or synthesis, one after another.
pub(crate) struct Runner<'a> {
    seed: u64,
    watcher: &'a dyn Watcher,
    checkpoints: Option<Checkpoints>,
    stages_started: Cell<usize>,
    /// The sum of their shares.
    share_started: Cell<f32>,
}

impl<'a> Runner<'a> {
    /// A runner that keeps no checkpoints.
    pub(crate) fn new(seed: u64, watcher: &'a dyn Watcher) -> Self {
        Self { seed, watcher, checkpoints: None, stages_started: Cell::new(0), share_started: Cell::new(0.0) }
    }

    pub(super) fn with_checkpoints(self, checkpoints: Checkpoints) -> Self {
        Self { checkpoints: Some(checkpoints), ..self }
    }

    /// Random numbers that depend on nothing but the seed and the text of their `purpose`.
    pub(crate) fn random(&self, purpose: &str) -> Random {
        seeded(self.seed, purpose)
    }

    /// Does `work` for each item, one at a time on each core, and gives the results in the order of the items.
    ///
    /// `share` is the stage's part of the whole run, from 0 to 1. `title` is shown to the user, and also seeds the
    /// tasks' random numbers, so rewording it changes the results.
    ///
    /// A task that an earlier run finished is not done again. So its result must depend on the settings, the data and
    /// its own random numbers alone, and the stages must always come in the same order.
    pub(crate) fn stage<I: Sync, T: Serialize + DeserializeOwned + Send>(
        &self,
        title: &str,
        share: f32,
        items: &[I],
        work: impl Fn(&I, &mut Task) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let stage_index = self.stages_started.replace(self.stages_started.get() + 1);
        let stage = StageProgress {
            title,
            start: self.share_started.replace(self.share_started.get() + share),
            share,
            watcher: self.watcher,
            task_fractions: items.iter().map(|_| AtomicU32::new(0)).collect(),
            has_failed: AtomicBool::new(false),
        };
        let Self { seed, checkpoints, .. } = self;
        let run_task = |index: usize| -> Result<T> {
            let mut task = Task { random: seeded(*seed, &format!("{title} {index}")), stage: &stage, index };
            task.check_cancelled()?;
            let result = match checkpoints {
                Some(checkpoints) => checkpoints.load_or(stage_index, index, || work(&items[index], &mut task))?,
                None => work(&items[index], &mut task)?,
            };
            stage.advance(index, 1.0);
            Ok(result)
        };
        let mut results =
            on_every_core(items.len(), |index| run_task(index).inspect_err(|_| stage.has_failed.store(true, Relaxed)));
        // One failure cancels the other tasks, so it sorts before them and is the one to be reported.
        results.sort_by_key(|(index, result)| (matches!(result, Err(StudyError::Cancelled)), *index));
        results.into_iter().map(|(_, result)| result).collect()
    }

    /// A stage of one task.
    pub(crate) fn single_task<T: Serialize + DeserializeOwned + Send>(
        &self,
        title: &str,
        share: f32,
        work: impl Fn(&mut Task) -> Result<T> + Sync,
    ) -> Result<T> {
        Ok(self.stage(title, share, &[()], |(), task| work(task))?.remove(0))
    }
}

fn seeded(seed: u64, purpose: &str) -> Random {
    Random::from_seed(Sha256::new_with_prefix(seed.to_le_bytes()).chain_update(purpose).finalize().into())
}

/// Each index below `count` with the result of `work` for it, in no order. A worker on each core takes the next one.
fn on_every_core<T: Send>(count: usize, work: impl Fn(usize) -> T + Sync) -> Vec<(usize, T)> {
    let next = AtomicUsize::new(0);
    let worker = || {
        let mut results = Vec::new();
        loop {
            let index = next.fetch_add(1, Relaxed);
            if index >= count {
                return results;
            }
            results.push((index, work(index)));
        }
    };
    thread::scope(|scope| {
        let workers: Vec<_> =
            (0..rayon::current_num_threads()).map(|_| scope.spawn(|| on_one_thread(worker))).collect();
        workers
            .into_iter()
            .flat_map(|worker| worker.join().unwrap_or_else(|cause| panic::resume_unwind(cause)))
            .collect()
    })
}

/// Keeps burn on one thread: a second barely speeds a step up, and the result would depend on the number of cores.
fn on_one_thread<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    match rayon::ThreadPoolBuilder::new().num_threads(1).build() {
        Ok(pool) => pool.install(work),
        Err(_) => work(),
    }
}

/// Sums the progress of a stage's tasks, and passes it on to the watcher.
struct StageProgress<'a> {
    title: &'a str,
    /// The part of the run that was done before this stage.
    start: f32,
    share: f32,
    watcher: &'a dyn Watcher,
    /// How far each task is, as the bits of an `f32`.
    task_fractions: Vec<AtomicU32>,
    has_failed: AtomicBool,
}

impl StageProgress<'_> {
    /// A task's progress never goes back.
    fn advance(&self, task: usize, fraction: f32) {
        // The bits of positive floats are in the same order as the floats.
        self.task_fractions[task].fetch_max(fraction.clamp(0.0, 1.0).to_bits(), Relaxed);
        let sum: f32 = self.task_fractions.iter().map(|bits| f32::from_bits(bits.load(Relaxed))).sum();
        let overall = self.start + self.share * sum / self.task_fractions.len() as f32;
        self.watcher.progress(self.title, overall.min(1.0));
    }
}

/// What the work on one item is given: its own random numbers, and a [`Monitor`] for any learning that it does.
pub(crate) struct Task<'a> {
    pub(crate) random: Random,
    stage: &'a StageProgress<'a>,
    index: usize,
}

impl Task<'_> {
    /// Reports that `done` of `total` units are finished, and fails if the work was cancelled.
    pub(crate) fn report(&self, done: usize, total: usize) -> Result<()> {
        self.stage.advance(self.index, done as f32 / total.max(1) as f32);
        if self.cancelled() { Err(StudyError::Cancelled) } else { Ok(()) }
    }

    /// Fails if the work was cancelled, and leaves its progress where it is.
    pub(crate) fn check_cancelled(&self) -> Result<()> {
        self.report(0, 1)
    }
}

impl Monitor for Task<'_> {
    fn progress(&self, _step: Step, fraction: f32) {
        self.stage.advance(self.index, fraction);
    }

    fn cancelled(&self) -> bool {
        self.stage.has_failed.load(Relaxed) || self.stage.watcher.cancelled()
    }
}
