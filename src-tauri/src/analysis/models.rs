//! Commands that run models on a stored session.

use regrasp_clinic::{Classifier, Comparison, Likeness, Recipe, Synthesis, Verification};
use serde::{Deserialize, Serialize};
use strum::VariantNames;
use tauri::State;
use ts_rs::TS;

use crate::failure::Failure;
use crate::job::Jobs;
use crate::state::AppState;

/// The names that a recipe can be made of.
#[derive(Serialize, TS)]
pub(crate) struct Methods {
    classifiers: &'static [&'static str],
    syntheses: &'static [&'static str],
}

/// A recipe as the page names it. The learning crate knows nothing of TypeScript.
#[derive(Deserialize, TS)]
pub(crate) struct NamedRecipe(#[ts(type = "Comparison[\"recipe\"]")] Recipe);

#[tauri::command]
pub(crate) fn methods() -> Methods {
    Methods { classifiers: Classifier::VARIANTS, syntheses: Synthesis::VARIANTS }
}

#[tauri::command]
pub(crate) async fn compare(
    state: State<'_, AppState>,
    jobs: State<'_, Jobs>,
    id: i64,
    recipe: NamedRecipe,
) -> Result<Comparison, Failure> {
    Ok(state.clinic().await?.compare(id, recipe.0, jobs.begin()).await?)
}

#[tauri::command]
pub(crate) async fn verify(
    state: State<'_, AppState>,
    jobs: State<'_, Jobs>,
    id: i64,
) -> Result<Verification, Failure> {
    Ok(state.clinic().await?.verify(id, jobs.begin()).await?)
}

#[tauri::command]
pub(crate) async fn likeness(state: State<'_, AppState>, id: i64, seed: u64) -> Result<Vec<Likeness>, Failure> {
    Ok(state.clinic().await?.likeness(id, seed).await?)
}
