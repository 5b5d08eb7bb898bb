//! Typed text, made safe for the places that it goes.

/// Text for a cell of a table: on one line, without separators or quotes, and never the start of a formula.
pub(super) fn cell(text: &str) -> String {
    // Spreadsheets in some countries split at semicolons, whatever the file's separator is.
    let plain = text.replace(|c: char| c.is_control() || matches!(c, ',' | ';' | '"' | '\u{2028}' | '\u{2029}'), " ");
    let words = plain.split_whitespace().collect::<Vec<_>>().join(" ");
    if words.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']) { format!("_{words}") } else { words }
}
