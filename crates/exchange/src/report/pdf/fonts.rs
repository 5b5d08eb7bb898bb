//! Text as glyphs: in the built-in DejaVu Sans, and in the computer's own fonts for scripts that it lacks.
//!
//! krilla embeds fonts, but sets only text of one font and one direction. So a line is cut into such runs here.

use std::collections::HashMap;

use fontdb::{Database, Style};
use krilla::Data;
use krilla::text::{GlyphId, KrillaGlyph};
use rustybuzz::{Direction, Face, UnicodeBuffer};
use ttf_parser::Permissions;
use unicode_bidi::ParagraphBidiInfo;

/// Stands for a character that no font has.
const STAND_IN: &str = "\u{fffd}";

/// The built-in fonts, in the order that [`Fonts`] holds them.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::report) enum Weight {
    Regular,
    Bold,
}

struct Font {
    data: Data,
    /// Its place in a file that holds several.
    index: u32,
    embedded: krilla::text::Font,
}

/// Text in one font and one direction, as glyphs from left to right. Their lengths are in ems.
pub(super) struct Run {
    pub font: krilla::text::Font,
    pub text: String,
    pub glyphs: Vec<KrillaGlyph>,
}

impl Run {
    pub(super) fn width_ems(&self) -> f32 {
        self.glyphs.iter().map(|glyph| glyph.x_advance).sum()
    }
}

pub(in crate::report) struct Fonts {
    all: Vec<Font>,
    /// Whether some character was in no font.
    pub is_incomplete: bool,
    chosen: HashMap<(char, Weight), Option<usize>>,
    /// Listed only once a character needs them.
    installed: Option<Database>,
}

impl Font {
    fn new(data: Data, index: u32) -> Option<Self> {
        Some(Self { embedded: krilla::text::Font::new(data.clone(), index)?, data, index })
    }

    fn shape(&self, text: String, direction: Direction) -> Option<Run> {
        let face = Face::from_slice(self.data.as_ref(), self.index)?;
        let mut buffer = UnicodeBuffer::new();
        buffer.push_str(&text);
        buffer.set_direction(direction);
        let shaped = rustybuzz::shape(&face, &[], buffer);

        // A glyph stands for the text from the start of its cluster to that of the next, for searching and copying.
        let mut starts: Vec<usize> = shaped.glyph_infos().iter().map(|info| info.cluster as usize).collect();
        starts.sort_unstable();
        let end_of = |start| starts.get(starts.partition_point(|&other| other <= start)).copied();
        let ems = |units: i32| units as f32 / face.units_per_em() as f32;
        let glyphs = shaped.glyph_infos().iter().zip(shaped.glyph_positions()).map(|(info, position)| {
            let start = info.cluster as usize;
            KrillaGlyph {
                glyph_id: GlyphId::new(info.glyph_id),
                text_range: start..end_of(start).unwrap_or(text.len()),
                x_advance: ems(position.x_advance),
                y_advance: ems(position.y_advance),
                x_offset: ems(position.x_offset),
                y_offset: ems(position.y_offset),
                location: None,
            }
        });
        Some(Run { font: self.embedded.clone(), glyphs: glyphs.collect(), text })
    }
}

impl Fonts {
    pub(super) fn new() -> Self {
        let built_in = [dejavu::sans::regular(), dejavu::sans::bold()];
        let all = built_in.map(|data| Font::new(data.into(), 0).expect("the built-in fonts are sound")).into();
        Self { all, is_incomplete: false, chosen: HashMap::new(), installed: None }
    }

    /// The runs of one line, from left to right.
    pub(super) fn shape(&mut self, line: &str, weight: Weight) -> Vec<Run> {
        let mut runs = Vec::new();
        if line.is_empty() {
            return runs;
        }
        let (levels, stretches) = ParagraphBidiInfo::new(line, None).visual_runs(0..line.len());
        for stretch in stretches {
            let direction =
                if levels[stretch.start].is_rtl() { Direction::RightToLeft } else { Direction::LeftToRight };
            let letters: Vec<_> = line[stretch].chars().map(|letter| (self.font_for(letter, weight), letter)).collect();
            let mut parts: Vec<_> = letters.chunk_by(|(one, _), (other, _)| one == other).collect();
            if direction == Direction::RightToLeft {
                parts.reverse();
            }
            for part in parts {
                let (font, text) = match part[0].0 {
                    Some(font) => (font, part.iter().map(|&(_, letter)| letter).collect()),
                    None => {
                        self.is_incomplete = true;
                        (weight as usize, STAND_IN.repeat(part.len()))
                    }
                };
                runs.extend(self.all[font].shape(text, direction));
            }
        }
        runs
    }

    fn font_for(&mut self, letter: char, weight: Weight) -> Option<usize> {
        if let Some(&font) = self.chosen.get(&(letter, weight)) {
            return font;
        }
        let mut loaded = [weight as usize].into_iter().chain(0..self.all.len());
        let font = loaded.find(|&font| draws(self.all[font].data.as_ref(), self.all[font].index, letter));
        let font = font.or_else(|| self.load_installed(letter));
        self.chosen.insert((letter, weight), font);
        font
    }

    fn load_installed(&mut self, letter: char) -> Option<usize> {
        let installed = self.installed.get_or_insert_with(|| {
            let mut installed = Database::new();
            installed.load_system_fonts();
            installed
        });
        let mut faces: Vec<_> = installed.faces().filter(|face| face.style == Style::Normal).collect();
        faces.sort_by_key(|face| {
            (face.weight.0.abs_diff(fontdb::Weight::NORMAL.0), !face.post_script_name.contains("Sans"), face.monospaced)
        });
        let load = |data: &[u8], index| {
            let is_usable = draws(data, index, letter) && may_embed(data, index);
            is_usable.then(|| Font::new(data.to_vec().into(), index))?
        };
        self.all.push(faces.iter().find_map(|face| installed.with_face_data(face.id, load)?)?);
        Some(self.all.len() - 1)
    }
}

fn draws(data: &[u8], index: u32, letter: char) -> bool {
    ttf_parser::Face::parse(data, index).is_ok_and(|face| face.glyph_index(letter).is_some())
}

/// Its licence must allow a subset in a document, and its glyphs must be plain outlines.
fn may_embed(data: &[u8], index: u32) -> bool {
    ttf_parser::Face::parse(data, index).is_ok_and(|face| {
        let tables = face.tables();
        let is_outlined = (tables.glyf.is_some() || tables.cff.is_some()) && tables.colr.is_none();
        is_outlined && face.permissions() != Some(Permissions::Restricted) && face.is_subsetting_allowed()
    })
}
