//! One piece of learning, on a thread of its own.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock, mpsc};
use std::thread::{self, JoinHandle};

use regrasp_learn::{Correction, LearnError, Model, Monitor, Step, personalise_from, refine_with_corrections};
use regrasp_session::{Condition, Purpose};
use regrasp_signal::{CHANNELS, Frame, LabelledFrames};

use super::judging::Judged;
use super::recordings::Kept;
use crate::Preview;
use crate::learner::Learner;

/// What a job is to do, once it has the recordings.
pub(super) enum Work {
    /// Make the first model, and leave a preview of its synthetic EMG here.
    Personalise(Arc<OnceLock<Preview>>),
    /// Try to better this model with every training recording and correction.
    Refine(Arc<Model>),
    /// Run this model over these recordings.
    Judge(Arc<Model>, Vec<Kept>),
}

/// What a job learns from and is judged on.
pub(super) struct Material {
    pub(super) learner: Learner,
    pub(super) earlier: Arc<[LabelledFrames]>,
    pub(super) training: Vec<Kept>,
    pub(super) corrections: Vec<Correction>,
    pub(super) checks: Vec<Kept>,
    pub(super) left_out: [bool; CHANNELS],
}

/// A model, with what is known of it.
pub(super) struct Fitted {
    pub(super) model: Arc<Model>,
    pub(super) hash: String,
    pub(super) file: Vec<u8>,
    pub(super) trained_on: Vec<u32>,
    pub(super) judged: Vec<Judged>,
    /// The check recordings on which it won against another model.
    pub(super) chosen_by: Vec<u32>,
    /// The condition of each poor check of it that was discarded, to be made again.
    pub(super) poor_attempts: Vec<Condition>,
}

pub(super) enum Outcome {
    /// A first model, or a better one.
    Fitted(Fitted),
    /// The new model was no better on these check recordings.
    NoBetter(Vec<u32>),
    /// The results of the model in use.
    Judged(Vec<Judged>),
}

/// Why there is no new model, with the remedy.
#[derive(Debug, thiserror::Error)]
pub(super) enum Halt {
    #[error("Personalisation failed: {0}.")]
    Failed(#[from] LearnError),
    #[error("Personalisation stopped unexpectedly. Try again, or record the support set again.")]
    Panicked,
    #[error("Personalisation was cancelled. Start it again when you are ready.")]
    Cancelled,
}

struct JobMonitor {
    cancelled: Arc<AtomicBool>,
    progress: mpsc::Sender<(Step, f32)>,
}

impl Monitor for JobMonitor {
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
        let monitor = JobMonitor { cancelled: Arc::clone(&cancelled), progress };
        let step = if matches!(work, Work::Judge(..)) { Step::Checking } else { Step::Preparing };
        let session = tracing::Span::current();
        let thread = thread::spawn(move || session.in_scope(|| material.work_on(work, &monitor)));
        Self { thread: Some(thread), cancelled, updates, progress: (step, 0.0) }
    }

    /// The outcome, or why there is none, once the job has ended.
    pub(super) fn poll(&mut self) -> Option<Result<Outcome, Halt>> {
        self.progress = self.updates.try_iter().last().unwrap_or(self.progress);
        let ended = self.thread.take_if(|thread| thread.is_finished())?.join();
        Some(ended.map_or(Err(Halt::Panicked), |outcome| Ok(outcome?)))
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }
}

impl Material {
    fn work_on(&self, work: Work, monitor: &JobMonitor) -> Result<Outcome, LearnError> {
        match work {
            Work::Judge(model, recordings) => Ok(Outcome::Judged(self.judge(&model, &recordings))),
            Work::Personalise(preview) => self.personalise(&preview, monitor),
            Work::Refine(current) => self.refine(&current, monitor),
        }
    }

    fn personalise(&self, preview: &OnceLock<Preview>, monitor: &JobMonitor) -> Result<Outcome, LearnError> {
        let (calibration, _) = self.split_training();
        let support = calibration.iter().rfind(|kept| kept.purpose == Purpose::Support);
        if let Some(made) = support.and_then(|support| Preview::of(&support.frames, self.learner.recipe.seed)) {
            preview.get_or_init(|| made);
        }
        let (parts, recipe) = (self.learner.parts(), self.learner.recipe);
        let model = personalise_from(parts, &self.joined(calibration)?, &self.earlier(), recipe, monitor)?;
        Ok(self.fitted(model, calibration, Vec::new()))
    }

    /// With no check recording to choose by, the model with more real data is taken.
    fn refine(&self, current: &Model, monitor: &JobMonitor) -> Result<Outcome, LearnError> {
        let (calibration, later) = self.split_training();
        let mut recordings = self.earlier();
        recordings.push(self.joined(calibration)?);
        recordings.extend(later.iter().map(|kept| self.masked(&kept.frames)));
        let corrections: Vec<_> = (self.corrections.iter())
            .map(|made| Correction { frames: self.masked_frames(&made.frames), mistake: made.mistake })
            .collect();
        let (rival, held_out) =
            if self.checks.is_empty() { (None, calibration) } else { (Some(current), &self.checks[..]) };
        let (parts, recipe) = (self.learner.parts(), self.learner.recipe);
        let held_out = self.joined(held_out)?;
        let refined = refine_with_corrections(parts, rival, &recordings, &corrections, &held_out, recipe, monitor)?;

        let chosen_by = self.checks.iter().map(|kept| kept.number).collect();
        Ok(if refined.better {
            self.fitted(refined.model, &self.training, chosen_by)
        } else {
            Outcome::NoBetter(chosen_by)
        })
    }

    /// The rehearsal, support set and moving, which were made in one go, and the recordings after them.
    fn split_training(&self) -> (&[Kept], &[Kept]) {
        self.training.split_at(self.training.iter().take_while(|kept| kept.purpose != Purpose::Train).count())
    }

    fn fitted(&self, model: Model, trained_on: &[Kept], chosen_by: Vec<u32>) -> Outcome {
        let model = Arc::new(model);
        Outcome::Fitted(Fitted {
            trained_on: trained_on.iter().map(|kept| kept.number).collect(),
            judged: self.judge(&model, &self.checks),
            chosen_by,
            poor_attempts: Vec::new(),
            hash: model.hash(),
            file: model.to_bytes(),
            model,
        })
    }

    fn judge(&self, model: &Arc<Model>, recordings: &[Kept]) -> Vec<Judged> {
        recordings.iter().map(|kept| Judged::of(model, kept)).collect()
    }

    fn earlier(&self) -> Vec<LabelledFrames> {
        self.earlier.iter().map(|recording| self.masked(recording)).collect()
    }

    fn joined(&self, recordings: &[Kept]) -> Result<LabelledFrames, LearnError> {
        Ok(LabelledFrames {
            stream: recordings.first().ok_or(LearnError::NoRecordings)?.frames.stream,
            frames: recordings.iter().flat_map(|kept| self.masked_frames(&kept.frames.frames)).collect(),
            labels: recordings.iter().flat_map(|kept| &kept.frames.labels).copied().collect(),
        })
    }

    fn masked(&self, recording: &LabelledFrames) -> LabelledFrames {
        LabelledFrames { frames: self.masked_frames(&recording.frames), ..recording.clone() }
    }

    /// A model ignores for good any pod that is silent in all it learns from.
    fn masked_frames(&self, frames: &[Frame]) -> Vec<Frame> {
        frames
            .iter()
            .map(|frame| std::array::from_fn(|pod| if self.left_out[pod] { 0.0 } else { frame[pod] }))
            .collect()
    }
}
