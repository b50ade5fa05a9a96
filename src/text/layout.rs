//! Finished text: lines of glyph runs, rectangles and icons.

use std::{
    fmt,
    ops::Range,
    sync::{Arc, OnceLock},
};

use super::{
    Rect, Tag,
    letters::Letters,
    line::{Flow, Line},
    look::Looks,
};
use crate::release::Identity;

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

impl fmt::Debug for Layout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Layout")
            .field("bounds", &self.0.bounds)
            .field("lines", &self.0.lines.len())
            .field("scale_factor", &self.1.scale_factor)
            .finish_non_exhaustive()
    }
}
