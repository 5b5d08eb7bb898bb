//! Commands that read a session or a participant, and amend a session.

use std::sync::Arc;

use regrasp_clinic::{AmendmentRequest, FormCorrectionRequest, Review, Timeline, Trace, Visits};
use tauri::State;
use tokio::sync::Mutex;

use crate::failure::{AppError, Failure};
use crate::state::AppState;

/// The summarised signals of the session under review.
#[derive(Default)]
pub(crate) struct OpenTimeline(Mutex<Option<Arc<Timeline>>>);

impl OpenTimeline {
    pub(crate) async fn close(&self) {
        *self.0.lock().await = None;
    }
}

/// Reads a session, and summarises its signals for the traces that follow.
#[tauri::command]
pub(crate) async fn open_review(
    state: State<'_, AppState>,
    open: State<'_, OpenTimeline>,
    id: i64,
) -> Result<Review, Failure> {
    let clinic = state.clinic().await?;
    let mut timeline = open.0.lock().await;
    let review = clinic.review(id).await?;
    *timeline = Some(Arc::new(clinic.timeline(id).await?));
    Ok(review)
}

#[tauri::command]
pub(crate) async fn trace(
    open: State<'_, OpenTimeline>,
    id: i64,
    span: (f64, f64),
    step: f64,
) -> Result<Trace, Failure> {
    let timeline = open.0.lock().await.clone().filter(|timeline| timeline.session() == id);
    let timeline = timeline.ok_or(AppError::ReviewClosed)?;
    Ok(timeline.trace(span.0, span.1, step).await?)
}

/// Stores an amendment, and gives the session as it then reads.
#[tauri::command]
pub(crate) async fn amend(state: State<'_, AppState>, id: i64, request: AmendmentRequest) -> Result<Review, Failure> {
    let clinic = state.clinic().await?;
    clinic.amend(id, request).await?;
    Ok(clinic.review(id).await?)
}

/// Completes or corrects the forms of a session that has ended, and gives it as it then reads.
#[tauri::command]
pub(crate) async fn correct_forms(
    state: State<'_, AppState>,
    id: i64,
    request: FormCorrectionRequest,
) -> Result<Review, Failure> {
    let clinic = state.clinic().await?;
    clinic.correct_forms(id, request).await?;
    Ok(clinic.review(id).await?)
}

#[tauri::command]
pub(crate) async fn visits(state: State<'_, AppState>, code: String) -> Result<Visits, Failure> {
    Ok(state.clinic().await?.visits(&code.parse()?).await?)
}
