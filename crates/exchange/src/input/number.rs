//! Numbers and times of day as programs and spreadsheets write them.

use std::fmt::Write;

/// What sets thousands apart, other than a point or a comma.
const GROUP_SPACES: [char; 5] = [' ', '\u{a0}', '\u{202f}', '\'', '\u{2019}'];
/// From the full-width forms of East Asian text to the ASCII characters that they stand for.
const FULL_WIDTH_OFFSET: u32 = 0xfee0;

/// What the point and the comma mean in a number like `1,234`, which alone cannot tell.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct NumberFormat {
    /// Whether a point sets thousands apart.
    point_groups: bool,
    /// Whether a comma does.
    comma_groups: bool,
}

impl NumberFormat {
    /// Learns it from the cells of each column.
    pub(crate) fn of(columns: &[Vec<&str>]) -> Self {
        let point = groups_thousands(columns, '.');
        let comma = groups_thousands(columns, ',');
        Self { point_groups: point.unwrap_or(comma == Some(false)), comma_groups: comma.unwrap_or(point != Some(true)) }
    }

    /// The finite number in a cell.
    pub(crate) fn parse(self, cell: &str) -> Option<f64> {
        if let Ok(whole) = cell.parse::<i32>() {
            return Some(f64::from(whole));
        }
        let plain = if self.point_groups { None } else { cell.parse().ok() };
        plain.or_else(|| self.respell(cell)?.parse().ok()).filter(|number: &f64| number.is_finite())
    }

    /// The cell as Rust writes numbers.
    fn respell(self, cell: &str) -> Option<String> {
        let ascii = |c| match c {
            '\u{2212}' | '\u{2013}' => '-',
            '\u{ff01}'..='\u{ff5e}' => char::from((u32::from(c) - FULL_WIDTH_OFFSET) as u8),
            _ => c,
        };
        let mut text: String = cell.chars().map(ascii).collect();
        // A list that is printed beside other cells leaves a bracket on its first and last numbers.
        if text.starts_with('[') != text.ends_with(']') {
            text = text.trim_matches(['[', ']']).to_owned();
        }
        // Accountants write -5 as (5) or 5-.
        let bracketed = text.strip_prefix('(').and_then(|text| text.strip_suffix(')'));
        if let Some(size) = bracketed.or(text.strip_suffix('-')) {
            text = format!("-{size}");
        }
        if text.ends_with(',') || text.starts_with(',') {
            return None;
        }
        for (mark, groups) in [('.', self.point_groups), (',', self.comma_groups)] {
            if is_grouped(&text, mark) && (groups || text.matches(['.', ',']).count() > 1) {
                return Some(text.replace(mark, "").replace(',', "."));
            }
        }
        if let Some(&space) = GROUP_SPACES.iter().find(|&&space| is_grouped(&text, space)) {
            text = text.replace(space, "");
        }
        Some(text.replace(',', "."))
    }
}

/// Writes a number so that it is read back exactly, whatever else its column holds.
pub(crate) fn push_number(text: &mut String, number: f64) {
    let start = text.len();
    let whole = number as i64;
    // Writing to a string cannot fail.
    _ = if whole as f64 == number { write!(text, "{whole}") } else { write!(text, "{number:?}") };
    // 1.234 could be taken for over a thousand, and 1.2340 cannot.
    if is_grouped(&text[start..], '.') {
        text.push('0');
    }
}

/// Whether the whole part of a number could be thousands set apart by `mark`.
fn is_grouped(text: &str, mark: char) -> bool {
    let whole = text.trim_start_matches(['-', '+']).split(|c| c != mark && matches!(c, '.' | ',')).next();
    let Some((first, rest)) = whole.and_then(|whole| whole.split_once(mark)) else { return false };
    (1..=3).contains(&first.len())
        && is_digits(first)
        && !first.starts_with('0')
        && rest.split(mark).all(|group| group.len() == 3 && is_digits(group))
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether `mark` sets thousands apart in these columns, or `None` if no number has it.
fn groups_thousands(columns: &[Vec<&str>], mark: char) -> Option<bool> {
    let mut verdict = None;
    for column in columns {
        let mut beside_hundreds = None;
        for cell in column.iter().filter(|cell| cell.contains(mark) && NumberFormat::default().parse(cell).is_some()) {
            if !is_grouped(cell, mark) {
                return Some(false);
            }
            // 1,005 in a column that also holds 995 is a thousand and five.
            let hundreds = || column.iter().any(|cell| cell.len() == 3 && is_digits(cell));
            let groups = cell.matches(['.', ',']).count() > 1 || *beside_hundreds.get_or_insert_with(hundreds);
            verdict = Some(groups || verdict == Some(true));
        }
    }
    verdict
}

/// Seconds since midnight in `14:20:52.47`, with or without a date and a zone, or in `20230328142052470`.
pub(crate) fn time_of_day_s(cell: &str) -> Option<f64> {
    if cell.len() == "YYYYMMDDhhmmssfff".len() && is_digits(cell) && cell.starts_with("20") {
        return time_of_day_s(&format!("{}:{}:{}.{}", &cell[8..10], &cell[10..12], &cell[12..14], &cell[14..]));
    }
    let clock = cell.split([' ', 'T', '_']).find(|part| part.contains(':'))?.split(['Z', '+', '-']).next()?;
    let (larger, seconds) = clock.rsplit_once(':')?;
    let (hours, minutes) = larger.split_once(':').unwrap_or(("0", larger));
    let (hours, minutes) = (hours.parse::<u8>().ok()?, minutes.parse::<u8>().ok()?);
    let hours = match cell.rsplit(' ').next()? {
        "AM" | "am" => hours % 12,
        "PM" | "pm" => hours % 12 + 12,
        _ => hours,
    };
    let seconds: f64 = seconds.replace(',', ".").parse().ok().filter(|seconds| (0.0..61.0).contains(seconds))?;
    Some(3600.0 * f64::from(hours) + 60.0 * f64::from(minutes) + seconds)
}
