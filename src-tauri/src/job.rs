//! Long work for the window. One job runs at a time, and the window asks how far it has got.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use regrasp_clinic::{LearningStep, Monitor, Watcher};
use serde::Serialize;
use tauri::State;
use ts_rs::TS;

/// How far a job has got.
#[derive(Clone, Default, Serialize, TS)]
pub(crate) struct JobStatus {
    /// What it is busy with.
    stage: String,
    /// The share that is done.
    fraction: f32,
}

#[derive(Default)]
pub(crate) struct Job {
    status: Mutex<JobStatus>,
    is_cancelled: AtomicBool,
}

impl Watcher for Job {
    fn progress(&self, stage: &str, fraction: f32) {
        *self.status.lock().unwrap_or_else(PoisonError::into_inner) = JobStatus { stage: stage.into(), fraction };
    }

    fn cancelled(&self) -> bool {
        self.is_cancelled.load(Ordering::Relaxed)
    }
}

impl Monitor for Job {
    fn progress(&self, step: LearningStep, fraction: f32) {
        Watcher::progress(self, &step.to_string(), fraction);
    }

    fn cancelled(&self) -> bool {
        Watcher::cancelled(self)
    }
}

/// Holds the newest job.
#[derive(Default)]
pub(crate) struct Jobs(Mutex<Arc<Job>>);

impl Jobs {
    /// Cancels the job under way, and begins to follow a new one.
    pub(crate) fn begin(&self) -> Arc<Job> {
        let mut newest = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        std::mem::take(&mut *newest).is_cancelled.store(true, Ordering::Relaxed);
        Arc::clone(&newest)
    }

    pub(crate) fn cancel(&self) {
        self.begin();
    }
}

#[tauri::command]
pub(crate) fn job_progress(jobs: State<'_, Jobs>) -> JobStatus {
    let newest = jobs.0.lock().unwrap_or_else(PoisonError::into_inner);
    newest.status.lock().unwrap_or_else(PoisonError::into_inner).clone()
}

#[tauri::command]
pub(crate) fn cancel_job(jobs: State<'_, Jobs>) {
    jobs.cancel();
}
