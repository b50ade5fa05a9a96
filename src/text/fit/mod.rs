//! Shrinking text to fit a box.
//!
//! Hinted text does not scale evenly, so only a real layout shows whether a size fits. Each one
//! feeds an estimate of the best size, which is tried next. Most searches lay out the greatest
//! size, the answer and the size above it.

mod estimate;
#[cfg(test)]
mod tests;

use super::{
    Align, Direction, Fonts, Layout, Line, Text,
    content::Frame,
    limits::{MAX_DISTANCE, SIZES, checked},
    pipeline::WordFinder,
    style::DEFAULT_SIZE,
};
use crate::error::Result;
use estimate::Estimate;

/// After this many layouts, the best size that has been seen to fit is taken.
const ENOUGH_LAYOUTS: usize = 7;
/// After this many, the estimate is taken to be biased, and the search strides past it.
const TRUSTED_LAYOUTS: usize = 4;

/// Where the lines sit in the box of a [`Fit`]. For columns, the top is the right side, where
/// reading starts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum VerticalAlign {
    /// The first line touches the box.
    #[default]
    Top,
    /// The spare room is shared.
    Middle,
    /// The last line touches the box.
    Bottom,
}

/// A box for [`Fonts::fit`] to shrink text into. That method has an example.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Fit {
    width: f32,
    height: f32,
    min_size: f32,
    step: Option<f32>,
    align: VerticalAlign,
}

impl Fit {
    /// A box in logical pixels, with its top left corner at the layout's origin.
    pub const fn new(width: f32, height: f32) -> Self {
        Self {
            width,
            height,
            min_size: 1.0,
            step: None,
            align: VerticalAlign::Top,
        }
    }

    /// Sets the least size, at which text is cut with an ellipsis instead; 1 by default.
    pub const fn with_min_size(mut self, size: f32) -> Self {
        self.min_size = size;
        self
    }

    /// Shrinks only to multiples of this many logical pixels, such as 8 for a pixel font. The
    /// default is one physical pixel, which hints best and lets labels share glyph images.
    pub const fn with_step(mut self, step: f32) -> Self {
        self.step = Some(step);
        self
    }

    /// Sets where the lines sit in the box.
    pub const fn with_vertical_align(mut self, align: VerticalAlign) -> Self {
        self.align = align;
        self
    }
}

/// What [`Fonts::fit`] gives.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FittedText {
    /// The text in its place in the box.
    pub layout: Layout,
    /// What the text's size became. Give a row of buttons the least of theirs to make them match.
    pub size: f32,
}

impl Fonts {
    /// Lays text out at the largest size, up to its own, at which it fits a box and its line limit
    /// without breaking a word. The sizes and letter spacing of spans, indents and the space
    /// between paragraphs shrink in proportion.
    ///
    /// Lines wrap at the box's width, and columns at its height. If the least size is too large,
    /// long words are broken and what still does not fit is cut with an ellipsis. The first line
    /// is always kept.
    ///
    /// ```
    /// use gridfit::{Fit, Text, VerticalAlign};
    ///
    /// # let mut fonts = gridfit::Fonts::from(gridfit::Font::from_bytes(dejavu::sans::regular())?);
    /// let button = Fit::new(120.0, 40.0).with_min_size(9.0).with_vertical_align(VerticalAlign::Middle);
    /// let fitted = fonts.fit(&Text::new("Einstellungen").with_size(32.0), button)?;
    /// assert!(fitted.size < 32.0 && fitted.layout.width() <= 120.0);
    /// assert_eq!(fitted.layout.lines().len(), 1);
    /// # Ok::<(), gridfit::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`layout`](Self::layout), or if a side of the box is not from 1/64 to 2²⁴, or the
    /// least size or the step is not from 1/64 to 65,535.
    pub fn fit(&mut self, text: &Text, fit: Fit) -> Result<FittedText> {
        fit_with(text, fit, self.words(), |text| self.layout(text))
    }
}

/// The box as lines see it, in logical pixels.
#[derive(Clone, Copy)]
struct Room {
    along: f32,
    across: f32,
    lines: usize,
}

impl Room {
    /// Whether a length is within a limit, but for the error of adding up floats.
    fn allows(limit: f32, length: f32) -> bool {
        length <= limit * (1.0 + 1e-6) + 1e-3
    }

    /// How many lines, from the first, have room.
    fn lines_held(self, layout: &Layout) -> usize {
        let across = |line: &Line| layout.0.flow.across(line.bounds);
        let start = across(&layout.lines()[0]).start;
        let is_held = |line: &Line| Self::allows(self.across, across(line).end - start);
        layout.lines().partition_point(is_held).min(self.lines)
    }

    fn holds(self, layout: &Layout) -> bool {
        let lines = layout.lines();
        // The line limit drops the empty line after a last line break, and calls that no cut.
        let is_spare = |line: &Line| line.range.start == layout.text().len();
        let needed = lines.len() - usize::from(lines.get(self.lines).is_some_and(is_spare));
        self.lines_held(layout) >= needed
            && lines.iter().all(|line| {
                let along = layout.0.flow.along(line.bounds);
                !line.breaks_word && Self::allows(self.along, along.end - along.start)
            })
    }
}

/// The sizes to choose from, by rising index: the least, the multiples of the step, the greatest.
struct Ladder {
    least: f32,
    greatest: f32,
    step: f64,
    /// The multiple of the step that index 0 stands for.
    first: f64,
}

impl Ladder {
    /// Keeps a size that is a multiple of the step, but for rounding, from being there twice.
    const SLACK: f64 = 1e-4;

    fn new(least: f32, greatest: f32, step: f64) -> Self {
        let first = (f64::from(least) / step + Self::SLACK).floor();
        Self {
            least,
            greatest,
            step,
            first,
        }
    }

    fn top(&self) -> usize {
        let last = (f64::from(self.greatest) / self.step - Self::SLACK).ceil();
        ((last - self.first) as usize).max(1) * usize::from(self.least < self.greatest)
    }

    fn size(&self, index: usize) -> f32 {
        match index {
            _ if index == self.top() => self.greatest,
            0 => self.least,
            _ => ((self.first + index as f64) * self.step) as f32,
        }
    }
}

fn fit_with(
    text: &Text,
    fit: Fit,
    words: WordFinder,
    mut lay_out: impl FnMut(&Text) -> Result<Layout>,
) -> Result<FittedText> {
    let sides = *SIZES.start()..=MAX_DISTANCE;
    let width = checked("width of the box", fit.width, sides.clone())?;
    let height = checked("height of the box", fit.height, sides)?;
    let (along, across) = match text.direction {
        Direction::Vertical => (height, width),
        _ => (width, height),
    };
    let lines = text.max_lines;
    let room = Room {
        along,
        across,
        lines,
    };
    let share = match fit.align {
        VerticalAlign::Top => 0.0,
        VerticalAlign::Middle => 0.5,
        VerticalAlign::Bottom => 1.0,
    };
    let mut framed = text.clone().with_width(along);
    framed.frame = Some(Frame { across, share });
    // The estimate needs all the words, at their natural widths.
    let mut trial = framed.clone().with_max_lines(usize::MAX);
    if trial.align == Align::Justify {
        trial.align = Align::Start;
    }
    let least = checked("least size", fit.min_size, SIZES)?;
    let step = fit.step.map(|step| checked("step", step, SIZES));
    let step = step.transpose()?;
    let layout = lay_out(&trial)?;

    let greatest = text.style.size.unwrap_or(DEFAULT_SIZE);
    let least = least.max(text.smallest_size()).min(greatest);
    let step = step.map_or(f64::from(text.scale_factor).recip(), f64::from);
    let ladder = Ladder::new(least, greatest, step);
    let (size, mut layout) = search(&ladder, room, words, layout, |size| {
        lay_out(&trial.resized(size))
    })?;

    let mut kept = room.lines_held(&layout).max(1).min(lines);
    if kept < layout.lines().len() || trial.align != text.align {
        let framed = framed.resized(size);
        layout = lay_out(&framed.clone().with_max_lines(kept))?;
        // The last line takes a part of the next one and the ellipsis, and either may be taller.
        while kept > 1 && room.lines_held(&layout) < layout.lines().len() {
            kept -= 1;
            layout = lay_out(&framed.clone().with_max_lines(kept))?;
        }
    }
    Ok(FittedText { layout, size })
}

/// The largest size that fits, or else the least, with its layout. It starts from the greatest's.
fn search(
    ladder: &Ladder,
    room: Room,
    words: WordFinder,
    mut layout: Layout,
    mut lay_out: impl FnMut(f32) -> Result<Layout>,
) -> Result<(f32, Layout)> {
    let mut index = ladder.top();
    // The indexes that are not yet known to fit or to be too large.
    let mut open = 0..index + 1;
    let mut best = None;
    let mut count = 1;
    loop {
        let (size, fits) = (ladder.size(index), room.holds(&layout));
        if fits {
            (open.start, best) = (index + 1, Some((size, layout.clone())));
        } else {
            open.end = index;
        }
        if open.is_empty() || count >= ENOUGH_LAYOUTS && best.is_some() {
            return Ok(best.unwrap_or((size, layout)));
        }
        let estimate = Estimate::new(&layout, words);
        let (mut low, mut high) = (open.start, open.end - 1);
        while low < high {
            let middle = (low + high).div_ceil(2);
            match estimate.fits(room, ladder.size(middle) / size) {
                true => low = middle,
                false => high = middle - 1,
            }
        }
        let middle = (open.start + open.end - 1) / 2;
        index = match count.checked_sub(TRUSTED_LAYOUTS) {
            None => low,
            Some(_) if best.is_some() && open.end < ladder.top() => middle,
            Some(extra) if fits => low.max(index + (2 << extra)).min(open.end - 1),
            Some(extra) => (low.min(index.saturating_sub(2 << extra))).max(open.start),
        };
        layout = lay_out(ladder.size(index))?;
        count += 1;
    }
}
