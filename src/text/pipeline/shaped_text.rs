//! Text that is shaped once, to be measured and wrapped at many widths.

use std::{fmt, mem, ops::Range, sync::Arc};

use unicode_bidi::Level;

use super::{
    annotation::Annotation,
    fonts::Fonts,
    itemize::Chunk,
    paragraph::{Paragraph, Scratch},
    place::Page,
    shaped::Shaped,
    spans::Spans,
    stages::{check, shape_each},
};
use crate::{
    error::Result,
    text::{Layout, Text, limits::MAX_DISTANCE},
};

/// A [`Text`] with its glyphs chosen but no width, as a layout engine needs it. It comes from
/// [`Fonts::shape`]. Widths are logical pixels, and in vertical text are the lengths of columns.
///
/// ```
/// use gridfit::Text;
///
/// # let mut fonts = gridfit::Fonts::from(gridfit::Font::from_bytes(dejavu::sans::regular())?);
/// let mut shaped = fonts.shape(&Text::new("wide words wrap"))?;
/// let (least, most) = (shaped.min_width(), shaped.max_width());
/// assert_eq!(shaped.layout(&mut fonts, least)?.lines().len(), 3);
/// assert_eq!(shaped.layout(&mut fonts, most)?.lines().len(), 1);
/// # Ok::<(), gridfit::Error>(())
/// ```
#[derive(Clone)]
pub struct ShapedText {
    text: Text,
    /// That of the caches in which `spans` and `paragraphs` have places.
    epoch: Arc<()>,
    spans: Spans,
    paragraphs: Vec<Unwrapped>,
    widths: [f32; 2],
}

/// A paragraph before any line is taken from it.
#[derive(Clone)]
struct Unwrapped {
    range: Range<usize>,
    base: Level,
    opens: bool,
    is_followed: bool,
    items: Vec<Chunk>,
    glyphs: Vec<Shaped>,
    rubies: Vec<Annotation>,
}

impl Unwrapped {
    fn of(paragraph: &Paragraph) -> Self {
        Self {
            range: paragraph.range.clone(),
            base: paragraph.base,
            opens: paragraph.opens,
            is_followed: paragraph.is_followed,
            items: paragraph.items.clone(),
            glyphs: paragraph.glyphs.clone(),
            rubies: paragraph.rubies.clone(),
        }
    }

    /// Wrapping changes glyphs, so it works on a copy.
    fn restore(&self, paragraph: &mut Paragraph) {
        (paragraph.range, paragraph.base) = (self.range.clone(), self.base);
        (paragraph.opens, paragraph.is_followed) = (self.opens, self.is_followed);
        (paragraph.next, paragraph.is_divided) = (0, false);
        paragraph.items.clone_from(&self.items);
        paragraph.glyphs.clone_from(&self.glyphs);
        paragraph.rubies.clone_from(&self.rubies);
    }
}

impl Fonts {
    /// Picks fonts, shapes and measures the text, but leaves wrapping for later. The text's own
    /// width is ignored.
    ///
    /// # Errors
    ///
    /// As for [`layout`](Self::layout).
    pub fn shape(&mut self, text: &Text) -> Result<ShapedText> {
        let text = text.clone().with_width(None);
        check(&text)?;
        self.trim();
        ShapedText::new(self, &text).or_else(|error| {
            let mended = text.mended(error, |style| self.find(style))?;
            ShapedText::new(self, &mended)
        })
    }
}

impl ShapedText {
    fn new(fonts: &mut Fonts, text: &Text) -> Result<Self> {
        let mut spans = Spans::default();
        spans.read(&mut fonts.resources, text)?;
        let mut paragraph = Paragraph::new(&mut fonts.resources, text, &spans, Scratch::default());
        let (mut paragraphs, mut least, mut most) = (Vec::new(), 0.0_f64, 0.0_f64);
        shape_each(&mut paragraph, |paragraph| {
            let (unwrapped, is_last) = (
                Unwrapped::of(paragraph),
                paragraphs.len() + 1 == text.max_lines,
            );
            let whole = paragraph.next_line(is_last)?;
            most = most.max(paragraph.measure(&whole.items) + f64::from(paragraph.indent));
            unwrapped.restore(paragraph);
            least = least.max(paragraph.longest_word()?);
            paragraphs.push(unwrapped);
            Ok(!is_last)
        })?;
        let widths = [least.min(most), most];
        Ok(Self {
            text: text.clone(),
            epoch: fonts.resources.epoch.get_or_insert_default().clone(),
            spans,
            paragraphs,
            widths: widths.map(|width| (width / f64::from(text.scale_factor)) as f32),
        })
    }

    /// The least width at which no word is too long for its line: CSS's `min-content`. With
    /// hyphenation, a syllable counts as a word.
    pub fn min_width(&self) -> f32 {
        self.widths[0]
    }

    /// The width at which no line wraps, indents included: CSS's `max-content`.
    pub fn max_width(&self) -> f32 {
        self.widths[1]
    }

    /// The layout that [`Fonts::layout`] gives at a width. `None` and infinity mean no wrapping,
    /// and 0 or less the narrowest.
    ///
    /// Nothing is shaped but hyphens, an ellipsis, and lines that end in a kerned pair or have a
    /// ligature that could be parted. If `fonts` is another collection, has gained a font or has
    /// emptied its caches, the text is first shaped again.
    ///
    /// # Errors
    ///
    /// If the width is NaN, or as for [`Fonts::layout`].
    pub fn layout(&mut self, fonts: &mut Fonts, width: impl Into<Option<f32>>) -> Result<Layout> {
        if !(fonts.resources.epoch.as_ref()).is_some_and(|epoch| Arc::ptr_eq(epoch, &self.epoch)) {
            *self = fonts.shape(&self.text)?;
        }
        let width = width.into().filter(|&width| width != f32::INFINITY);
        self.text.width = width.map(|width| match width {
            ..=0.0 => f32::MIN_POSITIVE,
            _ => width.clamp(0.0, MAX_DISTANCE),
        });
        check(&self.text)?;
        let scratch = mem::take(&mut fonts.scratch);
        let mut paragraph = Paragraph::new(&mut fonts.resources, &self.text, &self.spans, scratch);
        let mut page = Page::new();
        for unwrapped in &self.paragraphs {
            unwrapped.restore(&mut paragraph);
            if !page.add(&mut paragraph)? {
                break;
            }
        }
        let layout = page.finish(&mut paragraph);
        paragraph.retire(&mut fonts.scratch);
        Ok(layout.with_looks(self.spans.looks.clone()))
    }
}

impl fmt::Debug for ShapedText {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ShapedText")
            .field("min_width", &self.min_width())
            .field("max_width", &self.max_width())
            .finish_non_exhaustive()
    }
}
