//! Quads as patches: parallelograms that each show one colour, or one picture that can be baked.
//!
//! A picture is named by a hash of all that it shows, down to the atlas's texels. So its images
//! outlive meshes and the atlas's own, and are shared wherever the same thing is seen.

use std::ops::Range;

use lyon::geom::{Box2D, Point, Vector, point};
use rustc_hash::FxHashMap;

use super::palette::{Palette, level};
use crate::{
    atlas::{pages::Plane, sprite::Kind, store::Store, texels::Texels},
    color::{Color, multiply},
    draw::{layer::Group, quad::Quad},
};

/// All of a patch, in shares of its sides.
pub(super) const WHOLE: Box2D<f32> = Box2D::new(Point::new(0.0, 0.0), Point::new(1.0, 1.0));

/// The patches of a span under a tint's colour.
#[derive(Default)]
pub(super) struct Sheet {
    pub patches: Vec<Patch>,
    pub layers: Vec<Layer>,
    /// Zero until it has been drawn.
    pub last_frame: u64,
}

#[derive(Clone)]
pub(super) struct Patch {
    /// In mesh space.
    pub corner: Point<f32>,
    pub sides: [Vector<f32>; 2],
    /// The part that is drawn, in shares of the sides.
    pub window: Box2D<f32>,
    /// For the vertices, with straight alpha, and without the tint's.
    pub color: [u8; 4],
    /// The quad whose gradient takes the place of that colour.
    pub gradient: Option<u32>,
    pub fill: Fill,
}

#[derive(Clone)]
pub(super) enum Fill {
    Flat,
    /// A rectangle with soft edges, in shares of the sides.
    Bar(Box2D<f32>),
    Picture(Picture),
}

#[derive(Clone)]
pub(super) struct Picture {
    pub name: u64,
    pub source: Source,
    /// The atlas's texels along each side.
    pub texels: [f32; 2],
    /// Half the widest filter. With none, the picture is drawn texel for pixel.
    pub gutter: u8,
    pub is_shadow: bool,
}

#[derive(Clone)]
pub(super) enum Source {
    /// One of the mesh's quads, in white.
    Quad { index: u32, weight: u8 },
    /// Some of the sheet's layers, composed.
    Layers(Range<u32>),
}

/// A quad in the colour that is baked, and the weight of the colour that is seen.
#[derive(Clone, Copy)]
pub(super) struct Layer {
    pub quad: Quad,
    pub weight: u8,
}

/// Hashes of the atlas's images, by their places.
#[derive(Default)]
pub(super) struct Contents(FxHashMap<(bool, u16, [u16; 2]), u64>);

impl Contents {
    /// Forgets the images that the store has written over.
    pub fn update(&mut self, store: &Store) {
        if self.0.len() > 2 * store.len() + 4096 {
            self.0.clear();
        }
        for spot in store.uploads.iter().map(|upload| upload.spot) {
            self.0
                .remove(&(spot.plane == Plane::Color, spot.page, spot.texel));
        }
    }

    /// A name for all that a quad shows, but for its place and colour.
    #[inline]
    pub fn name(&mut self, quad: &Quad, texels: &Texels) -> u64 {
        let [width, height] = quad.size.map(u64::from);
        let insets = u32::from_le_bytes(quad.insets.map(i8::cast_unsigned));
        let shape = u64::from(insets) << 32 | width << 16 | height;
        let style = u64::from(quad.gutter) << 8 | quad.kind as u64;
        let content = match quad.kind {
            Kind::Solid | Kind::Bar => 0,
            kind => *self
                .0
                .entry((kind.plane() == Plane::Color, quad.page, quad.texel))
                .or_insert_with(|| hash_texels(quad, texels)),
        };
        mix(mix(content, shape), style)
    }
}

fn hash_texels(quad: &Quad, texels: &Texels) -> u64 {
    let ([width, height], first) = (
        quad.size.map(usize::from),
        texels.index(quad.page, quad.texel),
    );
    let rows = (0..height).map(|y| first + y * texels.side());
    rows.fold(0, |hash, row| match quad.kind.plane() {
        Plane::Gray => (0..width).step_by(8).fold(hash, |hash, start| {
            let eight = (start..width.min(start + 8)).map(|x| texels.gray(row + x));
            mix(
                hash,
                eight.fold(0, |word, gray| word << 8 | u64::from(gray)),
            )
        }),
        Plane::Color => (0..width).fold(hash, |hash, x| {
            mix(hash, u32::from_le_bytes(texels.color(row + x)).into())
        }),
    })
}

/// Adds a word to a hash. Every bit of each reaches every bit of the result.
#[inline]
pub(super) fn mix(hash: u64, word: u64) -> u64 {
    const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;
    let fold = |value: u64| {
        let product = u128::from(value) * u128::from(GOLDEN_RATIO);
        (product >> 64) as u64 ^ product as u64
    };
    fold(fold(hash.wrapping_add(GOLDEN_RATIO)) ^ word)
}

/// Makes a sheet.
pub(super) struct Cutter<'a> {
    pub quads: &'a [Quad],
    pub tint: Color,
    pub is_steady: bool,
    pub texels: &'a Texels,
    pub contents: &'a mut Contents,
    pub palette: &'a Palette,
    pub sheet: Sheet,
}

impl Cutter<'_> {
    pub fn cut(mut self, span: Range<usize>) -> Sheet {
        self.sheet.patches.reserve(span.len());
        let band = self.band(span.clone());
        for index in span {
            match self.quads[index].kind {
                Kind::Stack => self.add_stack(index, band),
                _ => self.add_quad(index, WHOLE),
            }
        }
        self.sheet
    }

    #[inline]
    pub fn add_quad(&mut self, index: usize, window: Box2D<f32>) {
        let quad = &self.quads[index];
        let color = seen_color(quad, window.center(), self.tint);
        if color[3] == 0 && !quad.is_shaded {
            return;
        }
        let edges = quad.texel_edges();
        let is_inner_tile = quad.insets.iter().all(|&inset| inset >= quad.gutter as i8);
        let fill = match quad.kind {
            Kind::Solid if is_inner_tile => Fill::Flat,
            Kind::Bar => {
                let margin = point(-edges.min.x / edges.width(), -edges.min.y / edges.height());
                Fill::Bar(Box2D::new(margin, WHOLE.max - margin.to_vector()))
            }
            _ => {
                let weight = self.palette.weight_of(color);
                let inking = u64::from(weight) << 1 | u64::from(self.is_steady);
                Fill::Picture(Picture {
                    name: mix(self.contents.name(quad, self.texels), inking),
                    source: Source::Quad {
                        index: index as u32,
                        weight,
                    },
                    texels: edges.size().to_array(),
                    gutter: quad.gutter,
                    is_shadow: quad.group == Group::Shadows,
                })
            }
        };
        let patch = Patch {
            corner: quad.corner.into(),
            sides: quad.sides(),
            window,
            color,
            gradient: quad.is_shaded.then_some(index as u32),
            fill,
        };
        match quad.is_shaded {
            true => self.add_shaded(patch, quad.ramp),
            false => self.sheet.patches.push(patch),
        }
    }

    /// Vertices cannot make a gradient stop between them, so the patch is cut where it does.
    fn add_shaded(&mut self, patch: Patch, [start, across, down]: [f32; 3]) {
        let (window, middle) = (patch.window, patch.window.center());
        let is_across = across.abs() > down.abs();
        let (start, slope, [first, last]) = match is_across {
            true => (
                start + down * middle.y,
                across,
                [window.min.x, window.max.x],
            ),
            false => (
                start + across * middle.x,
                down,
                [window.min.y, window.max.y],
            ),
        };
        let [a, b] = [0.0, 1.0].map(|end| ((end - start) / slope).max(first).min(last));
        for ends in [first, a.min(b), a.max(b), last].windows(2) {
            let mut window = window;
            match is_across {
                true => (window.min.x, window.max.x) = (ends[0], ends[1]),
                false => (window.min.y, window.max.y) = (ends[0], ends[1]),
            }
            if !window.is_empty() {
                self.sheet.patches.push(Patch {
                    window,
                    ..patch.clone()
                });
            }
        }
    }
}

/// A quad's colour at shares of its sides, under a tint's colour.
#[inline]
pub(super) fn seen_color(quad: &Quad, at: Point<f32>, tint: Color) -> [u8; 4] {
    match quad.is_shaded {
        true => tinted(quad, quad.color_at(at.to_array()).map(level), tint),
        false => tinted(quad, quad.color, tint),
    }
}

/// A picture takes only the alpha.
#[inline]
pub(super) fn tinted(quad: &Quad, [r, g, b, a]: [u8; 4], tint: Color) -> [u8; 4] {
    match quad.kind {
        Kind::Color => [255, 255, 255, a],
        _ => [
            multiply(r, tint.r),
            multiply(g, tint.g),
            multiply(b, tint.b),
            a,
        ],
    }
}
