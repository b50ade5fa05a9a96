//! An item as one target sees it: its pose, its lens, and what is visible.

use lyon::geom::{Box2D, Transform, point, vector};

use super::{
    effects::MAX_DISTANCE,
    item::{Item, Space},
    lens::{Fitted, Lens, bounds_under, everywhere, stretch, to_box},
    level::Sampling,
    list::Pose,
    projection::{Projection, Seen},
    screen::Screen,
};
use crate::{raster::Exact, text::Rect};

const MAX_MAGNIFICATION: u32 = 256;
/// How far out of view a letter may rest and still be moved into it, in mesh space.
const ROAMING: f64 = 256.0;
/// Anchors are multiples of these powers of two: in the target's pixels, and in a smooth layout's units.
const FITTED_ANCHOR_BITS: u32 = 20;
const SMOOTH_ANCHOR_BITS: u32 = 13;

pub(crate) struct View {
    pub pose: Pose,
    /// In a 3D scene, the lens of the whole layout.
    pub lens: Lens,
    /// The part of mesh space that the clip lets through.
    pub visible: Box2D<f64>,
    /// In a 3D scene, what gives each block of lines a lens of its own.
    pub projection: Option<Projection>,
}

/// Where a flat item is on the target.
struct Flat {
    /// The place of the transform's origin, in pixels.
    position: [f64; 2],
    /// Pixels to each logical one: at rest, and with a billboard's distance.
    scale: f64,
    zoomed: f64,
    depth: f32,
    clip: [i32; 4],
}

impl View {
    /// Nothing, if one of the item's values is out of range or it plainly cannot be seen. For
    /// `warming`, it need not be seen.
    #[inline(always)]
    pub fn new(item: &Item, screen: &Screen, warming: bool) -> Option<Self> {
        let is_valid = item.effects.is_valid()
            && item.depth.is_none_or(|depth| (0.0..=1.0).contains(&depth))
            && item.depth_bias.is_finite()
            && (1..=MAX_MAGNIFICATION).contains(&item.magnification);
        if !is_valid || item.tint.a == 0 && !warming {
            return None;
        }
        let scale = f64::from(screen.scale_factor.unwrap_or(item.layout.scale_factor()));
        let clip = match item.clip {
            Some(clip) if !warming => physical_clip(clip, scale, screen)?,
            _ => screen.whole(),
        };
        let nearest = f32::from(screen.is_reversed);
        let mut flat = Flat {
            position: both(|axis| f64::from(item.position[axis]) * scale),
            scale,
            zoomed: scale,
            depth: item.depth.unwrap_or(nearest),
            clip,
        };
        let mut is_smooth = item.is_smooth || item.script.path.is_some();
        match &item.space {
            Space::Screen => {}
            Space::Scene(matrix) => return Self::in_scene(item, matrix, screen, clip, warming),
            Space::Billboard { point, height } => {
                flat.stand_at(*point, *height, screen, warming)?;
                is_smooth |= height.is_some();
            }
        }
        flat.depth = (flat.depth + item.depth_bias * (2.0 * nearest - 1.0)).clamp(0.0, 1.0);
        match is_smooth {
            true => Self::smooth(item, &flat),
            false => Self::fitted(item, &flat, screen),
        }
    }

    #[inline(always)]
    fn fitted(item: &Item, flat: &Flat, screen: &Screen) -> Option<Self> {
        let Transform {
            m11,
            m12,
            m21,
            m22,
            m31,
            m32,
            ..
        } = item.transform;
        let (scale, magnification) = (flat.scale, i64::from(item.magnification));
        let is_upright = |[a, b, c, d]: [f64; 4]| b == 0.0 && c == 0.0 && a == d && a > 0.0;
        let linear @ [a, b, c, d] = match [m11 * scale, m12 * scale, m21 * scale, m22 * scale] {
            linear @ [a, ..] if is_upright(linear) => {
                [f64::from(a as f32), 0.0, 0.0, f64::from(a as f32)]
            }
            linear => without_noise(linear),
        };
        let quarters = match [m31, m32] {
            [0.0, 0.0] => [0; 2],
            _ => [nearest(4.0 * m31 * scale)?, nearest(4.0 * m32 * scale)?],
        };
        let position = [nearest(flat.position[0])?, nearest(flat.position[1])?];
        let origin = both(|axis| position[axis] + (quarters[axis] >> 2) * magnification);
        if !is_invertible(linear) || origin[0].abs().max(origin[1].abs()) >= MAX_DISTANCE as i64 {
            return None;
        }
        let mut start = both(|axis| i64::from(flat.clip[axis]) - origin[axis]);
        let mut end = both(|axis| i64::from(flat.clip[axis + 2]) - origin[axis]);
        // Division is slow, and seldom needed.
        if magnification > 1 {
            start = both(|axis| start[axis].div_euclid(magnification));
            end = both(|axis| -(-end[axis]).div_euclid(magnification));
        }
        let bits = FITTED_ANCHOR_BITS - item.magnification.ilog2();
        let anchor = both(|axis| nearest_multiple(start[axis], bits));
        let in_mesh = |at: [i64; 2]| point((at[0] - anchor[0]) as f64, (at[1] - anchor[1]) as f64);
        let origin = both(|axis| (origin[axis] + anchor[axis] * magnification) as f32);
        let single = |value: f64| Exact::single(value as f32);
        Some(Self {
            pose: Pose {
                tint: item.tint,
                ..Pose::on_grid(origin, item.magnification, flat.depth, flat.clip)
            },
            lens: Lens::Fitted(Fitted {
                linear: [single(a), single(b), single(c), single(d)],
                anchor: both(|axis| anchor[axis] as i32),
                phase: both(|axis| (quarters[axis] & 3) as u8),
                allows_lcd: is_upright(linear) && magnification == 1 && !screen.transparent,
            }),
            visible: with_roaming(item, Box2D::new(in_mesh(start), in_mesh(end))),
            projection: None,
        })
    }

    #[inline(never)]
    fn smooth(item: &Item, flat: &Flat) -> Option<Self> {
        let magnification = f64::from(item.magnification);
        let zoom = flat.zoomed * magnification;
        let [a, b, c, d, e, f] = item.transform.to_array().map(|value| value * zoom);
        let [e, f] = [e + flat.position[0], f + flat.position[1]];
        if !(is_invertible([a, b, c, d]) && e.abs() < MAX_DISTANCE && f.abs() < MAX_DISTANCE) {
            return None;
        }
        let to_target = Transform::new(a, b, c, d, e, f);
        // Ink just outside still reaches the edge through the filter.
        let [left, top, right, bottom] = flat.clip.map(f64::from);
        let clip = Box2D::new(point(left, top), point(right, bottom)).inflate(2.0, 2.0);
        let visible = bounds_under(&to_target.inverse()?, &clip);
        let ink = to_box(item.layout.ink());
        let first_seen = with_roaming(item, visible)
            .min
            .max(ink.min)
            .min(ink.max)
            .to_array();
        let anchor = first_seen.map(|at| nearest_multiple(at as i32 as i64, SMOOTH_ANCHOR_BITS));
        let shift = vector(anchor[0] as f64, anchor[1] as f64);
        let origin = to_target.transform_point(shift.to_point());
        let columns = [
            [a as f32, b as f32, 0.0, 0.0],
            [c as f32, d as f32, 0.0, 0.0],
            [origin.x as f32, origin.y as f32, flat.depth, 1.0],
        ];
        Some(Self {
            pose: off_grid(item, columns, flat.clip),
            lens: Lens::Level {
                level: Sampling::new([a, b, c, d]).level_about(flat.scale * magnification),
                anchor: anchor.map(|at| at as i32),
            },
            visible: with_roaming(item, visible.translate(-shift)),
            projection: None,
        })
    }

    fn in_scene(
        item: &Item,
        matrix: &[[f32; 4]; 4],
        screen: &Screen,
        clip: [i32; 4],
        warming: bool,
    ) -> Option<Self> {
        let shift = item.position.map(f64::from).into();
        let placed = item.transform.then_translate(shift);
        let projection = Projection::new(matrix, &placed, screen.size, clip)?;
        let (seen, lens) = look(&projection, item, item.layout.ink(), warming)?;
        let columns = projection.columns(&seen, item.depth_bias, screen);
        Some(Self {
            pose: off_grid(item, columns, clip),
            lens,
            visible: with_roaming(item, seen.bounds),
            projection: Some(projection),
        })
    }

    /// The lens for some of the item's ink, and the part of mesh space that can show it.
    pub fn of_part(&self, item: &Item, ink: Rect, warming: bool) -> Option<(Lens, Box2D<f64>)> {
        match &self.projection {
            None => Some((self.lens.clone(), self.visible)),
            Some(projection) => look(projection, item, ink, warming)
                .map(|(seen, lens)| (lens, with_roaming(item, seen.bounds))),
        }
    }
}

impl Flat {
    /// Moves the origin to a point in clip space. `height` is that of a logical pixel there, if it
    /// has a size in the world.
    fn stand_at(
        &mut self,
        point: [f32; 4],
        height: Option<f32>,
        screen: &Screen,
        warming: bool,
    ) -> Option<()> {
        let [x, y, z, w] = point.map(f64::from);
        let is_in_view = w > 0.0 && (0.0..=w).contains(&z);
        if !is_in_view && !warming {
            return None;
        }
        let half = screen.size.map(|side| f64::from(side) / 2.0);
        if let Some(height) = height {
            self.zoomed = f64::from(height) * half[1] / w.abs();
        }
        let centre = [(1.0 + x / w) * half[0], (1.0 - y / w) * half[1]];
        let zoom = self.zoomed / self.scale;
        self.position = [0, 1].map(|axis| centre[axis] + self.position[axis] * zoom);
        self.depth = (z / w) as f32;
        (zoom > 0.0).then_some(())
    }
}

fn look(projection: &Projection, item: &Item, ink: Rect, warming: bool) -> Option<(Seen, Lens)> {
    let reach = item.effects.reach();
    let area = item.script.path_extent(item.layout).unwrap_or(to_box(ink));
    let area = area.inflate(reach, reach);
    let seen = match warming {
        true => projection.seen_or_imagined(&area),
        false => projection.seen(&area),
    }?;
    let anchor = [0; 2];
    let lens = match seen.sampling.level() {
        // A glyph's own level would be that of the place that it has left.
        (level, suits) if suits || item.script.may_move(item.layout) => {
            Lens::Level { level, anchor }
        }
        _ => Lens::Perspective(Box::new(projection.clone())),
    };
    Some((seen, lens))
}

/// The part of mesh space from which letters can come into what is visible.
#[inline(always)]
fn with_roaming(item: &Item, visible: Box2D<f64>) -> Box2D<f64> {
    match &item.script {
        script if script.is_empty() || !script.may_move(item.layout) => visible,
        script if script.path.is_some() => everywhere(),
        _ => visible.inflate(ROAMING, ROAMING),
    }
}

fn off_grid(item: &Item, columns: [[f32; 4]; 3], clip: [i32; 4]) -> Pose {
    Pose {
        columns,
        clip,
        tint: item.tint,
        magnification: 0,
        is_steady: item.is_smooth || !matches!(item.space, Space::Scene(_)),
    }
}

/// For x and y. Unlike an array's `map`, it is always inlined.
#[inline(always)]
fn both<T>(of: impl Fn(usize) -> T) -> [T; 2] {
    [of(0), of(1)]
}

/// The nearest whole number, if it is within any distance that matters. `round` is a slow call on
/// processors of the baseline.
#[inline]
fn nearest(value: f64) -> Option<i64> {
    (value.abs() < 8.0 * MAX_DISTANCE).then(|| (value + 0.5_f64.copysign(value)) as i64)
}

#[inline]
fn nearest_multiple(value: i64, bits: u32) -> i64 {
    (value + (1 << (bits - 1))) >> bits << bits
}

/// Whether neither the matrix nor its inverse takes a unit out of range.
#[inline(always)]
fn is_invertible([a, b, c, d]: [f64; 4]) -> bool {
    let limit = MAX_DISTANCE * (a * d - b * c).abs().min(1.0);
    (a.abs() < limit) & (b.abs() < limit) & (c.abs() < limit) & (d.abs() < limit)
}

/// The matrix without the rounding errors that would keep a quarter turn off the pixel grid.
fn without_noise(linear: [f64; 4]) -> [f64; 4] {
    let noise = stretch(linear) * 1e-6;
    linear.map(|value| match value {
        _ if value.abs() < noise => 0.0,
        _ => f64::from(value as f32),
    })
}

/// Nothing, if it is empty or has a NaN. An infinite edge clips nothing.
fn physical_clip(clip: Rect, scale: f64, screen: &Screen) -> Option<[i32; 4]> {
    let along = |start: f32, length: f32, side: u32| {
        let (start, length) = (f64::from(start), f64::from(length));
        // From minus infinity, an infinite length is meant to reach plus infinity.
        let end = if length == f64::INFINITY {
            length
        } else {
            start + length
        };
        let pixel = |edge: f64| ((edge * scale).clamp(0.0, side.into()) + 0.5) as i32;
        (start < end && pixel(start) < pixel(end)).then(|| [pixel(start), pixel(end)])
    };
    let [left, right] = along(clip.x, clip.width, screen.size[0])?;
    let [top, bottom] = along(clip.y, clip.height, screen.size[1])?;
    Some([left, top, right, bottom])
}
