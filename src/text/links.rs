//! The tags under a point, and the rectangles of a range.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{GradientScope, Layout, Line, Rect, Tag, query::Cell, tag::LINK};

impl Layout {
    /// The links, effects and program's own tags of the text, as [`Text::tags`](super::Text::tags)
    /// has them.
    pub fn tags(&self) -> &[Tag] {
        &self.0.tags
    }

    /// The link under a point, or the innermost of several.
    ///
    /// ```
    /// use gridfit::Text;
    ///
    /// # let mut fonts = gridfit::Fonts::from(gridfit::Font::from_bytes(dejavu::sans::regular())?);
    /// let layout = fonts.layout(&Text::new("Buy or leave").with_link(0..3, "shop"))?;
    /// assert_eq!(layout.link_at(5.0, 5.0).and_then(|link| link.value()), Some("shop"));
    /// assert_eq!(layout.link_at(-1.0, 5.0), None);
    /// # Ok::<(), gridfit::Error>(())
    /// ```
    pub fn link_at(&self, x: f32, y: f32) -> Option<&Tag> {
        self.tags_at(x, y).find(|tag| tag.name() == LINK)
    }

    /// The tags whose [`rects`](Self::rects) hold a point, the innermost first. Unlike
    /// [`hit`](Self::hit), it finds nothing beside the text.
    pub fn tags_at(&self, x: f32, y: f32) -> impl Iterator<Item = &Tag> {
        let under = self.grapheme_at(x, y).unwrap_or_default();
        let tags = self.tags().iter().rev();
        tags.filter(move |tag| overlap(&tag.range, &under))
    }

    /// Rectangles over the graphemes that a range of bytes touches, each as tall as its line: one
    /// for each line, or more where directions mix. Unlike a [`selection`](Self::selection), they
    /// leave out line breaks and the spaces left over at a wrap, as an underline does.
    ///
    /// ```
    /// use gridfit::Text;
    ///
    /// # let mut fonts = gridfit::Fonts::from(gridfit::Font::from_bytes(dejavu::sans::regular())?);
    /// let layout = fonts.layout(&Text::new("one two three").with_width(70.0))?;
    /// let rects = layout.rects(4..13);
    /// assert_eq!((rects.len(), rects[1]), (2, layout.lines()[1].bounds()));
    /// # Ok::<(), gridfit::Error>(())
    /// ```
    pub fn rects(&self, range: Range<usize>) -> Vec<Rect> {
        let flow = self.0.flow;
        let mut rects = Vec::new();
        for line in &self.lines()[self.lines_of(&range)] {
            let cells = self.solid_cells(line);
            let is_chosen = |cell: &Cell| overlap(&cell.text, &range);
            for group in cells.chunk_by(|a, b| is_chosen(a) == is_chosen(b)) {
                let along = group[0].along.start..group[group.len() - 1].along.end;
                if is_chosen(&group[0]) && !along.is_empty() {
                    rects.push(flow.rect(along, flow.across(line.bounds)));
                }
            }
        }
        rects
    }

    /// The box around the [`rects`](Self::rects) of a gradient's span or, if it runs across each
    /// line, of the span's part of one.
    pub(crate) fn gradient_area(&self, range: Range<usize>) -> Rect {
        let areas = self.looks().areas.get_or_init(|| self.gradient_areas());
        areas.get(&range).copied().unwrap_or_default()
    }

    /// Finds them all together, as one line may have thousands, and one span thousands of lines.
    fn gradient_areas(&self) -> FxHashMap<Range<usize>, Rect> {
        let mut spans = Vec::new();
        for looked in &self.looks().ranges {
            let Range { start, end } = looked.gradient_range;
            match looked.look.gradient.map(|gradient| gradient.scope) {
                None | Some(GradientScope::Glyph) => {}
                Some(scope) => spans.push((start, end, scope == GradientScope::Line)),
            }
        }
        spans.sort_unstable();
        spans.dedup();
        let (flow, mut areas) = (self.0.flow, FxHashMap::<_, Rect>::default());
        let mut cells = FxHashMap::default();
        for (start, end, is_by_line) in spans {
            for index in self.lines_of(&(start..end)) {
                let line = &self.lines()[index];
                let cells: &mut Vec<Cell> = cells.entry(index).or_insert_with(|| {
                    let mut cells = self.solid_cells(line);
                    cells.sort_by_key(|cell| cell.text.start);
                    cells
                });
                let own = cells[cells.partition_point(|cell| cell.text.end <= start)..].iter();
                let own = own.take_while(|cell| cell.text.start < end);
                let rects = own.map(|cell| flow.rect(cell.along.clone(), flow.across(line.bounds)));
                let range = match is_by_line {
                    true => start.max(line.range.start)..end.min(line.range.end),
                    false => start..end,
                };
                let area = areas.entry(range).or_default();
                *area = rects.fold(*area, Rect::union);
            }
        }
        areas
    }

    /// The lines that can have a part of a range of bytes.
    pub(super) fn lines_of(&self, range: &Range<usize>) -> Range<usize> {
        let lines = self.lines();
        let first = lines.partition_point(|line| line.range.end <= range.start);
        first..first.max(lines.partition_point(|line| line.range.start < range.end))
    }

    fn grapheme_at(&self, x: f32, y: f32) -> Option<Range<usize>> {
        let (flow, lines) = (self.0.flow, self.lines());
        let point = Rect::new(x, y, 0.0, 0.0);
        let (along, across) = (flow.along(point).start, flow.across(point).start);
        let index = lines.partition_point(|line| flow.across(line.bounds).end < across);
        // A point on the edge between two lines is in one of them, by the rule of `Rect`.
        let mut near = lines[index..].iter().take(2);
        let line = near.find(|line| line.bounds.contains(x, y))?;
        let mut cells = self.solid_cells(line).into_iter();
        Some(cells.find(|cell| along < cell.along.end)?.text)
    }

    /// A line's graphemes in visual order, without those that take no room or hang past its end.
    fn solid_cells(&self, line: &Line) -> Vec<Cell> {
        let whole = self.0.flow.along(line.bounds);
        let mut cells = self.cells(line);
        cells.retain(|Cell { along, .. }| {
            !along.is_empty() && whole.contains(&along.start.midpoint(along.end))
        });
        cells
    }
}

fn overlap(a: &Range<usize>, b: &Range<usize>) -> bool {
    a.start.max(b.start) < a.end.min(b.end)
}
