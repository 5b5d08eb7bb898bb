//! Commands of the first screen.

use regrasp_clinic::{ArmbandSpec, BandSearch, Finding, Overview, Port};
use serde::Serialize;
use tauri::State;
use ts_rs::TS;

use crate::failure::Failure;
use crate::state::AppState;

/// All that the first screen shows.
#[derive(Serialize, TS)]
pub(crate) struct Home {
    overview: Overview,
    ports: Vec<Port>,
    prefers_practice: bool,
    /// Whether this app is running a session, as after a reload of the page.
    has_session: bool,
}

#[tauri::command]
pub(crate) async fn home(state: State<'_, AppState>) -> Result<Home, Failure> {
    Ok(Home {
        overview: state.clinic().await?.overview().await?,
        ports: regrasp_clinic::ports().await?,
        prefers_practice: state.flags.practice,
        has_session: state.session().is_some(),
    })
}

#[tauri::command]
pub(crate) async fn find_bands() -> Result<BandSearch, Failure> {
    Ok(regrasp_clinic::find_bands().await?)
}

#[tauri::command]
pub(crate) async fn vibrate(band: String) -> Result<(), Failure> {
    Ok(regrasp_clinic::vibrate(band.parse::<ArmbandSpec>()?).await?)
}

#[tauri::command]
pub(crate) async fn doctor(state: State<'_, AppState>) -> Result<Vec<Finding>, Failure> {
    Ok(regrasp_clinic::doctor(state.flags.store.as_deref()).await)
}
