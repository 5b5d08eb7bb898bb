//! Commands that read a session or a participant, and amend a session.

use std::sync::Arc;

use regrasp_clinic::{AmendmentRequest, Review, Trace, Visits};
use tauri::State;

use super::{Desk, failed};
use crate::shell::{Failure, Shell};

/// Reads a session, and summarises its signals for the traces that follow.
#[tauri::command]
pub(crate) async fn open_review(shell: State<'_, Shell>, desk: State<'_, Desk>, id: i64) -> Result<Review, Failure> {
    let clinic = shell.clinic().await?;
    let mut timeline = desk.timeline.lock().await;
    let review = clinic.review(id).await.map_err(failed)?;
    *timeline = Some(Arc::new(clinic.timeline(id).await.map_err(failed)?));
    Ok(review)
}

#[tauri::command]
pub(crate) async fn trace(desk: State<'_, Desk>, id: i64, span: (f64, f64), step: f64) -> Result<Trace, Failure> {
    let timeline = desk.timeline.lock().await.clone().filter(|timeline| timeline.session() == id);
    let timeline = timeline.ok_or_else(|| failed("This session is no longer open. Go back, and open it again."))?;
    timeline.trace(span.0, span.1, step).await.map_err(failed)
}

/// Stores an amendment, and gives the session as it then reads.
#[tauri::command]
pub(crate) async fn amend(shell: State<'_, Shell>, id: i64, request: AmendmentRequest) -> Result<Review, Failure> {
    let clinic = shell.clinic().await?;
    clinic.amend(id, request).await.map_err(failed)?;
    clinic.review(id).await.map_err(failed)
}

#[tauri::command]
pub(crate) async fn visits(shell: State<'_, Shell>, code: String) -> Result<Visits, Failure> {
    shell.clinic().await?.visits(&code.parse()?).await.map_err(failed)
}
