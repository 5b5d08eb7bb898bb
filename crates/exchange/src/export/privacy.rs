//! What an export may say about a session.

use std::collections::BTreeMap;

use regrasp_session::{FieldKind, Forms};
use serde::{Deserialize, Serialize};
use time::{Duration, OffsetDateTime};
use ts_rs::TS;

use super::error::Failure;
use crate::error::excerpt;
use crate::{EventRecord, NoteRecord, RecordingRecord, SessionRecord, date};

/// From 1910-01-01 to the Unix epoch. BIDS tells shifted dates by their year, 1925 or before.
const SHIFTED_ENROLMENT_DAYS: i64 = 21_915;
/// The kinds of event whose detail Regrasp makes up of numbers and its own words alone.
const UNTYPED_EVENTS: [&str; 5] = ["step", "limits", "sensitivity", "battery", "band_turned"];
const BUILT_IN_PROTOCOLS: [&str; 2] = ["quick", "standard"];

/// What to keep out of an export.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, TS)]
pub struct ExportOptions {
    /// Leave out everything that a person typed, except the participant's code.
    pub omit_text: bool,
    /// Move dates so that the participant was enrolled on 1 January 1910, which keeps the time between visits.
    pub shift_dates: bool,
}

/// A session as the options allow it to be seen. Formats take text and dates from here alone.
pub(super) struct Disclosed<'a> {
    pub record: &'a SessionRecord,
    pub options: ExportOptions,
    /// In UTC.
    pub started_at: OffsetDateTime,
}

impl<'a> Disclosed<'a> {
    pub(super) fn new(record: &'a SessionRecord, options: ExportOptions) -> Result<Self, Failure> {
        let not_a_date = |text: &str| Failure::Unsound(format!("{} is not a usable date", excerpt(text)));
        let parse = |text: &str| date::parse(text).ok_or_else(|| not_a_date(text));
        let mut started_at = parse(&record.started_at)?;
        if options.shift_dates {
            let since_epoch = parse(&record.enrolled_at)?.date() - OffsetDateTime::UNIX_EPOCH.date();
            let shifted = started_at.checked_sub(since_epoch + Duration::days(SHIFTED_ENROLMENT_DAYS));
            started_at = shifted.ok_or_else(|| not_a_date(&record.started_at))?;
        }
        Ok(Self { record, options, started_at })
    }

    /// Typed text, if it may be shown.
    pub(super) fn text<'t>(&self, text: &'t str) -> Option<&'t str> {
        (!self.options.omit_text).then_some(text)
    }

    pub(super) fn protocol(&self) -> Option<&str> {
        let name = self.record.protocol.as_str();
        self.text(name).or(BUILT_IN_PROTOCOLS.contains(&name).then_some(name))
    }

    /// The reason for discarding a recording. It is empty where it may not be shown.
    pub(super) fn discarded(&self, recording: &RecordingRecord) -> Option<String> {
        recording.discarded.as_deref().map(|reason| self.text(reason).unwrap_or_default().to_owned())
    }

    pub(super) fn forms(&self) -> BTreeMap<&str, &str> {
        let is_untyped = |key| Forms::FIELDS.iter().any(|field| field.key == key && field.kind != FieldKind::Text);
        let entries = self.record.forms.iter().map(|(key, value)| (key.as_str(), value.as_str()));
        entries.filter(|&(key, _)| !self.options.omit_text || is_untyped(key)).collect()
    }

    pub(super) fn events(&self) -> Vec<EventRecord> {
        let mut events = self.record.events.clone();
        if self.options.omit_text {
            let typed = events.iter_mut().filter(|event| !UNTYPED_EVENTS.contains(&event.kind.as_str()));
            typed.for_each(|event| event.detail.clear());
        }
        events
    }

    pub(super) fn notes(&self) -> &[NoteRecord] {
        if self.options.omit_text { &[] } else { &self.record.notes }
    }
}
