//! From text areas to the pieces and pictures of a scene.
//!
//! Each line is a piece, so that editing or scrolling leaves the other lines' layouts alone.
//! A change of depth cuts a line in two.

use cosmic_text::{CacheKeyFlags, FontSystem, LayoutRun, SubpixelBin};

use crate::{
    area::{TextArea, TextBounds},
    atlas::TextAtlas,
    custom::{CustomGlyph, RasterizeCustomGlyphRequest},
    fonts::FontSource,
    pictures::{Pictures, Rasterize},
    piece::{Draft, Look},
    scene::{Place, Scene},
    viewport::Resolution,
};

/// A glyph further than this from the screen's corner, in pixels, cannot reach the screen.
const FAR: f32 = (1 << 20) as f32;

/// Replaces a scene's contents.
pub(crate) struct Builder<'a> {
    scene: &'a mut Scene,
    fonts: FontSource<'a>,
    pictures: &'a mut Pictures,
    screen: Resolution,
    draft: Draft,
    /// The last look, and what [`Self::snap`] gave for it.
    last_snap: Option<(Look, Option<i32>)>,
}

impl<'a> Builder<'a> {
    pub fn new(
        scene: &'a mut Scene,
        atlas: &'a mut TextAtlas,
        system: &'a mut FontSystem,
        screen: Resolution,
    ) -> Self {
        scene.begin(atlas.serial);
        Self {
            scene,
            fonts: FontSource {
                open: &mut atlas.fonts,
                system,
            },
            pictures: &mut atlas.pictures,
            screen,
            draft: Draft::default(),
            last_snap: None,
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
        self.scene.finish(&mut self.fonts);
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
        let baseline = nearest(line.line_y * scale) as f32;
        let (mut origin, mut snap) = (None::<Place>, None);
        for glyph in line.glyphs {
            let x = (glyph.x + glyph.x_offset * glyph.font_size) * scale;
            let y = (glyph.y - glyph.y_offset * glyph.font_size) * scale + area.top;
            if !((x + area.left).abs() < FAR && (y + baseline).abs() < FAR) {
                continue;
            }
            let depth = depth_of(glyph.metadata);
            if let Some(place) = origin.take_if(|origin| origin.depth != depth) {
                self.end_piece(place);
            }
            let look = Look {
                font: glyph.font_id,
                weight: glyph.font_weight,
                size: (glyph.font_size * scale).to_bits(),
                color: glyph.color_opt.unwrap_or(area.default_color),
                flags: glyph.cache_key_flags,
            };
            if self.draft.start_run(look) {
                snap = self.snap(look);
            }
            let x = match snap {
                None => quarters(x).wrapping_add(left) as i32,
                Some(bias) => (quarters(x + area.left) as i32 + bias) & !3,
            };
            let y = (y as i64 as f32 + baseline) as i32;
            let origin = origin.get_or_insert(Place {
                x,
                y,
                clip,
                depth,
                alpha: u8::MAX,
            });
            self.draft.push(
                glyph.glyph_id,
                x.wrapping_sub(origin.x),
                y.wrapping_sub(origin.y),
            );
        }
        if let Some(place) = origin {
            self.end_piece(place);
        }
    }

    fn end_piece(&mut self, place: Place) {
        self.scene
            .add_piece(self.draft.piece(), place, &mut self.fonts);
        self.draft.clear();
    }

    /// For glyphs that keep to whole pixels: the quarters to add before rounding down.
    fn snap(&mut self, look: Look) -> Option<i32> {
        if let Some((_, snap)) = self.last_snap.filter(|last| last.0 == look) {
            return snap;
        }
        let snap = match self.fonts.get(look.font, look.weight)?.has_bitmaps {
            true => Some(0),
            false => look.flags.contains(CacheKeyFlags::PIXEL_FONT).then_some(2),
        };
        self.last_snap = Some((look, snap));
        snap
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
        let Some((tiles, alpha)) = self.pictures.get(request, color, rasterize) else {
            return;
        };
        for (layout, [right, down]) in tiles.iter() {
            let (x, y) = (4 * (x + right), y + down);
            self.scene.add_layout(
                layout.clone(),
                Place {
                    x,
                    y,
                    clip,
                    depth,
                    alpha,
                },
                &mut self.fonts,
            );
        }
    }
}

#[inline]
fn quarters(pixels: f32) -> i64 {
    nearest(4.0 * pixels)
}

/// `round` is a slow call on processors of the baseline.
#[inline]
fn nearest(value: f32) -> i64 {
    (f64::from(value) + 0.5_f64.copysign(value.into())) as i64
}
