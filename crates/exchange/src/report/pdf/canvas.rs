//! Pages to draw on. Places are in points from the top left corner.

use pdf_writer::{Content, Name, Str};

use super::fonts::{Fonts, Weight};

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

pub(in crate::report) struct Canvas {
    pub fonts: Fonts,
    pub pages: Vec<Content>,
    /// The page being drawn on.
    pub page: usize,
}

/// The name by which pages know a font.
pub(in crate::report) fn font_name(font: usize) -> String {
    format!("F{font}")
}

impl Canvas {
    pub(in crate::report) fn new() -> Self {
        Self { fonts: Fonts::new(), pages: vec![Content::new()], page: 0 }
    }

    pub(in crate::report) fn width(&mut self, text: &str, pen: Pen) -> f32 {
        self.fonts.shape(text, pen.weight).iter().map(|glyph| glyph.advance * pen.size).sum()
    }

    /// Writes one line from the left end of its baseline.
    pub(in crate::report) fn text(&mut self, text: &str, (mut x, y): Point, pen: Pen) {
        let glyphs = self.fonts.shape(text, pen.weight);
        let (page, [red, green, blue]) = (&mut self.pages[self.page], shares(pen.colour));
        page.set_fill_rgb(red, green, blue).begin_text();
        for run in glyphs.chunk_by(|one, other| one.font == other.font && one.offset == other.offset) {
            let (font, (right, up)) = (&mut self.fonts.all[run[0].font], run[0].offset);
            page.set_font(Name(font_name(run[0].font).as_bytes()), pen.size);
            page.set_text_matrix([1.0, 0.0, 0.0, 1.0, x + right * pen.size, PAGE.1 - y + up * pen.size]);
            let mut shown = page.show_positioned();
            let mut items = shown.items();
            for glyph in run {
                let number = font.used.remap(glyph.id);
                if !glyph.text.is_empty() {
                    font.texts.entry(number).or_insert_with(|| glyph.text.clone());
                }
                items.show(Str(&number.to_be_bytes()));
                if glyph.advance != glyph.own_width {
                    items.adjust(1000.0 * (glyph.own_width - glyph.advance));
                }
                x += glyph.advance * pen.size;
            }
        }
        page.end_text();
    }

    pub(in crate::report) fn line(&mut self, points: impl IntoIterator<Item = Point>, thickness: f32, colour: Colour) {
        let (page, [red, green, blue]) = (&mut self.pages[self.page], shares(colour));
        let mut points = points.into_iter();
        let Some((x, y)) = points.next() else { return };
        page.set_stroke_rgb(red, green, blue).set_line_width(thickness).move_to(x, PAGE.1 - y);
        points.for_each(|(x, y)| _ = page.line_to(x, PAGE.1 - y));
        page.stroke();
    }

    /// Fills the rectangle between two opposite corners.
    pub(in crate::report) fn fill(&mut self, from: Point, to: Point, colour: Colour) {
        let (page, [red, green, blue]) = (&mut self.pages[self.page], shares(colour));
        page.set_fill_rgb(red, green, blue).rect(from.0, PAGE.1 - to.1, to.0 - from.0, to.1 - from.1).fill_nonzero();
    }
}

fn shares(colour: Colour) -> [f32; 3] {
    <[u8; 3]>::from(colour).map(|part| f32::from(part) / 255.0)
}
