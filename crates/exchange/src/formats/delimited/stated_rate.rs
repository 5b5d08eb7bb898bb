//! The sample rate in the lines above a table, like `%Sample Rate = 250 Hz` or `"sampling rate": 1000`.

use crate::input::text::TextLine;
use crate::table::RATES_HZ;

/// In lower case, without spaces.
const PHRASES: [&str; 4] = ["samplerate", "samplingrate", "samplefrequency", "samplingfrequency"];

/// The rate, if the lines state exactly one.
pub(super) fn find(lines: &[TextLine]) -> Option<f64> {
    let mut rates_hz = Vec::new();
    for line in lines {
        let text = line.text.to_lowercase().replace(['_', ' '], "");
        for phrase in PHRASES {
            for after in text.split(phrase).skip(1) {
                rates_hz.push(rate_hz(after)?);
            }
        }
    }
    let &first = rates_hz.first()?;
    rates_hz.iter().all(|&rate_hz| rate_hz == first).then_some(first)
}

/// The rate that `text` starts with. Its unit may stand before or after it.
fn rate_hz(text: &str) -> Option<f64> {
    let (before, rest) = text.split_at(text.find(|c: char| c.is_ascii_digit())?);
    let (number, after) = rest.split_at(rest.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(rest.len()));
    let unit_before: String = before.chars().filter(|c| c.is_alphabetic()).collect();
    // 1,000 and 1.000 could each be one or a thousand.
    let has_comma = after.strip_prefix(',').is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
    let may_be_grouped = number.split_once('.').is_some_and(|(whole, rest)| whole.len() == 1 && rest.len() == 3);
    let per_unit = match unit_before.as_str() {
        "khz" => 1e3,
        "" if after.starts_with("khz") => 1e3,
        "" | "hz" if !may_be_grouped => 1.0,
        _ => return None,
    };
    let rate_hz = number.parse::<f64>().ok()? * per_unit;
    (!has_comma && RATES_HZ.contains(&rate_hz)).then_some(rate_hz)
}
