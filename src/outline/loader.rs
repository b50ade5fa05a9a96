//! Loads a TrueType glyph: scales it, runs its program and settles its advance.
//!
//! Hinted points are 26.6 pixels. Unhinted ones stay in 24.8 font units until the end, so they
//! lose nothing to rounding at any size.

use super::{
    Dropout, Outline, OutlinePoint, PointKind,
    component::Component,
    simple::{GROUP, Simple},
    source::{GlyphSource, whole_units},
    variation::Deltas,
};
use crate::{
    error::{Error, Result},
    font::Bytes,
    hint::{Dialect, HintError, Interpreter, ON_CURVE, Point, SizeProgram, math::snap},
};

/// The most points in a glyph, with all its components. The format can number no more.
pub(super) const MAX_POINTS: usize = 65_536;
/// The deepest that composites may nest.
const MAX_DEPTH: usize = 32;
pub(super) const HEADER_LEN: usize = 10;
/// Smaller moves than this are not measured. It is a power of two, in 26.6.
pub(super) const NEAR: i32 = 128;
/// The origin, the end of the advance, and the top and bottom of the vertical cell.
pub(super) type Phantoms = [[i32; 2]; 4];

#[derive(Clone, Copy, Debug)]
pub(super) struct Placed {
    pub position: [i32; 2],
    pub is_on_curve: bool,
}

/// Scratch memory for loading outlines.
#[derive(Debug, Default)]
pub(crate) struct Loader {
    pub(super) interpreter: Interpreter,
    /// The glyph so far.
    pub(super) points: Vec<Placed>,
    pub(super) contours: Vec<u32>,
    /// The contours of the part that is being hinted.
    pub(super) zone_contours: Vec<u32>,
    /// The components of the composites that are being loaded, outermost first.
    pub(super) components: Vec<Component>,
    pub(super) deltas: Deltas,
    /// Records read from a file: one for each level of nesting.
    records: Vec<Vec<u8>>,
    pub(super) buffer: Vec<u8>,
    pub(super) component_count: usize,
    /// The whole glyph is one simple one, which stays in the interpreter's zone.
    is_simple: bool,
    scan_state: Option<(bool, u16)>,
    hint_error: Option<HintError>,
    /// While it is set, the furthest that a program has moved a point on an axis, in 26.6.
    pub(super) farthest_move: Option<u32>,
}

impl Loader {
    /// Loads a glyph and returns its phantom points.
    pub(super) fn load(&mut self, source: &GlyphSource, glyph: usize) -> Result<Phantoms> {
        self.points.clear();
        self.contours.clear();
        self.components.clear();
        self.deltas.begin_glyph();
        (self.component_count, self.scan_state, self.hint_error) = Default::default();
        if let Some(program) = source.program {
            self.interpreter.begin_glyph(program);
        }
        self.load_part(source, glyph, 0)
    }

    /// Hands over the loaded glyph, with its origin at `origin` and `unit` pixels to a step.
    pub(super) fn finish(
        &mut self,
        source: &GlyphSource,
        origin: i32,
        unit: [f32; 2],
        outline: &mut Outline,
    ) {
        let convert = |position: [i32; 2], is_on_curve| OutlinePoint {
            x: position[0].wrapping_sub(origin) as f32 * unit[0],
            y: position[1] as f32 * unit[1],
            kind: if is_on_curve {
                PointKind::OnCurve
            } else {
                PointKind::Quadratic
            },
        };
        if let (true, [points @ .., _, _, _, _]) = (self.is_simple, self.interpreter.zone()) {
            outline.points.extend(
                points
                    .iter()
                    .map(|point| convert(point.current, point.flags & ON_CURVE != 0)),
            );
        } else {
            outline.points.extend(
                self.points
                    .iter()
                    .map(|point| convert(point.position, point.is_on_curve)),
            );
        }
        outline.contours.extend(&self.contours);
        outline.hint_error = self.hint_error;
        if let Some(program) = source.program {
            outline.dropout =
                Dropout::from_scan_state(self.scan_state.unwrap_or(program.scan_state()));
        }
    }

    pub(super) fn load_part(
        &mut self,
        source: &GlyphSource,
        glyph: usize,
        depth: usize,
    ) -> Result<Phantoms> {
        if depth > MAX_DEPTH {
            let message = format!("the composite contains itself, or nests over {MAX_DEPTH} deep");
            return Err(Error::limit(message));
        }
        if self.records.len() <= depth {
            self.records.push(Vec::new());
        }
        let mut buffer = std::mem::take(&mut self.records[depth]);
        let record = source.tables.record(source.font, glyph, &mut buffer);
        let phantoms = record.and_then(|record| self.load_record(source, glyph, record, depth));
        self.records[depth] = buffer;
        phantoms
    }

    fn load_record(
        &mut self,
        source: &GlyphSource,
        glyph: usize,
        record: &[u8],
        depth: usize,
    ) -> Result<Phantoms> {
        let field = |index: usize| {
            record
                .u16_at(2 * index)
                .map_or(0, |value| i32::from(value as i16))
        };
        let (contour_count, body) = match record.get(HEADER_LEN..) {
            Some(body) => (field(0), body),
            None if record.is_empty() => (0, record),
            None => return Err(truncated()),
        };
        let corner = if contour_count == 0 {
            [0, 0]
        } else {
            [field(1), field(4)]
        };
        let phantoms = self.unscaled_phantoms(source, glyph, corner);
        if depth == 0 {
            self.is_simple = contour_count > 0;
        }
        match contour_count {
            1.. => self.load_simple(source, glyph, body, contour_count as usize, phantoms),
            0 => self.load_composite(source, glyph, None, phantoms, depth),
            _ => self.load_composite(source, glyph, Some(body), phantoms, depth),
        }
    }

    fn unscaled_phantoms(
        &mut self,
        source: &GlyphSource,
        glyph: usize,
        [x_min, y_max]: [i32; 2],
    ) -> Phantoms {
        let (mut advance, bearing) =
            source
                .tables
                .horizontal_metrics(source.font, glyph, &mut self.buffer);
        let varied_metrics = |axis: usize| {
            source
                .location
                .filter(|location| location.has_metric_deltas[axis])
                .map(|_| source.font.model().glyph_metrics())
        };
        if let Some(metrics) = varied_metrics(0) {
            advance = metrics.h_advance((glyph as u32).into()).round() as u16 as i32;
        }
        let origin = x_min - bearing;
        // Only programs look at the vertical ones.
        let vertical = source.program.map(|program| {
            let s = program.settings();
            let is_centred =
                s.dialect != Dialect::Classic && !s.is_bi_level && s.stripe_axis.is_none();
            let mut extents =
                source
                    .tables
                    .vertical_extents(source.font, glyph, y_max, &mut self.buffer);
            if let Some(metrics) = varied_metrics(1) {
                extents[1] =
                    extents[0] - metrics.v_advance((glyph as u32).into()).round() as u16 as i32;
            }
            extents.map(|y| [if is_centred { advance / 2 } else { 0 }, y])
        });
        let [top, bottom] = vertical.unwrap_or_default();
        [[origin, 0], [origin + advance, 0], top, bottom]
    }

    fn load_simple(
        &mut self,
        source: &GlyphSource,
        glyph: usize,
        body: &[u8],
        contour_count: usize,
        phantoms: Phantoms,
    ) -> Result<Phantoms> {
        let simple = Simple::new(body, contour_count, &mut self.zone_contours)
            .ok_or_else(|| Error::invalid_font("the glyph's contours or program are damaged"))?;
        let count = simple.point_count;
        if self.points.len() + count > MAX_POINTS {
            return Err(too_many_points());
        }
        let room = self.interpreter.new_zone(count + GROUP);
        simple
            .decode(room, source.scale, &mut self.buffer)
            .ok_or_else(truncated)?;
        let zone = self.interpreter.new_zone(count + 4);
        for (point, unscaled) in zone[count..].iter_mut().zip(phantoms) {
            let scaled = source.place(unscaled);
            *point = Point {
                current: scaled,
                original: scaled,
                unscaled,
                flags: 0,
            };
        }
        if let Some(deltas) = self
            .deltas
            .of_glyph(source, glyph, zone, &self.zone_contours)?
        {
            for (point, &delta) in zone.iter_mut().zip(deltas) {
                point.original = source.place_varied(point.unscaled, delta);
                point.current = point.original;
                point.unscaled =
                    [0, 1].map(|axis| point.unscaled[axis].wrapping_add(whole_units(delta[axis])));
            }
        }
        let phantoms = self.fit_zone(source, simple.program, false);
        let start = self.points.len();
        self.contours
            .extend(self.zone_contours.iter().map(|last| start as u32 + last));
        if !self.is_simple {
            self.append_zone();
        }
        Ok(phantoms)
    }

    /// Rounds the zone's phantom points, runs a program on it, and returns them.
    pub(super) fn fit_zone(
        &mut self,
        source: &GlyphSource,
        code: &[u8],
        is_composite: bool,
    ) -> Phantoms {
        fn phantoms(interpreter: &mut Interpreter) -> &mut [Point; 4] {
            interpreter
                .zone()
                .last_chunk_mut()
                .expect("a zone ends in its phantom points")
        }
        let positions =
            |[a, b, c, d]: &mut [Point; 4]| [a.current, b.current, c.current, d.current];
        let unhinted = positions(phantoms(&mut self.interpreter));
        let Some(program) = source.program else {
            return unhinted;
        };
        for (point, axis) in phantoms(&mut self.interpreter).iter_mut().zip([0, 0, 1, 1]) {
            point.current[axis] = snap(point.current[axis], GlyphSource::grid(program, axis));
        }
        if !code.is_empty() {
            let (scan_state, error) =
                self.interpreter
                    .run_glyph(program, code, &self.zone_contours, is_composite);
            self.scan_state.get_or_insert(scan_state);
            self.hint_error = self.hint_error.or(error);
            if let (Some(farthest), [points @ .., _, _]) =
                (&mut self.farthest_move, self.interpreter.zone())
            {
                *farthest = far_move(points).max(*farthest);
            }
        }
        match self.freezes_x(program) {
            true => unhinted,
            false => positions(phantoms(&mut self.interpreter)),
        }
    }

    /// Whether version 40 is leaving x, and so the advance, unhinted.
    pub(super) fn freezes_x(&self, program: &SizeProgram) -> bool {
        self.interpreter.is_guarded() && program.settings().dialect == Dialect::Vertical
    }

    /// Adds the zone's points to the glyph, without the phantom ones.
    pub(super) fn append_zone(&mut self) {
        let zone = self.interpreter.zone();
        self.points
            .extend(zone[..zone.len() - 4].iter().map(|point| Placed {
                position: point.current,
                is_on_curve: point.flags & ON_CURVE != 0,
            }));
    }
}

/// The furthest that a point has moved on an axis, or 0 if all are within [`NEAR`].
#[inline]
fn far_move(points: &[Point]) -> u32 {
    let moved = |point: &Point, axis: usize| point.current[axis].wrapping_sub(point.original[axis]);
    // Nearly every glyph ends here, and this needs no comparison for each point.
    let mut bits = [0; 2];
    for point in points {
        bits[0] |= moved(point, 0).wrapping_add(NEAR);
        bits[1] |= moved(point, 1).wrapping_add(NEAR);
    }
    if (0..2 * NEAR).contains(&(bits[0] | bits[1])) {
        return 0;
    }
    let moves = points
        .iter()
        .flat_map(|point| [moved(point, 0), moved(point, 1)]);
    moves.map(i32::unsigned_abs).max().unwrap_or(0)
}

#[cold]
pub(super) fn too_many_points() -> Error {
    Error::limit(format!("the glyph has over {MAX_POINTS} points"))
}

#[cold]
pub(super) fn truncated() -> Error {
    Error::invalid_font("the glyph's data ends early")
}
