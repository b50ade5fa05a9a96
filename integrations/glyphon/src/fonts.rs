//! cosmic-text's fonts, opened by gridfit on the same bytes.

use std::sync::Arc;

use cosmic_text::{FontSystem, Weight, fontdb::ID};
use gridfit::Font;
use rustc_hash::FxHashMap;

#[derive(Clone)]
pub(crate) struct OpenFont {
    pub font: Font,
    /// cosmic-text neither slants bitmap emoji nor moves them by fractions of a pixel.
    pub has_bitmaps: bool,
}

/// A font that cannot be opened is remembered too, so that it is reported once.
#[derive(Default)]
pub(crate) struct OpenFonts {
    faces: FxHashMap<ID, Option<OpenFont>>,
    weights: FxHashMap<(ID, Weight), Option<OpenFont>>,
}

/// The fonts that are open, and where the rest come from.
pub(crate) struct FontSource<'a> {
    pub open: &'a mut OpenFonts,
    pub system: &'a mut FontSystem,
}

impl FontSource<'_> {
    pub fn get(&mut self, id: ID, weight: Weight) -> Option<&OpenFont> {
        let (OpenFonts { faces, weights }, system) = (&mut *self.open, &mut *self.system);
        let at_weight = || {
            let face = faces.entry(id).or_insert_with(|| open(system, id, weight));
            let mut face = face.clone()?;
            // This fails only for a font with no such axis, which has just the one weight.
            if let Ok(varied) = face.font.with_variations(&[("wght", weight.0.into())]) {
                face.font = varied;
            }
            Some(face)
        };
        weights
            .entry((id, weight))
            .or_insert_with(at_weight)
            .as_ref()
    }
}

struct Bytes(Arc<cosmic_text::Font>);

impl AsRef<[u8]> for Bytes {
    fn as_ref(&self) -> &[u8] {
        self.0.data()
    }
}

fn open(system: &mut FontSystem, id: ID, weight: Weight) -> Option<OpenFont> {
    let (Some(shaped), Some(face)) = (system.get_font(id, weight), system.db().face(id)) else {
        log::error!("font {id} is not in the font system, so its glyphs are left out");
        return None;
    };
    let has_bitmaps = shaped.as_swash().color_strikes().next().is_some();
    let font = Font::from_bytes_at(Bytes(shaped), face.index)
        .inspect_err(|error| log::error!("{} cannot be drawn: {error}", face.post_script_name))
        .ok()?;
    Some(OpenFont { font, has_bitmaps })
}
