//! Text as glyphs: in the built-in DejaVu Sans, and in the computer's own fonts for scripts that it lacks.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap};

use fontdb::{Database, Style};
use rustybuzz::{Direction, Face, UnicodeBuffer};
use subsetter::GlyphRemapper;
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

pub(in crate::report) struct Font {
    pub data: Cow<'static, [u8]>,
    /// Its place in a file that holds several.
    pub index: u32,
    /// Numbers the glyphs that are used, as the embedded subset will.
    pub used: GlyphRemapper,
    /// What each of those stands for, so that the text can be searched and copied.
    pub texts: BTreeMap<u16, String>,
}

/// Lengths are in ems.
pub(in crate::report) struct Glyph {
    pub font: usize,
    pub id: u16,
    /// How far the font itself would move on after it.
    pub own_width: f32,
    pub advance: f32,
    pub offset: (f32, f32),
    /// Empty for all but the first glyph of a cluster.
    pub text: String,
}

pub(in crate::report) struct Fonts {
    pub all: Vec<Font>,
    /// Whether some character was in no font.
    pub is_incomplete: bool,
    chosen: HashMap<(char, Weight), Option<usize>>,
    /// Listed only once a character needs them.
    installed: Option<Database>,
}

impl Font {
    fn new(data: Cow<'static, [u8]>, index: u32) -> Self {
        Self { data, index, used: GlyphRemapper::new(), texts: BTreeMap::new() }
    }
}

impl Fonts {
    pub(in crate::report) fn new() -> Self {
        let all = [dejavu::sans::regular(), dejavu::sans::bold()].map(|data| Font::new(data.into(), 0)).into();
        Self { all, is_incomplete: false, chosen: HashMap::new(), installed: None }
    }

    /// The glyphs of one line, from left to right.
    pub(in crate::report) fn shape(&mut self, line: &str, weight: Weight) -> Vec<Glyph> {
        let mut glyphs = Vec::new();
        if line.is_empty() {
            return glyphs;
        }
        let (levels, runs) = ParagraphBidiInfo::new(line, None).visual_runs(0..line.len());
        for run in runs {
            let is_reversed = levels[run.start].is_rtl();
            let letters: Vec<_> = line[run].chars().map(|letter| (self.font_for(letter, weight), letter)).collect();
            let mut parts: Vec<_> = letters.chunk_by(|one, other| one.0 == other.0).collect();
            if is_reversed {
                parts.reverse();
            }
            for part in parts {
                let (font, text) = match part[0].0 {
                    Some(font) => (font, part.iter().map(|&(_, letter)| letter).collect()),
                    None => (weight as usize, STAND_IN.repeat(part.len())),
                };
                self.is_incomplete |= part[0].0.is_none();
                glyphs.extend(self.shape_in(font, &text, is_reversed).unwrap_or_default());
            }
        }
        glyphs
    }

    fn shape_in(&self, font: usize, text: &str, is_reversed: bool) -> Option<Vec<Glyph>> {
        let face = Face::from_slice(&self.all[font].data, self.all[font].index)?;
        let mut buffer = UnicodeBuffer::new();
        buffer.push_str(text);
        buffer.set_direction(if is_reversed { Direction::RightToLeft } else { Direction::LeftToRight });
        let shaped = rustybuzz::shape(&face, &[], buffer);

        let ems = |units: i32| units as f32 / face.units_per_em() as f32;
        let starts = || shaped.glyph_infos().iter().map(|info| info.cluster as usize);
        let mut previous = None;
        let glyphs = shaped.glyph_infos().iter().zip(shaped.glyph_positions()).map(|(info, position)| {
            let (id, start) = (info.glyph_id as u16, info.cluster as usize);
            let end = starts().filter(|&other| other > start).min().unwrap_or(text.len());
            Glyph {
                font,
                id,
                own_width: ems(face.glyph_hor_advance(ttf_parser::GlyphId(id)).unwrap_or(0).into()),
                advance: ems(position.x_advance),
                offset: (ems(position.x_offset), ems(position.y_offset)),
                text: if previous.replace(start) == Some(start) { String::new() } else { text[start..end].into() },
            }
        });
        Some(glyphs.collect())
    }

    fn font_for(&mut self, letter: char, weight: Weight) -> Option<usize> {
        if let Some(&font) = self.chosen.get(&(letter, weight)) {
            return font;
        }
        let mut loaded = [weight as usize].into_iter().chain(0..self.all.len());
        let font = loaded.find(|&font| draws(&self.all[font].data, self.all[font].index, letter));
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
            (face.weight.0.abs_diff(400), !face.post_script_name.contains("Sans"), face.monospaced)
        });
        let load = |data: &[u8], index| {
            let is_usable = draws(data, index, letter) && may_embed(data, index);
            is_usable.then(|| Font::new(data.to_vec().into(), index))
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
    let is_allowed = ttf_parser::Face::parse(data, index).is_ok_and(|face| {
        face.permissions() != Some(Permissions::Restricted)
            && face.is_subsetting_allowed()
            && face.tables().colr.is_none()
    });
    is_allowed && subsetter::subset(data, index, &GlyphRemapper::new()).is_ok()
}
