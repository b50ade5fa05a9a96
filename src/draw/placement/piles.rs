//! Leaves out what would be drawn deep in a pile.
//!
//! Thousands of marks on one letter, negative spacing, or wide effects on tiny letters would paint
//! the same pixels thousands of times. So only [`DEPTH`] coats may lie over any place along a line,
//! and a frame's work goes by the area that is seen. What is left out depends on the layout alone,
//! never on the view.

use std::{cmp::Reverse, collections::BinaryHeap, ops::Range};

use crate::text::{Glyph, GlyphRun, Layout, Line, Rect, look::Look};

const DEPTH: f32 = 64.0;
/// Up to five layers share this: a span's outlines, its shadow and its glow.
const DEPTH_OF_EFFECTS: f32 = 128.0;

/// Something that a layer draws on a line.
struct Load {
    along: Range<f32>,
    /// How many coats it counts as.
    weight: f32,
    /// Marks have a pile of their own, so that they bury no letter.
    is_mark: bool,
}

#[derive(Default)]
struct Pile {
    depth: f64,
    /// The loads in it, by where they end, in 256ths of a pixel.
    open: BinaryHeap<(Reverse<i64>, usize)>,
}

/// Weighs the things on one line.
#[derive(Clone, Copy)]
pub(super) struct Piles<'a> {
    layout: &'a Layout,
    line: &'a Line,
    /// Whether the layer draws the outlines, shadows or glows of spans.
    has_effects: bool,
}

impl<'a> Piles<'a> {
    pub fn new(layout: &'a Layout, line: &'a Line, has_effects: bool) -> Self {
        Self {
            layout,
            line,
            has_effects,
        }
    }

    /// For each glyph of the line, whether it is left out. Empty if none is.
    #[inline]
    pub fn buried_glyphs(self) -> Vec<bool> {
        let runs = self.line.runs();
        let count = runs.iter().map(|run| run.glyphs().len()).sum();
        if self.is_shallow(count) || !self.has_effects && self.is_spread_out() {
            return Vec::new();
        }
        let loads = |run: &'a GlyphRun| {
            run.glyphs().iter().map(move |glyph| {
                let (start, looked) = (self.start(glyph), self.layout.looks().at(glyph.cluster));
                let look = looked.map(|looked| &*looked.look);
                Load {
                    is_mark: glyph.advance == 0.0,
                    ..self.load(start..start + run.size(), look)
                }
            })
        };
        buried(runs.iter().flat_map(loads).collect(), self.depth())
    }

    /// The same for icons or bars.
    #[inline]
    pub fn buried_rects<'l>(
        self,
        rects: impl ExactSizeIterator<Item = (Rect, Option<&'l Look>)>,
    ) -> Vec<bool> {
        if rects.len() == 0 || self.is_shallow(rects.len()) {
            return Vec::new();
        }
        let load = |(rect, look)| self.load(self.layout.along(rect), look);
        buried(rects.map(load).collect(), self.depth())
    }

    fn depth(self) -> f32 {
        match self.has_effects {
            true => DEPTH_OF_EFFECTS,
            false => DEPTH,
        }
    }

    /// Glyphs and rectangles that the caller has placed lie as the caller wants them.
    #[inline]
    fn is_shallow(self, count: usize) -> bool {
        count <= DEPTH as usize && !self.has_effects || self.layout.text().is_empty()
    }

    /// A quick proof that no glyph is buried. It parts them into groups that each reach only into
    /// the next, and hold less than half a pile.
    fn is_spread_out(self) -> bool {
        let runs = self.line.runs();
        let em = runs.iter().map(GlyphRun::size).fold(0.0, f32::max);
        let (mut first, mut count) = (f32::NEG_INFINITY, 0);
        runs.iter().all(|run| {
            run.glyphs().iter().all(|glyph| {
                let start = self.start(glyph);
                if start - first >= 4.0 * em {
                    (first, count) = (start, 0);
                }
                count += 1;
                count < DEPTH as u32 / 2 && first - start < em
            })
        })
    }

    #[inline]
    fn start(self, glyph: &Glyph) -> f32 {
        match self.layout.is_vertical() {
            true => glyph.y,
            false => glyph.x,
        }
    }

    /// An effect counts once for each line that it reaches over, as those may have the same.
    fn load(self, along: Range<f32>, look: Option<&Look>) -> Load {
        let bounds = self.line.bounds();
        let pitch = match self.layout.is_vertical() {
            true => bounds.width,
            false => bounds.height,
        };
        let (mut furthest, mut weight) = (0.0_f32, 0.0_f32);
        let look = look.filter(|_| self.has_effects);
        for reach in look.into_iter().flat_map(Look::spreads) {
            (furthest, weight) = (furthest.max(reach), weight + 1.0 + 2.0 * reach / pitch);
        }
        Load {
            along: along.start - furthest..along.end + furthest,
            weight: weight.max(1.0),
            is_mark: false,
        }
    }
}

/// Goes along the line, and takes each load that there is room for.
fn buried(loads: Vec<Load>, most: f32) -> Vec<bool> {
    if loads.iter().map(|load| load.weight).sum::<f32>() <= most / 2.0 {
        return Vec::new();
    }
    let mut order = Vec::from_iter(0..loads.len());
    order.sort_by(|&a, &b| loads[a].along.start.total_cmp(&loads[b].along.start));
    let mut buried = vec![false; loads.len()];
    let mut piles: [Pile; 2] = Default::default();
    for index in order {
        let load = &loads[index];
        let [start, end] = [load.along.start, load.along.end].map(|at| (256.0 * at) as i64);
        let Pile { depth, open } = &mut piles[usize::from(load.is_mark)];
        while let Some(&(Reverse(ended), other)) = open.peek()
            && ended <= start
        {
            open.pop();
            *depth -= f64::from(loads[other].weight);
        }
        // A heavy load must leave room, or a wide glow would cost its neighbours their outlines.
        buried[index] = *depth + f64::from(2.0 * load.weight - 1.0) > f64::from(most);
        if !buried[index] {
            *depth += f64::from(load.weight);
            open.push((Reverse(end), index));
        }
    }
    if !buried.contains(&true) {
        buried.clear();
    }
    buried
}

/// The things that are not buried.
pub(super) fn unburied<T>(
    things: impl IntoIterator<Item = T>,
    buried: &[bool],
) -> impl Iterator<Item = T> {
    let numbered = things.into_iter().enumerate();
    numbered.filter_map(|(index, thing)| (buried.get(index) != Some(&true)).then_some(thing))
}
