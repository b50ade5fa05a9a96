//! The unhinted glyphs that a rasterizer has drawn, kept for other sizes and subpixel positions.
//!
//! A first image is drawn from its master too, so that no image depends on what came before.

use rustc_hash::FxHashMap;

use crate::{
    font::{Font, GlyphId, InstanceId},
    scan::{Master, Rows},
};

/// When there is more than any of these, all are forgotten.
const MAX_BYTES: usize = 4 << 20;
const MAX_GLYPHS: usize = 8192;
const MAX_FONTS: usize = 64;

#[derive(Debug, Default)]
pub(super) struct Masters {
    /// By the place of the font.
    known: FxHashMap<(u32, GlyphId), Master>,
    fonts: Vec<InstanceId>,
    rows: Vec<Rows>,
}

impl Masters {
    #[inline]
    pub fn get_or_make(
        &mut self,
        font: &Font,
        glyph: GlyphId,
        make: impl FnOnce(&mut Vec<Rows>) -> Option<Master>,
    ) -> Option<(Master, &[Rows])> {
        if size_of_val(&*self.rows) > MAX_BYTES
            || self.known.len() > MAX_GLYPHS
            || self.fonts.len() > MAX_FONTS
        {
            self.known.clear();
            self.fonts.clear();
            self.rows.clear();
        }
        let place = (self.fonts.iter().rposition(|id| id.is_of(font))).unwrap_or_else(|| {
            self.fonts.push(font.instance_id());
            self.fonts.len() - 1
        });
        let key = (place as u32, glyph);
        let master = match self.known.get(&key) {
            Some(master) => master.clone(),
            None => {
                let master = make(&mut self.rows)?;
                self.known.insert(key, master.clone());
                master
            }
        };
        Some((master, &self.rows))
    }
}
