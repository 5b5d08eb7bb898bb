//! Lays headings, tables and paragraphs down the pages, up to a limit.

use super::canvas::{Canvas, Colour, PAGE, Pen, Point};
use super::fonts::Weight;

pub(in crate::report) const LEFT: f32 = 50.0;
pub(in crate::report) const WIDTH: f32 = PAGE.0 - 2.0 * LEFT;
pub(in crate::report) const LINE: f32 = 12.0;
const TOP: f32 = 44.0;
/// Leaves room for the signature and the footer.
pub(in crate::report) const BOTTOM: f32 = PAGE.1 - 84.0;
const HEADING_HEIGHT: f32 = 27.0;
const TITLE_HEIGHT: f32 = 28.0;
/// From the foot of a line up to its baseline.
pub(in crate::report) const DESCENT: f32 = 3.0;
const LABEL_WIDTH: f32 = 112.0;
/// The share of the width at which the text of an entry starts.
pub(in crate::report) const AFTER_LABEL: f32 = LABEL_WIDTH / WIDTH;
pub(in crate::report) const CELL_GAP: f32 = 8.0;

pub(in crate::report) const RULE: Colour = (200, 205, 210);
pub(in crate::report) const BODY: Pen = Pen { size: 8.5, weight: Weight::Regular, colour: (20, 24, 28) };
pub(in crate::report) const STRONG: Pen = Pen { weight: Weight::Bold, ..BODY };
pub(in crate::report) const QUIET: Pen = Pen { colour: (85, 92, 100), ..BODY };
pub(in crate::report) const SMALL: Pen = Pen { size: 7.0, ..QUIET };
pub(in crate::report) const ALERT: Pen = Pen { colour: (165, 30, 25), ..STRONG };
const TITLE: Pen = Pen { size: 16.0, ..STRONG };
const HEADING: Pen = Pen { size: 10.5, ..STRONG };

pub(in crate::report) struct Flow {
    pub canvas: Canvas,
    /// Whether anything was cut short or left out to fit.
    pub is_shortened: bool,
    most_pages: usize,
    y: f32,
}

impl Flow {
    pub(in crate::report) fn new(most_pages: usize) -> Self {
        Self { canvas: Canvas::new(), is_shortened: false, most_pages, y: TOP }
    }

    /// Takes `height` and gives its top left corner, on the next page unless this one has `needed`.
    pub(in crate::report) fn take(&mut self, height: f32, needed: f32) -> Option<Point> {
        if self.y + needed > BOTTOM {
            if self.canvas.page_count() == self.most_pages {
                self.is_shortened = true;
                return None;
            }
            self.canvas.add_page();
            self.y = TOP;
        }
        self.y += height;
        Some((LEFT, self.y - height))
    }

    /// How many lines still fit under one more heading, wherever the page breaks.
    pub(in crate::report) fn lines_left(&self) -> usize {
        let later_pages = (self.most_pages - self.canvas.page_count()) as f32;
        // A page may end a few lines short, to keep a heading with its text.
        let height = BOTTOM - self.y + later_pages * (BOTTOM - TOP - 3.0 * LINE);
        ((height - HEADING_HEIGHT) / LINE) as usize
    }

    pub(in crate::report) fn title(&mut self, text: &str) {
        if let Some((x, y)) = self.take(TITLE_HEIGHT, TITLE_HEIGHT) {
            self.canvas.text(text, (x, y + TITLE.size), TITLE);
        }
    }

    /// A heading that stays with the `following` height.
    pub(in crate::report) fn heading(&mut self, text: &str, following: f32) {
        let Some((x, y)) = self.take(HEADING_HEIGHT, HEADING_HEIGHT + following) else { return };
        let rule_y = y + HEADING_HEIGHT - 3.0;
        self.canvas.text(text, (x, rule_y - 4.0), HEADING);
        self.canvas.line([(x, rule_y), (x + WIDTH, rule_y)], 0.6, RULE);
    }

    /// One line of cells, each with its pen, in columns that start at these shares of the width.
    pub(in crate::report) fn row(&mut self, starts: &[f32], cells: &[(&str, Pen)]) {
        let Some((x, y)) = self.take(LINE, LINE) else { return };
        let ends = starts.iter().skip(1).map(|end| end * WIDTH - CELL_GAP).chain([WIDTH]);
        for ((start, end), &(text, pen)) in starts.iter().map(|start| start * WIDTH).zip(ends).zip(cells) {
            let line = self.wrap(text, pen, end - start, 1).concat();
            self.canvas.text(&line, (x + start, y + LINE - DESCENT), pen);
        }
    }

    /// Rows under their column names.
    pub(in crate::report) fn table<const N: usize>(&mut self, columns: [(f32, &str); N], rows: &[[String; N]]) {
        let starts = columns.map(|(start, _)| start);
        self.row(&starts, &columns.map(|(_, name)| (name, QUIET)));
        for row in rows {
            self.row(&starts, &row.each_ref().map(|cell| (cell.as_str(), BODY)));
        }
    }

    /// Text across the page, in up to `most_lines`.
    pub(in crate::report) fn paragraph(&mut self, text: &str, pen: Pen, most_lines: usize) {
        for line in self.wrap(text, pen, WIDTH, most_lines) {
            self.row(&[0.0], &[(&line, pen)]);
        }
    }

    /// Text beside its label, in up to `most_lines`. Gives the number that it took.
    pub(in crate::report) fn entry(&mut self, label: &str, text: &str, pen: Pen, most_lines: usize) -> usize {
        let lines = self.wrap(text, pen, WIDTH - AFTER_LABEL * WIDTH, most_lines);
        for (number, line) in lines.iter().enumerate() {
            self.row(&[0.0, AFTER_LABEL], &[(if number == 0 { label } else { "" }, QUIET), (line, pen)]);
        }
        lines.len()
    }

    /// An entry with a line for each of `items`. If they are more than `most`, the last line says how many are left.
    pub(in crate::report) fn counted_entry(&mut self, label: &str, items: &[String], pen: Pen, most: usize) {
        let shown = if items.len() > most { most - 1 } else { items.len() };
        for (number, item) in items.iter().take(shown).enumerate() {
            self.entry(if number == 0 { label } else { "" }, item, pen, 2);
        }
        if shown < items.len() {
            self.entry("", &format!("and {} more", items.len() - shown), pen, 1);
        }
    }

    /// The lines that an entry would take, counting no further than `most_lines`.
    pub(in crate::report) fn entry_lines(&mut self, text: &str, most_lines: usize) -> usize {
        self.broken(text, BODY, WIDTH - AFTER_LABEL * WIDTH, most_lines).len().min(most_lines)
    }

    /// The lines of `text`. If there are over `most_lines`, the last one kept ends with an ellipsis.
    pub(in crate::report) fn wrap(&mut self, text: &str, pen: Pen, width: f32, most_lines: usize) -> Vec<String> {
        let mut lines = self.broken(text, pen, width, most_lines);
        if lines.len() > most_lines {
            self.is_shortened = true;
            lines.truncate(most_lines);
            if let Some(last) = lines.last_mut() {
                while self.canvas.width(&format!("{last}…"), pen) > width && last.pop().is_some() {}
                last.push('…');
            }
        }
        lines
    }

    /// Breaks at line ends and spaces, and inside a word that is wider than a line. Stops after one line too many.
    fn broken(&mut self, text: &str, pen: Pen, width: f32, most_lines: usize) -> Vec<String> {
        let mut lines = Vec::new();
        for paragraph in text.split(['\n', '\r', '\u{2028}', '\u{2029}']) {
            let plain = paragraph.replace(char::is_control, " ").split_whitespace().collect::<Vec<_>>().join(" ");
            let mut rest = plain.as_str();
            while !rest.is_empty() && lines.len() <= most_lines {
                let end = self.end_of_line(rest, pen, width);
                lines.push(rest[..end].to_owned());
                rest = rest[end..].trim_start();
            }
        }
        lines
    }

    /// Where the first line of `text` ends: after at least one letter, and at a space unless that halves the line.
    fn end_of_line(&mut self, text: &str, pen: Pen, width: f32) -> usize {
        // No line holds more letters than it is points wide.
        let ends = text.char_indices().map(|(at, letter)| at + letter.len_utf8());
        let ends: Vec<usize> = ends.take((width as usize).max(1)).collect();
        let mut fits = |end: &usize| self.canvas.width(&text[..*end], pen) <= width;
        let letters = if ends.last().is_some_and(&mut fits) { ends.len() } else { ends.partition_point(fits) };
        let end = ends[letters.max(1) - 1];
        if text[end..].chars().next().is_none_or(|next| next == ' ') {
            return end;
        }
        text[..end].rfind(' ').filter(|&space| space > end / 2).unwrap_or(end)
    }
}
