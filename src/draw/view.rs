//! An item as one target sees it: its transform in physical pixels, and what is visible.
//!
//! Quads are kept in *mesh space*. For flat text that is physical pixels from the item's origin;
//! for text in a 3D scene it is the layout's own units.

use lyon::geom::{Box2D, Transform, point, vector};

use super::{item::Item, projection::Projection};
use crate::{atlas::quad::Pose, raster::Exact, text::Rect};

/// The furthest that anything may be from its origin, in pixels. Sums of three fit an `i32`.
pub(crate) const MAX_DISTANCE: f64 = (1 << 29) as f64;
/// The longest side of a target, in pixels.
pub(crate) const MAX_TARGET_SIDE: u32 = 1 << 20;
const MAX_MAGNIFICATION: u32 = 256;
/// What rounding, hinting and filters can add to a glyph's bounds, in pixels.
const SLACK: f64 = 4.0;
/// The least that is prepared beyond the edges of what is seen of small text, in pixels.
const MIN_MARGIN: f64 = 2048.0;

/// What the atlas needs to know about a render target.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Screen {
    pub size: [u32; 2],
    /// Without one, each layout's own is used.
    pub scale_factor: Option<f32>,
    pub transparent: bool,
}

impl Screen {
    /// Whether it has any pixels, and no impossible scale factor.
    pub fn is_drawable(&self) -> bool {
        let is_possible = |scale: f32| scale > 0.0 && scale.is_finite();
        !self.size.contains(&0) && self.scale_factor.is_none_or(is_possible)
    }
}

/// All of a flat item's transform that changes its glyphs' images.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Flat {
    linear: [Exact; 4],
    /// The fraction of the translation, in quarter pixels.
    phase: [u8; 2],
    /// Whether the stripes of LCD text would line up with the panel's.
    pub allows_lcd: bool,
}

impl Flat {
    fn transform(&self) -> Transform<f64> {
        let [a, b, c, d] = self.linear.map(Exact::get);
        let [e, f] = self.phase.map(|quarters| f64::from(quarters) / 4.0);
        Transform::new(a, b, c, d, e, f)
    }
}

#[expect(
    clippy::large_enum_variant,
    reason = "one at a time lives on the stack"
)]
pub(crate) enum Space {
    Flat(Flat),
    Scene(Projection),
}

pub(crate) struct View<'a> {
    pub item: Item<'a>,
    pub space: Space,
    pub pose: Pose,
    /// From the layout's units to mesh space, and back.
    pub to_mesh: Transform<f64>,
    from_mesh: Transform<f64>,
    /// The part of mesh space that the clip lets through.
    pub visible: Box2D<f64>,
    /// How far the effects reach, in the layout's units.
    pub reach: f64,
}

impl<'a> View<'a> {
    /// Nothing, if the item cannot be seen or one of its values is out of range.
    pub fn new(item: Item<'a>, screen: &Screen) -> Option<Self> {
        let scale = f64::from(screen.scale_factor.unwrap_or(item.layout.scale_factor()));
        let reach = item.effects.reach()?;
        let clip = physical_clip(item.clip, scale, screen)?;
        let drawable = screen.is_drawable() && item.tint.a > 0 && (0.0..=1.0).contains(&item.depth);
        if !drawable || !(1..=MAX_MAGNIFICATION).contains(&item.magnification) {
            return None;
        }
        let mut pose = Pose::covering(screen);
        pose.clip = [clip.min.x, clip.min.y, clip.max.x, clip.max.y].map(|edge| edge as i32);
        pose.tint = <[u8; 4]>::from(item.tint).map(|value| f32::from(value) / 255.0);
        pose.depth = item.depth;
        let [x, y] = item.position.map(f64::from);

        if let Some(matrix) = item.matrix {
            let placed = item.transform.then_translate(vector(x, y));
            let projection = Projection::new(matrix, &placed, screen.size, &clip)?;
            let visible = projection
                .seen(&to_box(item.layout.ink()).inflate(reach, reach))?
                .bounds;
            pose.matrix = projection.columns();
            let (space, same) = (Space::Scene(projection), Transform::identity());
            return Some(Self {
                item,
                space,
                pose,
                to_mesh: same,
                from_mesh: same,
                visible,
                reach,
            });
        }

        let [a, b, c, d, e, f] = item.transform.then_scale(scale, scale).to_array();
        let [a, b, c, d] = without_noise([a, b, c, d]);
        let quarters = [e, f].map(|shift| (4.0 * shift).round());
        let magnification = f64::from(item.magnification);
        let origin = vector((x * scale).round(), (y * scale).round())
            + vector(quarters[0], quarters[1]).map(|shift| (shift / 4.0).floor()) * magnification;
        let in_range = |value: &f64| value.abs() < MAX_DISTANCE;
        if ![origin.x, origin.y, a, b, c, d].iter().all(in_range) {
            return None;
        }
        let is_upright = b == 0.0 && c == 0.0 && a == d && a > 0.0;
        let flat = Flat {
            linear: [a, b, c, d].map(Exact::new),
            phase: quarters.map(|shift| shift.rem_euclid(4.0) as u8),
            allows_lcd: is_upright && item.magnification == 1 && !screen.transparent,
        };
        let to_mesh = flat.transform();
        let from_mesh = to_mesh
            .inverse()
            .filter(|back| back.to_array().iter().all(in_range))?;
        let to_target = to_mesh
            .then_scale(magnification, magnification)
            .then_translate(origin);
        pose.matrix = flat_matrix(&to_target, screen, item.depth);
        pose.origin = [origin.x as i32, origin.y as i32];
        pose.magnification = item.magnification as i32;
        let visible = (clip.translate(-origin) / magnification).round_out();
        Some(Self {
            item,
            space: Space::Flat(flat),
            pose,
            to_mesh,
            from_mesh,
            visible,
            reach,
        })
    }

    /// The map to mesh space, without its translation.
    pub fn linear(&self) -> [f64; 4] {
        let [a, b, c, d, ..] = self.to_mesh.to_array();
        [a, b, c, d]
    }

    /// What is visible of a flat item, with a margin that it can scroll through for a while.
    pub fn neighbourhood(&self) -> Box2D<f64> {
        let margin = |side: f64| side.max(MIN_MARGIN);
        self.visible
            .inflate(margin(self.visible.width()), margin(self.visible.height()))
    }

    /// Where in mesh space ink, with its effects, can land.
    pub fn extent(&self, ink: Rect) -> Box2D<f64> {
        let with_effects = to_box(ink).inflate(self.reach, self.reach);
        let slack = self.slack();
        self.to_mesh
            .outer_transformed_box(&with_effects)
            .inflate(slack, slack)
    }

    /// The part of the layout that is drawn in `region` of mesh space.
    pub fn in_layout(&self, region: &Box2D<f64>) -> Box2D<f64> {
        self.from_mesh.outer_transformed_box(region)
    }

    /// The part of the layout whose ink, with its effects, can reach `region` of mesh space.
    pub fn reaching(&self, region: &Box2D<f64>) -> Rect {
        let slack = self.slack();
        let area = self
            .in_layout(&region.inflate(slack, slack))
            .inflate(self.reach, self.reach);
        let area = area.to_f32();
        Rect::new(area.min.x, area.min.y, area.width(), area.height()).inflate(1.0)
    }

    fn slack(&self) -> f64 {
        if matches!(self.space, Space::Flat(_)) {
            SLACK
        } else {
            0.0
        }
    }
}

impl Pose {
    /// Untinted and unclipped, with filtered quads given in pixels of the target.
    pub(crate) fn covering(screen: &Screen) -> Self {
        Self {
            matrix: flat_matrix(&Transform::identity(), screen, 0.0),
            clip: [0, 0, screen.size[0] as i32, screen.size[1] as i32],
            tint: [1.0; 4],
            origin: [0; 2],
            magnification: 1,
            depth: 0.0,
        }
    }
}

pub(crate) fn to_box(rect: Rect) -> Box2D<f64> {
    let corner = point(rect.x, rect.y).to_f64();
    Box2D::new(corner, corner + vector(rect.width, rect.height).to_f64())
}

/// The most that a matrix stretches either axis.
pub(crate) fn stretch([a, b, c, d]: [f64; 4]) -> f64 {
    (a * a + b * b).max(c * c + d * d).sqrt()
}

/// The matrix without the rounding errors that would keep a quarter turn off the pixel grid.
fn without_noise(linear: [f64; 4]) -> [f64; 4] {
    let noise = stretch(linear) * 1e-6;
    linear.map(|value| match value {
        _ if value.abs() < noise => 0.0,
        _ => f64::from(value as f32),
    })
}

fn physical_clip(clip: Option<Rect>, scale: f64, screen: &Screen) -> Option<Box2D<f64>> {
    let [width, height] = screen.size.map(f64::from);
    let whole = Box2D::new(point(0.0, 0.0), point(width, height));
    let clip = clip.map_or(whole, |clip| (to_box(clip) * scale).round());
    // An edge that is not finite makes the far corner so too.
    whole.intersection(&clip).filter(|_| clip.max.is_finite())
}

fn flat_matrix(to_target: &Transform<f64>, screen: &Screen, depth: f32) -> [[f32; 4]; 4] {
    let [width, height] = screen.size.map(f64::from);
    let to_clip = to_target
        .then_scale(2.0 / width, -2.0 / height)
        .then_translate(vector(-1.0, 1.0));
    let [a, b, c, d, e, f] = to_clip.to_array().map(|value| value as f32);
    [
        [a, b, 0.0, 0.0],
        [c, d, 0.0, 0.0],
        [0.0; 4],
        [e, f, depth, 1.0],
    ]
}
