//! The quad, which is all that any reader draws. Its layout matches `shaders/data.wgsl`.

use std::ops::Range;

use lyon::geom::{Box2D, Point, Transform, Vector, point, vector};

use super::layer::Group;
use crate::{
    atlas::sprite::{Kind, Part},
    color::{Color, multiply},
};

/// The texels along each side of a filtered bar's quad, of which the bar takes the middle ones.
const BAR_TEXELS: f64 = 65_535.0;
/// Past this, `f32` has no whole pixels.
const MAX_COORDINATE: f32 = (1 << 24) as f32;

/// A parallelogram in mesh space, and the image that fills it.
///
/// A *plain* quad is upright and on whole pixels, which are its texels one for one. Each pixel of a
/// *filtered* quad is the mean of the texels that it spans, under any transform.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "_wgpu", derive(bytemuck::NoUninit))]
#[repr(C)]
pub(crate) struct Quad {
    /// Where the image's top left corner is.
    pub corner: [f32; 2],
    /// The x of the top side and the y of the left side: for an upright quad, its size.
    pub extent: [f32; 2],
    /// Where the image is on its page. For a stack, how far after it its first member is.
    pub texel: [u16; 2],
    /// The image's size. All is blank outside it, whatever the atlas holds there. For a stack, the
    /// first number counts its members.
    pub size: [u16; 2],
    pub page: u16,
    pub kind: Kind,
    /// Half the widest filter, in texels. None makes a plain quad.
    pub gutter: u8,
    pub color: [u8; 4],
    /// The y of the top side and the x of the left side. For a filtered stack, how far beyond
    /// its edges a GPU must look for the pixels that belong to it.
    pub skew: [f32; 2],
    /// How far inside the image the left, top, right and bottom edges lie, in texels.
    pub insets: [i8; 4],
    pub group: Group,
    /// How much of it has appeared. That is already in its colours' alpha, but also limits how much
    /// it takes the place of others in a stack.
    pub presence: u8,
    /// Whether it has a gradient, which goes from `color` to `end_color`.
    pub is_shaded: bool,
    padding: u8,
    pub end_color: [u8; 4],
    /// How far the gradient has gone at the corner, and how much further along each side.
    pub ramp: [f32; 3],
}

impl Quad {
    /// A plain rectangle of one colour.
    #[inline]
    pub fn solid(pixels: Box2D<f32>, color: Color, group: Group) -> Self {
        Self {
            corner: pixels.min.to_array(),
            extent: pixels.size().to_array(),
            texel: [0; 2],
            size: [0; 2],
            page: 0,
            kind: Kind::Solid,
            gutter: 0,
            color: color.into(),
            skew: [0.0; 2],
            insets: [0; 4],
            group,
            presence: 255,
            is_shaded: false,
            padding: 0,
            end_color: color.into(),
            ramp: [0.0; 3],
        }
    }

    /// Part of a sprite whose origin is at a pixel.
    #[inline]
    pub fn plain(part: &Part, origin: [i32; 2], color: Color, group: Group) -> Self {
        let (page, texel) = part
            .spot
            .map_or((0, [0; 2]), |spot| (spot.page, spot.texel));
        let pixels = part.area.drawn.translate(origin.into());
        let [left, top, right, bottom] =
            [pixels.min.x, pixels.min.y, pixels.max.x, pixels.max.y].map(|edge| edge as f32);
        let size = part.area.stored.size();
        Self {
            texel,
            size: [size.width as u16, size.height as u16],
            page,
            kind: part.kind,
            ..Self::solid(
                Box2D::new(point(left, top), point(right, bottom)),
                color,
                group,
            )
        }
    }

    /// Part of a sprite, whose texels `to_mesh` places.
    pub fn filtered(
        part: &Part,
        gutter: u8,
        to_mesh: &Transform<f64>,
        color: Color,
        group: Group,
    ) -> Self {
        let (stored, drawn) = (part.area.stored, part.area.drawn);
        let (start, end) = (drawn.min - stored.min, stored.max - drawn.max);
        Self {
            gutter,
            insets: [start.x, start.y, end.x, end.y].map(|inset| inset as i8),
            ..Self::plain(part, [0; 2], color, group).spanning(&drawn.to_f64(), to_mesh)
        }
    }

    /// A rectangle that `to_mesh` places, with at least `margin` around it for the filter.
    pub fn bar(
        edges: &Box2D<f64>,
        margin: [f64; 2],
        to_mesh: &Transform<f64>,
        color: Color,
        group: Group,
    ) -> Self {
        let sides = edges.size().to_array();
        let share = |axis: usize| sides[axis] / (sides[axis] + 2.0 * margin[axis]);
        let size = [0, 1].map(|axis| ((share(axis) * BAR_TEXELS) as u16).max(1));
        let [x, y] = [0, 1].map(|axis| sides[axis] * (BAR_TEXELS / f64::from(size[axis]) - 1.0));
        Self {
            size,
            kind: Kind::Bar,
            gutter: u8::MAX,
            ..Self::solid(Box2D::zero(), color, group)
                .spanning(&edges.inflate(x / 2.0, y / 2.0), to_mesh)
        }
    }

    /// A whole page of the atlas in white, over `area`.
    #[cfg(feature = "_wgpu")]
    pub fn page(area: Box2D<f32>, kind: Kind, page: u16, side: u16) -> Self {
        Self {
            size: [side; 2],
            page,
            kind,
            gutter: 4,
            ..Self::solid(area, Color::WHITE, Group::Text)
        }
    }

    /// A cell in which `count` quads are composed. It is filtered if it has a margin.
    pub fn stack(cell: Box2D<f32>, margin: Option<[f32; 2]>, count: u16) -> Self {
        Self {
            size: [count, 0],
            kind: Kind::Stack,
            gutter: margin.is_some().into(),
            skew: margin.unwrap_or_default(),
            ..Self::solid(cell, Color::WHITE, Group::Text)
        }
    }

    /// The stack, with its members so many places further on.
    pub fn with_members_after(self, places: usize) -> Self {
        let offset = self.members(places).start;
        Self {
            texel: [offset as u16, (offset >> 16) as u16],
            ..self
        }
    }

    fn spanning(self, area: &Box2D<f64>, to_mesh: &Transform<f64>) -> Self {
        // Sides are differences of rounded corners, so that neighbouring tiles meet exactly.
        let at = |x, y| to_mesh.transform_point(point(x, y)).to_f32();
        let corner = at(area.min.x, area.min.y);
        let across = at(area.max.x, area.min.y) - corner;
        let down = at(area.min.x, area.max.y) - corner;
        Self {
            corner: corner.to_array(),
            extent: [across.x, down.y],
            skew: [across.y, down.x],
            ..self
        }
    }

    /// Nothing, if it has gone out of all range.
    pub fn shifted(&self, shift: Vector<f32>) -> Option<Self> {
        let corner = (Point::from(self.corner) + shift).to_array();
        let is_in_range = corner.iter().all(|at| at.abs() < MAX_COORDINATE);
        is_in_range.then_some(Self { corner, ..*self })
    }

    /// For a filtered quad. Nothing, if it is flattened or has gone out of all range.
    #[inline]
    pub fn transformed(&self, transform: &Transform<f64>) -> Option<Self> {
        let corner = transform
            .transform_point(Point::from(self.corner).to_f64())
            .to_f32();
        let [across, down] = self
            .sides()
            .map(|side| transform.transform_vector(side.to_f64()).to_f32());
        let reach = (corner.to_vector().abs() + across.abs() + down.abs()).dot(vector(1.0, 1.0));
        (reach < MAX_COORDINATE && across.cross(down).abs() > 1e-12).then_some(Self {
            corner: corner.to_array(),
            extent: [across.x, down.y],
            skew: [across.y, down.x],
            ..*self
        })
    }

    /// Gives it a gradient that has gone `ax + by + c` of the way at a point of the layout.
    pub fn shade(&mut self, colors: [Color; 2], [a, b, c]: [f64; 3], from_mesh: &Transform<f64>) {
        // A picture keeps its own colours.
        if self.kind != Kind::Color {
            let [first, across, down, _] = self.corners().map(|corner| {
                let at = from_mesh.transform_point(corner.to_f64());
                a * at.x + b * at.y + c
            });
            self.ramp = [first, across - first, down - first].map(|share| share as f32);
            [self.color, self.end_color] = colors.map(Into::into);
            self.is_shaded = true;
        }
    }

    /// The colour at a point that is so far along each side.
    #[inline]
    pub fn color_at(&self, [across, down]: [f32; 2]) -> [f32; 4] {
        let share = (self.ramp[0] + across * self.ramp[1] + down * self.ramp[2]).clamp(0.0, 1.0);
        let [from, to] = [self.color, self.end_color].map(|color| color.map(f32::from));
        std::array::from_fn(|index| (from[index] + share * (to[index] - from[index])) / 255.0)
    }

    /// Keeps only its own alpha.
    pub fn recolor(&mut self, color: Color) {
        for own in [&mut self.color, &mut self.end_color] {
            *own = [color.r, color.g, color.b, multiply(own[3], color.a)];
        }
    }

    pub fn fade(&mut self, presence: u8) {
        self.presence = presence;
        self.color[3] = multiply(self.color[3], presence);
        self.end_color[3] = multiply(self.end_color[3], presence);
    }

    pub fn is_translucent(&self) -> bool {
        self.color[3].min(self.end_color[3]) < 255
    }

    pub fn is_filtered(&self) -> bool {
        self.gutter > 0
    }

    /// The top side and the left side.
    pub fn sides(&self) -> [Vector<f32>; 2] {
        let [a, b] = match self.kind {
            Kind::Stack => [0.0; 2],
            _ => self.skew,
        };
        [vector(self.extent[0], a), vector(b, self.extent[1])]
    }

    pub fn corners(&self) -> [Point<f32>; 4] {
        let (first, [across, down]) = (Point::from(self.corner), self.sides());
        [first, first + across, first + down, first + across + down]
    }

    /// The quad's edges in texels from the image's corner. They may lie outside the image.
    pub fn texel_edges(&self) -> Box2D<f32> {
        let size = Point::from(self.size.map(f32::from));
        let [left, top, right, bottom] = match self.kind {
            Kind::Bar => {
                [size.x, size.y, size.x, size.y].map(|bar| (bar - BAR_TEXELS as f32) / 2.0)
            }
            _ => self.insets.map(f32::from),
        };
        Box2D::new(point(left, top), size - vector(right, bottom))
    }

    /// Where in its mesh the members of a stack are, given where the stack is.
    pub fn members(&self, index: usize) -> Range<usize> {
        let first = index + (usize::from(self.texel[1]) << 16 | usize::from(self.texel[0]));
        first..first + usize::from(self.size[0])
    }
}
