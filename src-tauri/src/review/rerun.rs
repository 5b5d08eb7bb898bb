//! Commands that run models on a stored session.

use regrasp_clinic::{Classifier, Comparison, Likeness, Recipe, Synthesis, Verification};
use strum::VariantNames;
use tauri::State;

use super::{Desk, failed};
use crate::shell::{Failure, Shell};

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
