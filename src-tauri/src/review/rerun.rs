//! Commands that run models on a stored session. One job runs at a time, and the window asks how far it has got.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};

use regrasp_clinic::{Classifier, Comparison, LearningStep, Likeness, Monitor, Recipe, Synthesis, Verification};
use strum::VariantNames;
use tauri::State;

use super::{Desk, failed};
use crate::shell::{Failure, Shell};

#[derive(Default)]
pub(super) struct Job {
    /// The bits of the share that is done.
    done: AtomicU32,
    is_cancelled: AtomicBool,
}

impl Monitor for Job {
    fn progress(&self, _step: LearningStep, fraction: f32) {
        self.done.store(fraction.to_bits(), Ordering::Relaxed);
    }

    fn cancelled(&self) -> bool {
        self.is_cancelled.load(Ordering::Relaxed)
    }
}

impl Desk {
    /// Cancels the job under way, and begins to follow a new one.
    async fn next_job(&self) -> Arc<Job> {
        let job = Arc::<Job>::default();
        if let Some(former) = self.job.lock().await.replace(Arc::clone(&job)) {
            former.is_cancelled.store(true, Ordering::Relaxed);
        }
        job
    }
}

/// The names of the classifiers and of the syntheses.
#[tauri::command]
pub(crate) fn methods() -> [&'static [&'static str]; 2] {
    [Classifier::VARIANTS, Synthesis::VARIANTS]
}

#[tauri::command]
pub(crate) async fn compare(
    shell: State<'_, Shell>,
    desk: State<'_, Desk>,
    id: i64,
    recipe: Recipe,
) -> Result<Comparison, Failure> {
    shell.clinic().await?.compare(id, recipe, desk.next_job().await).await.map_err(failed)
}

#[tauri::command]
pub(crate) async fn verify(shell: State<'_, Shell>, desk: State<'_, Desk>, id: i64) -> Result<Verification, Failure> {
    shell.clinic().await?.verify(id, desk.next_job().await).await.map_err(failed)
}

#[tauri::command]
pub(crate) async fn likeness(shell: State<'_, Shell>, id: i64, seed: u64) -> Result<Vec<Likeness>, Failure> {
    shell.clinic().await?.likeness(id, seed).await.map_err(failed)
}

/// The share of the job that is done.
#[tauri::command]
pub(crate) async fn job_progress(desk: State<'_, Desk>) -> Result<f32, Failure> {
    Ok(desk.job.lock().await.as_ref().map_or(0.0, |job| f32::from_bits(job.done.load(Ordering::Relaxed))))
}

#[tauri::command]
pub(crate) async fn cancel_job(desk: State<'_, Desk>) -> Result<(), Failure> {
    desk.next_job().await;
    Ok(())
}
