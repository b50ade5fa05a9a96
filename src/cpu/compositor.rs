//! The renderer that needs no GPU.

use std::fmt;

use super::{
    blend::{Brush, first_texel},
    canvas::Canvas,
};
use crate::{
    atlas::{
        options::{RenderOptions, Stats},
        pages::Plane,
        quad::{FilteredQuad, Quad},
        store::Limits,
    },
    draw::{gamma, item::Item, planner::Planner},
    error::Result,
};

/// Draws text into a [`Canvas`] with no GPU.
///
/// The picture is the renderer's to within two levels, and glyphs and retained text are cached in
/// the same way. There is no depth buffer.
///
/// ```
/// use gridfit::{Canvas, Color, Compositor, Item, Text};
///
/// # let mut fonts = gridfit::Fonts::from(gridfit::Font::from_bytes(dejavu::sans::regular())?);
/// let layout = fonts.layout(&Text::new("Hello").with_size(24.0))?;
/// let mut canvas = Canvas::new(100, 40, Color::WHITE)?;
/// Compositor::new().draw(&mut canvas, [Item::new(&layout).at(8.0, 4.0)])?;
/// assert!(canvas.pixels().chunks(4).any(|pixel| pixel == [0, 0, 0, 255]));
/// # Ok::<(), gridfit::Error>(())
/// ```
pub struct Compositor {
    planner: Planner<(Vec<Quad>, Vec<FilteredQuad>)>,
    /// The pages of each plane, one after another.
    planes: [Vec<u8>; 2],
}

impl Default for Compositor {
    fn default() -> Self {
        Self::new()
    }
}

impl Compositor {
    /// A compositor with the default options.
    pub fn new() -> Self {
        Self::with_options(RenderOptions::new())
    }

    /// A compositor with the given options.
    pub fn with_options(options: RenderOptions) -> Self {
        let limits = Limits {
            max_side: u32::MAX,
            max_pages: 4096,
            compute: false,
        };
        Self {
            planner: Planner::new(options, limits),
            planes: Default::default(),
        }
    }

    /// Draws the items, or bare layouts, in order. The caches count each call as a frame, so give
    /// all of a frame's items together.
    ///
    /// # Errors
    ///
    /// Only if they need millions of glyphs, or hundreds of megabytes of new images, at once.
    /// A damaged glyph is left out, and counted in [`Stats::failed`].
    pub fn draw<'a>(
        &mut self,
        canvas: &mut Canvas,
        items: impl IntoIterator<Item = impl Into<Item<'a>>>,
    ) -> Result<()> {
        self.draw_items(canvas, &mut items.into_iter().map(Into::into))
    }

    /// What the compositor holds, and what it has done.
    pub fn stats(&self) -> Stats {
        self.planner.stats()
    }

    /// The options that the compositor was made with.
    pub fn options(&self) -> RenderOptions {
        self.planner.options
    }

    fn draw_items(
        &mut self,
        canvas: &mut Canvas,
        items: &mut dyn Iterator<Item = Item>,
    ) -> Result<()> {
        self.planner.end_frame();
        let plan = self.planner.plan(&canvas.screen, items, false);
        self.upload();
        let plan = plan?;
        for fresh in &plan.fresh {
            let quads = &self.planner.quads;
            fresh.mesh.storage.get_or_init(|| {
                (
                    quads.plain[fresh.plain.clone()].to_vec(),
                    quads.filtered[fresh.filtered.clone()].to_vec(),
                )
            });
        }
        let curves = gamma::curves(&self.planner.options, false);
        let side = self.planner.store.pages.side as usize;
        for (item, (plain, filtered), layer) in plan.layers() {
            let mut brush = Brush {
                planes: &self.planes,
                side,
                curves,
                pose: &plan.items[item].0,
                canvas,
            };
            layer
                .quads
                .clone()
                .for_each(|index| brush.plain(&plain[index as usize]));
            layer
                .filtered
                .clone()
                .for_each(|index| brush.filtered(&filtered[index as usize]));
        }
        Ok(())
    }

    fn upload(&mut self) {
        let store = &self.planner.store;
        for (plane, texels) in Plane::BOTH.into_iter().zip(&mut self.planes) {
            texels.resize(store.pages.count(plane) * store.pages.page_bytes(plane), 0);
            texels.shrink_to_fit();
        }
        let side = store.pages.side as usize;
        for upload in &store.uploads {
            let (spot, bytes) = (upload.spot, upload.spot.plane.bytes_per_texel());
            let start = first_texel(spot.page, spot.texel, side) * bytes;
            upload.write(
                store.output(),
                &mut self.planes[spot.plane as usize][start..],
                side * bytes,
            );
        }
    }
}

impl fmt::Debug for Compositor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Compositor")
            .field("options", &self.options())
            .field("stats", &self.stats())
            .finish_non_exhaustive()
    }
}
