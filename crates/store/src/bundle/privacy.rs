//! Takes typed text and true dates out of a session's rows, before any format sees them.

use regrasp_record::{ENDED_EARLY, REFINED};
use regrasp_session::{Field, FieldKind, Protocol};
use serde_json::Value;
use sha2::{Digest, Sha256};
use time::format_description::well_known::Rfc3339;
use time::{Duration, OffsetDateTime};

use super::cell::Cell;
use super::imported::{PROTOCOL, iso};
use super::rows::{NamedRow, RowsError, SessionRows};

/// From 1910-01-01 to the Unix epoch. BIDS tells shifted dates by their year, 1925 or before.
const SHIFTED_ENROLMENT_DAYS: i64 = 21_915;
/// How the name of every column of dates ends.
const DATE_SUFFIX: &str = "_at";
/// The text that Regrasp makes of its own words alone. A column that is not here counts as typed.
const UNTYPED_COLUMNS: &[(&str, &[&str])] = &[
    ("participants", &["code"]),
    ("sessions", &["status", "side", "source", "stream", "recipe", "app_version"]),
    ("samples", &["encoding"]),
    ("channels", &["name", "unit"]),
    ("imports", &["fingerprint", "mark"]),
    ("recordings", &["purpose", "arm", "motor", "verdict"]),
    ("cues", &["intent"]),
    ("models", &["hash", "trained_on", "check_result"]),
    ("commands", &["command", "cause"]),
    ("events", &["kind"]),
    ("form_entries", &["field"]),
    ("form_corrections", &["field"]),
    ("amendments", &["kind", "intent"]),
    ("scores", &["task", "hand"]),
];
/// The SHA-256 of the quick and the standard protocol of release 0.1.0.
const FORMER_BUILT_IN_PROTOCOLS: [&str; 2] = [
    "15fd61caf11a63c6d314e1e39e99c82836c2bf5286bb8479451dde8c9db073ed",
    "634247df43dc28ef30bd44c4ddef7e973612fdb90a83d05d7ba2490e3a6fef08",
];
/// Not empty, so that an adverse event that was left out cannot read as none.
const LEFT_OUT: &str = "(left out)";
/// The events whose detail is numbers and Regrasp's own words. Any other may quote a person, a path or an address.
const UNTYPED_EVENTS: &[&str] = &[
    "file_mark",
    "step",
    "limits",
    "starting_limits",
    "sensitivity",
    "battery",
    "band_turned",
    "check",
    "check_void",
    "check_redone",
    "released",
    "movement",
    "movements",
    "pod_left_out",
    "fitted",
    "longest_hold",
    "form_changed",
    "correction",
    "flags",
];

impl SessionRows {
    /// Replaces everything that a person typed, except the participant's code, and drops paths and addresses.
    pub fn omit_text(&mut self) {
        self.rewrite_text(|table, column, text, row| Some(without_typed_text(table, column, text, row)));
    }

    /// Moves every date by whole days, so that the participant was enrolled on 1 January 1910.
    pub fn shift_dates(&mut self) -> Result<(), RowsError> {
        let parse = |text: &str| OffsetDateTime::parse(text, &Rfc3339).ok();
        let mut is_complete = false;
        if let Some(enrolled_at) = self.first("participants", "created_at").text().and_then(parse) {
            let shift = enrolled_at.date() - OffsetDateTime::UNIX_EPOCH.date() + Duration::days(SHIFTED_ENROLMENT_DAYS);
            is_complete = true;
            self.rewrite_text(|_, column, text, _| {
                let shifted = column.ends_with(DATE_SUFFIX).then(|| parse(text)?.checked_sub(shift).map(iso))?;
                is_complete &= shifted.is_some();
                shifted
            });
        }
        if is_complete { Ok(()) } else { Err(RowsError("one of its dates cannot be read".into())) }
    }

    /// Replaces each text for which `rewrite`, given its table, its column, itself and its row, gives another.
    fn rewrite_text(&mut self, mut rewrite: impl FnMut(&str, &str, &str, NamedRow) -> Option<String>) {
        for (name, table) in &mut self.tables {
            for cells in &mut table.rows {
                let row = NamedRow { columns: &table.columns, cells };
                let named = table.columns.iter().zip(row.cells);
                let texts: Vec<_> = named.map(|(column, cell)| rewrite(name, column, cell.text()?, row)).collect();
                for (cell, text) in cells.iter_mut().zip(texts) {
                    if let Some(text) = text {
                        *cell = Cell::Text(text);
                    }
                }
            }
        }
    }
}

fn without_typed_text(table: &str, column: &str, text: &str, row: NamedRow) -> String {
    let beside = |column| row.get(column).text().unwrap_or_default();
    let is_untyped = match (table, column) {
        ("sessions", "armband" | "orthosis") => return text.split(':').next().unwrap_or_default().into(),
        ("sessions", "protocol") => text == PROTOCOL || Protocol::built_in(text).is_some(),
        ("sessions", "protocol_toml") => Protocol::built_in(beside("protocol")) == Some(text) || was_built_in(text),
        ("events", "detail") if beside("kind") == "arming" => return without_reason(text).unwrap_or_default(),
        ("events", "detail") => {
            text == ENDED_EARLY || REFINED.contains(&text) || UNTYPED_EVENTS.contains(&beside("kind"))
        }
        ("form_entries", "value") | ("form_corrections", "old_value" | "new_value") => {
            Field::named(beside("field")).is_ok_and(|field| field.kind != FieldKind::Text)
        }
        _ if column.ends_with(DATE_SUFFIX) => true,
        _ => UNTYPED_COLUMNS.iter().any(|(name, columns)| *name == table && columns.contains(&column)),
    };
    if is_untyped || text.is_empty() { text } else { LEFT_OUT }.into()
}

fn was_built_in(protocol_toml: &str) -> bool {
    FORMER_BUILT_IN_PROTOCOLS.contains(&format!("{:x}", Sha256::digest(protocol_toml)).as_str())
}

/// An arming's detail with its limits, and without the words of its reason.
fn without_reason(detail: &str) -> Option<String> {
    let mut arming: Value = serde_json::from_str(detail).ok()?;
    if let Value::String(reason) = arming.get_mut("reason")? {
        *reason = LEFT_OUT.into();
    }
    Some(arming.to_string())
}
