//! Deltas from `gvar` and `cvar`, in 16.16 font units.

use read_fonts::TableProvider;

use super::{location::Location, source::GlyphSource, tables::control_values};
use crate::{
    error::{Error, Result},
    font::Font,
    hint::{
        Point,
        math::{plus, ratio, scale},
    },
};

/// Points times regions that one glyph may take.
const MAX_WORK: usize = 4_000_000;

#[derive(Debug, Default)]
pub(super) struct Deltas {
    total: Vec<[i32; 2]>,
    /// One region's deltas, for the points that it names.
    named: Vec<Option<[i32; 2]>>,
    work: usize,
}

impl Deltas {
    pub fn begin_glyph(&mut self) {
        self.work = 0;
    }

    /// The delta of each point, phantom points last; `None` in a font that is not varied.
    #[inline]
    pub fn of_glyph(
        &mut self,
        source: &GlyphSource,
        glyph: usize,
        points: &[Point],
        contour_ends: &[u32],
    ) -> Result<Option<&[[i32; 2]]>> {
        let Some(location) = source.location else {
            return Ok(None);
        };
        self.add_regions(source.font, location, glyph, points, contour_ends)?;
        let phantoms = self.total[points.len() - 4..].chunks_mut(2);
        for (pair, is_replaced) in phantoms.zip(location.has_metric_deltas) {
            if is_replaced {
                pair.fill([0; 2]);
            }
        }
        Ok(Some(&self.total))
    }

    fn add_regions(
        &mut self,
        font: &Font,
        location: &Location,
        glyph: usize,
        points: &[Point],
        contour_ends: &[u32],
    ) -> Result<()> {
        self.total.clear();
        self.total.resize(points.len(), [0; 2]);
        let Ok(gvar) = font.model().tables().gvar() else {
            return Ok(());
        };
        let data = gvar.glyph_variation_data((glyph as u32).into());
        let Some(data) =
            data.map_err(|_| Error::invalid_font("the glyph's variations are damaged"))?
        else {
            return Ok(());
        };
        for region in data.tuples() {
            self.work += location.axis_count();
            if self.work > MAX_WORK {
                return Err(Error::limit(format!(
                    "the glyph has over {MAX_WORK} variation deltas"
                )));
            }
            let weight = location.weight(&region);
            if weight == 0 {
                continue;
            }
            self.work += points.len();
            self.named.clear();
            self.named.resize(points.len(), None);
            for delta in region.deltas() {
                self.work += 1;
                if let Some(named) = self.named.get_mut(usize::from(delta.position)) {
                    *named = Some(
                        [delta.x_delta, delta.y_delta].map(|units| units.wrapping_mul(weight)),
                    );
                }
            }
            for (total, named) in self.total.iter_mut().zip(&self.named) {
                *total = plus(*total, named.unwrap_or_default());
            }
            let mut start = 0;
            for end in contour_ends.iter().map(|&last| last as usize + 1) {
                infer(
                    &points[start..end],
                    &self.named[start..end],
                    &mut self.total[start..end],
                );
                start = end;
            }
        }
        Ok(())
    }
}

/// Adds deltas for a contour's unnamed points, from the named ones before and after each.
fn infer(points: &[Point], named: &[Option<[i32; 2]>], total: &mut [[i32; 2]]) {
    let anchors = || {
        named
            .iter()
            .enumerate()
            .filter_map(|(index, delta)| Some((index, (*delta)?)))
    };
    let Some(mut before) = anchors().next_back() else {
        return;
    };
    let following = |index: usize| {
        if index + 1 == points.len() {
            0
        } else {
            index + 1
        }
    };
    for after in anchors() {
        let mut index = following(before.0);
        while index != after.0 {
            let delta = [0, 1].map(|axis| {
                let position = |index: usize| i64::from(points[index].unscaled[axis]) << 16;
                let ends =
                    [before, after].map(|(index, delta)| (position(index), i64::from(delta[axis])));
                interpolate(position(index), ends) as i32
            });
            total[index] = plus(total[index], delta);
            index = following(index);
        }
        before = after;
    }
}

/// The delta at `position`, given two pairs of a position and its delta.
fn interpolate(position: i64, [a, b]: [(i64, i64); 2]) -> i64 {
    let ((low, low_delta), (high, high_delta)) = if a.0 > b.0 { (b, a) } else { (a, b) };
    if low == high && low_delta != high_delta {
        0
    } else if position <= low {
        low_delta
    } else if position >= high {
        high_delta
    } else {
        let slope = ratio(high + high_delta - low - low_delta, high - low);
        low + low_delta + scale(position - low, slope) - position
    }
}

/// The control values in 26.6 font units, with `cvar` applied.
pub(super) fn varied_control_values(font: &Font, location: Option<&Location>) -> Vec<i64> {
    let mut values: Vec<i64> = control_values(font)
        .iter()
        .map(|&entry| i64::from(i16::from_be_bytes(entry)) << 6)
        .collect();
    let regions = location.and_then(|location| {
        let cvar = font.model().tables().cvar().ok()?;
        Some((location, cvar.variation_data(location.axis_count() as u16)?))
    });
    if let Some((location, regions)) = regions {
        let mut totals = vec![0i32; values.len()];
        let deltas = regions.tuples().flat_map(|region| {
            let weight = location.weight(&region);
            region.deltas().map(move |delta| (delta, weight))
        });
        for (delta, weight) in deltas.take(MAX_WORK) {
            if let Some(total) = totals.get_mut(usize::from(delta.position)) {
                *total = total.wrapping_add(delta.value.wrapping_mul(weight));
            }
        }
        for (value, total) in values.iter_mut().zip(totals) {
            *value += (i64::from(total) + 512) >> 10;
        }
    }
    values
}
