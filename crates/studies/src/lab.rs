//! Runs a method's work in stages: side by side, watched, and with each finished task kept for a later run.

use std::cell::Cell;
use std::fs;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicUsize, Ordering::Relaxed};
use std::thread;

use rand::SeedableRng;
use regrasp_learn::{Monitor, Seal, Step};
use serde::Serialize;
use serde::de::DeserializeOwned;
use sha2::{Digest, Sha256};

use crate::folder::write_whole;
use crate::{Random, Result, StudyError};

const SEAL: Seal = Seal { magic: b"REGRASPT", format: 1 };

/// Watches a study or a synthesis, and may stop it.
pub trait Watcher: Sync {
    /// The work is at `stage`, and `fraction` of the whole, from 0 to 1, is done.
    fn progress(&self, stage: &str, fraction: f32);
    /// Whether it should end with [`StudyError::Cancelled`].
    fn cancelled(&self) -> bool;
}

impl Watcher for regrasp_learn::Unwatched {
    fn progress(&self, _stage: &str, _fraction: f32) {}

    fn cancelled(&self) -> bool {
        false
    }
}

/// Where a method does its work.
pub(crate) struct Lab<'a> {
    seed: u64,
    watcher: &'a dyn Watcher,
    /// The folder that keeps finished tasks.
    notebook: Option<PathBuf>,
    stages: Cell<usize>,
    done: Cell<f32>,
}

impl<'a> Lab<'a> {
    pub(crate) fn new(seed: u64, watcher: &'a dyn Watcher, notebook: Option<PathBuf>) -> Self {
        Self { seed, watcher, notebook, stages: Cell::new(0), done: Cell::new(0.0) }
    }

    /// Random numbers that depend on nothing but the seed and what they are for.
    pub(crate) fn random(&self, purpose: &str) -> Random {
        random(self.seed, purpose)
    }

    /// Does `work` for each item, one on each core, and gives the results in order. `share` is its part of the run.
    ///
    /// A task that an earlier run finished is not done again, so its result must depend on the settings, the data and
    /// its own random numbers alone, and the stages must always come in the same order.
    pub(crate) fn stage<I: Sync, T: Serialize + DeserializeOwned + Send>(
        &self,
        title: &str,
        share: f32,
        items: &[I],
        work: impl Fn(&I, &mut Task) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let (number, start) = (self.stages.replace(self.stages.get() + 1), self.done.replace(self.done.get() + share));
        let done = items.iter().map(|_| AtomicU32::new(0)).collect();
        let stage = Stage { title, start, share, watcher: self.watcher, done, has_failed: AtomicBool::new(false) };
        let (seed, notebook, next) = (self.seed, &self.notebook, AtomicUsize::new(0));

        let run = |place: usize| -> Result<T> {
            let mut task = Task { random: random(seed, &format!("{title} {place}")), stage: &stage, place };
            task.report(0, 1)?;
            let page = notebook.as_ref().map(|folder| folder.join(format!("{number}-{place}")));
            let kept = page.as_ref().and_then(|page| SEAL.open(&fs::read(page).ok()?).ok());
            let is_new = kept.is_none();
            let result = kept.map_or_else(|| work(&items[place], &mut task), Ok)?;
            if let Some(page) = page.filter(|_| is_new) {
                write_whole(&page, &SEAL.close(&result))?;
            }
            stage.advance(place, 1.0);
            Ok(result)
        };
        let take_turns = || -> Vec<(usize, Result<T>)> {
            let places = std::iter::repeat_with(|| next.fetch_add(1, Relaxed)).take_while(|&place| place < items.len());
            places.map(|place| (place, run(place).inspect_err(|_| stage.has_failed.store(true, Relaxed)))).collect()
        };
        let mut results: Vec<_> = thread::scope(|scope| {
            let workers: Vec<_> =
                (0..rayon::current_num_threads()).map(|_| scope.spawn(|| alone(take_turns))).collect();
            let joined = workers.into_iter().map(|worker| worker.join());
            joined.flat_map(|results| results.unwrap_or_else(|panic| std::panic::resume_unwind(panic))).collect()
        });
        // One failure cancels the other tasks, and is the one to report.
        results.sort_by_key(|(place, result)| (matches!(result, Err(StudyError::Cancelled)), *place));
        results.into_iter().map(|(_, result)| result).collect()
    }
}

fn random(seed: u64, purpose: &str) -> Random {
    Random::from_seed(Sha256::new_with_prefix(seed.to_le_bytes()).chain_update(purpose).finalize().into())
}

/// Keeps burn on one thread: a second barely speeds a step up, and the result would depend on the number of cores.
fn alone<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    match rayon::ThreadPoolBuilder::new().num_threads(1).build() {
        Ok(pool) => pool.install(work),
        Err(_) => work(),
    }
}

struct Stage<'a> {
    title: &'a str,
    start: f32,
    share: f32,
    watcher: &'a dyn Watcher,
    /// The bits of each task's own fraction.
    done: Vec<AtomicU32>,
    has_failed: AtomicBool,
}

impl Stage<'_> {
    fn advance(&self, place: usize, fraction: f32) {
        // The bits of positive floats are in the same order as the floats.
        self.done[place].fetch_max(fraction.clamp(0.0, 1.0).to_bits(), Relaxed);
        let sum: f32 = self.done.iter().map(|bits| f32::from_bits(bits.load(Relaxed))).sum();
        self.watcher.progress(self.title, (self.start + self.share * sum / self.done.len() as f32).min(1.0));
    }
}

/// One item's turn. It is also the [`Monitor`] for any learning that it does.
pub(crate) struct Task<'a> {
    pub(crate) random: Random,
    stage: &'a Stage<'a>,
    place: usize,
}

impl Task<'_> {
    /// Reports that `done` of `total` units are finished, and fails if the work was cancelled.
    pub(crate) fn report(&self, done: usize, total: usize) -> Result<()> {
        self.stage.advance(self.place, done as f32 / total.max(1) as f32);
        if self.cancelled() { Err(StudyError::Cancelled) } else { Ok(()) }
    }
}

impl Monitor for Task<'_> {
    fn progress(&self, _step: Step, fraction: f32) {
        self.stage.advance(self.place, fraction);
    }

    fn cancelled(&self) -> bool {
        self.stage.has_failed.load(Relaxed) || self.stage.watcher.cancelled()
    }
}
