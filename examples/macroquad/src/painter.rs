//! All that macroquad needs to draw gridfit's items. Copy this file into your game.

use std::collections::HashMap;

use gridfit::{Item, PageChange, TriangleViewport, Triangulator};
use macroquad::prelude::*;

pub struct TextPainter {
    triangulator: Triangulator,
    pages: HashMap<usize, Texture2D>,
}

impl TextPainter {
    pub fn new() -> Self {
        Self {
            // A draw call of macroquad's holds under 5,000 indices.
            triangulator: Triangulator::new().with_max_quads(800),
            pages: HashMap::new(),
        }
    }

    /// Draws a frame's text over all that has been drawn so far.
    pub fn draw(&mut self, items: &[Item]) -> gridfit::Result<()> {
        let (width, height) = miniquad::window::screen_size();
        let target = TriangleViewport::new(width as u32, height as u32);
        let target = target.with_scale_factor(screen_dpi_scale());
        let triangles = self.triangulator.prepare(target, items)?;

        for change in triangles.changes() {
            match change {
                PageChange::New { page, size, pixels } => {
                    let texture = Texture2D::from_rgba8(size[0] as u16, size[1] as u16, pixels);
                    texture.set_filter(FilterMode::Linear);
                    self.pages.insert(page, texture);
                }
                PageChange::Dirty {
                    page,
                    origin,
                    size,
                    pixels,
                } => {
                    let ([x, y], [width, height]) =
                        (origin.map(|at| at as i32), size.map(|side| side as u16));
                    let image = Image {
                        bytes: pixels.to_vec(),
                        width,
                        height,
                    };
                    self.pages[&page].update_part(&image, x, y, width.into(), height.into());
                }
                PageChange::Freed { page } => drop(self.pages.remove(&page)),
            }
        }

        push_camera_state();
        for range in triangles.ranges() {
            // A camera in physical pixels that sees only the clip.
            let [x, y, w, h] = range.clip.map(|value| value as f32);
            set_camera(&Camera2D {
                target: vec2(x + w / 2.0, y + h / 2.0),
                zoom: vec2(2.0 / w, 2.0 / h),
                viewport: Some((x as i32, (height - y - h) as i32, w as i32, h as i32)),
                ..Camera2D::default()
            });
            let vertices = range.vertices.iter().map(|vertex| Vertex {
                position: Vec2::from(vertex.position).extend(0.0),
                uv: vertex.uv.into(),
                color: vertex.color,
                normal: Vec4::ZERO,
            });
            draw_mesh(&Mesh {
                vertices: vertices.collect(),
                indices: range.indices.to_vec(),
                texture: Some(self.pages[&range.page].clone()),
            });
        }
        set_default_camera();
        pop_camera_state();
        Ok(())
    }
}
