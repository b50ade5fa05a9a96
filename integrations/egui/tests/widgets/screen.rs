//! A back end for egui with no window and no GPU.

use std::{collections::HashMap, fs::File, path::Path};

use egui::{
    Context, Event, ImageData, Modifiers, PlatformOutput, Pos2, RawInput, Rect, TextureId, Ui,
    Vec2,
    epaint::{ClippedPrimitive, Primitive},
};

use crate::rasterizer::{Blend, Surface, Texture};

pub struct Screen {
    pub ctx: Context,
    /// In physical pixels.
    pub size: [usize; 2],
    pub output: PlatformOutput,
    /// How many times a texture has been made or changed.
    pub uploads: usize,
    time: f64,
    textures: HashMap<TextureId, Texture>,
    primitives: Vec<ClippedPrimitive>,
}

impl Screen {
    pub fn new(size: [usize; 2]) -> Self {
        let ctx = Context::default();
        ctx.enable_accesskit();
        Self {
            ctx,
            size,
            output: PlatformOutput::default(),
            uploads: 0,
            time: 1.0,
            textures: HashMap::new(),
            primitives: Vec::new(),
        }
    }

    pub fn frame(&mut self, mut events: Vec<Event>, ui: impl FnMut(&mut Ui)) {
        self.time += 0.02;
        let held = events.iter().find_map(|event| match event {
            Event::Key { modifiers, .. } => Some(*modifiers),
            _ => None,
        });
        events.insert(0, Event::ModifiersChanged(held.unwrap_or(Modifiers::NONE)));
        let size = Vec2::from(self.size.map(|side| side as f32)) / self.ctx.pixels_per_point();
        let input = RawInput {
            screen_rect: Some(Rect::from_min_size(Pos2::ZERO, size)),
            time: Some(self.time),
            events,
            ..RawInput::default()
        };
        let mut output = self.ctx.run_ui(input, ui);
        for (id, deltas) in &output.textures_delta.set {
            for delta in deltas {
                let ImageData::Color(image) = &delta.image;
                let (width, texels) = (
                    image.width(),
                    image
                        .pixels()
                        .iter()
                        .map(|color| color.to_array())
                        .collect::<Vec<_>>(),
                );
                self.uploads += 1;
                match delta.pos {
                    Some(corner) => self
                        .textures
                        .get_mut(id)
                        .unwrap()
                        .write(corner, width, &texels),
                    None => drop(self.textures.insert(*id, Texture { width, texels })),
                }
            }
        }
        self.textures
            .retain(|id, _| !output.textures_delta.free.contains(id));
        output.textures_delta.clear();
        self.primitives = self.ctx.tessellate(output.shapes, output.pixels_per_point);
        self.output = output.platform_output;
    }

    /// The last frame.
    pub fn pixels(&self, background: [u8; 4]) -> Vec<[u8; 4]> {
        let ([width, height], scale) = (self.size, self.ctx.pixels_per_point());
        let mut pixels = vec![background; width * height];
        let blend = Blend {
            is_premultiplied: true,
            is_linear: false,
        };
        let mut surface = Surface {
            pixels: &mut pixels,
            width,
            blend,
        };
        for ClippedPrimitive {
            clip_rect,
            primitive,
        } in &self.primitives
        {
            let Primitive::Mesh(mesh) = primitive else {
                continue;
            };
            let [[left, top], [right, bottom]] = [clip_rect.min, clip_rect.max].map(|at| {
                [(at.x, width), (at.y, height)]
                    .map(|(at, side)| ((at * scale).round() as u32).min(side as u32))
            });
            for triangle in mesh.indices.as_chunks::<3>().0 {
                let corners = triangle.map(|index| {
                    let vertex = mesh.vertices[index as usize];
                    (
                        (vertex.pos * scale).into(),
                        vertex.uv.into(),
                        vertex.color.to_array(),
                    )
                });
                let clip = [
                    left,
                    top,
                    right.saturating_sub(left),
                    bottom.saturating_sub(top),
                ];
                surface.triangle(corners, &self.textures[&mesh.texture_id], clip);
            }
        }
        pixels
    }

    pub fn save(&self, path: impl AsRef<Path>, background: [u8; 4]) {
        let [width, height] = self.size.map(|side| side as u32);
        let mut encoder = png::Encoder::new(File::create(path).unwrap(), width, height);
        encoder.set_color(png::ColorType::Rgba);
        let pixels = self.pixels(background);
        encoder
            .write_header()
            .unwrap()
            .write_image_data(pixels.as_flattened())
            .unwrap();
    }
}
