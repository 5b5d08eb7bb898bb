//! Finished pages as a PDF file, with the glyphs that they use.

use std::io::{self, Write};

use flate2::Compression;
use flate2::write::ZlibEncoder;
use pdf_writer::types::{CidFontType, FontFlags, SystemInfo, UnicodeCmap};
use pdf_writer::{Filter, Name, Pdf, Rect, Ref, Str, TextStr};
use ttf_parser::{Face, GlyphId};

use super::canvas::{Canvas, PAGE, font_name};
use super::fonts::Font;

const IDENTITY: SystemInfo = SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

pub(in crate::report) fn file(canvas: Canvas, title: &str) -> io::Result<Vec<u8>> {
    let (mut pdf, mut next) = (Pdf::new(), Ref::new(1));
    let tree = next.bump();
    pdf.catalog(next.bump()).pages(tree).lang(TextStr("en"));
    pdf.document_info(next.bump()).title(TextStr(title)).creator(TextStr("Regrasp"));
    let mut fonts = Vec::new();
    for (place, font) in canvas.fonts.all.iter().enumerate() {
        fonts.push((font_name(place), embed(&mut pdf, &mut next, font, place)?));
    }
    let mut pages = Vec::new();
    for content in canvas.pages {
        let (id, stream) = (next.bump(), next.bump());
        pdf.stream(stream, &packed(&content.finish())?).filter(Filter::FlateDecode);
        let mut page = pdf.page(id);
        page.parent(tree).media_box(Rect::new(0.0, 0.0, PAGE.0, PAGE.1)).contents(stream);
        page.resources().fonts().pairs(fonts.iter().map(|(name, font)| (Name(name.as_bytes()), *font)));
        pages.push(id);
    }
    pdf.pages(tree).count(pages.len() as i32).kids(pages);
    Ok(pdf.finish())
}

fn embed(pdf: &mut Pdf, next: &mut Ref, font: &Font, place: usize) -> io::Result<Ref> {
    let [id, glyphs, descriptor, texts, program] = [(); 5].map(|()| next.bump());
    let face = Face::parse(&font.data, font.index).map_err(io::Error::other)?;
    let thousandths = |units: f32| 1000.0 * units / f32::from(face.units_per_em());
    let is_true_type = face.tables().glyf.is_some();
    // Six capitals and a plus sign mark a subset.
    let name = format!("REGRSP+{}", font_name(place));
    let name = Name(name.as_bytes());
    pdf.type0_font(id)
        .base_font(name)
        .encoding_predefined(Name(b"Identity-H"))
        .descendant_font(glyphs)
        .to_unicode(texts);

    let mut cid_font = pdf.cid_font(glyphs);
    cid_font.subtype(if is_true_type { CidFontType::Type2 } else { CidFontType::Type0 });
    cid_font.base_font(name).system_info(IDENTITY).font_descriptor(descriptor);
    if is_true_type {
        cid_font.cid_to_gid_map_predefined(Name(b"Identity"));
    }
    let width = |glyph| thousandths(face.glyph_hor_advance(GlyphId(glyph)).unwrap_or(0).into());
    cid_font.widths().consecutive(0, font.used.remapped_gids().map(width));
    drop(cid_font);

    let bounds = face.global_bounding_box();
    let [left, bottom, right, top, ascent, descent] =
        [bounds.x_min, bounds.y_min, bounds.x_max, bounds.y_max, face.ascender(), face.descender()]
            .map(|units| thousandths(units.into()));
    let mut description = pdf.font_descriptor(descriptor);
    description.name(name).flags(FontFlags::SYMBOLIC).bbox(Rect::new(left, bottom, right, top));
    description.italic_angle(0.0).ascent(ascent).descent(descent).cap_height(ascent).stem_v(80.0);
    description.pair(Name(if is_true_type { b"FontFile2" } else { b"FontFile3" }), program);
    drop(description);

    let mut map = UnicodeCmap::new(Name(b"Custom"), IDENTITY);
    font.texts.iter().for_each(|(&glyph, text)| map.pair_with_multiple(glyph, text.chars()));
    pdf.cmap(texts, &map.finish());

    let subset = packed(&subsetter::subset(&font.data, font.index, &font.used).map_err(io::Error::other)?)?;
    let mut stream = pdf.stream(program, &subset);
    stream.filter(Filter::FlateDecode);
    if !is_true_type {
        stream.pair(Name(b"Subtype"), Name(b"OpenType"));
    }
    Ok(id)
}

fn packed(bytes: &[u8]) -> io::Result<Vec<u8>> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes)?;
    encoder.finish()
}
