//! Where a camera sees a text, for drawing it and for picking it.

use bevy::{
    ecs::query::QueryData,
    math::{Affine2, Mat3},
    prelude::*,
    sprite::{Anchor, Text2dShadow},
    ui::CalculatedClipRect,
};
use gridfit::Item;

use crate::{
    components::{Facing, TextSnap},
    drawing::Drawing,
};

/// Units of a 3D world to each logical pixel.
const UNITS_PER_PIXEL: f32 = 0.01;
/// A zoom this near to 1 is a rounding error in the camera's matrix.
const SAME_SIZE: f32 = 2e-4;
/// Centred text often lies halfway between two pixels, where rounding errors would make it shiver.
const TIE_BREAK: f32 = 1.0 / 64.0;
/// Stands for an infinite side of a clip, in pixels.
const FAR: f32 = 1e6;

/// A camera, as far as placing text goes.
pub(crate) struct Lens {
    clip_from_view: Mat4,
    view_from_world: Mat4,
    pub clip_from_world: Mat4,
    /// Of the viewport, in physical pixels.
    size: Vec2,
    scale: f32,
}

impl Lens {
    pub fn new(camera: &Camera, transform: &GlobalTransform) -> Option<Self> {
        let view_from_world = Mat4::from(transform.affine().inverse());
        Some(Self {
            clip_from_view: camera.clip_from_view(),
            view_from_world,
            clip_from_world: camera.clip_from_view() * view_from_world,
            size: camera.physical_viewport_size()?.as_vec2(),
            scale: camera.target_scaling_factor()?,
        })
    }

    /// A physical pixel of the viewport, as x and y of clip space.
    fn to_clip(&self, pixel: Vec2) -> Vec2 {
        (2.0 * pixel / self.size - 1.0) * Vec2::new(1.0, -1.0)
    }
}

/// What takes a layout's logical pixels to a viewport.
#[derive(Clone, Copy)]
pub(crate) enum Placement {
    /// To physical pixels, at one depth.
    Flat {
        to_pixels: Affine2,
        depth: f32,
        snap: TextSnap,
    },
    /// To clip space.
    Scene(Mat4),
}

impl Placement {
    pub fn apply<'a>(&self, item: Item<'a>, is_mono: bool) -> Item<'a> {
        let (to_pixels, depth, snap) = match *self {
            Self::Scene(matrix) => return item.with_matrix(matrix.to_cols_array_2d()),
            Self::Flat {
                to_pixels,
                depth,
                snap,
            } => (to_pixels, depth, snap),
        };
        let scale = item.layout().scale_factor();
        let linear = to_pixels.matrix2 * scale.recip();
        let zoom = linear.x_axis.x.round().clamp(1.0, 256.0);
        let is_whole = linear.abs_diff_eq(Mat2::IDENTITY * zoom, SAME_SIZE * zoom);
        let is_on_grid = is_whole && (zoom == 1.0 || is_mono);
        let is_smooth = match snap {
            TextSnap::Auto => !is_on_grid && !is_mono,
            snap => snap == TextSnap::Never,
        };
        let [a, b, c, d] = linear.to_cols_array();
        let item = match is_on_grid && !is_smooth {
            true => item.with_magnification(zoom as u32),
            false => item.with_transform([a, b, c, d, 0.0, 0.0]),
        };
        let at = (to_pixels.translation + if is_smooth { 0.0 } else { TIE_BREAK }) / scale;
        item.with_smooth(is_smooth).at(at.x, at.y).with_depth(depth)
    }

    /// The point of the layout at a physical pixel, and where that is in normalized device coordinates.
    pub fn find(&self, pixel: Vec2, lens: &Lens) -> Option<(Vec2, Vec3)> {
        let on_screen = lens.to_clip(pixel);
        let (point, depth) = match *self {
            Self::Flat {
                to_pixels, depth, ..
            } => (to_pixels.inverse().transform_point2(pixel), depth),
            Self::Scene(matrix) => {
                let [x, y, origin] = [0, 1, 3].map(|column| matrix.col(column).xyw());
                let point = Mat3::from_cols(x, y, origin).inverse() * on_screen.extend(1.0);
                let point = (point.z > 0.0).then(|| point.xy() / point.z)?;
                (point, matrix.project_point3(point.extend(0.0)).z)
            }
        };
        (point.is_finite() && (0.0..=1.0).contains(&depth))
            .then_some((point, on_screen.extend(depth)))
    }
}

#[derive(QueryData)]
pub(crate) struct Placed {
    pub drawing: &'static Drawing,
    snap: Option<&'static TextSnap>,
    node: Option<(&'static ComputedNode, &'static UiGlobalTransform)>,
    pub world: Option<(&'static GlobalTransform, &'static Anchor)>,
    facing: Option<&'static Facing>,
}

impl PlacedItem<'_, '_> {
    pub fn placement(&self, lens: &Lens) -> Option<Placement> {
        let mut snap = self.snap.copied().unwrap_or_default();
        if let Some((node, transform)) = self.node {
            let scale = Vec2::splat(self.drawing.text.as_ref()?.scale_factor());
            let inside = Affine2::from_scale_angle_translation(scale, 0.0, node.content_box().min);
            let (to_pixels, depth) = (Affine2::from(*transform) * inside, 0.0);
            return (!node.is_empty()).then_some(Placement::Flat {
                to_pixels,
                depth,
                snap,
            });
        }
        let (transform, anchor) = self.world?;
        let scale = || {
            transform
                .affine()
                .matrix3
                .to_cols_array_2d()
                .map(|axis| Vec3::from(axis).length())
        };
        // What a logical pixel to the right and one upward add in clip space, and where the entity is.
        let (right, up, origin);
        match self.facing {
            None | Some(Facing::Flat) => {
                let unit = self.facing.map_or(1.0, |_| UNITS_PER_PIXEL);
                let matrix = lens.clip_from_world * transform.to_matrix();
                (right, up, origin) = (matrix.x_axis * unit, matrix.y_axis * unit, matrix.w_axis);
            }
            Some(Facing::Billboard) => {
                let [x, y, _] = scale().map(|scale| scale * UNITS_PER_PIXEL);
                (right, up) = (
                    lens.clip_from_view.x_axis * x,
                    lens.clip_from_view.y_axis * y,
                );
                origin = lens.clip_from_view
                    * (lens.view_from_world * transform.translation().extend(1.0));
                if snap == TextSnap::Auto {
                    snap = TextSnap::Never;
                }
            }
            Some(Facing::Screen) => {
                origin = lens.clip_from_world * transform.translation().extend(1.0);
                let ([x, y, _], pixel) = (scale(), 2.0 * origin.w * lens.scale / lens.size);
                (right, up) = (Vec4::X * pixel.x * x, Vec4::Y * pixel.y * y);
            }
        }
        let corner = (Anchor::TOP_LEFT.0 - anchor.0) * self.drawing.size;
        let origin = origin + right * corner.x + up * corner.y;
        // Only text under a matrix is kept in front of the wall that it lies on.
        if self.facing == Some(&Facing::Flat) || right.zw() != Vec2::ZERO || up.zw() != Vec2::ZERO {
            return Some(Placement::Scene(Mat4::from_cols(
                right,
                -up,
                Vec4::ZERO,
                origin,
            )));
        }
        let (half, depth) = (lens.size / 2.0, origin.z / origin.w);
        let [right, up, at] =
            [right, up, origin].map(|column| column.xy() * half * Vec2::new(1.0, -1.0) / origin.w);
        let to_pixels = Affine2::from_cols(right, -up, at + half);
        (origin.w > 0.0 && (0.0..=1.0).contains(&depth)).then_some(Placement::Flat {
            to_pixels,
            depth,
            snap,
        })
    }
}

#[derive(QueryData)]
pub(crate) struct Shadows {
    node: Option<&'static TextShadow>,
    world: Option<&'static Text2dShadow>,
}

impl ShadowsItem<'_, '_> {
    /// The offset, in logical pixels with y down, and the colour.
    pub fn get(&self) -> Option<(Vec2, Color)> {
        let world = (self.world).map(|shadow| (shadow.offset * Vec2::new(1.0, -1.0), shadow.color));
        (self.node.map(|shadow| (shadow.offset, shadow.color))).or(world)
    }
}

/// Whether a clip's sides are other than level and upright, which is all that gridfit clips to.
pub(crate) fn has_turned_clip(clip: &CalculatedClip) -> bool {
    clip.rects().unwrap_or_default().iter().any(|region| {
        let [a, b, c, d] = region
            .world_to_clip_local
            .matrix2
            .to_cols_array()
            .map(f32::abs);
        (a + d).min(b + c) > 1e-5 * (a + d).max(b + c)
    })
}

/// The box around a clip, in physical pixels.
pub(crate) fn clip_bounds(clip: &CalculatedClip) -> Rect {
    let bounds = |region: &CalculatedClipRect| {
        let limited = |corner: Vec2| corner.clamp(Vec2::splat(-FAR), Vec2::splat(FAR));
        let (min, max) = (limited(region.rect.min), limited(region.rect.max));
        let to_world = region.world_to_clip_local.inverse();
        [min, max, min.with_x(max.x), min.with_y(max.y)]
            .into_iter()
            .fold(Rect::EMPTY, |rect, corner| {
                rect.union_point(to_world.transform_point2(corner))
            })
    };
    let everything = Rect::new(-FAR, -FAR, FAR, FAR);
    (clip.rects()).map_or(Rect::default(), |regions| {
        (regions.iter().map(bounds)).fold(everything, |all, one| all.intersect(one))
    })
}
