//! Pages to draw on. Places are in points from the top left corner.

use krilla::geom::{Path, PathBuilder};

use super::fonts::{Fonts, Run, Weight};

/// A4.
pub(in crate::report) const PAGE: Point = (595.0, 842.0);

pub(in crate::report) type Point = (f32, f32);
/// Red, green and blue from 0 to 255.
pub(in crate::report) type Colour = (u8, u8, u8);

#[derive(Clone, Copy)]
pub(in crate::report) struct Pen {
    pub size: f32,
    pub weight: Weight,
    pub colour: Colour,
}

/// One thing on a page. Pages are kept as lists of these, since their footers are written once all are laid out.
pub(super) enum Mark {
    Text { run: Run, start: Point, pen: Pen },
    Line { path: Path, thickness: f32, colour: Colour },
    Area { path: Path, colour: Colour },
}

pub(in crate::report) struct Canvas {
    pub fonts: Fonts,
    pub(super) pages: Vec<Vec<Mark>>,
    /// The page being drawn on, from 0.
    pub page: usize,
}

impl Canvas {
    pub(super) fn new() -> Self {
        Self { fonts: Fonts::new(), pages: vec![Vec::new()], page: 0 }
    }

    pub(in crate::report) fn page_count(&self) -> usize {
        self.pages.len()
    }

    /// Adds a page, and goes on drawing there.
    pub(super) fn add_page(&mut self) {
        self.page = self.pages.len();
        self.pages.push(Vec::new());
    }

    pub(in crate::report) fn width(&mut self, text: &str, pen: Pen) -> f32 {
        self.fonts.shape(text, pen.weight).iter().map(|run| run.width_ems() * pen.size).sum()
    }

    /// Writes one line from the left end of its baseline.
    pub(in crate::report) fn text(&mut self, text: &str, (mut x, y): Point, pen: Pen) {
        for run in self.fonts.shape(text, pen.weight) {
            let width = run.width_ems() * pen.size;
            self.pages[self.page].push(Mark::Text { run, start: (x, y), pen });
            x += width;
        }
    }

    pub(in crate::report) fn line(&mut self, points: impl IntoIterator<Item = Point>, thickness: f32, colour: Colour) {
        let mark = through(points).finish().map(|path| Mark::Line { path, thickness, colour });
        self.pages[self.page].extend(mark);
    }

    /// Fills the rectangle between two opposite corners.
    pub(in crate::report) fn fill(&mut self, from: Point, to: Point, colour: Colour) {
        let mut outline = through([from, (to.0, from.1), to, (from.0, to.1)]);
        outline.close();
        self.pages[self.page].extend(outline.finish().map(|path| Mark::Area { path, colour }));
    }
}

fn through(points: impl IntoIterator<Item = Point>) -> PathBuilder {
    let mut path = PathBuilder::new();
    let mut points = points.into_iter();
    if let Some((x, y)) = points.next() {
        path.move_to(x, y);
    }
    points.for_each(|(x, y)| path.line_to(x, y));
    path
}
