//! Which part of the document is in the box, and the layouts of that part.

use std::ops::Range;

use super::{
    block::Block, command::TextChange, document::Document, input::Preedit, options::EditorOptions,
    selection::Selection,
};
use crate::{
    error::Result,
    text::{Cursor, Fonts, Rect},
};

/// How many blocks are kept beyond those in view.
const SPARE_BLOCKS: usize = 256;
/// A scroll of more logical pixels than this and four boxes counts paragraphs and lays none out.
const FAR: f32 = 16_384.0;
/// Heights are sums of physical pixels, so this is only what rounding leaves.
const EPSILON: f32 = 1.0 / 256.0;

/// What lasts from one frame to the next.
#[derive(Clone, Default)]
pub(super) struct Screen {
    /// In the order of the text.
    blocks: Vec<Block>,
    /// An offset on the first line in view, so that the same text stays there when lines rewrap.
    top: usize,
    /// How much of that line is above the box.
    hidden: f32,
    /// How far the text has scrolled to the right. Right-to-left text goes below 0.
    pub left: f32,
    /// Whether the caret must be brought into view.
    pub follows_caret: bool,
}

impl Screen {
    pub fn forget_all(&mut self) {
        self.blocks.clear();
    }

    /// Drops the layouts that a range touches.
    pub fn forget(&mut self, range: &Range<usize>) {
        self.blocks
            .retain(|block| block.range.end < range.start || range.end < block.range.start);
    }

    pub fn follow(&mut self, change: &TextChange) {
        self.forget(&change.removed);
        for Block { range, .. } in &mut self.blocks {
            *range = change.moved(range.start)..change.moved(range.end);
        }
        self.top = change.moved(self.top);
    }
}

/// A height in the document, as one from the top of a block.
#[derive(Clone)]
pub(super) struct Spot {
    pub block: Block,
    pub y: f32,
}

/// The caret, which may be a pre-edit's.
pub(super) struct Caret {
    pub block: Block,
    /// From the left of the unscrolled box and the top of the block.
    pub rect: Rect,
}

/// An editor's state with the fonts to lay it out, for as long as one call lasts.
pub(super) struct Pager<'a> {
    pub fonts: &'a mut Fonts,
    pub document: &'a Document,
    pub options: &'a EditorOptions,
    pub selection: Selection,
    pub preedit: Option<&'a Preedit>,
    pub screen: &'a mut Screen,
}

impl Pager<'_> {
    pub fn block(&mut self, cursor: Cursor) -> Result<Block> {
        self.options.check()?;
        let blocks = &mut self.screen.blocks;
        let started = blocks.partition_point(|block| block.range.start <= cursor.offset);
        let nearest = blocks[..started].last();
        if let Some(block) = nearest.filter(|b| b.is_whole && cursor.offset <= b.range.end) {
            return Ok(block.clone());
        }
        let range = self.document.block(cursor);
        let place = blocks.partition_point(|block| block.range.start < range.start);
        if let Some(block) = blocks.get(place).filter(|block| block.range == range) {
            return Ok(block.clone());
        }
        let caret = self.selection.caret;
        let preedit = self.preedit.filter(|_| self.document.block(caret) == range);
        let preedit = preedit.map(|preedit| (caret.offset, preedit.text.as_str()));
        let format = &self.options.format;
        let block = Block::new(self.fonts, format, self.document, range, preedit)?;
        blocks.insert(place, block.clone());
        Ok(block)
    }

    /// The block below another, or above it.
    pub fn neighbour(&mut self, block: &Block, is_below: bool) -> Result<Option<Block>> {
        let cursor = match is_below {
            true if block.has_break => Some((block.range.end + 1).into()),
            true => self.document.after(block.range.end),
            false => self.document.before(block.range.start),
        };
        cursor.map(|cursor| self.block(cursor)).transpose()
    }

    /// The spot at a height from a block's top. Past an end of the text, it stays out of its block.
    pub fn spot(&mut self, mut block: Block, mut y: f32) -> Result<Spot> {
        if y.abs() > FAR + 4.0 * self.options.height + block.height() {
            let lines = y / block.layout.lines()[0].bounds().height;
            let index = self.document.paragraph_index(block.range.start);
            let paragraph = self
                .document
                .paragraph(index.saturating_add_signed(lines as isize));
            let offset = paragraph.map_or(self.document.len(), |paragraph| paragraph.start);
            block = self.block(offset.into())?;
            y = if y < 0.0 { -1.0 } else { block.height() };
        }
        while y < -EPSILON
            && let Some(above) = self.neighbour(&block, false)?
        {
            (y, block) = (y + above.height(), above);
        }
        while y >= block.height() - EPSILON
            && let Some(below) = self.neighbour(&block, true)?
        {
            (y, block) = (y - block.height(), below);
        }
        Ok(Spot { block, y })
    }

    /// The spot at a height from the top of the box.
    pub fn spot_in_box(&mut self, y: f32) -> Result<Spot> {
        let top = Cursor::from(self.screen.top);
        let block = self.block(top)?;
        let y = block.line_bounds(top).y + self.screen.hidden + y;
        self.spot(block, y)
    }

    fn set_top(&mut self, Spot { block, y }: Spot) {
        let y = y.clamp(0.0, block.height());
        let start = block.layout.lines()[block.line_at(y + EPSILON)]
            .range()
            .start;
        self.screen.top = block.source(start);
        self.screen.hidden = y - block.line_bounds(self.screen.top.into()).y;
    }

    pub fn scroll_by(&mut self, [x, y]: [f32; 2]) -> Result<()> {
        let top = self.spot_in_box(y)?;
        self.set_top(top);
        self.screen.left += x;
        Ok(())
    }

    /// How far through the text a height in a block is, from 0 to 1. A line break counts as a byte.
    pub fn share(&self, block: &Block, y: f32) -> f32 {
        let within = f64::from((y / block.height()).clamp(0.0, 1.0));
        let offset = block.range.start as f64 + within * (block.range.len() + 1) as f64;
        (offset / (self.document.len() + 1) as f64) as f32
    }

    pub fn scroll_to(&mut self, share: f32) -> Result<()> {
        let offset = f64::from(share.clamp(0.0, 1.0)) * (self.document.len() + 1) as f64;
        let block = self.block((offset as usize).into())?;
        let within = (offset - block.range.start as f64) / (block.range.len() + 1) as f64;
        let y = within as f32 * block.height();
        self.set_top(Spot { block, y });
        self.screen.follows_caret = false;
        Ok(())
    }

    pub fn caret(&mut self) -> Result<Caret> {
        let block = self.block(self.selection.caret)?;
        let cursor = match self.preedit {
            Some(Preedit { text, cursor }) => {
                let offset = cursor.as_ref().map_or(text.len(), |cursor| cursor.end);
                Cursor::trailing(block.shown_in_preedit(offset))
            }
            None => block.shown_cursor(self.selection.caret),
        };
        let (format, mut rect) = (&self.options.format, block.layout.caret(cursor));
        rect.x = format.snapped(rect.x + block.x);
        rect.width = format.caret_width();
        if format.wraps() {
            // Spaces hang past the end of a wrapped line.
            rect.x = rect.x.clamp(0.0, format.room());
        }
        Ok(Caret { block, rect })
    }

    /// The blocks in the box as it is scrolled now, each with the y of its top.
    fn in_view(&mut self) -> Result<Vec<(Block, f32)>> {
        let Spot { mut block, y } = self.spot_in_box(0.0)?;
        let (mut top, mut seen) = (-self.options.format.snapped(y), Vec::new());
        loop {
            let bottom = self.options.format.snapped(top + block.height());
            let below = match bottom < self.options.height {
                true => self.neighbour(&block, true)?,
                false => None,
            };
            seen.push((block, top));
            match below {
                Some(below) => (block, top) = (below, bottom),
                None => return Ok(seen),
            }
        }
    }

    /// Scrolls as little as shows the caret if that is due, and never past the text. Returns the
    /// blocks in the box, each with the y of its top.
    pub fn settle(&mut self) -> Result<Vec<(Block, f32)>> {
        let mut seen = self.in_view()?;
        if self.screen.follows_caret && self.reveal_caret(&seen)? {
            seen = self.in_view()?;
        }
        self.screen.follows_caret = false;
        let ((first, top), (last, y)) = (&seen[0], &seen[seen.len() - 1]);
        let spare = self.options.height - (y + last.height());
        if spare > EPSILON && (first.range.start > 0 || *top < 0.0) {
            let top = self.spot(last.clone(), last.height() - self.options.height)?;
            self.set_top(top);
            seen = self.in_view()?;
        }
        let (format, screen) = (&self.options.format, &mut *self.screen);
        let [mut least, mut most] = [0.0_f32; 2];
        for (block, _) in seen.iter().filter(|_| !format.wraps()) {
            least = least.min(block.x);
            most = most.max(format.snapped(block.x + block.layout.width()) - format.room());
        }
        screen.left = screen.left.clamp(least, most);

        if screen.blocks.len() > seen.len() + SPARE_BLOCKS {
            screen.blocks = seen.iter().map(|(block, _)| block.clone()).collect();
        }
        Ok(seen)
    }

    /// Returns whether it scrolled up or down.
    fn reveal_caret(&mut self, seen: &[(Block, f32)]) -> Result<bool> {
        let Caret { block, rect } = self.caret()?;
        let (height, room) = (self.options.height, self.options.format.room());
        self.screen.left = self.screen.left.clamp(rect.x - room, rect.x);
        let found = seen.iter().find(|(other, _)| other.range == block.range);
        let is_above = match found {
            Some((_, y)) if y + rect.y < -EPSILON => true,
            Some((_, y)) if y + rect.bottom() > height + EPSILON => false,
            Some(_) => return Ok(false),
            None => block.range.start < seen[0].0.range.start,
        };
        let y = match is_above {
            true => rect.y,
            false => rect.y.min(rect.bottom() - height),
        };
        let top = self.spot(block, y)?;
        self.set_top(top);
        Ok(true)
    }
}
