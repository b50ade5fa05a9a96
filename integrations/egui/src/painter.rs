//! Items as egui's meshes.

use std::mem;

use egui::{
    Align2, Color32, ColorImage, FontId, Mesh, Painter, Pos2, Rect, TextureOptions, Vec2,
    emath::Rot2, epaint::Vertex, pos2, vec2,
};
use gridfit::{Item, Layout, PageChange, Text, TriangleViewport};

use crate::{
    plugin::{GridfitPlugin, Shared},
    theme::placed,
};

/// How far beyond the viewport text is still drawn, in points, as a layer may yet be moved.
const MARGIN: f32 = 256.0;

/// Adds gridfit's text to a [`Painter`].
///
/// ```
/// use egui::{Align2, Color32, FontId, pos2};
/// use egui_gridfit::{GridfitPainter, gridfit::{Color, Item, Text}};
///
/// fn paint(painter: &egui::Painter, time: f32) -> egui_gridfit::gridfit::Result<()> {
///     let (font, white) = (FontId::proportional(14.0), Color32::WHITE);
///     painter.gridfit_text(pos2(20.0, 90.0), Align2::CENTER_CENTER, -1.2, "m<sup>2</sup>", font, white)?;
///
///     let layout = painter.gridfit_layout(Text::new("+250").with_color(Color::WHITE))?;
///     let item = Item::new(&layout).with_smooth(true).with_zoom(1.0 + time);
///     painter.gridfit_item(pos2(60.0, 40.0), item.with_outline(2.0, Color::BLACK));
///     Ok(())
/// }
/// ```
pub trait GridfitPainter {
    /// Draws markup with its `anchor` at `pos`, turned clockwise about that by `angle` radians,
    /// and returns the rectangle around it. Text at a slant is smooth, so it can spin.
    ///
    /// # Errors
    ///
    /// If the markup or the font's size is refused.
    fn gridfit_text(
        &self,
        pos: Pos2,
        anchor: Align2,
        angle: f32,
        markup: &str,
        font: FontId,
        color: Color32,
    ) -> gridfit::Result<Rect>;

    /// Lays text out at the context's scale. The layout is kept while it is asked for in each frame.
    ///
    /// # Errors
    ///
    /// As [`gridfit::Fonts::layout`].
    fn gridfit_layout(&self, text: Text) -> gridfit::Result<Layout>;

    /// Draws an item with any transform, effects or animation. `pos` and the painter's clip take
    /// the place of its own.
    fn gridfit_item(&self, pos: Pos2, item: Item<'_>);
}

impl GridfitPainter for Painter {
    fn gridfit_text(
        &self,
        pos: Pos2,
        anchor: Align2,
        angle: f32,
        markup: &str,
        font: FontId,
        color: Color32,
    ) -> gridfit::Result<Rect> {
        let text = {
            let plugin = GridfitPlugin::of(self.ctx());
            let mut shared = plugin.lock();
            let text = shared.markup.parse(markup)?;
            shared.themed(text, &font, color)
        };
        let layout = self.gridfit_layout(text)?;
        let bounds = placed(layout.bounds(), Pos2::ZERO);
        let (pivot, rotation) = (
            anchor.pos_in_rect(&bounds).to_vec2(),
            Rot2::from_angle(angle),
        );
        let is_slanted = (2.0 * angle).sin().abs() > 1e-6;
        let item = Item::new(&layout)
            .with_rotation(angle)
            .with_smooth(is_slanted);
        self.gridfit_item(pos - rotation * pivot, item);
        Ok(bounds
            .translate(-pivot)
            .rotate_bb(rotation)
            .translate(pos.to_vec2()))
    }

    fn gridfit_layout(&self, text: Text) -> gridfit::Result<Layout> {
        let text = text.with_scale_factor(self.pixels_per_point());
        GridfitPlugin::of(self.ctx()).lock().layout(&text)
    }

    fn gridfit_item(&self, pos: Pos2, item: Item<'_>) {
        let everywhere = gridfit::Rect::new(0.0, 0.0, f32::INFINITY, f32::INFINITY);
        let items = |[x, y]: [f32; 2]| [item.at(x, y).with_clip(everywhere)];
        GridfitPlugin::of(self.ctx()).lock().paint(self, pos, items);
    }
}

impl Shared {
    /// `items` is given what `pos` comes to on gridfit's target, which is the painter's clip.
    pub fn paint<'a, I: IntoIterator<Item = Item<'a>>>(
        &mut self,
        painter: &Painter,
        pos: Pos2,
        items: impl FnOnce([f32; 2]) -> I,
    ) {
        // In a layer that is panned or zoomed, glyphs are still fitted to the screen's pixels.
        let (ctx, pixels_per_point) = (painter.ctx(), painter.pixels_per_point());
        let to_global = ctx
            .layer_transform_to_global(painter.layer_id())
            .unwrap_or_default();
        let seen = (to_global * painter.clip_rect()).intersect(ctx.viewport_rect().expand(MARGIN));
        if !painter.is_visible() || !seen.is_positive() {
            return;
        }
        let corner = (seen.min.to_vec2() * pixels_per_point).floor();
        let size = (seen.max.to_vec2() * pixels_per_point).ceil() - corner;
        let scale = pixels_per_point * to_global.scaling;
        let shift = (to_global.translation * pixels_per_point - corner) / scale;
        let in_layer = |[x, y]: [f32; 2]| pos2(x / scale, y / scale) - shift;

        let target = TriangleViewport::new(size.x as u32, size.y as u32).with_scale_factor(scale);
        let items = items((pos + shift).into());
        let triangles = match mem::replace(&mut self.has_painted, true) {
            true => self.triangulator.prepare_more(target, items),
            false => self.triangulator.prepare(target, items),
        };
        // No screen is as large as a target that is refused.
        let Ok(triangles) = triangles else { return };

        let image = |size: [u32; 2], pixels| {
            ColorImage::from_rgba_premultiplied(size.map(|side| side as usize), pixels)
        };
        for change in triangles.changes() {
            match change {
                PageChange::New { page, size, pixels } => {
                    let texture =
                        ctx.load_texture("gridfit", image(size, pixels), TextureOptions::LINEAR);
                    self.textures.insert(page, texture);
                }
                PageChange::Dirty {
                    page,
                    origin,
                    size,
                    pixels,
                } => {
                    if let Some(texture) = self.textures.get_mut(&page) {
                        let origin = origin.map(|at| at as usize);
                        texture.set_partial(origin, image(size, pixels), TextureOptions::LINEAR);
                    }
                }
                PageChange::Freed { page } => drop(self.textures.remove(&page)),
            }
        }
        for range in triangles.ranges() {
            let mut mesh = Mesh::with_texture(self.textures[&range.page].id());
            mesh.indices
                .extend(range.indices.iter().copied().map(u32::from));
            mesh.vertices.extend(range.vertices.iter().map(|vertex| {
                let [r, g, b, a] = vertex.color;
                Vertex {
                    pos: in_layer(vertex.position),
                    uv: vertex.uv.into(),
                    color: Color32::from_rgba_premultiplied(r, g, b, a),
                }
            }));
            let [x, y, width, height] = range.clip.map(|value| value as f32);
            let size: Vec2 = vec2(width, height) / scale;
            painter
                .with_clip_rect(Rect::from_min_size(in_layer([x, y]), size))
                .add(mesh);
        }
    }
}
