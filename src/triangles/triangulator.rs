//! The renderer for engines that draw the triangles themselves.

use std::{collections::hash_map::Entry, fmt, mem};

use rustc_hash::FxHashMap;

use super::{
    bake::{Baker, Ingredients},
    emit::Emitter,
    output::{Geometry, MAX_RANGE_QUADS, Triangles},
    pages::Pages,
    palette::{Blending, Palette},
    patches::{Contents, Cutter, Sheet},
};
use crate::{
    atlas::{
        options::{RenderOptions, Stats},
        store::Limits,
        texels::Texels,
    },
    draw::{
        item::Item,
        list::Span,
        planner::Planner,
        screen::{MAX_TARGET_SIDE, Screen},
    },
    error::{Error, Result},
};

/// The frames that an unused sheet is kept.
const SHEET_FRAMES: u64 = 2;

/// A mesh's serial number, the ends of the span, the tint's colour, and whether it is steady.
type SheetKey = (u64, [u32; 2], [u8; 3], bool);

/// What [`Triangles`] are drawn on. A size in physical pixels converts into one.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct TriangleViewport(Screen);

impl TriangleViewport {
    /// A target of a size in physical pixels. Text outside it makes no triangles.
    pub fn new(width: u32, height: u32) -> Self {
        // One alpha cannot blend the three stripes of LCD text.
        Self(Screen {
            transparent: true,
            ..Screen::new(width, height)
        })
    }

    /// Sets the physical pixels to each logical one. By default each layout's own is used.
    pub fn with_scale_factor(mut self, scale_factor: f32) -> Self {
        self.0.scale_factor = Some(scale_factor);
        self
    }
}

impl From<[u32; 2]> for TriangleViewport {
    fn from([width, height]: [u32; 2]) -> Self {
        Self::new(width, height)
    }
}

/// Turns items into textured triangles, for any engine.
///
/// The engine keeps a texture for each page. Its shader multiplies the texture, sampled linearly,
/// by the vertex colour, and blends by alpha. Gamma and effects are already in the texels.
///
/// ```
/// use gridfit::{Item, PageChange, Text, Triangulator};
///
/// # let mut fonts = gridfit::Fonts::from(gridfit::Font::from_bytes(dejavu::sans::regular())?);
/// let layout = fonts.layout(&Text::new("Hello"))?;
/// let mut triangulator = Triangulator::new();
///
/// // Each frame:
/// let triangles = triangulator.prepare([800, 600], [Item::new(&layout).at(8.0, 4.0)])?;
/// for change in triangles.changes() {
///     assert!(matches!(change, PageChange::New { page: 0, .. }));
/// }
/// for range in triangles.ranges() {
///     assert_eq!((range.page, range.vertices.len(), range.indices.len()), (0, 20, 30));
/// }
/// # Ok::<(), gridfit::Error>(())
/// ```
pub struct Triangulator {
    options: RenderOptions,
    max_quads: usize,
    planner: Planner,
    texels: Texels,
    contents: Contents,
    palette: Palette,
    sheets: FxHashMap<SheetKey, Sheet>,
    /// The spans of moving text whose sheets are new.
    unstocked: Vec<usize>,
    baker: Baker,
    pages: Pages,
    geometry: Geometry,
}

impl Default for Triangulator {
    fn default() -> Self {
        Self::new()
    }
}

impl Triangulator {
    /// A triangulator with the default options, for straight alpha that is blended in sRGB values.
    pub fn new() -> Self {
        Self::with_options(RenderOptions::new())
    }

    /// A triangulator with the given options. Three quarters of the budget are for the engine's
    /// pages, and the rest for the atlas that they are made from.
    pub fn with_options(options: RenderOptions) -> Self {
        let atlas_budget = options.budget() / 4;
        let pages = Pages::new(options.budget() - atlas_budget);
        let limits = Limits {
            max_side: pages.first_side as u32 / 2,
            ..Limits::IN_MEMORY
        };
        Self {
            options,
            max_quads: MAX_RANGE_QUADS,
            planner: Planner::new(options.with_budget(atlas_budget), limits),
            texels: Texels::default(),
            contents: Contents::default(),
            palette: Palette::new(&options, Blending::default()),
            sheets: FxHashMap::default(),
            unstocked: Vec::new(),
            baker: Baker::default(),
            pages,
            geometry: Geometry::default(),
        }
    }

    /// Makes the colours of texels and vertices premultiplied by their alpha, as egui wants them.
    /// By default they are straight, as macroquad and SDL want them.
    #[must_use]
    pub fn with_premultiplied_alpha(self, is_premultiplied: bool) -> Self {
        let blending = Blending {
            is_premultiplied,
            ..self.palette.blending
        };
        self.with_blending(blending)
    }

    /// Says that the engine blends in linear light, as on an sRGB or floating-point target, so that
    /// text keeps its weight there. Texels and vertex colours are still sRGB, for it to decode.
    #[must_use]
    pub fn with_linear_blending(self, is_linear: bool) -> Self {
        let blending = Blending {
            is_linear,
            ..self.palette.blending
        };
        self.with_blending(blending)
    }

    fn with_blending(mut self, blending: Blending) -> Self {
        self.palette = Palette::new(&self.options, blending);
        self.sheets.clear();
        self.pages.clear();
        self
    }

    /// Sets the most quads in one range, each of four vertices and six indices, for an engine with
    /// small batches. It is brought between 1 and the default of 16,383.
    #[must_use]
    pub fn with_max_quads(mut self, quads: usize) -> Self {
        self.max_quads = quads.clamp(1, MAX_RANGE_QUADS);
        self
    }

    /// Starts a frame with the items, or bare layouts, in order. From now on, the texels of
    /// earlier frames' triangles may be replaced.
    ///
    /// # Errors
    ///
    /// If a side of the target is over 2²⁰ pixels. Past the limits of one frame, text gets less
    /// detail. A damaged glyph is left out, and counted in [`Stats::failed`].
    pub fn prepare<'a>(
        &mut self,
        target: impl Into<TriangleViewport>,
        items: impl IntoIterator<Item = impl Into<Item<'a>>>,
    ) -> Result<Triangles<'_>> {
        self.planner.end_frame();
        self.pages.begin_frame();
        let frame = self.pages.frame;
        (self.sheets).retain(|_, sheet| sheet.last_frame + SHEET_FRAMES >= frame);
        self.prepare_more(target, items)
    }

    /// Like [`Self::prepare`], but adds to the same frame, for text among other things or on
    /// another target. The frame's earlier triangles stay good, so they can all be drawn at its end.
    ///
    /// # Errors
    ///
    /// As for [`Self::prepare`].
    pub fn prepare_more<'a>(
        &mut self,
        target: impl Into<TriangleViewport>,
        items: impl IntoIterator<Item = impl Into<Item<'a>>>,
    ) -> Result<Triangles<'_>> {
        self.triangulate(&target.into().0, &mut items.into_iter().map(Into::into))
    }

    /// What the triangulator holds, and what it has done. Pages, images and bytes count both the
    /// engine's pages and the atlas.
    pub fn stats(&self) -> Stats {
        let (mut stats, pages) = (self.planner.stats(), &self.pages);
        stats.atlas_bytes += pages.bytes();
        stats.pages += pages.count();
        stats.images += pages.image_count();
        for sheet in self.sheets.values() {
            stats.retained_bytes += size_of_val(&*sheet.patches) + size_of_val(&*sheet.layers);
        }
        stats.uploaded_bytes = pages.counts.uploaded_bytes;
        stats.evicted += pages.counts.evicted;
        stats.failed += pages.counts.failed;
        stats
    }

    /// The options that the triangulator was made with.
    pub fn options(&self) -> RenderOptions {
        self.options
    }

    fn triangulate(
        &mut self,
        screen: &Screen,
        items: &mut dyn Iterator<Item = Item>,
    ) -> Result<Triangles<'_>> {
        let [width, height] = screen.size;
        if width.max(height) > MAX_TARGET_SIDE {
            return Err(Error::limit(format!(
                "a target of {width} by {height} pixels is too large"
            )));
        }
        self.planner.plan(screen, items);
        self.texels.update(&self.planner.store);
        self.contents.update(&self.planner.store);
        self.geometry.begin(screen.whole(), self.max_quads);
        self.unstocked.clear();
        for span in 0..self.planner.list.spans.len() {
            let (mut emitter, sheet, is_new) = self.emitter(span);
            emitter.emit(&sheet.patches);
            let is_steady = emitter.from.pose.is_steady;
            if is_new && (is_steady || self.is_fleeting(span)) {
                self.unstocked.push(span);
            }
        }
        // What is seen now comes first, and what motion may need gets the room that is left.
        for index in 0..self.unstocked.len() {
            let span = self.unstocked[index];
            let is_fleeting = self.is_fleeting(span);
            let (mut emitter, sheet, _) = self.emitter(span);
            if !emitter.stock(&sheet.patches, is_fleeting) {
                break;
            }
        }
        self.geometry.finish();
        self.pages.collect_changes();
        Ok(Triangles {
            geometry: &self.geometry,
            pages: &self.pages,
        })
    }

    /// Whether one of the list's spans has letters that are animated.
    fn is_fleeting(&self, span: usize) -> bool {
        self.planner.meshes[self.planner.list.spans[span].mesh].is_fleeting()
    }

    /// For one of the list's spans, with its sheet and whether that is new.
    #[inline]
    fn emitter(&mut self, index: usize) -> (Emitter<'_>, &Sheet, bool) {
        let Planner { list, meshes, .. } = &self.planner;
        let Span { pose, mesh, quads } = &list.spans[index];
        let (pose, mesh) = (&list.poses[*pose as usize], &meshes[*mesh]);
        let hue = [pose.tint.r, pose.tint.g, pose.tint.b];
        let sheet =
            match self
                .sheets
                .entry((mesh.serial, [quads.start, quads.end], hue, pose.is_steady))
            {
                Entry::Occupied(entry) => entry.into_mut(),
                Entry::Vacant(entry) => {
                    let cutter = Cutter {
                        quads: &mesh.quads,
                        tint: pose.tint,
                        is_steady: pose.is_steady,
                        texels: &self.texels,
                        contents: &mut self.contents,
                        palette: &self.palette,
                        sheet: Sheet::default(),
                    };
                    entry.insert(cutter.cut(quads.start as usize..quads.end as usize))
                }
            };
        let is_new = mem::replace(&mut sheet.last_frame, self.pages.frame) == 0;
        let emitter = Emitter {
            from: Ingredients {
                quads: &mesh.quads,
                layers: &sheet.layers,
                pose,
                texels: &self.texels,
                palette: &self.palette,
            },
            baker: &mut self.baker,
            pages: &mut self.pages,
            geometry: &mut self.geometry,
        };
        (emitter, sheet, is_new)
    }
}

impl fmt::Debug for Triangulator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Triangulator")
            .field("options", &self.options())
            .field("stats", &self.stats())
            .finish_non_exhaustive()
    }
}
