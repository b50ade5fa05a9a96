//! Custom glyphs as gridfit's icons, kept so that the caller is seldom asked for them.
//!
//! A mask becomes a picture in each colour that it is drawn in. Its levels are then the caller's
//! own, and not corrected as the edges of text are.

use std::{mem, sync::Arc};

use cosmic_text::{Color, SubpixelBin};
use gridfit::{Icon, Layout};
use rustc_hash::FxHashMap;

use crate::custom::{
    ContentType, CustomGlyphId, RasterizeCustomGlyphRequest, RasterizedCustomGlyph,
};

/// No icon with sides up to this is too thin for gridfit, or too large to be drawn texel for pixel.
const TILE: usize = 256;
/// The bytes after which a generation ends with the frame.
const GENERATION_BYTES: usize = 16 << 20;
/// The bytes after which it ends at once, for programs that never trim.
const MOST_BYTES: usize = 256 << 20;
/// Roughly what an entry takes besides its pixels.
const OVERHEAD_BYTES: usize = 1024;

pub(crate) type Rasterize<'a> =
    dyn FnMut(RasterizeCustomGlyphRequest) -> Option<RasterizedCustomGlyph> + 'a;

/// Parts of an image, each with its offset in pixels.
pub(crate) type Tiles = Arc<[(Layout, [i32; 2])]>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    id: CustomGlyphId,
    size: [u16; 2],
    bins: [SubpixelBin; 2],
    /// Missing for the image as the caller gave it.
    fill: Option<[u8; 3]>,
}

#[derive(Clone)]
enum Image {
    Mask(Arc<[u8]>),
    Picture(Tiles),
}

/// An image is forgotten when a whole generation has not used it.
#[derive(Default)]
pub(crate) struct Pictures {
    young: FxHashMap<Key, Image>,
    old: FxHashMap<Key, Image>,
    young_bytes: usize,
}

impl Pictures {
    /// The tiles of a glyph, and the alpha to draw them with.
    pub fn get(
        &mut self,
        request: RasterizeCustomGlyphRequest,
        color: Color,
        rasterize: &mut Rasterize,
    ) -> Option<(Tiles, u8)> {
        let key = Key {
            id: request.id,
            size: [request.width, request.height],
            bins: [request.x_bin, request.y_bin],
            fill: None,
        };
        let mask = match self.find(key, || image(request, rasterize(request)?))? {
            Image::Picture(tiles) => return Some((tiles, u8::MAX)),
            Image::Mask(mask) => mask,
        };
        let [r, g, b, alpha] = color.as_rgba();
        let filled = || picture(key.size, |index| [r, g, b, mask[index]]);
        match self.find(
            Key {
                fill: Some([r, g, b]),
                ..key
            },
            filled,
        )? {
            Image::Picture(tiles) => Some((tiles, alpha)),
            Image::Mask(_) => None,
        }
    }

    pub fn end_frame(&mut self) {
        self.age_past(GENERATION_BYTES);
    }

    fn find(&mut self, key: Key, make: impl FnOnce() -> Option<Image>) -> Option<Image> {
        if let Some(image) = self.young.get(&key) {
            return Some(image.clone());
        }
        let image = self.old.remove(&key).or_else(make)?;
        self.age_past(MOST_BYTES);
        let depth = if matches!(image, Image::Mask(_)) {
            1
        } else {
            4
        };
        self.young_bytes +=
            OVERHEAD_BYTES + depth * usize::from(key.size[0]) * usize::from(key.size[1]);
        self.young.insert(key, image.clone());
        Some(image)
    }

    fn age_past(&mut self, bytes: usize) {
        if self.young_bytes > bytes {
            (self.old, self.young_bytes) = (mem::take(&mut self.young), 0);
        }
    }
}

fn image(request: RasterizeCustomGlyphRequest, answer: RasterizedCustomGlyph) -> Option<Image> {
    let RasterizeCustomGlyphRequest {
        id, width, height, ..
    } = request;
    let RasterizedCustomGlyph { data, content_type } = answer;
    let expected = u64::from(width) * u64::from(height) * content_type.bytes_per_pixel() as u64;
    if data.len() as u64 != expected {
        log::error!(
            "custom glyph {id} is left out: {width} by {height} pixels of {content_type:?} take \
             {expected} bytes, not {}",
            data.len()
        );
        return None;
    }
    match content_type {
        ContentType::Mask => Some(Image::Mask(data.into())),
        ContentType::Color => picture([width, height], |index| data.as_chunks().0[index]),
    }
}

fn picture(size: [u16; 2], pixel: impl Fn(usize) -> [u8; 4]) -> Option<Image> {
    let [width, height] = size.map(usize::from);
    let tile = |[left, top]: [usize; 2]| {
        let (columns, rows) = (left..width.min(left + TILE), top..height.min(top + TILE));
        let indices = rows
            .clone()
            .flat_map(|y| columns.clone().map(move |x| y * width + x));
        let pixels = Vec::from_iter(indices.map(&pixel));
        let icon = Icon::from_rgba(
            pixels.as_flattened(),
            columns.len() as u32,
            rows.len() as u32,
        )?;
        let layout = Layout::from_icon(&icon, rows.len() as f32, gridfit::Color::WHITE, 1.0)?;
        Ok((layout, [left as i32, top as i32]))
    };
    let starts = |side: usize| (0..side).step_by(TILE);
    let corners = starts(height).flat_map(|top| starts(width).map(move |left| [left, top]));
    let tiles: gridfit::Result<Tiles> = corners.map(tile).collect();
    let tiles = tiles.inspect_err(|error| log::error!("a custom glyph is left out: {error}"));
    tiles.ok().map(Image::Picture)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Whether the caller had to draw the mask, which takes a MiB and four more in its colour.
    fn is_asked_for(pictures: &mut Pictures, id: CustomGlyphId) -> bool {
        let (x_bin, y_bin) = (SubpixelBin::Zero, SubpixelBin::Zero);
        let request = RasterizeCustomGlyphRequest {
            id,
            width: 1024,
            height: 1024,
            x_bin,
            y_bin,
            scale: 1.0,
        };
        let mut is_asked = false;
        let mut rasterize = |_| {
            is_asked = true;
            Some(RasterizedCustomGlyph {
                data: vec![9; 1 << 20],
                content_type: ContentType::Mask,
            })
        };
        let (tiles, _) = pictures
            .get(request, Color::rgb(1, 2, 3), &mut rasterize)
            .unwrap();
        assert_eq!(tiles.len(), 16);
        is_asked
    }

    #[test]
    fn an_image_is_kept_while_it_is_used_and_forgotten_for_room() {
        let mut pictures = Pictures::default();
        for frame in 1..12 {
            assert_eq!(is_asked_for(&mut pictures, 0), frame == 1);
            assert!(is_asked_for(&mut pictures, frame));
            pictures.end_frame();
        }
        assert!(!is_asked_for(&mut pictures, 10));
        assert!(is_asked_for(&mut pictures, 1));
    }
}
