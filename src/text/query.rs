//! From points to text positions and back, by grapheme.

use std::ops::Range;

use icu_segmenter::GraphemeClusterSegmenter;

use super::{Layout, Line, Rect, line::Segment};

/// How wide a selected line break is shown.
pub(crate) const BREAK_WIDTH_PER_HEIGHT: f32 = 0.25;

/// A place between two graphemes.
///
/// One offset can be in two places on screen: at a wrap, and where the direction changes.
/// `trailing` tells them apart. A plain `usize` converts to a cursor that is not trailing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Cursor {
    /// The byte offset in the text.
    pub offset: usize,
    /// Whether the cursor keeps to the grapheme before the offset, not the one after.
    pub trailing: bool,
}

impl Cursor {
    /// The place after the grapheme that ends at an offset, such as the end of a wrapped line.
    pub const fn trailing(offset: usize) -> Self {
        Self {
            offset,
            trailing: true,
        }
    }
}

impl From<usize> for Cursor {
    fn from(offset: usize) -> Self {
        Self {
            offset,
            trailing: false,
        }
    }
}

/// The room that a grapheme takes on its line.
pub(crate) struct Cell {
    pub text: Range<usize>,
    pub along: Range<f32>,
    pub right_to_left: bool,
}

impl Cell {
    /// The cursor at its right side, or its left.
    fn side(&self, is_right: bool) -> Cursor {
        match is_right == self.right_to_left {
            true => self.text.start.into(),
            false => Cursor::trailing(self.text.end),
        }
    }

    fn edge(&self, trailing: bool) -> f32 {
        if trailing == self.right_to_left {
            self.along.start
        } else {
            self.along.end
        }
    }
}

impl Layout {
    /// The cursor nearest to a point, which may be outside the text.
    ///
    /// ```
    /// # use gridfit::{Font, Fonts, Text};
    /// # let mut fonts = Fonts::from(Font::from_bytes(dejavu::sans::regular())?);
    /// let layout = fonts.layout(&Text::new("one\ntwo"))?;
    /// let cursor = layout.hit(500.0, 5.0);
    /// assert_eq!(cursor.offset, 3);
    /// assert_eq!(layout.caret(cursor).x, layout.lines()[0].bounds().right());
    /// # Ok::<(), gridfit::Error>(())
    /// ```
    pub fn hit(&self, x: f32, y: f32) -> Cursor {
        let (flow, lines) = (self.0.flow, self.lines());
        let point = Rect::new(x, y, 0.0, 0.0);
        let (along, across) = (flow.along(point).start, flow.across(point).start);
        let index = lines.partition_point(|line| flow.across(line.bounds).end <= across);
        let line = &lines[index.min(lines.len() - 1)];
        let cells = self.cells(line);
        let under = cells.iter().find(|cell| along < cell.along.end);
        let Some(cell) = under.or(cells.last()) else {
            return line.range.start.into();
        };
        let trailing = (along >= cell.along.start.midpoint(cell.along.end)) != cell.right_to_left;
        let offset = if trailing {
            cell.text.end
        } else {
            cell.text.start
        };
        Cursor { offset, trailing }
    }

    /// The index in [`lines`](Self::lines) of the line that a cursor is on.
    ///
    /// ```
    /// use gridfit::{Cursor, Text};
    ///
    /// # let mut fonts = gridfit::Fonts::from(gridfit::Font::from_bytes(dejavu::sans::regular())?);
    /// let layout = fonts.layout(&Text::new("one two three").with_width(70.0))?;
    /// let line = layout.lines()[layout.line_index(5)].range();
    /// let (home, end) = (Cursor::from(line.start), Cursor::trailing(line.end));
    /// assert_eq!([layout.line_index(home), layout.line_index(end)], [0, 0]);
    /// assert_eq!(layout.line_index(line.end), 1);
    /// # Ok::<(), gridfit::Error>(())
    /// ```
    pub fn line_index(&self, cursor: impl Into<Cursor>) -> usize {
        let Cursor { offset, trailing } = cursor.into();
        let lines = self.lines();
        if self.text().is_empty() {
            return 0;
        }
        let index = self.line_at(offset);
        index - usize::from(trailing && index > 0 && lines[index - 1].range.end == offset)
    }

    /// Where to draw a cursor: a rectangle across its line, with no thickness. An offset inside a
    /// grapheme counts as its start, and one past the visible text as the end of that.
    /// [`from_rects`](Self::from_rects) makes it, or a selection, into something to draw.
    pub fn caret(&self, cursor: impl Into<Cursor>) -> Rect {
        let cursor = cursor.into();
        let (flow, line) = (self.0.flow, &self.lines()[self.line_index(cursor)]);
        let cells = self.cells(line);
        let along = touched(line, &cells, cursor).map(|(at, trailing)| cells[at].edge(trailing));
        let whole = flow.along(line.bounds);
        let along = along.unwrap_or(if line.right_to_left {
            whole.end
        } else {
            whole.start
        });
        flow.rect(along..along, flow.across(line.bounds))
    }

    /// Rectangles over every grapheme that a range of bytes touches, given in either order. A line
    /// with mixed directions can have several. A line break shows as a small piece past the line.
    ///
    /// ```
    /// # let mut fonts = gridfit::Fonts::from(gridfit::Font::from_bytes(dejavu::sans::regular())?);
    /// let layout = fonts.layout(&gridfit::Text::new("one\ntwo"))?;
    /// let rects = layout.selection(1..6);
    /// assert_eq!((rects.len(), rects[0].x), (2, layout.caret(1).x));
    /// # Ok::<(), gridfit::Error>(())
    /// ```
    pub fn selection(&self, range: Range<usize>) -> Vec<Rect> {
        let (start, end) = (range.start.min(range.end), range.start.max(range.end));
        let (flow, lines) = (self.0.flow, self.lines());
        let mut rects = Vec::new();
        if start == end {
            return rects;
        }
        let first = self.line_at(start);
        let count = lines.partition_point(|line| line.range.start < end);
        for (index, line) in lines.iter().enumerate().take(count).skip(first) {
            let across = flow.across(line.bounds);
            let cells = self.cells(line);
            let chosen = cells
                .iter()
                .filter(|cell| cell.text.start < end && start < cell.text.end);
            let mut pieces: Vec<_> = chosen.map(|cell| cell.along.clone()).collect();
            let next = lines.get(index + 1).map(|next| next.range.start);
            if line.range.end < end && next.is_some_and(|next| next > line.range.end) {
                let width = BREAK_WIDTH_PER_HEIGHT * (across.end - across.start);
                let whole = flow.along(line.bounds);
                if line.right_to_left {
                    let edge = cells.first().map_or(whole.start, |cell| cell.along.start);
                    pieces.insert(0, edge - width..edge);
                } else {
                    let edge = cells.last().map_or(whole.end, |cell| cell.along.end);
                    pieces.push(edge..edge + width);
                }
            }
            // Whole-pixel text that follows fractional text starts up to half a pixel away.
            let seam = 0.5 / self.scale_factor();
            pieces.dedup_by(|next, kept| {
                let touches = next.start - kept.end <= seam && next.start >= kept.start;
                if touches {
                    kept.end = next.end.max(kept.end);
                }
                touches
            });
            pieces.retain(|along| !along.is_empty());
            rects.extend(
                pieces
                    .into_iter()
                    .map(|along| flow.rect(along, across.clone())),
            );
        }
        rects
    }

    /// The end of the grapheme at an offset: where an arrow key or Delete goes.
    pub fn next_boundary(&self, offset: usize) -> usize {
        let next = self
            .boundaries_near(offset)
            .find(|&boundary| boundary > offset);
        next.unwrap_or(self.text().len())
    }

    /// The start of the grapheme before an offset: where an arrow key or Backspace goes.
    pub fn previous_boundary(&self, offset: usize) -> usize {
        let earlier = self.boundaries_near(offset.saturating_sub(1));
        earlier
            .take_while(|&boundary| boundary < offset)
            .last()
            .unwrap_or(0)
    }

    /// The graphemes from a cursor to its line's right edge, or its left, in the order of the
    /// screen. Each comes with the cursor at its far side.
    pub(crate) fn graphemes_beside(
        &self,
        cursor: Cursor,
        rightward: bool,
    ) -> Vec<(Range<usize>, Cursor)> {
        let line = &self.lines()[self.line_index(cursor)];
        let cells = self.cells(line);
        let gap = touched(line, &cells, cursor).map_or(0, |(at, trailing)| {
            at + usize::from(trailing != cells[at].right_to_left)
        });
        let crossed = |cell: &Cell| (cell.text.clone(), cell.side(rightward));
        match rightward {
            true => cells[gap..].iter().map(crossed).collect(),
            false => cells[..gap].iter().rev().map(crossed).collect(),
        }
    }

    /// The cursor at the right edge of a line, or its left.
    pub(crate) fn line_edge(&self, index: usize, is_right: bool) -> Cursor {
        let line = &self.lines()[index];
        let cells = self.cells(line);
        let outermost = if is_right {
            cells.last()
        } else {
            cells.first()
        };
        outermost.map_or(line.range.start.into(), |cell| cell.side(is_right))
    }

    /// The index of the last line that starts at or before an offset.
    fn line_at(&self, offset: usize) -> usize {
        let count = self
            .lines()
            .partition_point(|line| line.range.start <= offset);
        count.saturating_sub(1)
    }

    /// Grapheme boundaries from the start of the offset's line.
    fn boundaries_near(&self, offset: usize) -> impl Iterator<Item = usize> {
        let start = self.lines()[self.line_at(offset)].range.start;
        GraphemeClusterSegmenter::new()
            .segment_str(&self.text()[start..])
            .map(move |at| start + at)
    }

    /// A line's graphemes in visual order.
    pub(crate) fn cells(&self, line: &Line) -> Vec<Cell> {
        let boundaries = GraphemeClusterSegmenter::new().segment_str(&self.text()[line.range()]);
        let boundaries: Vec<usize> = boundaries.map(|at| line.range.start + at).collect();
        let mut cells: Vec<Cell> = Vec::new();
        for segment in line
            .segments
            .iter()
            .filter(|segment| !segment.text.is_empty())
        {
            for cluster in clusters(line, segment) {
                // A ligature has several graphemes, and a grapheme can have several clusters.
                let first = boundaries.partition_point(|&at| at <= cluster.text.start) - 1;
                let count = boundaries.partition_point(|&at| at < cluster.text.end) - first;
                let share = (cluster.along.end - cluster.along.start) / count as f32;
                for part in 0..count {
                    let index = first
                        + if cluster.right_to_left {
                            count - 1 - part
                        } else {
                            part
                        };
                    let text = boundaries[index]..boundaries[index + 1];
                    let start = cluster.along.start + share * part as f32;
                    let end = cluster.along.end - share * (count - 1 - part) as f32;
                    match cells.last_mut() {
                        Some(last) if last.text == text => last.along.end = end,
                        _ => cells.push(Cell {
                            text,
                            along: start..end,
                            ..cluster
                        }),
                    }
                }
            }
        }
        cells
    }
}

/// The index of the cell that a cursor keeps to, and whether it is at that cell's trailing edge.
fn touched(line: &Line, cells: &[Cell], cursor: Cursor) -> Option<(usize, bool)> {
    let offset = cursor.offset.min(line.range.end);
    let before = cells.iter().position(|cell| cell.text.end == offset);
    let after = cells.iter().position(|cell| cell.text.contains(&offset));
    let (before, after) = (before.zip(Some(true)), after.zip(Some(false)));
    match cursor.trailing {
        true => before.or(after),
        false => after.or(before),
    }
}

/// A segment's clusters in visual order.
fn clusters(line: &Line, segment: &Segment) -> Vec<Cell> {
    let right_to_left = segment.right_to_left;
    let Some(run) = segment.run else {
        return vec![Cell {
            text: segment.text.clone(),
            along: segment.along.clone(),
            right_to_left,
        }];
    };
    let mut pen = f64::from(segment.along.start);
    let groups = line.runs[run as usize]
        .glyphs
        .chunk_by(|a, b| a.cluster == b.cluster);
    let mut clusters: Vec<Cell> = groups
        .map(|glyphs| {
            let start = pen;
            pen += glyphs
                .iter()
                .map(|glyph| f64::from(glyph.advance))
                .sum::<f64>();
            let text = glyphs[0].cluster..segment.text.end;
            Cell {
                text,
                along: start as f32..pen as f32,
                right_to_left,
            }
        })
        .collect();
    for right in 1..clusters.len() {
        let (earlier, later) = if right_to_left {
            (right, right - 1)
        } else {
            (right - 1, right)
        };
        clusters[earlier].text.end = clusters[later].text.start;
    }
    if let Some(last) = clusters.last_mut() {
        last.along.end = segment.along.end;
    }
    clusters.retain(|cluster| !cluster.text.is_empty());
    clusters
}
