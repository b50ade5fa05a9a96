//! Simple and composite glyphs.

use super::Data;

#[derive(Clone, Copy, Debug)]
pub struct Point {
    pub x: i16,
    pub y: i16,
    pub on_curve: bool,
}

/// A point on the curve.
pub fn on(x: i16, y: i16) -> Point {
    let on_curve = true;
    Point { x, y, on_curve }
}

/// A control point.
pub fn off(x: i16, y: i16) -> Point {
    let on_curve = false;
    Point { x, y, on_curve }
}

/// A glyph in font units. Unless they are set, its advance is one em and its left side bearing is
/// its leftmost point, which leaves the outline where it is written.
#[derive(Clone, Debug, Default)]
pub struct Glyph {
    pub(super) contours: Vec<Vec<Point>>,
    pub(super) components: Vec<Component>,
    pub(super) program: Vec<u8>,
    pub(super) advance: Option<u16>,
    pub(super) left_bearing: Option<i16>,
    /// The advance height and the top side bearing.
    pub(super) vertical: Option<(u16, i16)>,
}

impl Glyph {
    pub fn blank() -> Self {
        Self::default()
    }

    /// One clockwise contour, from the lower left corner upward.
    pub fn rectangle(left: i16, bottom: i16, right: i16, top: i16) -> Self {
        Self::blank().polygon(&[(left, bottom), (left, top), (right, top), (right, bottom)])
    }

    pub fn composite(components: impl IntoIterator<Item = Component>) -> Self {
        Self {
            components: components.into_iter().collect(),
            ..Self::default()
        }
    }

    pub fn contour(mut self, points: &[Point]) -> Self {
        self.contours.push(points.to_vec());
        self
    }

    /// Adds a contour of straight lines.
    pub fn polygon(self, corners: &[(i16, i16)]) -> Self {
        self.contour(&Vec::from_iter(corners.iter().map(|&(x, y)| on(x, y))))
    }

    pub fn program(mut self, bytecode: impl AsRef<[u8]>) -> Self {
        self.program = bytecode.as_ref().to_vec();
        self
    }

    pub fn advance(mut self, advance: u16) -> Self {
        self.advance = Some(advance);
        self
    }

    pub fn left_bearing(mut self, bearing: i16) -> Self {
        self.left_bearing = Some(bearing);
        self
    }

    /// Gives the font `vhea` and `vmtx` tables.
    pub fn vertical(mut self, advance: u16, top_bearing: i16) -> Self {
        self.vertical = Some((advance, top_bearing));
        self
    }

    /// Left, bottom, right and top of the glyph's own points; all zero for a composite.
    pub(super) fn bounds(&self) -> [i16; 4] {
        let points = self.contours.iter().flatten();
        let (xs, ys) = (points.clone().map(|p| p.x), points.map(|p| p.y));
        [xs.clone().min(), ys.clone().min(), xs.max(), ys.max()].map(Option::unwrap_or_default)
    }

    /// The glyph's part of `glyf`.
    pub(super) fn encode(&self) -> Data {
        let program = Data::new().size16(self.program.len()).bytes(&self.program);
        if let Some((last, others)) = self.components.split_last() {
            let header = Data::new().i16(-1).i16s(self.bounds());
            let data = (others.iter()).fold(header, |data, one| one.encode(data, MORE_COMPONENTS));
            return match self.program.is_empty() {
                true => last.encode(data, 0),
                false => last.encode(data, HAS_PROGRAM).bytes(program),
            };
        }
        if self.contours.is_empty() {
            return Data::new();
        }
        let points = || self.contours.iter().flatten();
        let ends = self.contours.iter().scan(0, |count, contour| {
            *count += contour.len();
            Some((*count - 1) as u16)
        });
        let steps = |coordinate: fn(&Point) -> i16| {
            let step =
                |last: &mut i16, next: i16| Some(next.wrapping_sub(std::mem::replace(last, next)));
            points().map(coordinate).scan(0, step)
        };
        Data::new()
            .size16(self.contours.len())
            .i16s(self.bounds())
            .u16s(ends)
            .bytes(program)
            .u8s(points().map(|point| point.on_curve.into()))
            .i16s(steps(|point| point.x))
            .i16s(steps(|point| point.y))
    }
}

const WORD_ARGUMENTS: u16 = 0x0001;
const ARGUMENTS_ARE_OFFSETS: u16 = 0x0002;
const HAS_SCALE: u16 = 0x0008;
const MORE_COMPONENTS: u16 = 0x0020;
const HAS_TWO_SCALES: u16 = 0x0040;
const HAS_MATRIX: u16 = 0x0080;
const HAS_PROGRAM: u16 = 0x0100;

/// A part of a composite glyph.
#[derive(Clone, Debug)]
pub struct Component {
    glyph: u16,
    flags: u16,
    arguments: [i16; 2],
    transform: Vec<f32>,
}

impl Component {
    pub const ROUND_TO_GRID: u16 = 0x0004;
    pub const USE_MY_METRICS: u16 = 0x0200;
    pub const SCALED_OFFSET: u16 = 0x0800;

    /// A glyph moved by an offset.
    pub fn at(glyph: u16, x: i16, y: i16) -> Self {
        Self::new(glyph, [x, y]).flags(ARGUMENTS_ARE_OFFSETS)
    }

    /// A glyph moved so that its `own_point` lies on `earlier_point` of the composite.
    pub fn matching(glyph: u16, earlier_point: u16, own_point: u16) -> Self {
        Self::new(glyph, [earlier_point as i16, own_point as i16])
    }

    fn new(glyph: u16, arguments: [i16; 2]) -> Self {
        Self {
            glyph,
            flags: WORD_ARGUMENTS,
            arguments,
            transform: Vec::new(),
        }
    }

    pub fn flags(mut self, flags: u16) -> Self {
        self.flags |= flags;
        self
    }

    /// One scale, a scale for each axis, or a matrix of four.
    pub fn transform(mut self, values: &[f32]) -> Self {
        self.transform = values.to_vec();
        self.flags(match values.len() {
            1 => HAS_SCALE,
            2 => HAS_TWO_SCALES,
            _ => HAS_MATRIX,
        })
    }

    fn encode(&self, data: Data, flags: u16) -> Data {
        let data = data
            .u16s([self.flags | flags, self.glyph])
            .i16s(self.arguments);
        self.transform.iter().copied().fold(data, Data::f2dot14)
    }
}
