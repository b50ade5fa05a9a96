//! A point of a variable font's design space, and the weight of each region there.
//!
//! Coordinates keep all of 16.16, as FreeType's do. Rounded to the format's 2.14 they would move
//! one hinted outline in twenty by 1/64 pixel.

use read_fonts::{
    TableProvider,
    tables::variations::{TupleDelta, TupleVariation},
    types::Fixed,
};

use crate::{
    font::Font,
    hint::math::{ONE, mul_div},
};

#[derive(Debug)]
pub(super) struct Location {
    /// From -1 to 1 on each axis.
    coordinates: Vec<i64>,
    /// HVAR and VVAR take the place of the phantom points' deltas.
    pub has_metric_deltas: [bool; 2],
}

impl Location {
    /// `None` for a static font, and at the default of a variable one.
    pub fn of(font: &Font) -> Option<Self> {
        let rounded = font.model().normalized_coords();
        if rounded.is_empty() {
            return None;
        }
        let fine = unrounded_coordinates(font).unwrap_or_default();
        // Version 2 of avar can move a coordinate further, and then read-fonts has the last word.
        let coordinates = rounded.iter().enumerate().map(|(axis, rounded)| {
            let rounded = i64::from(rounded.to_bits()) << 2;
            fine.get(axis)
                .copied()
                .filter(|fine| fine.abs_diff(rounded) <= 2)
                .unwrap_or(rounded)
        });
        Some(Self {
            coordinates: coordinates.collect(),
            has_metric_deltas: [b"HVAR", b"VVAR"].map(|tag| font.table_len(tag).is_some()),
        })
    }

    pub fn axis_count(&self) -> usize {
        self.coordinates.len()
    }

    /// How much of a region's deltas apply here, in 16.16.
    pub fn weight<T: TupleDelta>(&self, region: &TupleVariation<T>) -> i32 {
        let (peaks, starts, ends) = (
            region.peak(),
            region.intermediate_start(),
            region.intermediate_end(),
        );
        let mut weight = ONE;
        for (axis, &at) in self.coordinates.iter().enumerate() {
            let [peak, start, end] = [Some(&peaks), starts.as_ref(), ends.as_ref()]
                .map(|tuple| Some(i64::from(tuple?.get(axis)?.to_bits()) << 2));
            let peak = peak.unwrap_or(0);
            let (start, end) = (start.unwrap_or(peak.min(0)), end.unwrap_or(peak.max(0)));
            if peak == 0 || at == peak {
                continue;
            } else if at <= start || at >= end {
                return 0;
            }
            let edge = if at < peak { start } else { end };
            weight = mul_div(weight, at - edge, peak - edge);
        }
        weight as i32
    }
}

fn unrounded_coordinates(font: &Font) -> Option<Vec<i64>> {
    let tables = font.model().tables();
    let (records, avar) = (tables.fvar().ok()?.axes().ok()?, tables.avar().ok());
    let mut maps = avar.as_ref().map(|avar| avar.axis_segment_maps().iter());
    let coordinates = records
        .iter()
        .zip(font.axis_values())
        .map(|(record, &value)| {
            let linear = record.normalize(Fixed::from_f64(value.into()));
            let map = maps.as_mut().and_then(|maps| maps.next()?.ok());
            map.map_or(linear, |map| map.apply(linear)).to_bits().into()
        });
    Some(coordinates.collect())
}
