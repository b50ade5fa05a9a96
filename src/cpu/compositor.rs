//! The renderer that needs no GPU.

use std::fmt;

use super::{blend::Brush, canvas::Canvas};
use crate::{
    atlas::{
        options::{RenderOptions, Stats},
        store::Limits,
        texels::Texels,
    },
    draw::{
        gamma::{self, Curves},
        item::Item,
        planner::Planner,
    },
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
    planner: Planner,
    texels: Texels,
    curves: Curves,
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
        Self {
            planner: Planner::new(options, Limits::IN_MEMORY),
            texels: Texels::default(),
            curves: gamma::curves(&options, gamma::encode_srgb),
        }
    }

    /// Draws the items, or bare layouts, in order. The caches count each call as a frame, so give
    /// all of a frame's items together.
    ///
    /// # Errors
    ///
    /// None at present. Past the limits of one frame, text gets less detail. A damaged glyph is
    /// left out, and counted in [`Stats::failed`].
    pub fn draw<'a>(
        &mut self,
        canvas: &mut Canvas,
        items: impl IntoIterator<Item = impl Into<Item<'a>>>,
    ) -> Result<()> {
        self.draw_items(canvas, &mut items.into_iter().map(Into::into));
        Ok(())
    }

    /// What the compositor holds, and what it has done.
    pub fn stats(&self) -> Stats {
        self.planner.stats()
    }

    /// The options that the compositor was made with.
    pub fn options(&self) -> RenderOptions {
        self.planner.options
    }

    fn draw_items(&mut self, canvas: &mut Canvas, items: &mut dyn Iterator<Item = Item>) {
        self.planner.end_frame();
        self.planner.plan(&canvas.screen, items);
        self.texels.update(&self.planner.store);
        let Planner { list, meshes, .. } = &self.planner;
        for span in &list.spans {
            let pose = &list.poses[span.pose as usize];
            let mut brush = Brush::new(&self.texels, &self.curves, pose, canvas);
            for index in span.quads.clone() {
                brush.draw(&meshes[span.mesh].quads, index as usize);
            }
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
