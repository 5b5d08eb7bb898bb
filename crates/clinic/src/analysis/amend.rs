//! Checks an amendment against its session before it is stored for good.

use std::ops::Range;

use regrasp_store::{Change, Outline};
use serde::Deserialize;
use ts_rs::TS;

use super::ReviewError;
use crate::Clinic;

const LONGEST_AUTHOR: usize = 64;
const LONGEST_TEXT: usize = 10_000;
/// Times are shown to a hundredth of a second, so one that was copied from the screen may lie this far past an edge.
const ROUNDING_S: f64 = 0.01;

/// An amendment to make.
#[derive(Debug, Clone, PartialEq, Deserialize, TS)]
pub struct AmendmentRequest {
    /// What it does.
    pub change: Change,
    /// The start and end of its stretch. A note may have none, or the same time twice.
    pub span_s: Option<(f64, f64)>,
    /// Who makes it.
    pub author: String,
    /// The note, or the reason.
    pub text: String,
}

impl Clinic {
    /// Adds a note, an exclusion, a corrected cue or a withdrawal to session `id`, and gives its number.
    pub async fn amend(&self, id: i64, request: AmendmentRequest) -> Result<u32, ReviewError> {
        let outline = self.store.outline(id).await?;
        let span = request.span_s.map(|span_s| samples_of(span_s, &outline)).transpose()?;
        let span = match request.change {
            Change::Note => span,
            Change::Withdrawal { of } if outline.amendments.standing().any(|earlier| earlier.number == of) => None,
            Change::Withdrawal { of } => return Err(ReviewError::NotStanding(of)),
            Change::Exclusion => Some(stretch(span)?),
            Change::Cue { .. } => Some(within_one_recording(stretch(span)?, &outline)?),
        };
        let what = if request.change == Change::Note { "its text" } else { "a reason" };
        let text = written(&request.text, what, LONGEST_TEXT)?;
        let author = written(&request.author, "its author's initials", LONGEST_AUTHOR)?;
        Ok(self.store.amend(id, request.change, span, author, text).await?)
    }
}

fn samples_of((start_s, end_s): (f64, f64), Outline { format, end, .. }: &Outline) -> Result<Range<u64>, ReviewError> {
    let length_s = format.seconds(*end);
    if 0.0 <= start_s && start_s <= end_s && end_s <= length_s + ROUNDING_S {
        Ok(format.samples(start_s).min(*end)..format.samples(end_s).min(*end))
    } else {
        Err(ReviewError::OutsideSession { length_s })
    }
}

fn stretch(span: Option<Range<u64>>) -> Result<Range<u64>, ReviewError> {
    span.filter(|span| !span.is_empty()).ok_or(ReviewError::NoStretch)
}

fn within_one_recording(span: Range<u64>, outline: &Outline) -> Result<Range<u64>, ReviewError> {
    let slack = outline.format.samples(ROUNDING_S);
    let holders = outline.recordings.iter().map(|recording| &recording.span);
    holders
        .filter(|holder| holder.start <= span.start + slack && span.end <= holder.end + slack)
        .map(|holder| span.start.max(holder.start)..span.end.min(holder.end))
        .find(|inside| !inside.is_empty())
        .ok_or(ReviewError::OutsideRecording)
}

fn written<'a>(typed: &'a str, what: &'static str, most: usize) -> Result<&'a str, ReviewError> {
    Some(typed.trim()).filter(|text| (1..=most).contains(&text.chars().count())).ok_or(ReviewError::Text { what, most })
}
