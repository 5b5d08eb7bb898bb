//! The forms' answers, as the report shows them.

use regrasp_record::SessionRecord;

/// Follows an answer that was entered or changed after the session.
pub(super) const CORRECTED: &str = "†";

/// The answer to the question of this key, if it has one.
pub(super) fn shown(record: &SessionRecord, key: &str) -> Option<String> {
    Some(format!("{}{}", record.forms.get(key)?, mark(record, key)))
}

/// [`CORRECTED`] if that answer was, and otherwise nothing.
pub(super) fn mark(record: &SessionRecord, key: &str) -> &'static str {
    if record.form_corrections.iter().any(|correction| correction.field == key) { CORRECTED } else { "" }
}
