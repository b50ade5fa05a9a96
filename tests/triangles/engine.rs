//! An engine that knows only what the triangles tell it, and text to give it.

use std::{collections::HashMap, sync::OnceLock};

use gridfit::{
    Canvas, Color, Compositor, Font, Fonts, Icon, Item, Layout, PageChange, RenderOptions, Style,
    Text, Triangles, Triangulator,
};

pub use crate::picture::Picture;
use crate::rasterizer::{Blend, Surface, Texture};

pub const PANGRAM: &str = "Sphinx of black quartz, judge my vow: 0123456789";
pub const GRAY: Color = Color::rgb(153, 153, 153);

pub fn lay_out(text: Text) -> Layout {
    static FONT: OnceLock<Font> = OnceLock::new();
    let font = FONT.get_or_init(|| Font::from_bytes(dejavu::sans::regular()).unwrap());
    Fonts::from(font.clone()).layout(&text).unwrap()
}

pub fn white(text: &str, size: f32) -> Layout {
    lay_out(Text::new(text).with_size(size).with_color(Color::WHITE))
}

/// Text with a background, an underline, two colours, and a picture with clear parts.
pub fn rich(size: f32) -> Layout {
    let pixel = |at: u32| match (at % 16, at / 16) {
        (..3, _) | (_, 13..) => [0; 4],
        (..9, _) => [250, 160, 0, 255],
        _ => [90, 200, 250, 200],
    };
    let icon = Icon::from_rgba(&Vec::from_iter((0..256).flat_map(pixel)), 16, 16).unwrap();
    let mut text = Text::new("Wave ").with_size(size).with_color(Color::WHITE);
    text.push("high", Style::new().with_background(Color::rgb(0, 60, 160)));
    text.push_icon(&icon, Style::new());
    let yellow = Style::new().with_color(Color::rgb(255, 220, 0));
    text.push(" مرحبا jump", yellow.with_underline(true));
    lay_out(text)
}

pub fn uncorrected() -> RenderOptions {
    RenderOptions::new().with_correction(false)
}

/// Straight and premultiplied alpha.
pub fn both_engines(options: RenderOptions) -> [Engine; 2] {
    [false, true].map(|is_premultiplied| {
        let is_linear = false;
        Engine::with_blend(
            options,
            Blend {
                is_premultiplied,
                is_linear,
            },
        )
    })
}

pub struct Engine {
    pub triangulator: Triangulator,
    pub device: Device,
}

pub struct Device {
    blend: Blend,
    pub textures: HashMap<usize, Texture>,
    /// How many changes it has been told of.
    pub changes: usize,
}

impl Device {
    pub fn apply(&mut self, triangles: &Triangles) {
        for change in triangles.changes() {
            self.changes += 1;
            match change {
                PageChange::New { page, size, pixels } => {
                    assert_eq!(pixels.len() as u32, 4 * size[0] * size[1]);
                    let (width, texels) = (size[0] as usize, pixels.as_chunks().0.to_vec());
                    assert!(
                        self.textures
                            .insert(page, Texture { width, texels })
                            .is_none()
                    );
                }
                PageChange::Dirty {
                    page,
                    origin,
                    size,
                    pixels,
                } => {
                    assert_eq!(pixels.len() as u32, 4 * size[0] * size[1]);
                    let (texture, origin) =
                        (self.textures.get_mut(&page), origin.map(|at| at as usize));
                    texture
                        .unwrap()
                        .write(origin, size[0] as usize, pixels.as_chunks().0);
                }
                PageChange::Freed { page } => assert!(self.textures.remove(&page).is_some()),
            }
        }
    }

    pub fn draw(&self, picture: &mut Picture, calls: &[Call]) {
        let mut surface = Surface {
            pixels: &mut picture.pixels,
            width: picture.width,
            blend: self.blend,
        };
        for (page, clip, corners) in calls {
            for &triangle in corners.as_chunks().0 {
                surface.triangle(triangle, &self.textures[page], *clip);
            }
        }
    }
}

/// A page, a clip and the triangles' corners.
pub type Call = (usize, [u32; 4], Vec<crate::rasterizer::Corner>);

pub fn calls(triangles: &Triangles) -> Vec<Call> {
    Vec::from_iter(triangles.ranges().map(|range| {
        let vertices = range
            .indices
            .iter()
            .map(|&index| range.vertices[usize::from(index)]);
        let corners = vertices.map(|vertex| (vertex.position, vertex.uv, vertex.color));
        (range.page, range.clip, corners.collect())
    }))
}

impl Engine {
    pub fn new(options: RenderOptions) -> Self {
        let [straight, _] = both_engines(options);
        straight
    }

    pub fn with_blend(options: RenderOptions, blend: Blend) -> Self {
        Self {
            triangulator: Triangulator::with_options(options)
                .with_premultiplied_alpha(blend.is_premultiplied)
                .with_linear_blending(blend.is_linear),
            device: Device {
                blend,
                textures: HashMap::new(),
                changes: 0,
            },
        }
    }

    /// A frame that is not drawn.
    pub fn skip(&mut self, size: [u32; 2], items: &[Item]) -> Triangles<'_> {
        let triangles = self.triangulator.prepare(size, items).unwrap();
        self.device.apply(&triangles);
        triangles
    }

    pub fn draw_on(&mut self, size: [u32; 2], background: Color, items: &[Item]) -> Picture {
        let calls = calls(&self.skip(size, items));
        let mut picture = Picture::from_fn(size, |_, _| background.into());
        self.device.draw(&mut picture, &calls);
        picture
    }

    pub fn draw(&mut self, size: [u32; 2], items: &[Item]) -> Picture {
        self.draw_on(size, Color::BLACK, items)
    }

    /// Fails if a channel is further than `levels` from the compositor's.
    #[track_caller]
    pub fn check(
        &mut self,
        size: [u32; 2],
        background: Color,
        items: &[Item],
        levels: u8,
    ) -> Picture {
        let picture = self.draw_on(size, background, items);
        let expected = composite(self.triangulator.options(), size, background, items);
        assert!(expected.count(background.into()) < expected.pixels.len());
        picture.assert_near(&expected, levels);
        picture
    }
}

pub fn composite(
    options: RenderOptions,
    size: [u32; 2],
    background: Color,
    items: &[Item],
) -> Picture {
    let mut canvas = Canvas::new(size[0], size[1], background).unwrap();
    Compositor::with_options(options)
        .draw(&mut canvas, items)
        .unwrap();
    Picture::new(size[0], canvas.pixels())
}
