//! Making do without the images that a batch had no time for.

use std::sync::Arc;

use lyon::geom::Transform;

use super::Placer;
use crate::{
    atlas::{area::Area, recipe::Maker, sprite::Part},
    color::Color,
    draw::quad::Quad,
    font::GlyphId,
};

/// Half the widest filter. An image that would need more is too fine to stand in.
const MAX_GUTTER: f64 = 16.0;

impl Placer<'_> {
    /// Whether a glyph's shape exists, or there is time to make it.
    #[inline]
    pub(super) fn may_have_shape(&mut self, master: &Arc<Maker>, glyph: GlyphId) -> bool {
        let may = self.store.has_time_for_shape(master, glyph);
        if !may {
            self.note_missing();
        }
        may
    }

    #[inline]
    pub(super) fn note_missing(&mut self) {
        self.placed.is_complete &= self.makes_do;
        self.placed.is_provisional = true;
    }

    /// Replaces the quads from `first` on by the glyph at another size, if the atlas has that.
    /// `to_mesh` places the maker's texels.
    #[cold]
    pub(super) fn stand_in(
        &mut self,
        first: usize,
        (maker, glyph): (&Maker, GlyphId),
        to_mesh: &Transform<f64>,
        color: Color,
    ) {
        let found = self.makes_do.then(|| self.store.stand_in(maker, glyph));
        let Some((sprite, to_texels)) = found.flatten() else {
            return;
        };
        let gutter = f64::from(maker.recipe.gutter.max(1)) / to_texels.m11.min(to_texels.m22);
        if gutter > MAX_GUTTER {
            return;
        }
        let (gutter, to_mesh, group) = (gutter.ceil() as u8, to_texels.then(to_mesh), self.group);
        self.scratch.quads.truncate(first);
        self.add_sprite(sprite, |part| {
            let stored = part.area.stored;
            let drawn = stored.inflate(gutter.into(), gutter.into());
            let area = Area { stored, drawn };
            Quad::filtered(&Part { area, ..*part }, gutter, &to_mesh, color, group)
        });
    }
}
