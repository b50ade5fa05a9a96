//! From text areas to gridfit's items.
//!
//! Each line is a [`Piece`], so that editing or scrolling leaves the other lines' layouts alone.
//! A change of depth cuts a line, and short lines that look alike are joined, because a layout
//! costs as much to make as a dozen glyphs do.

use cosmic_text::{CacheKeyFlags, FontSystem, LayoutRun, SubpixelBin};
use gridfit::{Color, Item, Layout};
use rustc_hash::FxHashMap;

use crate::{
    area::{TextArea, TextBounds},
    atlas::TextAtlas,
    custom::{CustomGlyph, RasterizeCustomGlyphRequest},
    pictures::Rasterize,
    piece::{Look, Piece},
    viewport::Resolution,
};

/// The most glyphs in a piece of several lines.
const MOST_JOINED: usize = 192;
/// A glyph further than this from the screen's corner, in pixels, cannot reach the screen.
const FAR: f32 = (1 << 20) as f32;

/// Where a layout goes.
#[derive(Clone, Copy)]
struct Place {
    /// In quarters of a pixel.
    x: i32,
    y: i32,
    clip: TextBounds,
    depth: f32,
    alpha: u8,
}

/// The glyphs of a line that are being gathered.
struct Run {
    look: Look,
    /// The place of their piece.
    origin: Place,
    snap: Option<i32>,
}

/// What a renderer was last given.
#[derive(Default)]
pub(crate) struct Scene {
    placed: Vec<(Layout, Place)>,
    /// The pieces in it, and whether the scene that is being built has used each.
    layouts: FxHashMap<Piece, (Layout, bool)>,
    /// The atlas whose fonts they are in.
    atlas: u64,
    /// The piece that is being gathered.
    piece: Piece,
}

impl Scene {
    pub fn items(&self) -> impl Iterator<Item = Item<'_>> {
        self.placed.iter().map(|(layout, place)| {
            let item = Item::new(layout)
                .at((place.x >> 2) as f32, place.y as f32)
                .with_clip(place.clip.rect())
                .with_depth(place.depth)
                .with_tint(Color {
                    a: place.alpha,
                    ..Color::WHITE
                });
            match place.x & 3 {
                0 => item,
                quarters => item.with_transform([1.0, 0.0, 0.0, 1.0, quarters as f32 / 4.0, 0.0]),
            }
        })
    }
}

/// Replaces a scene's contents.
pub(crate) struct Builder<'a> {
    scene: &'a mut Scene,
    atlas: &'a mut TextAtlas,
    system: &'a mut FontSystem,
    screen: Resolution,
    /// gridfit lets an item write depth and stencil once for each pixel, so then none are joined.
    may_join: bool,
    /// That of the piece's first glyph, if it has one.
    place: Option<Place>,
}

impl<'a> Builder<'a> {
    pub fn new(
        scene: &'a mut Scene,
        atlas: &'a mut TextAtlas,
        system: &'a mut FontSystem,
        screen: Resolution,
        may_join: bool,
    ) -> Self {
        scene.placed.clear();
        scene.piece.clear();
        if scene.atlas != atlas.serial {
            scene.atlas = atlas.serial;
            scene.layouts.clear();
        }
        Self {
            scene,
            atlas,
            system,
            screen,
            may_join,
            place: None,
        }
    }

    pub fn add(
        &mut self,
        area: &TextArea,
        depth_of: &mut impl FnMut(usize) -> f32,
        rasterize: &mut Rasterize,
    ) {
        let Some(clip) = area.bounds.within(self.screen) else {
            return;
        };
        for glyph in area.custom_glyphs {
            self.add_custom(area, glyph, clip, depth_of(glyph.metadata), rasterize);
        }
        for line in area.buffer.layout_runs() {
            let Some(first) = line.glyphs.first() else {
                continue;
            };
            // Accents and tails reach out of a line's box.
            let reach = line.line_height.max(first.font_size);
            let on_screen = |y: f32| area.top + y * area.scale;
            if on_screen(line.line_top - reach) > clip.bottom as f32 {
                break;
            } else if on_screen(line.line_top + line.line_height + reach) >= clip.top as f32 {
                self.add_line(area, &line, clip, depth_of);
            }
        }
    }

    pub fn finish(mut self) {
        self.end_piece();
        self.scene
            .layouts
            .retain(|_, (_, is_used)| std::mem::take(is_used));
    }

    /// Puts glyphs where cosmic-text's `LayoutGlyph::physical` does, from a baseline on a whole pixel.
    /// Only the area's left edge is first rounded to a quarter, so that moving changes no piece.
    fn add_line(
        &mut self,
        area: &TextArea,
        line: &LayoutRun,
        clip: TextBounds,
        depth_of: &mut impl FnMut(usize) -> f32,
    ) {
        let (scale, left) = (area.scale, quarters(area.left));
        let baseline = (line.line_y * scale).round() as i64;
        let mut run: Option<Run> = None;
        for glyph in line.glyphs {
            let x = (glyph.x + glyph.x_offset * glyph.font_size) * scale;
            let y = (glyph.y - glyph.y_offset * glyph.font_size) * scale + area.top;
            if !((x + area.left).abs() < FAR && (y + baseline as f32).abs() < FAR) {
                continue;
            }
            let y = baseline.wrapping_add(y as i64) as i32;
            let x = |snap: Option<i32>| match snap {
                None => quarters(x).wrapping_add(left) as i32,
                Some(bias) => (quarters(x + area.left) as i32 + bias) & !3,
            };
            let depth = depth_of(glyph.metadata);
            let look = Look {
                font: glyph.font_id,
                weight: glyph.font_weight,
                size: (glyph.font_size * scale).to_bits(),
                color: glyph.color_opt.unwrap_or(area.default_color),
                flags: glyph.cache_key_flags,
            };
            let Run { origin, snap, .. } = match &run {
                Some(run) if run.look == look && run.origin.depth == depth => run,
                _ => {
                    let snap = self.snap(look);
                    let place = Place {
                        x: x(snap),
                        y,
                        clip,
                        depth,
                        alpha: u8::MAX,
                    };
                    let new_line = run.is_none().then_some(line.glyphs.len());
                    let origin = self.start_run(look, place, new_line);
                    &*run.insert(Run { look, origin, snap })
                }
            };
            let (x, y) = (x(*snap).wrapping_sub(origin.x), y.wrapping_sub(origin.y));
            self.scene.piece.push(glyph.glyph_id, x, y);
        }
    }

    /// For glyphs that keep to whole pixels: the quarters to add before rounding down.
    fn snap(&mut self, look: Look) -> Option<i32> {
        match self
            .atlas
            .fonts
            .get(self.system, look.font, look.weight)?
            .has_bitmaps
        {
            true => Some(0),
            false => look.flags.contains(CacheKeyFlags::PIXEL_FONT).then_some(2),
        }
    }

    /// Returns the place of the piece that the run is in. `new_line` is the length of one that it starts.
    fn start_run(&mut self, look: Look, place: Place, new_line: Option<usize>) -> Place {
        let piece = &self.scene.piece;
        let fits = self
            .place
            .is_some_and(|open| open.clip == place.clip && open.depth == place.depth);
        // gridfit blends an item's translucent glyphs as one, where separate areas should overlay.
        let joins = |length: usize| {
            self.may_join
                && look.color.a() == u8::MAX
                && piece.len() + length <= MOST_JOINED
                && piece.runs == [(look, 0)]
        };
        if !(fits && new_line.is_none_or(joins)) {
            self.end_piece();
        }
        let piece = &mut self.scene.piece;
        if piece.runs.last().is_none_or(|run| run.0 != look) {
            piece.runs.push((look, piece.len()));
        }
        *self.place.get_or_insert(place)
    }

    fn end_piece(&mut self) {
        let Some(place) = self.place.take() else {
            return;
        };
        let Scene {
            placed,
            layouts,
            piece,
            ..
        } = self.scene;
        if let Some((layout, is_used)) = layouts.get_mut(piece) {
            *is_used = true;
            placed.push((layout.clone(), place));
        } else {
            match piece.layout(&mut self.atlas.fonts, self.system) {
                Ok(layout) => {
                    placed.push((layout.clone(), place));
                    layouts.insert(piece.clone(), (layout, true));
                }
                Err(error) => log::error!("a line is left out: {error}"),
            }
        }
        piece.clear();
    }

    fn add_custom(
        &mut self,
        area: &TextArea,
        glyph: &CustomGlyph,
        clip: TextBounds,
        depth: f32,
        rasterize: &mut Rasterize,
    ) {
        let scale = area.scale;
        let corner = [area.left + glyph.left * scale, area.top + glyph.top * scale];
        let [width, height] = [glyph.width, glyph.height].map(|side| (side * scale).round() as u16);
        if !corner.iter().all(|at| at.abs() < FAR) {
            return;
        }
        let [(x, x_bin), (y, y_bin)] = corner.map(|at| {
            SubpixelBin::new(if glyph.snap_to_physical_pixel {
                at.round()
            } else {
                at
            })
        });
        let is_seen = x.max(clip.left) < clip.right.min(x + i32::from(width))
            && y.max(clip.top) < clip.bottom.min(y + i32::from(height));
        if !is_seen {
            return;
        }
        let request = RasterizeCustomGlyphRequest {
            id: glyph.id,
            width,
            height,
            x_bin,
            y_bin,
            scale,
        };
        let color = glyph.color.unwrap_or(area.default_color);
        let Some((tiles, alpha)) = self.atlas.pictures.get(request, color, rasterize) else {
            return;
        };
        self.end_piece();
        self.scene
            .placed
            .extend(tiles.iter().map(|(layout, [right, down])| {
                let (x, y) = (4 * (x + right), y + down);
                (
                    layout.clone(),
                    Place {
                        x,
                        y,
                        clip,
                        depth,
                        alpha,
                    },
                )
            }));
    }
}

/// The nearest number of quarter pixels. `round` is a slow call on processors of the baseline.
#[inline]
fn quarters(pixels: f32) -> i64 {
    (4.0 * pixels + 0.5_f32.copysign(pixels)) as i64
}
