//! What a span draws besides flat glyphs: a gradient, outlines, a shadow and a glow.
//!
//! None of it changes a glyph or its place, so it is kept beside the lines, by ranges of the text.

use std::{
    ops::Range,
    sync::{Arc, OnceLock},
};

use rustc_hash::FxHashMap;

use super::{gradient::Gradient, limits::checked, rect::Rect};
use crate::{color::Color, error::Result};

/// The outlines of one span. An item adds one more.
pub(crate) const MAX_OUTLINES: usize = 3;
/// The most that any length of a look may be, in logical pixels.
pub(super) const MAX_LENGTH: f32 = 4096.0;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Look {
    pub gradient: Option<Gradient>,
    /// Widths and colours, the latest first.
    pub outlines: [Option<(f32, Color)>; MAX_OUTLINES],
    /// The offset, the blur and the colour.
    pub shadow: Option<([f32; 2], f32, Color)>,
    /// The radius and the colour.
    pub glow: Option<(f32, Color)>,
}

impl Look {
    pub(super) fn add_outline(&mut self, outline: (f32, Color)) {
        self.outlines.rotate_right(1);
        self.outlines[0] = Some(outline);
    }

    /// Takes everything that `other` sets.
    pub(super) fn apply(&mut self, other: &Self) {
        self.gradient = other.gradient.or(self.gradient);
        self.shadow = other.shadow.or(self.shadow);
        self.glow = other.glow.or(self.glow);
        for &outline in other.outlines.iter().rev().flatten() {
            self.add_outline(outline);
        }
    }

    pub(super) fn lengths(&mut self) -> impl Iterator<Item = &mut f32> {
        let widths = self.outlines.iter_mut().chain([&mut self.glow]).flatten();
        let shadow = self
            .shadow
            .iter_mut()
            .flat_map(|([x, y], blur, _)| [x, y, blur]);
        widths.map(|(width, _)| width).chain(shadow)
    }

    /// For each outline, the shadow and the glow: how much larger than a glyph it is on each side.
    pub fn spreads(&self) -> impl Iterator<Item = f32> {
        let widths = || self.outlines.iter().flatten().map(|outline| outline.0);
        let widest = widths().fold(0.0, f32::max);
        let shadow = self.shadow.map(|(_, blur, _)| widest + 1.5 * blur);
        let glow = self.glow.map(|(radius, _)| widest + 1.25 * radius);
        widths().chain(shadow).chain(glow)
    }

    /// How far it reaches beyond the glyphs, if its lengths are in range.
    fn reach(&self) -> Result<f32> {
        let mut widest = 0.0_f32;
        for (width, _) in self.outlines.iter().flatten() {
            widest = widest.max(checked("width of an outline", *width, 0.0..=MAX_LENGTH)?);
        }
        let ([x, y], blur) = self
            .shadow
            .map_or(([0.0; 2], 0.0), |shadow| (shadow.0, shadow.1));
        let offset = |by| checked("offset of a shadow", by, -MAX_LENGTH..=MAX_LENGTH).map(f32::abs);
        let blur = checked("blur of a shadow", blur, 0.0..=MAX_LENGTH)?;
        let radius = self.glow.map_or(0.0, |glow| glow.0);
        let radius = checked("radius of a glow", radius, 0.0..=MAX_LENGTH)?;
        Ok(widest + (offset(x)?.max(offset(y)?) + 1.5 * blur).max(1.25 * radius))
    }
}

/// A look, and the text that has it.
#[derive(Clone, Debug)]
pub(crate) struct Looked {
    pub range: Range<usize>,
    pub look: Arc<Look>,
    /// The whole span that set the gradient.
    pub gradient_range: Range<usize>,
}

/// In order. Plain text has none.
#[derive(Clone, Debug, Default)]
pub(crate) struct Looks {
    pub(super) ranges: Vec<Looked>,
    /// The most that any reaches beyond the glyphs.
    pub reach: f32,
    /// The box around each range of text that a gradient runs across, once one is drawn.
    pub(super) areas: OnceLock<FxHashMap<Range<usize>, Rect>>,
}

impl Looks {
    /// Adds a range after all the others.
    pub(super) fn push(
        &mut self,
        range: Range<usize>,
        gradient_range: Range<usize>,
        look: Arc<Look>,
    ) -> Result<()> {
        self.reach = self.reach.max(look.reach()?);
        match self.ranges.last_mut() {
            Some(last)
                if last.range.end == range.start
                    && (&last.look, &last.gradient_range) == (&look, &gradient_range) =>
            {
                last.range.end = range.end
            }
            _ => self.ranges.push(Looked {
                gradient_range,
                range,
                look,
            }),
        }
        Ok(())
    }

    /// With no gradient over a range, which has been given a colour.
    pub(super) fn recolored(&self, colored: &Range<usize>) -> Self {
        let mut ranges = Vec::new();
        for whole in &self.ranges {
            let Range { start, end } = whole.range;
            let [from, to] = [colored.start, colored.end].map(|at| at.clamp(start, end));
            for (range, is_colored) in [(start..from, false), (from..to, true), (to..end, false)] {
                let mut part = Looked {
                    range,
                    ..whole.clone()
                };
                if is_colored {
                    Arc::make_mut(&mut part.look).gradient = None;
                }
                ranges.extend((!part.range.is_empty()).then_some(part));
            }
        }
        Self {
            ranges,
            reach: self.reach,
            areas: OnceLock::new(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.ranges.is_empty()
    }

    pub fn at(&self, offset: usize) -> Option<&Looked> {
        let found = self
            .ranges
            .get(self.ranges.partition_point(|part| part.range.end <= offset));
        found.filter(|part| part.range.start <= offset)
    }
}
