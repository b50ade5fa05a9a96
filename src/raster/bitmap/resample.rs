//! Draws an image under an affine map.
//!
//! Scaling and moving take one filtered pass on each axis. Any other map first shrinks the image
//! that way until no detail is finer than half a pixel, and then averages a grid of samples.

use crate::{
    error::{Error, Result},
    raster::{
        GlyphImage, PixelFormat,
        affine::{Affine, apply, invert},
    },
    scan::Window,
};

/// The longest side of a scaled bitmap or a colour glyph, in pixels.
const MAX_SIDE: u32 = 4096;
/// The furthest that such an image may lie from the origin, in pixels.
const MAX_REACH: f64 = (1 << 24) as f64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Filter {
    /// Pixels are squares, so whole-number magnifications and quarter turns are exact.
    Area,
    /// Pixels are samples of a smooth picture: Catmull-Rom, widened when shrinking.
    Smooth,
}

/// The pixels that a rectangle touches under a map.
pub(crate) fn window_around([left, bottom, right, top]: [f64; 4], map: Affine) -> Result<Window> {
    /// Keeps rounding errors from adding an empty row.
    const SLACK: f64 = 1e-4;
    let corners = [[left, bottom], [left, top], [right, bottom], [right, top]];
    let corners = corners.map(|corner| apply(map, corner));
    let span = |axis: usize| {
        let values = corners.map(|corner| corner[axis]).into_iter();
        let low = (values.clone().fold(f64::MAX, f64::min) + SLACK).floor();
        (
            low,
            (values.fold(f64::MIN, f64::max) - SLACK).ceil().max(low),
        )
    };
    let ((left, right), (bottom, top)) = (span(0), span(1));
    let (width, height) = (right - left, top - bottom);
    let is_near = |value: &f64| value.abs() <= MAX_REACH;
    if !corners.as_flattened().iter().all(is_near) || width.max(height) > MAX_SIDE.into() {
        return Err(Error::limit(format!(
            "a bitmap or colour glyph of {width}×{height} pixels is over the limit of \
             {MAX_SIDE} a side, or too far from its origin"
        )));
    }
    Ok(Window {
        left: left as i32,
        top: top as i32,
        width: width as u32,
        height: height as u32,
    })
}

/// Takes `Gray` and `Rgba` images.
pub(crate) fn resample(source: &GlyphImage, map: Affine, filter: Filter) -> Result<GlyphImage> {
    match source.format {
        PixelFormat::Rgba => resample_channels::<4>(source, map, filter),
        _ => resample_channels::<1>(source, map, filter),
    }
}

fn resample_channels<const N: usize>(
    source: &GlyphImage,
    map: Affine,
    filter: Filter,
) -> Result<GlyphImage> {
    let (left, top) = (f64::from(source.left), f64::from(source.top));
    let (width, height) = (f64::from(source.width), f64::from(source.height));
    let window = window_around([left, top - height, left + width, top], map)?;
    let mut image = GlyphImage {
        format: source.format,
        ..GlyphImage::default()
    };
    let is_empty = source.pixels.is_empty() || window.width == 0 || window.height == 0;
    let Some(inverse) = invert(map).filter(|_| !is_empty) else {
        return Ok(image);
    };
    image.place(window);
    image.pixels.reserve_exact(N * window.area());

    let [a, b, c, d, ..] = map;
    let shrink = [libm::hypot(a, b), libm::hypot(c, d)].map(|scale| (2.0 * scale).min(1.0));
    if b == 0.0 && c == 0.0 {
        let [x, y] = apply(inverse, [window.left.into(), window.top.into()]);
        let columns = taps(x - left, inverse[0], window.width, source.width, filter);
        let rows = taps(top - y, inverse[3], window.height, source.height, filter);
        scale::<N>(source, &columns, &rows, &mut image);
    } else if shrink != [1.0; 2] {
        let [x, y] = shrink;
        let small = resample_channels::<N>(source, [x, 0.0, 0.0, y, 0.0, 0.0], filter)?;
        let [a, b, c, d, e, f] = inverse;
        sample::<N>(
            &small,
            [a * x, b * y, c * x, d * y, e * x, f * y],
            filter,
            &mut image,
        );
    } else {
        sample::<N>(source, inverse, filter, &mut image);
    }
    Ok(image)
}

/// The source pixels that make one pixel on one axis.
struct Taps {
    first: usize,
    weights: Vec<f32>,
}

/// Taps for `count` pixels, the first of which starts at `start` and each `step` long, in a source
/// of `length` pixels.
fn taps(start: f64, step: f64, count: u32, length: u32, filter: Filter) -> Vec<Taps> {
    let (length, footprint) = (f64::from(length), step.abs());
    let spread = footprint.max(1.0);
    let pixel = |index: u32| {
        let middle = start + step * (f64::from(index) + 0.5);
        let (low, high) = (middle - footprint / 2.0, middle + footprint / 2.0);
        let overlap = |from: f64, to: f64| (to.min(high) - from.max(low)).max(0.0) / footprint;
        let (middle, radius) = match filter {
            Filter::Area => (middle, footprint / 2.0),
            Filter::Smooth => (middle.clamp(0.5, length - 0.5), 2.0 * spread),
        };
        let range =
            (middle - radius).max(0.0) as usize..(middle + radius).ceil().min(length) as usize;
        let weight = |at: f64| match filter {
            Filter::Area => overlap(at, at + 1.0),
            Filter::Smooth => catmull_rom((at + 0.5 - middle).abs() / spread),
        };
        // The image ends in a sharp edge, so the weights add up to the share that lies inside.
        let sum: f64 = range.clone().map(|at| weight(at as f64)).sum();
        let factor = overlap(0.0, length) / sum.max(f64::MIN_POSITIVE);
        Taps {
            first: range.start.min(length as usize),
            weights: range
                .map(|at| (weight(at as f64) * factor) as f32)
                .collect(),
        }
    };
    (0..count).map(pixel).collect()
}

fn catmull_rom(distance: f64) -> f64 {
    match distance {
        ..1.0 => (1.5 * distance - 2.5) * distance * distance + 1.0,
        ..2.0 => -0.5 * (distance - 1.0) * (distance - 2.0) * (distance - 2.0),
        _ => 0.0,
    }
}

fn scale<const N: usize>(
    source: &GlyphImage,
    columns: &[Taps],
    rows: &[Taps],
    image: &mut GlyphImage,
) {
    let stride = N * source.width as usize;
    let mut blended = vec![0.0; stride];
    for row in rows {
        blended.fill(0.0);
        for (line, weight) in source.pixels[row.first * stride..]
            .chunks(stride)
            .zip(&row.weights)
        {
            for (sum, &value) in blended.iter_mut().zip(line) {
                *sum += weight * f32::from(value);
            }
        }
        for column in columns {
            let mut sum = [0.0; N];
            let pixels = &blended.as_chunks::<N>().0[column.first..];
            for (pixel, weight) in pixels.iter().zip(&column.weights) {
                sum = std::array::from_fn(|channel| sum[channel] + weight * pixel[channel]);
            }
            push(image, sum);
        }
    }
}

/// Averages a grid of samples in each pixel. `inverse` leads from `image` to `source`.
fn sample<const N: usize>(
    source: &GlyphImage,
    inverse: Affine,
    filter: Filter,
    image: &mut GlyphImage,
) {
    let [a, b, c, d, ..] = inverse;
    let footprint = libm::hypot(a, b).max(libm::hypot(c, d));
    let grid: u8 = match filter {
        Filter::Area if footprint > 1.0 / 8.0 => 4,
        Filter::Smooth if footprint <= 1.0 => 1,
        _ => 2,
    };
    let share = 1.0 / f32::from(grid * grid);
    let pixels = source.pixels.as_chunks::<N>().0;
    let add = |sum: &mut [f32; N], x: f64, y: f64, weight: f32| {
        if (0.0..source.width.into()).contains(&x) && (0.0..source.height.into()).contains(&y) {
            let pixel = pixels[y as usize * source.width as usize + x as usize];
            *sum = std::array::from_fn(|channel| sum[channel] + weight * f32::from(pixel[channel]));
        }
    };
    for row in 0..image.height as i32 {
        for column in 0..image.width as i32 {
            let mut sum = [0.0; N];
            for cell in 0..grid * grid {
                let inside = |step: u8| (f64::from(step) + 0.5) / f64::from(grid);
                let x = f64::from(image.left + column) + inside(cell % grid);
                let y = f64::from(image.top - row) - inside(cell / grid);
                let [x, y] = apply(inverse, [x, y]);
                let (x, y) = (x - f64::from(source.left), f64::from(source.top) - y);
                if filter == Filter::Area {
                    add(&mut sum, x, y, share);
                    continue;
                }
                let (left, top) = ((x - 0.5).floor(), (y - 0.5).floor());
                let (across, down) = ((x - 0.5 - left) as f32, (y - 0.5 - top) as f32);
                for (y, weight) in [(top, share * (1.0 - down)), (top + 1.0, share * down)] {
                    add(&mut sum, left, y, weight * (1.0 - across));
                    add(&mut sum, left + 1.0, y, weight * across);
                }
            }
            push(image, sum);
        }
    }
}

fn push<const N: usize>(image: &mut GlyphImage, pixel: [f32; N]) {
    let pixel = pixel.map(|value| (value + 0.5) as u8);
    // The filter overshoots, and a premultiplied colour may not pass its alpha.
    image
        .pixels
        .extend(pixel.map(|value| value.min(pixel[N - 1])));
}
