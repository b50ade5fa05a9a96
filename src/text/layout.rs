//! Finished text: lines of glyph runs, rectangles and icons.

use std::{
    fmt,
    ops::Range,
    sync::{Arc, OnceLock},
};

use super::{
    Glyph, GlyphRun, Rect, Tag,
    letters::Letters,
    limits::{MAX_DISTANCE, MAX_GLYPHS, SCALE_FACTORS, SIZES, checked, too_many},
    line::{Flow, Line, PlacedIcon},
    look::Looks,
};
use crate::{
    color::Color,
    error::Result,
    raster::{Icon, ScaledFont},
    release::Identity,
};

/// Text that is ready to draw and to ask about, in logical pixels from its top left corner.
///
/// A layout never changes and its clones share everything, so keep it for as long as its text
/// stays the same: renderers recognise it and reuse their work.
///
/// ```
/// use gridfit::Text;
///
/// # let mut fonts = gridfit::Fonts::from(gridfit::Font::from_bytes(dejavu::sans::regular())?);
/// let layout = fonts.layout(&Text::new("one two three").with_width(70.0))?;
/// let lines: Vec<_> = layout.lines().iter().map(|line| &layout.text()[line.range()]).collect();
/// assert_eq!(lines, ["one two ", "three"]);
/// assert_eq!(layout.height(), 38.0);
/// # Ok::<(), gridfit::Error>(())
/// ```
#[derive(Clone)]
pub struct Layout(pub(super) Arc<Shared>, Summary);

/// All that a frame reads of a label that it has drawn before. It is kept in the handle, as
/// following thousands of pointers would take a quarter of the frame.
#[derive(Clone, Copy)]
struct Summary {
    id: u64,
    ink: Rect,
    scale_factor: f32,
    /// How far the effects of spans reach.
    span_reach: f32,
    line_count: usize,
}

pub(super) struct Shared {
    identity: Identity,
    pub text: Box<str>,
    pub flow: Flow,
    pub lines: Vec<Line>,
    bounds: Rect,
    /// For each line, across the flow: where the ink of it and all later lines starts, and where
    /// that of it and all earlier ones ends. Both rise, whatever order the lines are in. A single line
    /// needs no search, and has none.
    reach: Vec<[f32; 2]>,
    pub truncated: bool,
    pub tags: Vec<Tag>,
    looks: Looks,
    /// Found when they are first needed.
    pub letters: OnceLock<Box<Letters>>,
}

impl Layout {
    /// A layout of glyphs that were positioned elsewhere, for a display with `scale_factor`
    /// physical pixels to each logical one. Neighbouring runs on one baseline make a line.
    /// It has no text, so every query about text positions gives the start.
    ///
    /// # Errors
    ///
    /// If the scale factor, or a run's size, options or positions, are out of range, or there are
    /// over 2²³ glyphs. A glyph id that its font lacks draws nothing.
    pub fn from_runs(runs: impl IntoIterator<Item = GlyphRun>, scale_factor: f32) -> Result<Self> {
        checked("scale factor", scale_factor, SCALE_FACTORS)?;
        let mut lines: Vec<Line> = Vec::new();
        let mut glyph_count = 0;
        for run in runs {
            glyph_count += run.glyphs().len();
            if glyph_count > MAX_GLYPHS {
                return Err(too_many(MAX_GLYPHS, "glyphs"));
            }
            let Some(bounds) = checked_bounds(&run, scale_factor)? else {
                continue;
            };
            let baseline = run.glyphs()[0].y;
            match lines.last_mut() {
                Some(line) if line.baseline == baseline => {
                    line.bounds = line.bounds.span(bounds);
                    line.runs.push(run);
                }
                _ => lines.push(Line {
                    bounds,
                    baseline,
                    runs: vec![run],
                    ..Line::empty()
                }),
            }
        }
        if lines.is_empty() {
            lines.push(Line::empty());
        }
        Ok(Self::new("", lines, Flow::Rows, scale_factor, false))
    }

    /// A layout of one icon, `height` logical pixels tall, with its top left corner at the origin.
    /// A path is filled with `color`. A picture keeps its own colours, and takes only the alpha.
    ///
    /// ```
    /// use gridfit::{Color, Icon, Layout};
    ///
    /// let flag = Icon::from_rgba(&[0, 0, 255, 255, 255, 0, 0, 255], 2, 1)?;
    /// let layout = Layout::from_icon(&flag, 12.0, Color::WHITE, 1.0)?;
    /// assert_eq!((layout.width(), layout.height()), (24.0, 12.0));
    /// # Ok::<(), gridfit::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the height or the scale factor is out of the range that text allows.
    pub fn from_icon(icon: &Icon, height: f32, color: Color, scale_factor: f32) -> Result<Self> {
        checked("scale factor", scale_factor, SCALE_FACTORS)?;
        let height = checked("height in physical pixels", height * scale_factor, SIZES)?;
        let [width, height] = icon.size(height).map(|side| side / scale_factor);
        let rect = Rect::new(0.0, 0.0, width, height);
        let icons = vec![PlacedIcon {
            icon: icon.clone(),
            rect,
            color,
            cluster: 0,
            opacity: 1.0,
        }];
        let line = Line {
            bounds: rect,
            baseline: height,
            icons,
            ..Line::empty()
        };
        Ok(Self::new("", vec![line], Flow::Rows, scale_factor, false))
    }

    /// A layout of filled rectangles, such as a selection, a caret or a panel behind text.
    /// Edges go to the nearest physical pixel and each side is at least one, so a
    /// [`caret`](Self::caret) shows as it is. Like backgrounds, they get no outline or shadow.
    ///
    /// ```
    /// use gridfit::{Canvas, Color, Compositor, Item, Layout, Text};
    ///
    /// # let mut fonts = gridfit::Fonts::from(gridfit::Font::from_bytes(dejavu::sans::regular())?);
    /// let text = fonts.layout(&Text::new("Select some of this"))?;
    /// let scale = text.scale_factor();
    /// let selection = Layout::from_rects(text.selection(7..11), Color::rgb(170, 200, 255), scale)?;
    /// let caret = Layout::from_rects([text.caret(11)], Color::BLACK, scale)?;
    ///
    /// let items = [&selection, &text, &caret].map(|layout| Item::new(layout).at(8.0, 4.0));
    /// Compositor::new().draw(&mut Canvas::new(200, 30, Color::WHITE)?, items)?;
    /// # Ok::<(), gridfit::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the scale factor or a position is out of range, a side is negative, or there are more
    /// rectangles than a layout may have glyphs.
    pub fn from_rects(
        rects: impl IntoIterator<Item = Rect>,
        color: Color,
        scale_factor: f32,
    ) -> Result<Self> {
        checked("scale factor", scale_factor, SCALE_FACTORS)?;
        let edge = |at| checked("position of a rectangle", at, -MAX_DISTANCE..=MAX_DISTANCE);
        let side = |length| {
            checked("side of a rectangle", length, 0.0..=MAX_DISTANCE)
                .map(|length| length.max(1.0 / scale_factor))
        };
        let mut backgrounds = Vec::new();
        for Rect {
            x,
            y,
            width,
            height,
        } in rects
        {
            if backgrounds.len() == MAX_GLYPHS {
                return Err(too_many(MAX_GLYPHS, "rectangles"));
            }
            backgrounds.push((
                Rect::new(edge(x)?, edge(y)?, side(width)?, side(height)?),
                color,
            ));
        }
        let bounds = backgrounds.iter().map(|fill| fill.0).reduce(Rect::span);
        let bounds = bounds.unwrap_or_default();
        let line = Line {
            bounds,
            baseline: bounds.bottom(),
            backgrounds,
            ..Line::empty()
        };
        Ok(Self::new("", vec![line], Flow::Rows, scale_factor, false))
    }

    pub(super) fn new(
        text: &str,
        mut lines: Vec<Line>,
        flow: Flow,
        scale_factor: f32,
        truncated: bool,
    ) -> Self {
        let is_searched = lines.len() > 1;
        let mut reach = Vec::with_capacity(if is_searched { lines.len() } else { 0 });
        let mut furthest = f32::NEG_INFINITY;
        for line in &mut lines {
            let glyphs = line.runs.iter().map(|run| run.ink(scale_factor));
            let fills = line
                .backgrounds
                .iter()
                .chain(&line.decorations)
                .map(|fill| fill.0);
            let icons = line.icons.iter().map(|icon| icon.rect);
            line.ink = glyphs
                .chain(fills)
                .chain(icons)
                .fold(Rect::default(), Rect::union);
            if !is_searched {
                break;
            }
            let mut start = f32::INFINITY;
            if !line.ink.is_empty() {
                start = flow.across(line.ink).start;
                furthest = furthest.max(flow.across(line.ink).end);
            }
            reach.push([start, furthest]);
        }
        let mut nearest = f32::INFINITY;
        for [start, _] in reach.iter_mut().rev() {
            nearest = nearest.min(*start);
            *start = nearest;
        }
        let identity = Identity::new();
        let summary = Summary {
            id: identity.id(),
            ink: lines
                .iter()
                .map(|line| line.ink)
                .fold(Rect::default(), Rect::union),
            scale_factor,
            span_reach: 0.0,
            line_count: lines.len(),
        };
        let shared = Shared {
            identity,
            text: text.into(),
            flow,
            bounds: lines
                .iter()
                .map(Line::bounds)
                .reduce(Rect::span)
                .unwrap_or_default(),
            lines,
            reach,
            truncated,
            tags: Vec::new(),
            looks: Looks::default(),
            letters: OnceLock::new(),
        };
        Self(Arc::new(shared), summary)
    }

    /// Gives a layout that was just made the tags of its text.
    pub(super) fn with_tags(mut self, tags: &[Tag]) -> Self {
        if !tags.is_empty() {
            Arc::get_mut(&mut self.0).expect("it has no clone yet").tags = tags.to_vec();
        }
        self
    }

    pub(super) fn with_looks(mut self, looks: Looks) -> Self {
        if !looks.is_empty() {
            self.1.span_reach = looks.reach;
            Arc::get_mut(&mut self.0)
                .expect("it has no clone yet")
                .looks = looks;
        }
        self
    }

    #[inline]
    pub(crate) fn looks(&self) -> &Looks {
        &self.0.looks
    }

    /// The text that was laid out.
    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// The physical pixels to each logical one that the text was hinted and spaced for.
    #[inline]
    pub fn scale_factor(&self) -> f32 {
        self.1.scale_factor
    }

    /// The smallest rectangle around all the lines' boxes. It need not start at the origin:
    /// centred lines, for one, lie in the middle of the text's width.
    pub fn bounds(&self) -> Rect {
        self.0.bounds
    }

    /// The width of [`bounds`](Self::bounds).
    pub fn width(&self) -> f32 {
        self.0.bounds.width
    }

    /// The height of [`bounds`](Self::bounds).
    pub fn height(&self) -> f32 {
        self.0.bounds.height
    }

    /// The lines in reading order. There is always one, so empty text has a height and a caret.
    pub fn lines(&self) -> &[Line] {
        &self.0.lines
    }

    /// The id and place of each [`InlineBox`](super::InlineBox) that the line limit has not cut
    /// off, line by line and from left to right.
    pub fn boxes(&self) -> impl Iterator<Item = (u64, Rect)> {
        self.lines().iter().flat_map(|line| &line.boxes).copied()
    }

    /// Whether the line limit cut off some text.
    pub fn is_truncated(&self) -> bool {
        self.0.truncated
    }

    /// Unique to this layout and its clones.
    #[inline]
    pub(crate) fn id(&self) -> u64 {
        self.1.id
    }

    #[inline]
    pub(crate) fn span_reach(&self) -> f32 {
        self.1.span_reach
    }

    #[inline]
    pub(crate) fn line_count(&self) -> usize {
        self.1.line_count
    }

    pub(crate) fn identity(&self) -> &Identity {
        &self.0.identity
    }

    /// Holds everything that the layout draws, with room to spare.
    #[inline]
    pub(crate) fn ink(&self) -> Rect {
        self.1.ink
    }

    /// A range that has every line with ink in `area`, found by binary search.
    pub(crate) fn lines_touching(&self, area: Rect) -> Range<usize> {
        let (across, reach) = (self.0.flow.across(area), &self.0.reach);
        if reach.is_empty() {
            let ink = self.0.flow.across(self.1.ink);
            return 0..usize::from(ink.start < across.end && across.start < ink.end);
        }
        let first = reach.partition_point(|[_, end]| *end <= across.start);
        first
            ..reach
                .partition_point(|[start, _]| *start < across.end)
                .max(first)
    }
}

/// The box from a run's origins to its advances and line extents, if it has any glyphs.
fn checked_bounds(run: &GlyphRun, scale_factor: f32) -> Result<Option<Rect>> {
    // Drawing cannot report a bad size or bad options, so they are tried here.
    ScaledFont::new(run.font(), run.size() * scale_factor, run.options())?;
    for glyph in run.glyphs() {
        for value in [glyph.x, glyph.y, glyph.advance] {
            checked("position of a glyph", value, -MAX_DISTANCE..=MAX_DISTANCE)?;
        }
    }
    let model = run.font().model();
    let scale = run.size() / f32::from(model.units_per_em());
    let line = run.font().metrics().line;
    let (ascent, descent) = (line.ascent * scale, line.descent * scale);
    let metrics = model.glyph_metrics();
    let edges = run.glyphs().iter().map(|&Glyph { id, x, y, .. }| {
        let advance = metrics.h_advance(id.0.into()) * scale;
        match run.is_sideways() {
            true => [x - descent, y, x + ascent, y + advance],
            false => [x, y - ascent, x + advance, y + descent],
        }
    });
    let edges = edges.reduce(|a, b| {
        [
            a[0].min(b[0]),
            a[1].min(b[1]),
            a[2].max(b[2]),
            a[3].max(b[3]),
        ]
    });
    Ok(edges.map(|[left, top, right, bottom]| Rect::from_edges(left, top, right, bottom)))
}

impl fmt::Debug for Layout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Layout")
            .field("bounds", &self.0.bounds)
            .field("lines", &self.0.lines.len())
            .field("scale_factor", &self.1.scale_factor)
            .finish_non_exhaustive()
    }
}
