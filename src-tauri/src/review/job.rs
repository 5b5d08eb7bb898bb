//! Long work for the window. One job runs at a time, and the window asks how far it has got.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use regrasp_clinic::{LearningStep, Monitor, Watcher};
use tauri::State;

use super::Desk;
use crate::shell::Failure;

#[derive(Default)]
pub(crate) struct Job {
    /// What it is busy with, and the share that is done.
    progress: Mutex<(String, f32)>,
    is_cancelled: AtomicBool,
}

impl Watcher for Job {
    fn progress(&self, stage: &str, fraction: f32) {
        *self.progress.lock().unwrap_or_else(PoisonError::into_inner) = (stage.into(), fraction);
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

impl Desk {
    /// Cancels the job under way, and begins to follow a new one.
    pub(crate) async fn next_job(&self) -> Arc<Job> {
        let job = Arc::<Job>::default();
        if let Some(former) = self.job.lock().await.replace(Arc::clone(&job)) {
            former.is_cancelled.store(true, Ordering::Relaxed);
        }
        job
    }
}

/// What the job is busy with, and the share of it that is done.
#[tauri::command]
pub(crate) async fn job_progress(desk: State<'_, Desk>) -> Result<(String, f32), Failure> {
    let job = desk.job.lock().await.clone().unwrap_or_default();
    Ok(job.progress.lock().unwrap_or_else(PoisonError::into_inner).clone())
}

#[tauri::command]
pub(crate) async fn cancel_job(desk: State<'_, Desk>) -> Result<(), Failure> {
    desk.next_job().await;
    Ok(())
}
