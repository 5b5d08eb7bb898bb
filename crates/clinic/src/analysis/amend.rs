//! Checks an amendment or a corrected form against its session before it is stored for good.

use std::collections::BTreeMap;
use std::ops::Range;

use regrasp_record::{Change, FormCorrection, SessionRecord};
use regrasp_session::{Field, Forms};
use regrasp_store::Detail;
use serde::Deserialize;
use ts_rs::TS;

use super::error::ReviewError;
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

/// Answers to enter or change after their session.
#[derive(Debug, Clone, PartialEq, Eq, Deserialize, TS)]
pub struct FormCorrectionRequest {
    /// The answers as typed, by the key of their field. An empty one clears its field.
    pub answers: BTreeMap<String, String>,
    /// Who gives them.
    pub author: String,
    /// Why they were not given in the session.
    pub reason: String,
}

impl Clinic {
    /// Completes or corrects the forms of session `id`, which must have ended: all the answers or none.
    ///
    /// Gives the audit entry of each answer that changed.
    pub async fn correct_forms(
        &self,
        id: i64,
        request: FormCorrectionRequest,
    ) -> Result<Vec<FormCorrection>, ReviewError> {
        if let Some(unknown) = request.answers.keys().find(|key| Field::named(key).is_err()) {
            return Err(ReviewError::UnknownField(unknown.clone()));
        }
        let mut answers = Vec::new();
        for field in Forms::FIELDS {
            let Some(typed) = request.answers.get(field.key) else { continue };
            let refused = |source| ReviewError::Answer { group: field.group, label: field.label, source };
            let answer = field.parse(typed).map_err(refused)?;
            answers.push((field.key.to_owned(), answer.map(|answer| answer.to_string()).unwrap_or_default()));
        }
        let reason = written(&request.reason, "a reason", LONGEST_TEXT)?;
        let author = written(&request.author, "its author's initials", LONGEST_AUTHOR)?;
        let corrections = self.store.correct_forms(id, &answers, author, reason).await?;
        if corrections.is_empty() { Err(ReviewError::NothingToCorrect) } else { Ok(corrections) }
    }

    /// Adds a note, an exclusion, a corrected cue or a withdrawal to session `id`, and gives its number.
    pub async fn amend(&self, id: i64, request: AmendmentRequest) -> Result<u32, ReviewError> {
        let record = self.store.record(id, Detail::Outline).await?;
        let span = request.span_s.map(|span_s| samples_of(span_s, &record)).transpose()?;
        let span = match request.change {
            Change::Note => span,
            Change::Withdrawal { of } if record.reviewed().standing().any(|earlier| earlier.number == of) => None,
            Change::Withdrawal { of } => return Err(ReviewError::NotStanding(of)),
            Change::Exclusion => Some(stretch(span)?),
            Change::Cue { .. } => Some(within_one_recording(stretch(span)?, &record)?),
        };
        let what = if request.change == Change::Note { "its text" } else { "a reason" };
        let text = written(&request.text, what, LONGEST_TEXT)?;
        let author = written(&request.author, "its author's initials", LONGEST_AUTHOR)?;
        Ok(self.store.amend(id, request.change, span, author, text).await?)
    }
}

fn samples_of((start_s, end_s): (f64, f64), record: &SessionRecord) -> Result<Range<u64>, ReviewError> {
    let (format, end) = (record.format, record.end_sample);
    let length_s = format.seconds(end);
    if 0.0 <= start_s && start_s <= end_s && end_s <= length_s + ROUNDING_S {
        Ok(format.samples(start_s).min(end)..format.samples(end_s).min(end))
    } else {
        Err(ReviewError::OutsideSession { length_s })
    }
}

fn stretch(span: Option<Range<u64>>) -> Result<Range<u64>, ReviewError> {
    span.filter(|span| !span.is_empty()).ok_or(ReviewError::NoStretch)
}

fn within_one_recording(span: Range<u64>, record: &SessionRecord) -> Result<Range<u64>, ReviewError> {
    let slack = record.format.samples(ROUNDING_S);
    let holders = record.recordings.iter().map(|recording| &recording.span);
    holders
        .filter(|holder| holder.start <= span.start + slack && span.end <= holder.end + slack)
        .map(|holder| span.start.max(holder.start)..span.end.min(holder.end))
        .find(|inside| !inside.is_empty())
        .ok_or(ReviewError::OutsideRecording)
}

fn written<'a>(typed: &'a str, what: &'static str, most: usize) -> Result<&'a str, ReviewError> {
    Some(typed.trim()).filter(|text| (1..=most).contains(&text.chars().count())).ok_or(ReviewError::Text { what, most })
}
