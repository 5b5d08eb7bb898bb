//! Finished pages as a PDF file. krilla writes its objects, and embeds the glyphs that are used.

use std::io;

use krilla::Document;
use krilla::color::rgb;
use krilla::geom::Point;
use krilla::metadata::Metadata;
use krilla::page::PageSettings;
use krilla::paint::{Fill, Stroke};
use krilla::surface::Surface;

use super::canvas::{Canvas, Colour, Mark, PAGE};

pub(in crate::report) fn file(canvas: Canvas, title: &str) -> io::Result<Vec<u8>> {
    let settings = PageSettings::from_wh(PAGE.0, PAGE.1).ok_or_else(|| io::Error::other("the page has no size"))?;
    let mut document = Document::new();
    document.set_metadata(Metadata::new().title(title.into()).creator("Regrasp".into()).language("en".into()));
    for marks in canvas.pages {
        let mut page = document.start_page_with(settings.clone());
        let mut surface = page.surface();
        marks.into_iter().for_each(|mark| draw(&mut surface, mark));
        surface.finish();
        page.finish();
    }
    document.finish().map_err(io::Error::other)
}

fn draw(surface: &mut Surface, mark: Mark) {
    let paint = |(red, green, blue): Colour| rgb::Color::new(red, green, blue).into();
    let fill = |colour| Some(Fill { paint: paint(colour), ..Fill::default() });
    surface.set_stroke(None);
    match mark {
        Mark::Text { run, start: (x, y), pen } => {
            surface.set_fill(fill(pen.colour));
            surface.draw_glyphs(Point::from_xy(x, y), &run.glyphs, run.font, &run.text, pen.size, false);
        }
        Mark::Line { path, thickness, colour } => {
            surface.set_fill(None);
            surface.set_stroke(Some(Stroke { paint: paint(colour), width: thickness, ..Stroke::default() }));
            surface.draw_path(&path);
        }
        Mark::Area { path, colour } => {
            surface.set_fill(fill(colour));
            surface.draw_path(&path);
        }
    }
}
