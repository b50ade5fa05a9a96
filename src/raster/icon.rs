//! The caller's own paths and pictures, drawn like glyphs.

use std::{
    fmt,
    hash::{Hash, Hasher},
    sync::Arc,
};

use super::{GlyphImage, PixelFormat, premultiplied};
use crate::{
    error::{Error, Result},
    scan::{self, MAX_IMAGE_SIDE},
};

/// The most that an icon's width and height may differ, as a factor.
const MAX_ASPECT: f32 = 256.0;

/// A shape or picture that sits in a line of text. Clones are cheap and compare equal.
///
/// ```
/// use gridfit::Icon;
/// use gridfit::path::{Path, math::point};
///
/// let mut play = Path::builder();
/// play.begin(point(2.0, 1.0));
/// play.line_to(point(15.0, 8.0));
/// play.line_to(point(2.0, 15.0));
/// play.close();
/// let icon = Icon::from_path(play.build(), 16.0, 16.0)?;
/// # Ok::<(), gridfit::Error>(())
/// ```
#[derive(Clone)]
pub struct Icon(Arc<Shared>);

struct Shared {
    width: f32,
    height: f32,
    art: Art,
}

enum Art {
    Path(lyon::path::Path),
    /// Premultiplied, so that filtering does not spread the colour of clear pixels.
    Picture(Vec<[u8; 4]>),
}

impl Icon {
    /// A path that is filled, by the non-zero rule, in the colour of the text. As in SVG, y is
    /// down, and the icon's box is from (0, 0) to (`width`, `height`). Keep the path inside it:
    /// whatever sticks out may be cut off.
    ///
    /// # Errors
    ///
    /// If the size is not positive, one side is over 256 times the other, or a point is not finite.
    pub fn from_path(path: lyon::path::Path, width: f32, height: f32) -> Result<Self> {
        if !path.iter().all(scan::is_finite) {
            return Err(Error::invalid_argument(
                "the icon's path has a point that is not finite",
            ));
        }
        Self::new(width, height, Art::Path(path))
    }

    /// A picture, from rows of sRGB pixels with straight alpha, the top row first.
    ///
    /// # Errors
    ///
    /// If a side is 0, over 8,192 or over 256 times the other, or there are not four bytes a pixel.
    pub fn from_rgba(pixels: &[u8], width: u32, height: u32) -> Result<Self> {
        check_sides(width, height)?;
        let expected = 4 * width as usize * height as usize;
        if pixels.len() != expected {
            return Err(Error::invalid_argument(format!(
                "an icon of {width} by {height} pixels takes {expected} bytes, not {}",
                pixels.len()
            )));
        }
        let pixels = pixels.as_chunks().0.iter().copied().map(premultiplied);
        Self::new(width as f32, height as f32, Art::Picture(pixels.collect()))
    }

    fn new(width: f32, height: f32, art: Art) -> Result<Self> {
        if !(height > 0.0 && (1.0 / MAX_ASPECT..=MAX_ASPECT).contains(&(width / height))) {
            return Err(Error::invalid_argument(format!(
                "an icon cannot be {width:?} by {height:?}: its sides must be positive, \
                 and within {MAX_ASPECT} times each other"
            )));
        }
        Ok(Self(Arc::new(Shared { width, height, art })))
    }

    /// The width and height in whole pixels when the icon is drawn at about a height.
    pub(crate) fn size(&self, height: f32) -> [f32; 2] {
        let height = height.round().max(1.0);
        [
            (height * (self.0.width / self.0.height)).round().max(1.0),
            height,
        ]
    }

    /// Whether the icon has colours of its own.
    pub(crate) fn is_color(&self) -> bool {
        matches!(self.0.art, Art::Picture(_))
    }

    /// The path as it was given, with its width and height, unless the icon is a picture.
    pub(crate) fn path(&self) -> Option<(&lyon::path::Path, [f32; 2])> {
        match &self.0.art {
            Art::Path(path) => Some((path, [self.0.width, self.0.height])),
            Art::Picture(_) => None,
        }
    }

    /// Draws the icon over exactly `width` by `height` pixels, with the origin at the bottom left.
    pub(crate) fn draw(&self, width: u32, height: u32, image: &mut GlyphImage) -> Result<()> {
        check_sides(width, height)?;
        let window = scan::Window {
            left: 0,
            top: height as i32,
            width,
            height,
        };
        image.place(window);
        match &self.0.art {
            Art::Path(path) => {
                let x_scale = f64::from(width) / f64::from(self.0.width);
                let y_scale = f64::from(height) / f64::from(self.0.height);
                let upright = [x_scale, 0.0, 0.0, -y_scale, 0.0, f64::from(height)];
                let path = scan::Path::from_lyon(path, upright);
                let mut converter = scan::Converter::default();
                let boundary = converter.boundary(&path)?.to_vec();
                converter.cover(&boundary, window, &mut image.pixels);
                image.format = PixelFormat::Gray;
            }
            Art::Picture(pixels) => {
                let (from_width, from_height) = (self.0.width as usize, self.0.height as usize);
                let turned = resample_and_transpose(pixels, from_width, width as usize);
                let scaled = resample_and_transpose(&turned, from_height, height as usize);
                image.pixels = scaled.into_flattened();
                image.format = PixelFormat::Rgba;
            }
        }
        Ok(())
    }
}

fn check_sides(width: u32, height: u32) -> Result<()> {
    if width.min(height) == 0 || width.max(height) > MAX_IMAGE_SIDE {
        return Err(Error::invalid_argument(format!(
            "an icon cannot be {width} by {height} pixels: each side must be from 1 to {MAX_IMAGE_SIDE}"
        )));
    }
    Ok(())
}

/// Scales rows of `from` pixels to `to`, and returns them as columns. Each result is the mean
/// over its own area or one source pixel, whichever is wider: a box filter when shrinking, and
/// linear interpolation when growing.
fn resample_and_transpose(pixels: &[[u8; 4]], from: usize, to: usize) -> Vec<[u8; 4]> {
    let step = from as f32 / to as f32;
    let radius = step.max(1.0) / 2.0;
    let mut columns = Vec::with_capacity(pixels.len() / from * to);
    for index in 0..to {
        let centre = (index as f32 + 0.5) * step;
        let (low, high) = (
            (centre - radius).max(0.0),
            (centre + radius).min(from as f32),
        );
        columns.extend(pixels.chunks_exact(from).map(|row| {
            let mut sum = [0.0; 4];
            for (at, pixel) in row
                .iter()
                .enumerate()
                .take(high.ceil() as usize)
                .skip(low as usize)
            {
                let weight = high.min(at as f32 + 1.0) - low.max(at as f32);
                for (sum, &value) in sum.iter_mut().zip(pixel) {
                    *sum += weight * f32::from(value);
                }
            }
            sum.map(|sum| (sum / (high - low)).round() as u8)
        }));
    }
    columns
}

impl PartialEq for Icon {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Icon {}

impl Hash for Icon {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Arc::as_ptr(&self.0).hash(state);
    }
}

impl fmt::Debug for Icon {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Icon")
            .field("width", &self.0.width)
            .field("height", &self.0.height)
            .field("is_color", &self.is_color())
            .finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use lyon::{
        math::{Box2D, point},
        path::{Path, Winding},
    };

    use super::*;

    fn drawn(icon: &Icon, width: u32, height: u32) -> GlyphImage {
        let mut image = GlyphImage::default();
        icon.draw(width, height, &mut image).unwrap();
        image
    }

    #[test]
    fn a_path_is_scaled_with_y_down_and_cut_to_its_box() {
        let mut path = Path::builder();
        path.add_rectangle(
            &Box2D::new(point(-8.0, -8.0), point(6.0, 4.0)),
            Winding::Positive,
        );
        let icon = Icon::from_path(path.build(), 8.0, 8.0).unwrap();
        assert_eq!(drawn(&icon, 2, 2).pixels(), [255, 128, 0, 0]);
    }

    #[test]
    fn a_picture_shrinks_to_the_mean_without_the_colour_of_clear_pixels() {
        let icon = Icon::from_rgba(&[200, 0, 0, 255, 0, 255, 0, 0], 2, 1).unwrap();
        assert_eq!(drawn(&icon, 1, 1).pixels(), [100, 0, 0, 128]);
        assert_eq!(drawn(&icon, 2, 1).pixels(), [200, 0, 0, 255, 0, 0, 0, 0]);
    }

    #[test]
    fn a_picture_grows_by_interpolation() {
        let icon = Icon::from_rgba(&[0, 0, 0, 255, 200, 0, 0, 255], 1, 2).unwrap();
        let reds: Vec<u8> = drawn(&icon, 1, 4)
            .pixels()
            .iter()
            .step_by(4)
            .copied()
            .collect();
        assert_eq!(reds, [0, 50, 150, 200]);
    }

    #[test]
    fn impossible_icons_are_refused() {
        for (width, height) in [
            (0.0, 1.0),
            (-1.0, -1.0),
            (f32::NAN, 1.0),
            (1.0, f32::INFINITY),
        ] {
            assert!(Icon::from_path(Path::new(), width, height).is_err());
        }
        assert!(
            Icon::from_rgba(&[0; 7], 2, 1)
                .unwrap_err()
                .to_string()
                .contains("8 bytes")
        );
        assert!(Icon::from_rgba(&[], u32::MAX, u32::MAX).is_err());
        let icon = Icon::from_rgba(&[0; 4], 1, 1).unwrap();
        assert!(
            icon.draw(MAX_IMAGE_SIDE + 1, 1, &mut GlyphImage::default())
                .is_err()
        );
    }
}
