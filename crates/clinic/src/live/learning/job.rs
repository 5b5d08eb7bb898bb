//! One piece of learning, on a thread of its own.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock, mpsc};
use std::thread::{self, JoinHandle};

use regrasp_learn::{LearnError, Model, Monitor, Sensitivity, Step, evaluate, personalise_from, refine};
use regrasp_signal::{LabelledFrames, Measures};

use super::{Fitted, Kept};
use crate::Preview;
use crate::learner::Learner;

/// What a job is to do, once it has the recordings.
pub(super) enum Work {
    /// Make the first model, from the support set, and leave a preview of its synthetic EMG here.
    Personalise(Arc<OnceLock<Preview>>),
    /// Try to better this model with every training recording.
    Refine(Arc<Model>),
    /// Measure this model on the check recordings.
    Check(Arc<Model>),
}

/// What a job learns from and is judged on.
pub(super) struct Material {
    pub(super) learner: Learner,
    pub(super) earlier: Arc<[LabelledFrames]>,
    pub(super) training: Vec<Kept>,
    pub(super) checks: Vec<Kept>,
}

pub(super) enum Outcome {
    /// A first model, or a better one.
    Fitted(Fitted),
    /// The new model was no better.
    NoBetter,
    /// The results of the model in use, by recording.
    Checked(Vec<(u32, Measures)>),
}

struct Watcher {
    cancelled: Arc<AtomicBool>,
    progress: mpsc::Sender<(Step, f32)>,
}

impl Monitor for Watcher {
    fn progress(&self, step: Step, fraction: f32) {
        // Nobody listens once the job has been given up.
        let _ = self.progress.send((step, fraction));
    }

    fn cancelled(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed)
    }
}

/// Dropping a job cancels it, without waiting.
pub(super) struct Job {
    thread: Option<JoinHandle<Result<Outcome, LearnError>>>,
    cancelled: Arc<AtomicBool>,
    updates: mpsc::Receiver<(Step, f32)>,
    pub(super) progress: (Step, f32),
}

impl Job {
    pub(super) fn start(work: Work, material: Material) -> Self {
        let (progress, updates) = mpsc::channel();
        let cancelled = Arc::new(AtomicBool::new(false));
        let watcher = Watcher { cancelled: Arc::clone(&cancelled), progress };
        let step = if matches!(work, Work::Check(_)) { Step::Checking } else { Step::Preparing };
        let thread = thread::spawn(move || material.work_on(work, &watcher));
        Self { thread: Some(thread), cancelled, updates, progress: (step, 0.0) }
    }

    /// The outcome, or why there is none, once the job has ended.
    pub(super) fn poll(&mut self) -> Option<Result<Outcome, String>> {
        self.progress = self.updates.try_iter().last().unwrap_or(self.progress);
        Some(match self.thread.take_if(|thread| thread.is_finished())?.join() {
            Ok(outcome) => outcome.map_err(|error| format!("Personalisation failed: {error}.")),
            Err(_) => Err("Personalisation stopped unexpectedly. Try again, or record the support set again.".into()),
        })
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }
}

impl Material {
    fn work_on(&self, work: Work, watcher: &Watcher) -> Result<Outcome, LearnError> {
        let support = self.training.first().ok_or(LearnError::NoRecordings)?;
        let (parts, recipe) = (self.learner.parts(), self.learner.recipe);
        let (model, trained_on) = match work {
            Work::Check(model) => return Ok(Outcome::Checked(self.check(&model))),
            Work::Personalise(preview) => {
                if let Some(made) = Preview::of(&support.frames, recipe.seed) {
                    preview.get_or_init(|| made);
                }

                (personalise_from(parts, &support.frames, &self.earlier, recipe, watcher)?, &self.training[..1])
            }
            Work::Refine(current) => {
                let own = self.training.iter().map(|kept| &*kept.frames);
                let recordings: Vec<_> = self.earlier.iter().chain(own).cloned().collect();
                let held_out = LabelledFrames {
                    stream: support.frames.stream,
                    frames: self.checks.iter().flat_map(|kept| &kept.frames.frames).copied().collect(),
                    labels: self.checks.iter().flat_map(|kept| &kept.frames.labels).copied().collect(),
                };
                let refinement = refine(parts, Some(&current), &recordings, &held_out, recipe, watcher)?;
                if !refinement.better {
                    return Ok(Outcome::NoBetter);
                }
                (refinement.model, &self.training[..])
            }
        };
        Ok(Outcome::Fitted(Fitted {
            trained_on: trained_on.iter().map(|kept| kept.number).collect(),
            results: self.check(&model),
            hash: model.hash(),
            file: model.to_bytes(),
            model: Arc::new(model),
        }))
    }

    fn check(&self, model: &Model) -> Vec<(u32, Measures)> {
        self.checks.iter().map(|kept| (kept.number, evaluate(model, &kept.frames, Sensitivity::default()))).collect()
    }
}
