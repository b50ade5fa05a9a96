//! Composite glyphs. Each component is scaled and hinted alone, then transformed and placed.

use super::{
    Loader,
    component::{
        ARGUMENTS_ARE_OFFSETS, Component, HAS_PROGRAM, MORE_COMPONENTS, ROUND_XY_TO_GRID,
        SCALED_OFFSET, USE_MY_METRICS,
    },
    loader::{Phantoms, truncated},
    source::{GlyphSource, whole_units},
};
use crate::{
    error::{Error, Result},
    font::Bytes,
    hint::{
        ON_CURVE, Point,
        math::{ONE, length, plus, scale, snap},
    },
};

/// The most components in a glyph, at all levels together.
const MAX_COMPONENTS: usize = 4096;

impl Loader {
    /// Loads a composite from the `body` of its record, or with none a blank glyph.
    pub(super) fn load_composite(
        &mut self,
        source: &GlyphSource,
        glyph: usize,
        body: Option<&[u8]>,
        unscaled: Phantoms,
        depth: usize,
    ) -> Result<Phantoms> {
        let first = self.components.len();
        let (mut rest, mut flags) = body.map_or((&[][..], 0), |body| (body, MORE_COMPONENTS));
        while flags & MORE_COMPONENTS != 0 {
            let component = Component::read(&mut rest).ok_or_else(truncated)?;
            if u32::from(component.glyph) >= source.font.glyph_count() {
                return Err(Error::invalid_font(format!(
                    "its component {} does not exist",
                    component.glyph
                )));
            }
            self.component_count += 1;
            if self.component_count > MAX_COMPONENTS {
                return Err(Error::limit(format!(
                    "the composite has over {MAX_COMPONENTS} components"
                )));
            }
            flags = component.flags;
            self.components.push(component);
        }
        let mut phantoms = self.vary_components(source, glyph, first, unscaled)?;

        let (start, first_contour) = (self.points.len(), self.contours.len());
        for index in first..self.components.len() {
            let (component, own_start) = (self.components[index], self.points.len());
            let own_phantoms = self.load_part(source, component.glyph.into(), depth + 1)?;
            if component.has(USE_MY_METRICS) {
                phantoms = own_phantoms;
            }
            if self.points.len() > own_start {
                self.place_component(source, &component, start, own_start)?;
            }
        }
        self.components.truncate(first);

        if source.program.is_some() && flags & HAS_PROGRAM != 0 && self.points.len() > start {
            let code = rest
                .u16_at(0)
                .and_then(|len| rest.get(2..2 + usize::from(len)))
                .ok_or_else(truncated)?;
            if !code.is_empty() {
                self.move_to_zone(start, first_contour, phantoms);
                phantoms = self.fit_zone(source, code, true);
                self.append_zone();
            }
        }
        Ok(phantoms)
    }

    /// Applies variations to the offsets of the components from `first` on, and returns the
    /// scaled phantom points.
    fn vary_components(
        &mut self,
        source: &GlyphSource,
        glyph: usize,
        first: usize,
        phantoms: Phantoms,
    ) -> Result<Phantoms> {
        let components = &mut self.components[first..];
        // Only the count matters: a composite's deltas are never inferred from positions.
        let zone = self.interpreter.new_zone(components.len() + 4);
        let Some(deltas) = self.deltas.of_glyph(source, glyph, zone, &[])? else {
            return Ok(phantoms.map(|units| source.place(units)));
        };
        for (component, delta) in components.iter_mut().zip(deltas) {
            if component.has(ARGUMENTS_ARE_OFFSETS) {
                component.arguments = plus(component.arguments, delta.map(whole_units));
            }
        }
        Ok([0, 1, 2, 3]
            .map(|index| source.place_varied(phantoms[index], deltas[components.len() + index])))
    }

    /// Transforms and moves the points from `own_start` on, in a composite that began at `start`.
    fn place_component(
        &mut self,
        source: &GlyphSource,
        component: &Component,
        start: usize,
        own_start: usize,
    ) -> Result<()> {
        let freezes_x = source
            .program
            .is_some_and(|program| self.freezes_x(program));
        let (earlier, own) = self.points[start..].split_at_mut(own_start - start);
        if let Some(matrix) = component
            .matrix
            .filter(|&matrix| matrix != [[ONE, 0], [0, ONE]])
        {
            for point in own.iter_mut() {
                let [x, y] = point.position.map(i64::from);
                point.position = matrix.map(|row| (scale(x, row[0]) + scale(y, row[1])) as i32);
            }
        }
        let mut offset = component.arguments;
        if component.has(ARGUMENTS_ARE_OFFSETS) {
            if let Some(matrix) = component.matrix.filter(|_| component.has(SCALED_OFFSET)) {
                offset = [0, 1].map(|axis| {
                    scale(
                        offset[axis].into(),
                        length(matrix[axis][0], matrix[axis][1]),
                    ) as i32
                });
            }
            offset = source.place(offset);
            if let Some(program) = source.program.filter(|_| component.has(ROUND_XY_TO_GRID)) {
                for (axis, part) in offset.iter_mut().enumerate().skip(usize::from(freezes_x)) {
                    *part = snap(*part, GlyphSource::grid(program, axis));
                }
            }
        } else {
            let ends = earlier
                .get(offset[0] as usize)
                .zip(own.get(offset[1] as usize));
            let (anchor, point) = ends.ok_or_else(|| {
                Error::invalid_font("a component is attached by a point that does not exist")
            })?;
            offset = plus(anchor.position, point.position.map(i32::wrapping_neg));
        }
        for point in own {
            point.position = plus(point.position, offset);
        }
        Ok(())
    }

    /// Takes the points from `start` on into the glyph zone, untouched and as their own design.
    fn move_to_zone(&mut self, start: usize, first_contour: usize, phantoms: Phantoms) {
        self.zone_contours.clear();
        self.zone_contours.extend(
            self.contours[first_contour..]
                .iter()
                .map(|last| last - start as u32),
        );
        let zone = self.interpreter.new_zone(self.points.len() - start + 4);
        let points = self
            .points
            .drain(start..)
            .map(|point| (point.position, point.is_on_curve));
        for (point, (position, is_on_curve)) in zone
            .iter_mut()
            .zip(points.chain(phantoms.map(|at| (at, false))))
        {
            let flags = u32::from(is_on_curve) * ON_CURVE;
            *point = Point {
                current: position,
                original: position,
                unscaled: position,
                flags,
            };
        }
    }
}
