//! How a file separates its cells.

use crate::infer::columns::ColumnName;
use crate::input::number::NumberFormat;
use crate::input::text::TextLine;

/// In order of preference: the later ones also turn up inside cells.
const SEPARATORS: [u8; 8] = *b"\t;|, :~^";

/// A later separator is chosen only if it uncovers this many times as much as an earlier one.
const REQUIRED_LEAD: f64 = 1.5;
/// The separator is judged on this many lines, taken from the end so that titles do not count.
const JUDGED_LINES: usize = 50;

/// One ASCII character. A space stands for any run of white space.
#[derive(Debug, Clone, Copy)]
pub(super) struct Separator(u8);

impl Separator {
    /// The separator that a `sep=` line declares, or else the one that uncovers the most numbers and names.
    pub(super) fn of(lines: &[TextLine]) -> Self {
        if let Some(declared) = lines.first().and_then(|line| Self::declared(&line.text)) {
            return declared;
        }
        let latest = &lines[lines.len().saturating_sub(JUDGED_LINES)..];
        let is_telling =
            |cell: &&str| NumberFormat::default().parse(cell).is_some() || ColumnName::new(cell).is_channel();
        let mut best = Self(b',');
        let mut most = 0;
        for separator in SEPARATORS.map(Self) {
            let found = latest.iter().flat_map(|line| separator.cells(&line.text)).filter(is_telling).count();
            if found as f64 > REQUIRED_LEAD * most as f64 {
                best = separator;
                most = found;
            }
        }
        best
    }

    /// The separator that a line such as `sep=;` names, as Excel writes it.
    pub(super) fn declared(text: &str) -> Option<Self> {
        match text.trim_matches('"').as_bytes() {
            [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', separator @ ..128] => Some(Self(*separator)),
            _ => None,
        }
    }

    pub(super) fn is_space(self) -> bool {
        self.0 == b' '
    }

    pub(super) fn count_numbers(self, text: &str) -> usize {
        self.cells(text).filter(|cell| NumberFormat::default().parse(cell).is_some()).count()
    }

    /// The cells of a line, without their quotes and the space around them.
    pub(super) fn cells(self, text: &str) -> impl Iterator<Item = &str> {
        // A spreadsheet that took each row for one cell saves it in one pair of quotes.
        let unwrapped = text.strip_prefix('"').and_then(|text| text.strip_suffix('"')).filter(|t| !t.contains('"'));
        let text = without_list_brackets(unwrapped.unwrap_or(text));
        let mut rest = Some(if self.is_space() { text.trim() } else { text });
        std::iter::from_fn(move || {
            let text = if self.is_space() { rest?.trim_start() } else { rest?.trim_start_matches(' ') };
            let quoted = quoted_length(text);
            let is_end = |byte: u8| byte == self.0 || (self.is_space() && byte == b'\t');
            let end = text.bytes().skip(quoted).position(is_end).map(|length| quoted + length);
            rest = end.map(|end| &text[end + 1..]);
            let cell = text[..end.unwrap_or(text.len())].trim();
            Some(if quoted == cell.len() && quoted > 0 { cell[1..quoted - 1].trim() } else { cell })
        })
    }
}

/// The inside of a row that was printed as a list or a tuple, like `[1, 2]`, `[[1 2]` or `(1, 2),`.
fn without_list_brackets(text: &str) -> &str {
    let trimmed = text.trim_start();
    let (open, close) = match trimmed.as_bytes().first() {
        Some(b'[') => ('[', ']'),
        // Without a comma, (5) is an accountant's minus five.
        Some(b'(') if text.contains(", ") => ('(', ')'),
        _ => return text,
    };
    let closed = trimmed.trim_end().trim_end_matches(',').strip_suffix(close);
    let inside = closed.map(|list| list.trim_start_matches(open).trim_end_matches(close));
    inside.filter(|inside| !inside.contains([open, close])).unwrap_or(text)
}

/// The length of the quoted text that `text` starts with, quotes included, or 0.
fn quoted_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let Some(&quote @ (b'"' | b'\'')) = bytes.first() else { return 0 };
    let mut at = 1;
    while at < bytes.len() {
        match (bytes[at] == quote, bytes.get(at + 1) == Some(&quote)) {
            (true, false) => return at + 1,
            (true, true) => at += 2,
            (false, _) => at += 1,
        }
    }
    0
}

/// Whether a line holds nothing but space, empty cells or the DOS end-of-file mark.
pub(super) fn is_blank(text: &str) -> bool {
    text.chars().all(|c| c.is_whitespace() || matches!(c, ',' | ';' | '|' | '"' | '\x1a'))
}
