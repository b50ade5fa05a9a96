//! Puts one layer on another, by the operators and blend modes of the W3C's Compositing and
//! Blending, which `COLR` refers to.

use read_fonts::model::glyph::color::CompositeMode as Mode;

type Rgb = [f32; 3];

/// Both layers are premultiplied RGBA.
pub(super) fn composite(mode: Mode, source: &[u8], backdrop: &mut [u8]) {
    let shares = |pixel: [u8; 4]| pixel.map(|value| f32::from(value) / 255.0);
    for (source, backdrop) in source.as_chunks().0.iter().zip(backdrop.as_chunks_mut().0) {
        // No mode makes something of nothing.
        if source[3] > 0 || backdrop[3] > 0 {
            let result = pixel(mode, shares(*source), shares(*backdrop));
            *backdrop = result.map(|share| (255.0 * share + 0.5) as u8);
        }
    }
}

fn pixel(mode: Mode, source: [f32; 4], backdrop: [f32; 4]) -> [f32; 4] {
    let (over, under) = (source[3], backdrop[3]);
    // How much is kept of each, and what is added where they meet.
    let mut met = [0.0; 4];
    let kept = match mode {
        Mode::Src => [1.0, 0.0],
        Mode::Dest => [0.0, 1.0],
        Mode::SrcOver => [1.0, 1.0 - over],
        Mode::DestOver => [1.0 - under, 1.0],
        Mode::SrcIn => [under, 0.0],
        Mode::DestIn => [0.0, over],
        Mode::SrcOut => [1.0 - under, 0.0],
        Mode::DestOut => [0.0, 1.0 - over],
        Mode::SrcAtop => [under, 1.0 - over],
        Mode::DestAtop => [1.0 - under, over],
        Mode::Xor => [1.0 - under, 1.0 - over],
        Mode::Plus => [1.0, 1.0],
        _ => match blend(mode, straight(source), straight(backdrop)) {
            Some([r, g, b]) => {
                met = [r, g, b, 1.0].map(|share| share * over * under);
                [1.0 - under, 1.0 - over]
            }
            // OpenType has unknown modes clear too.
            None => [0.0, 0.0],
        },
    };
    std::array::from_fn(|at| kept[0] * source[at] + kept[1] * backdrop[at] + met[at])
}

fn straight([r, g, b, alpha]: [f32; 4]) -> Rgb {
    [r, g, b].map(|share| (share / alpha.max(1.0 / 255.0)).min(1.0))
}

/// The colour of two opaque ones together, if the mode is one that blends.
fn blend(mode: Mode, source: Rgb, backdrop: Rgb) -> Option<Rgb> {
    let lit = |color| Some(with_luminosity(color, luminosity(backdrop)));
    let channel: fn(f32, f32) -> f32 = match mode {
        Mode::HslHue => return lit(with_saturation(source, saturation(backdrop))),
        Mode::HslSaturation => return lit(with_saturation(backdrop, saturation(source))),
        Mode::HslColor => return lit(source),
        Mode::HslLuminosity => return Some(with_luminosity(backdrop, luminosity(source))),
        Mode::Multiply => |s, b| s * b,
        Mode::Screen => screen,
        Mode::Darken => f32::min,
        Mode::Lighten => f32::max,
        Mode::ColorDodge => dodge,
        Mode::ColorBurn => |s, b| 1.0 - dodge(1.0 - s, 1.0 - b),
        Mode::HardLight => hard_light,
        Mode::Overlay => |s, b| hard_light(b, s),
        Mode::SoftLight => soft_light,
        Mode::Difference => |s, b| (s - b).abs(),
        Mode::Exclusion => |s, b| s + b - 2.0 * s * b,
        _ => return None,
    };
    Some(std::array::from_fn(|at| channel(source[at], backdrop[at])))
}

fn screen(source: f32, backdrop: f32) -> f32 {
    source + backdrop - source * backdrop
}

fn dodge(source: f32, backdrop: f32) -> f32 {
    (backdrop / (1.0 - source).max(f32::MIN_POSITIVE)).min(1.0)
}

fn hard_light(source: f32, backdrop: f32) -> f32 {
    match source {
        ..=0.5 => 2.0 * source * backdrop,
        _ => screen(2.0 * source - 1.0, backdrop),
    }
}

fn soft_light(source: f32, backdrop: f32) -> f32 {
    let range = match (source, backdrop) {
        (..=0.5, _) => backdrop * (1.0 - backdrop),
        (_, ..=0.25) => ((16.0 * backdrop - 12.0) * backdrop + 3.0) * backdrop,
        _ => backdrop.sqrt() - backdrop,
    };
    backdrop + (2.0 * source - 1.0) * range
}

fn luminosity([r, g, b]: Rgb) -> f32 {
    0.3 * r + 0.59 * g + 0.11 * b
}

fn extremes([r, g, b]: Rgb) -> (f32, f32) {
    (r.min(g).min(b), r.max(g).max(b))
}

fn saturation(color: Rgb) -> f32 {
    let (least, most) = extremes(color);
    most - least
}

fn with_saturation(color: Rgb, wanted: f32) -> Rgb {
    let (least, own) = (extremes(color).0, saturation(color));
    color.map(|share| (share - least) / own.max(f32::MIN_POSITIVE) * wanted)
}

/// A colour that would leave the range is drawn toward gray.
fn with_luminosity(color: Rgb, wanted: f32) -> Rgb {
    let own = luminosity(color);
    let tint = color.map(|share| share - own);
    let (least, most) = extremes(tint);
    let within = |room: f32, reach: f32| {
        if reach > room.max(0.0) {
            room / reach
        } else {
            1.0
        }
    };
    let factor = within(wanted, -least).min(within(1.0 - wanted, most));
    tint.map(|share| wanted + share * factor)
}

#[cfg(test)]
mod tests {
    use tiny_skia::{BlendMode, PixmapMut, PixmapPaint, PixmapRef, Transform};

    use super::*;
    use crate::{random::Random, raster::premultiplied};

    #[test]
    fn modes_that_take_each_channel_alone_agree_with_tiny_skia() {
        use BlendMode::*;
        // In the order of OpenType's numbers.
        #[rustfmt::skip]
        let modes = [
            Clear, Source, Destination, SourceOver, DestinationOver, SourceIn, DestinationIn,
            SourceOut, DestinationOut, SourceAtop, DestinationAtop, Xor, Plus, Screen, Overlay,
            Darken, Lighten, ColorDodge, ColorBurn, HardLight, SoftLight, Difference, Exclusion,
            Multiply,
        ];
        let mut random = Random(5);
        let mut value = || (random.below(384).saturating_sub(64)).min(255) as u8;
        let mut layer =
            || Vec::from_iter((0..1024).flat_map(|_| premultiplied([(); 4].map(|()| value()))));
        for (number, blend_mode) in (0..).zip(modes) {
            let (source, mut ours) = (layer(), layer());
            let mut theirs = ours.clone();
            composite(Mode::new(number), &source, &mut ours);
            let paint = PixmapPaint {
                blend_mode,
                ..Default::default()
            };
            let source = PixmapRef::from_bytes(&source, 32, 32).unwrap();
            let mut backdrop = PixmapMut::from_bytes(&mut theirs, 32, 32).unwrap();
            backdrop.draw_pixmap(0, 0, source, &paint, Transform::identity(), None);
            let worst = ours.iter().zip(theirs).map(|(a, b)| a.abs_diff(b)).max();
            assert!(worst <= Some(1), "{blend_mode:?} is off by {worst:?}");
        }
    }

    /// Worked out on paper, since tiny-skia makes dark colours too light in these.
    #[test]
    fn modes_of_hue_saturation_and_luminosity_keep_what_they_should() {
        for (mode, source, backdrop, expected) in [
            (Mode::HslHue, [0, 0, 255], [200, 100, 100], [119, 119, 219]),
            (
                Mode::HslSaturation,
                [255, 155, 155],
                [0, 255, 0],
                [91, 191, 91],
            ),
            (Mode::HslColor, [255, 0, 0], [38; 3], [127, 0, 0]),
            (Mode::HslLuminosity, [204; 3], [255, 0, 0], [255, 182, 182]),
        ] {
            let opaque = |[r, g, b]: [u8; 3]| [r, g, b, 255];
            let mut pixel = opaque(backdrop);
            composite(mode, &opaque(source), &mut pixel);
            assert_eq!(pixel, opaque(expected));
        }
    }
}
