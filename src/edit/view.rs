//! What an editor shows in one frame.

use std::ops::Range;

use super::{
    block::{Block, indent},
    pager::{Caret, Pager},
};
use crate::{
    color::Color,
    draw::Item,
    error::Result,
    text::{Layout, Rect, query::BREAK_WIDTH_PER_HEIGHT},
};

/// A paragraph that is at least partly in an editor's box.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct VisibleParagraph {
    /// What is shown: with any pre-edit, as bullets for a password, or the placeholder.
    pub layout: Layout,
    /// Where the layout's origin is in the box.
    pub position: [f32; 2],
    /// Its bytes in the editor's text, without the line break.
    pub range: Range<usize>,
    /// How many line breaks come before it, for line numbers.
    pub index: usize,
}

/// What an [`Editor`](super::Editor) shows, in logical pixels from the top left corner of its box.
/// It borrows nothing, and its clones share their layouts.
///
/// ```
/// use gridfit::{Canvas, Color, Compositor, Editor, EditorOptions};
///
/// # let mut fonts = gridfit::Fonts::from(gridfit::Font::from_bytes(dejavu::sans::regular())?);
/// let mut editor = Editor::new("one\ntwo", EditorOptions::new());
/// let view = editor.view(&mut fonts)?;
/// assert_eq!(view.height(), 38.0);
///
/// let items = view.items(8.0, 8.0).chain(view.caret_item(8.0, 8.0));
/// Compositor::new().draw(&mut Canvas::new(316, 166, Color::WHITE)?, items)?;
/// # Ok::<(), gridfit::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct EditorView {
    bounds: Rect,
    height: f32,
    paragraphs: Vec<VisibleParagraph>,
    selection: Vec<Rect>,
    selection_fill: Option<Layout>,
    caret: Option<(Rect, Layout)>,
    candidate_area: Rect,
    scroll_range: Range<f32>,
}

impl EditorView {
    /// The selection and then the text, clipped to the box, whose corner goes at (`x`, `y`).
    pub fn items(&self, x: f32, y: f32) -> impl Iterator<Item = Item<'_>> {
        let selection = self.selection_fill.iter().map(|fill| (fill, [0.0; 2]));
        let text = self.paragraphs.iter().map(|p| (&p.layout, p.position));
        selection
            .chain(text)
            .map(move |(layout, position)| self.item(layout, position, [x, y]))
    }

    /// The caret, if it is in view. Leave it out while it blinks, or the editor lacks the focus.
    pub fn caret_item(&self, x: f32, y: f32) -> Option<Item<'_>> {
        let (_, fill) = self.caret.as_ref()?;
        Some(self.item(fill, [0.0; 2], [x, y]))
    }

    fn item<'a>(&self, layout: &'a Layout, [dx, dy]: [f32; 2], corner: [f32; 2]) -> Item<'a> {
        // Rounded first, so that every item rounds alike.
        let [x, y] = corner.map(|at| (at * layout.scale_factor()).round() / layout.scale_factor());
        let clip = Rect::new(x, y, self.bounds.width, self.bounds.height);
        Item::new(layout).at(x + dx, y + dy).with_clip(clip)
    }

    /// The paragraphs in view, from the top. There is always one.
    pub fn paragraphs(&self) -> &[VisibleParagraph] {
        &self.paragraphs
    }

    /// The bytes of those paragraphs.
    pub fn range(&self) -> Range<usize> {
        self.paragraphs[0].range.start..self.paragraphs[self.paragraphs.len() - 1].range.end
    }

    /// The rectangles behind the selected text in view, and behind a pre-edit's own selection.
    pub fn selection(&self) -> &[Rect] {
        &self.selection
    }

    /// The caret, unless it is out of view or an input method hides it.
    pub fn caret(&self) -> Option<Rect> {
        self.caret.as_ref().map(|(rect, _)| *rect)
    }

    /// What an input method's candidate window should lie beside and not cover: the part of the
    /// pre-edit that is being converted, or all of it on the caret's line, or else the caret.
    /// It is always in the box.
    pub fn candidate_area(&self) -> Rect {
        self.candidate_area
    }

    /// How much of the box's height the text fills.
    pub fn height(&self) -> f32 {
        self.height
    }

    /// The part of the text that is in view, from 0 to 1, for a scroll bar. It goes by bytes,
    /// since text out of view has no height yet.
    pub fn scroll_range(&self) -> Range<f32> {
        self.scroll_range.clone()
    }
}

impl Pager<'_> {
    pub fn view(&mut self) -> Result<EditorView> {
        let seen = self.settle()?;
        let (options, format) = (self.options, &self.options.format);
        let bounds = Rect::new(0.0, 0.0, format.width, options.height);
        let mut paragraphs = Vec::with_capacity(seen.len());
        let mut selection = Vec::new();
        let mut index = self.document.paragraph_index(seen[0].0.range.start);
        for (block, y) in &seen {
            let position = self.position(block, *y);
            if !self.selection.is_empty() {
                selection.extend(self.selected(block, *y).map(|rect| moved(rect, position)));
            }
            paragraphs.push(VisibleParagraph {
                layout: block.layout.clone(),
                position,
                range: block.range.clone(),
                index,
            });
            index += usize::from(block.has_break);
        }
        if self.document.len() == 0 && self.preedit.is_none() && !options.placeholder.is_empty() {
            let mut color = format.color();
            color.a /= 2;
            let text = format.text(options.placeholder.clone()).with_color(color);
            let layout = self.fonts.layout(&text)?;
            paragraphs[0].position[0] = indent(format, &layout);
            paragraphs[0].layout = layout;
        }

        let home = self.document.block(self.selection.caret);
        let (mut caret, mut candidate_area) = (None, bounds);
        match seen.iter().find(|(block, _)| block.range == home) {
            Some(&(_, y)) => {
                let Caret { block, rect } = self.caret()?;
                let rect = moved(rect, [-format.snapped(self.screen.left), y]);
                let (clause, whole) = self.preedit_rects(&block, y);
                let area = if clause.is_empty() { &whole } else { &clause };
                let on_line = area.iter().filter(|part| (part.y - rect.y).abs() < 0.5);
                candidate_area = on_line.copied().reduce(Rect::union).unwrap_or(rect);
                selection.extend(clause);
                let is_hidden = self.preedit.is_some_and(|preedit| preedit.cursor.is_none());
                caret = (!is_hidden && rect.intersects(bounds)).then_some(rect);
            }
            None if home.start < seen[0].0.range.start => candidate_area.height = 0.0,
            None => candidate_area.y = bounds.height,
        }
        selection.retain(|rect| rect.intersects(bounds));
        for rect in &mut selection {
            *rect = inside(*rect, bounds);
        }

        let fill = |rects: &[Rect], color: Color| {
            Layout::from_rects(rects.iter().copied(), color, format.scale_factor)
        };
        let selection_fill =
            (!selection.is_empty()).then(|| fill(&selection, options.selection_color));
        let caret_color = options.caret_color.unwrap_or(format.color());
        let caret = caret.map(|rect| fill(&[rect], caret_color).map(|fill| (rect, fill)));
        let ((first, top), (last, y)) = (&seen[0], &seen[seen.len() - 1]);
        let bottom = y + paragraphs[seen.len() - 1].layout.bounds().bottom();
        Ok(EditorView {
            bounds,
            height: bottom.min(bounds.height),
            paragraphs,
            selection_fill: selection_fill.transpose()?,
            selection,
            caret: caret.transpose()?,
            candidate_area: inside(candidate_area, bounds),
            scroll_range: self.share(first, -top)..self.share(last, bounds.height - y),
        })
    }

    /// Where in the box the origin is of a block whose top is at `y`.
    pub fn position(&self, block: &Block, y: f32) -> [f32; 2] {
        [block.x - self.options.format.snapped(self.screen.left), y]
    }

    /// The selection on the lines of a block that are in view, from its layout's origin.
    fn selected(&self, block: &Block, y: f32) -> impl Iterator<Item = Rect> {
        let (range, lines) = (self.selection.range(), block.layout.lines());
        let [first, last] = [-y, self.options.height - y].map(|y| lines[block.line_at(y)].range());
        let mut start = block.shown(range.start);
        if let Some(preedit) = self.preedit
            && range.start == self.selection.caret.offset
            && self.document.block(self.selection.caret) == block.range
        {
            start = block.shown_in_preedit(preedit.text.len());
        }
        let shown = start.max(first.start)..block.shown(range.end).min(last.end);
        let rects = (!shown.is_empty()).then(|| block.layout.selection(shown));
        let has_break = range.contains(&block.range.end) && block.has_break;
        let line_break = has_break.then(|| {
            let line = &lines[lines.len() - 1];
            let (bounds, width) = (line.bounds(), BREAK_WIDTH_PER_HEIGHT * line.bounds().height);
            let x = match line.is_right_to_left() {
                true => bounds.x - width,
                false => bounds.right(),
            };
            Rect::new(x, bounds.y, width, bounds.height)
        });
        rects.into_iter().flatten().chain(line_break)
    }

    /// In the box: the pre-edit's own selection, and all of the pre-edit.
    fn preedit_rects(&self, block: &Block, y: f32) -> (Vec<Rect>, Vec<Rect>) {
        let Some(preedit) = self.preedit else {
            return Default::default();
        };
        let rects = |part: Range<usize>| {
            let shown = block.shown_in_preedit(part.start)..block.shown_in_preedit(part.end);
            let rects = block.layout.selection(shown).into_iter();
            rects
                .map(|rect| moved(rect, self.position(block, y)))
                .collect()
        };
        let clause = preedit.cursor.clone().unwrap_or_default();
        (rects(clause), rects(0..preedit.text.len()))
    }
}

fn moved(rect: Rect, [dx, dy]: [f32; 2]) -> Rect {
    Rect::new(rect.x + dx, rect.y + dy, rect.width, rect.height)
}

/// The rectangle with each edge brought into a box at the origin.
fn inside(rect: Rect, bounds: Rect) -> Rect {
    let [left, right] = [rect.x, rect.right()].map(|x| x.clamp(0.0, bounds.width));
    let [top, bottom] = [rect.y, rect.bottom()].map(|y| y.clamp(0.0, bounds.height));
    Rect::from_edges(left, top, right, bottom)
}
