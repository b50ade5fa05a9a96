//! The way from a `Text` to a `Layout`, one paragraph at a time:
//!
//! ```text
//! spans ─ itemize ─ shape ─ wrap ─ place ─ align
//! ```
//!
//! Every stage counts in physical pixels, where hinting happens; only the last turns them into
//! logical ones.

use std::{mem, ops::RangeInclusive};

use unicode_bidi::Level;

use super::{
    breaks::stretches, context::Context, fonts::Fonts, paragraph::Paragraph, place::Page,
    spans::check_range,
};
use crate::{
    error::{Error, Result},
    text::{
        Direction, Layout, Text,
        limits::{
            MAX_DISTANCE, MAX_GLYPHS, MAX_LINES, MAX_TEXT_BYTES, SCALE_FACTORS, SIZES, checked,
            too_many,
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
        self.trim();
        let layout = lay_out(self, text);
        self.spans.release(text);
        layout.or_else(|error| {
            let mended = text.mended(error, |style| self.find(style))?;
            lay_out(self, &mended)
        })
    }
}

fn lay_out(fonts: &mut Fonts, text: &Text) -> Result<Layout> {
    fonts.spans.read(&mut fonts.resources, text)?;
    let scratch = mem::take(&mut fonts.scratch);
    let mut paragraph = Paragraph::new(&mut fonts.resources, text, &fonts.spans, scratch);
    let mut page = Page::new();
    shape_each(&mut paragraph, |paragraph| page.add(paragraph))?;
    let layout = page.finish(&mut paragraph);
    paragraph.retire(&mut fonts.scratch);
    if fonts.spans.looks.is_empty() {
        return Ok(layout);
    }
    Ok(layout.with_looks(mem::take(&mut fonts.spans.looks)))
}

/// Shapes the text between forced breaks in turn, for as long as `take` asks for more.
#[inline]
pub(super) fn shape_each(
    paragraph: &mut Paragraph,
    mut take: impl FnMut(&mut Paragraph) -> Result<bool>,
) -> Result<()> {
    let base = match paragraph.text.direction {
        Direction::Auto => None,
        Direction::LeftToRight | Direction::Vertical => Some(Level::ltr()),
        Direction::RightToLeft => Some(Level::rtl()),
    };
    let string = paragraph.text.as_str();
    let (mut context, mut glyph_count) = (None, 0);
    for stretch in stretches(string) {
        let context = match (stretch.paragraph_end, &mut context) {
            (None, Some(context)) => context,
            (end, context) => {
                let range = stretch.range.start..end.unwrap_or(stretch.range.end);
                context.insert(Context::new(string, range, base))
            }
        };
        context.end_line(&stretch.range);
        paragraph.opens = stretch.paragraph_end.is_some();
        paragraph.is_followed = stretch.is_followed;
        paragraph.start(stretch.range, context)?;
        let readings = paragraph.rubies.iter().map(|ruby| ruby.glyphs.len());
        glyph_count += paragraph.glyphs.len() + readings.sum::<usize>();
        if glyph_count > MAX_GLYPHS {
            return Err(too_many(MAX_GLYPHS, "glyphs"));
        }
        if !take(paragraph)? {
            break;
        }
    }
    Ok(())
}

pub(super) fn check(text: &Text) -> Result<()> {
    const LINE_HEIGHTS: RangeInclusive<f32> = 1.0 / 64.0..=64.0;
    const MAX_ELLIPSIS_BYTES: usize = 256;
    if text.as_str().len() > MAX_TEXT_BYTES {
        return Err(too_many(MAX_TEXT_BYTES, "bytes"));
    }
    // Found here, before a million lines have been made.
    let may_pass = text.as_str().len() >= MAX_LINES && text.max_lines > MAX_LINES;
    if may_pass && stretches(text.as_str()).nth(MAX_LINES).is_some() {
        return Err(too_many(MAX_LINES, "lines"));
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
    if let Some(cell) = text.physical_cell() {
        checked("width of a cell in physical pixels", cell, SIZES)?;
    }
    for indent in text.indents {
        checked("indent", indent, 0.0..=MAX_DISTANCE)?;
    }
    checked(
        "space between paragraphs",
        text.paragraph_spacing,
        0.0..=MAX_DISTANCE,
    )?;
    for tag in &text.tags {
        check_range(tag.name(), text.as_str(), &tag.range)?;
    }
    for (_, inline_box) in &text.boxes {
        inline_box.check()?;
    }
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
