//! The way from a `Text` to a `Layout`, one paragraph at a time:
//!
//! ```text
//! spans ─ itemize ─ shape ─ wrap ─ place ─ align
//! ```
//!
//! Every stage counts in physical pixels, where hinting happens; only the last turns them into
//! logical ones.

use std::ops::RangeInclusive;

use unicode_bidi::Level;

use super::{Fonts, breaks::stretches, paragraph::Paragraph, place::Page, spans::Spans};
use crate::{
    error::{Error, Result},
    text::{
        Direction, Layout, Text,
        layout::Flow,
        limits::{
            MAX_DISTANCE, MAX_GLYPHS, MAX_LINES, MAX_TEXT_BYTES, SCALE_FACTORS, checked, too_many,
        },
    },
};

impl Fonts {
    /// Picks fonts, shapes, wraps and places the text.
    ///
    /// # Errors
    ///
    /// If a family is unknown, there is no font, a number is out of range, a span does not fit the
    /// string, or the text passes 4 MiB, 2²⁰ lines or 2²³ glyphs. Missing or damaged glyphs are not
    /// errors.
    pub fn layout(&mut self, text: &Text) -> Result<Layout> {
        check(text)?;
        self.trim_caches();
        lay_out(self, text).or_else(|error| {
            let mended = text.mended(error, |style| self.find(style))?;
            lay_out(self, &mended)
        })
    }
}

fn lay_out(fonts: &mut Fonts, text: &Text) -> Result<Layout> {
    let spans = Spans::new(fonts, text)?;
    let (flow, base) = match text.direction {
        Direction::Auto => (Flow::Rows, None),
        Direction::LeftToRight => (Flow::Rows, Some(Level::ltr())),
        Direction::RightToLeft => (Flow::Rows, Some(Level::rtl())),
        Direction::Vertical => (Flow::Columns, Some(Level::ltr())),
    };
    let mut paragraph = Paragraph {
        fonts,
        text,
        spans: &spans,
        flow,
        range: 0..0,
        base: Level::ltr(),
        items: Vec::new(),
        glyphs: Vec::new(),
    };
    let mut page = Page::default();
    let mut truncated = false;
    let mut glyph_count = 0;
    let mut rest = stretches(text.as_str()).peekable();
    while page.len() < text.max_lines
        && let Some(stretch) = rest.next()
    {
        let base = if stretch.continues {
            Some(paragraph.base)
        } else {
            base
        };
        paragraph.start(stretch.range, base)?;
        let count = paragraph.glyphs.len();
        glyph_count += count;
        if glyph_count > MAX_GLYPHS {
            return Err(too_many(MAX_GLYPHS, "glyphs"));
        }
        let more_follows = rest
            .peek()
            .is_some_and(|next| next.range.start < text.as_str().len());
        let mut from = 0;
        loop {
            let is_last = page.len() + 1 == text.max_lines;
            let line = paragraph.next_line(from, is_last, more_follows)?;
            (from, truncated) = (line.next, line.is_cut);
            page.place(&paragraph, line);
            paragraph.glyphs.truncate(count);
            if page.len() > MAX_LINES {
                return Err(too_many(MAX_LINES, "lines"));
            }
            if from == count || is_last {
                break;
            }
        }
    }
    Ok(page.finish(text, flow, truncated))
}

fn check(text: &Text) -> Result<()> {
    const LINE_HEIGHTS: RangeInclusive<f32> = 1.0 / 64.0..=64.0;
    const MAX_ELLIPSIS_BYTES: usize = 256;
    if text.as_str().len() > MAX_TEXT_BYTES {
        return Err(too_many(MAX_TEXT_BYTES, "bytes"));
    }
    checked("scale factor", text.scale_factor, SCALE_FACTORS)?;
    if let Some(width) = text.width
        && !(width > 0.0 && width <= MAX_DISTANCE)
    {
        return Err(Error::invalid_argument(format!(
            "the width must be above 0 and at most {MAX_DISTANCE}, not {width:?}: \
             for no wrapping, give no width"
        )));
    }
    checked("line height", text.line_height.unwrap_or(1.0), LINE_HEIGHTS)?;
    let mut previous = 0.0_f32;
    for &stop in &text.tab_stops {
        let least = previous.next_up().max(1.0 / 64.0);
        previous = checked("next tab stop", stop, least..=MAX_DISTANCE)?;
    }
    if text.max_lines == 0 {
        return Err(Error::invalid_argument("the line limit must be at least 1"));
    }
    let ellipsis = text.ellipsis.as_deref().unwrap_or_default();
    if ellipsis.len() > MAX_ELLIPSIS_BYTES || ellipsis.contains(char::is_control) {
        return Err(Error::invalid_argument(format!(
            "the ellipsis must be at most {MAX_ELLIPSIS_BYTES} bytes, with no control characters"
        )));
    }
    Ok(())
}
