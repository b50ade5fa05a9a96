//! A glyph's outline.

use lyon::math::point;

use crate::hint::HintError;

/// What a point of an outline is for. The numbers are those that `gridfit dump` prints.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PointKind {
    /// It controls a quadratic curve. Two in a row imply a point on the curve halfway between.
    Quadratic = 0,
    /// The contour passes through it.
    OnCurve = 1,
    /// It is one of the two controls of a cubic curve.
    Cubic = 2,
}

/// A point of an [`Outline`], in pixels from the glyph's origin with y up.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct OutlinePoint {
    /// Rightward.
    pub x: f32,
    /// Upward.
    pub y: f32,
    /// What the point is for.
    pub kind: PointKind,
}

/// Which of the scan rules 3 to 6 light pixels where a stroke passes between their centres.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Dropout {
    Off,
    SimpleWithStubs,
    #[default]
    Simple,
    SmartWithStubs,
    Smart,
}

impl Dropout {
    /// From SCANCTRL's verdict and SCANTYPE's value.
    pub(super) fn from_scan_state((is_on, scan_type): (bool, u16)) -> Self {
        match (is_on, scan_type) {
            (true, 0) => Self::SimpleWithStubs,
            (true, 1) => Self::Simple,
            (true, 4) => Self::SmartWithStubs,
            (true, 5) => Self::Smart,
            _ => Self::Off,
        }
    }

    pub fn keeps_stubs(self) -> bool {
        matches!(self, Self::SimpleWithStubs | Self::SmartWithStubs)
    }

    pub fn is_smart(self) -> bool {
        matches!(self, Self::Smart | Self::SmartWithStubs)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Segment {
    Begin([f32; 2]),
    Line([f32; 2]),
    Quadratic([f32; 2], [f32; 2]),
    Cubic([f32; 2], [f32; 2], [f32; 2]),
    /// Closes the contour with a line, if it is not back at its start.
    End,
}

/// A glyph's closed contours at some size, to be filled by the non-zero rule.
///
/// ```
/// use gridfit::{GlyphOptions, Rasterizer, ScaledFont};
///
/// # let font = gridfit::Font::from_bytes(dejavu::sans::regular())?;
/// let scaled = ScaledFont::new(&font, 16.0, GlyphOptions::new())?;
/// let mut rasterizer = Rasterizer::new();
/// let outline = rasterizer.outline(&scaled, font.glyph('o').unwrap())?;
/// assert_eq!(outline.contours().len(), 2);
/// # Ok::<(), gridfit::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Outline {
    pub(super) points: Vec<OutlinePoint>,
    pub(super) contours: Vec<u32>,
    pub(super) has_cubics: bool,
    pub(crate) advance: f32,
    pub(crate) dropout: Dropout,
    pub(super) hint_error: Option<HintError>,
}

impl Outline {
    /// The font's own points in its order, without phantom or implied points.
    pub fn points(&self) -> &[OutlinePoint] {
        &self.points
    }

    /// The index of each contour's last point.
    pub fn contours(&self) -> &[u32] {
        &self.contours
    }

    /// The advance in pixels as hinting left it, before any transform. Where glyphs can sit
    /// between pixels, [`Rasterizer::advance`](crate::Rasterizer::advance) is finer.
    pub fn advance(&self) -> f32 {
        self.advance
    }

    /// Why the glyph's program stopped early, if it did. The points are where it had put them.
    pub fn hint_error(&self) -> Option<HintError> {
        self.hint_error
    }

    /// The outline as a lyon path, in pixels with y up.
    pub fn to_path(&self) -> lyon::path::Path {
        let mut path = lyon::path::Path::builder();
        let at = |[x, y]: [f32; 2]| point(x, y);
        self.walk([0.0; 2], |segment| match segment {
            Segment::Begin(start) => _ = path.begin(at(start)),
            Segment::Line(to) => _ = path.line_to(at(to)),
            Segment::Quadratic(control, to) => _ = path.quadratic_bezier_to(at(control), at(to)),
            Segment::Cubic(first, second, to) => {
                _ = path.cubic_bezier_to(at(first), at(second), at(to))
            }
            Segment::End => path.close(),
        });
        path.build()
    }

    pub(crate) fn clear(&mut self) {
        self.points.clear();
        self.contours.clear();
        (self.has_cubics, self.advance, self.dropout, self.hint_error) = Default::default();
    }

    pub(crate) fn has_cubics(&self) -> bool {
        self.has_cubics
    }

    /// Takes (x, y) to (ax + cy + e, bx + dy).
    pub(crate) fn transform(&mut self, [a, b, c, d]: [f32; 4], e: f32) {
        for point in &mut self.points {
            (point.x, point.y) = (a * point.x + c * point.y + e, b * point.x + d * point.y);
        }
    }

    #[inline]
    pub(crate) fn contour_ranges(&self) -> impl Iterator<Item = std::ops::Range<usize>> {
        let mut start = 0;
        self.contours
            .iter()
            .map(move |&last| std::mem::replace(&mut start, last as usize + 1)..last as usize + 1)
    }

    /// Visits the segments, moved by `offset`.
    #[inline(always)]
    pub(crate) fn walk(&self, offset: [f32; 2], mut visit: impl FnMut(Segment)) {
        let place = |point: &OutlinePoint| [point.x + offset[0], point.y + offset[1]];
        let halfway = |a: [f32; 2], b: [f32; 2]| [(a[0] + b[0]) * 0.5, (a[1] + b[1]) * 0.5];
        for range in self.contour_ranges() {
            let points = &self.points[range];
            let [first, .., last] = points else { continue };
            // The point that the contour passes through at or just before one of its own.
            let meeting =
                |before: &OutlinePoint, point: &OutlinePoint| match (before.kind, point.kind) {
                    (_, PointKind::OnCurve) => place(point),
                    (PointKind::OnCurve, _) => place(before),
                    _ => halfway(place(before), place(point)),
                };
            visit(Segment::Begin(meeting(last, first)));
            let mut index = 0;
            while let Some(point) = points.get(index) {
                index += 1;
                let next = points.get(index).unwrap_or(first);
                match point.kind {
                    PointKind::OnCurve if next.kind == PointKind::OnCurve => {
                        visit(Segment::Line(place(next)))
                    }
                    PointKind::OnCurve => {}
                    PointKind::Quadratic => {
                        visit(Segment::Quadratic(place(point), meeting(point, next)))
                    }
                    PointKind::Cubic => {
                        index += 1;
                        let to = points.get(index).unwrap_or(first);
                        visit(Segment::Cubic(place(point), place(next), place(to)));
                    }
                }
            }
            visit(Segment::End);
        }
    }
}
