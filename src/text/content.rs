//! A styled string and the shape of its paragraphs.

use std::ops::Range;

use super::{InlineBox, Style, Tag, limits::SIZES, style::DEFAULT_SIZE, tag::LINK};
use crate::{
    color::Color,
    error::{Error, ErrorKind, Result},
    font::Font,
    raster::{GlyphOptions, Icon},
};

/// Stands in the string for an icon or an inline box.
pub(super) const OBJECT: char = '\u{fffc}';

/// Where lines sit within the width.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Align {
    /// On the side where the paragraph's reading starts.
    #[default]
    Start,
    /// On the side where it ends.
    End,
    /// On the left, or the top of a column.
    Left,
    /// On the right, or the bottom of a column.
    Right,
    /// In the middle.
    Center,
    /// Filling the width, except for lines that end at a line break or with the text.
    Justify,
}

/// The way that paragraphs read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Direction {
    /// Each paragraph follows its first letter.
    #[default]
    Auto,
    /// Left to right, whatever the first letter.
    LeftToRight,
    /// Right to left, whatever the first letter.
    RightToLeft,
    /// In columns that run down and follow each other leftward. Chinese, Japanese and Korean stay
    /// upright, and other scripts lie on their side.
    Vertical,
}

/// The box that lines are aligned in, from one line to the next.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Frame {
    /// In logical pixels.
    pub across: f32,
    /// How much of the spare room comes before the first line, from 0 to 1.
    pub share: f32,
}

/// A `<font>` tag, whose family only layout can check.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct FontTag {
    pub span: usize,
    /// The tag and its place, for an error. Lenient markup has none.
    pub subject: Option<String>,
}

/// A reading, and the bytes that it is set over.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Ruby {
    pub base: Range<usize>,
    pub reading: String,
}

/// A string with its styles and paragraph settings, for [`Fonts::layout`](super::Fonts::layout).
///
/// ```
/// use gridfit::{Align, Baseline, Style, Text};
///
/// let mut text = Text::new("E = mc").with_size(24.0).with_width(300.0).with_align(Align::Center);
/// text.push("2", Style::new().with_baseline(Baseline::Superscript));
/// assert_eq!(text.as_str(), "E = mc2");
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Text {
    pub(super) string: String,
    pub(super) style: Style,
    pub(super) spans: Vec<(Range<usize>, Style)>,
    pub(super) tags: Vec<Tag>,
    pub(super) font_tags: Vec<FontTag>,
    pub(super) rubies: Vec<Ruby>,
    pub(super) ruby_style: Option<Box<Style>>,
    /// With their offsets, which rise.
    pub(super) boxes: Vec<(usize, InlineBox)>,
    pub(super) frame: Option<Frame>,
    pub(super) scale_factor: f32,
    pub(super) width: Option<f32>,
    pub(super) align: Align,
    pub(super) direction: Direction,
    pub(super) line_height: Option<f32>,
    /// Of a paragraph's first line, and of its others.
    pub(super) indents: [f32; 2],
    pub(super) paragraph_spacing: f32,
    pub(super) hyphenates: bool,
    pub(super) cell: Option<f32>,
    pub(super) tab_stops: Vec<f32>,
    pub(super) max_lines: usize,
    pub(super) ellipsis: Option<String>,
}

impl Text {
    /// Black text at 16 pixels in the collection's first font, with no wrapping.
    pub fn new(string: impl Into<String>) -> Self {
        Self {
            string: string.into(),
            style: Style::new(),
            spans: Vec::new(),
            tags: Vec::new(),
            font_tags: Vec::new(),
            rubies: Vec::new(),
            ruby_style: None,
            boxes: Vec::new(),
            frame: None,
            scale_factor: 1.0,
            width: None,
            align: Align::Start,
            direction: Direction::Auto,
            line_height: None,
            indents: [0.0; 2],
            paragraph_spacing: 0.0,
            hyphenates: false,
            cell: None,
            tab_stops: Vec::new(),
            max_lines: usize::MAX,
            ellipsis: None,
        }
    }

    /// The string, with U+FFFC for each icon and inline box.
    pub fn as_str(&self) -> &str {
        &self.string
    }

    /// The links, effects and program's own tags, in the order in which they were opened or added.
    pub fn tags(&self) -> &[Tag] {
        &self.tags
    }

    /// Appends a string in a style of its own.
    pub fn push(&mut self, string: &str, style: Style) {
        let start = self.string.len();
        self.string.push_str(string);
        self.spans.push((start..self.string.len(), style));
    }

    /// Appends an icon as tall as the style's size, centred on the capitals beside it.
    pub fn push_icon(&mut self, icon: &Icon, mut style: Style) {
        style.icon = Some(icon.clone());
        self.push(OBJECT.encode_utf8(&mut [0; 4]), style);
    }

    /// Appends room for something that you draw yourself.
    pub fn push_box(&mut self, inline_box: InlineBox) {
        self.boxes.push((self.string.len(), inline_box));
        self.string.push(OBJECT);
    }

    /// Styles a range of bytes. Where spans overlap, the later one wins for what it sets.
    pub fn with_span(mut self, range: Range<usize>, style: Style) -> Self {
        self.spans.push((range, style));
        self
    }

    /// Makes a range of bytes a link, for [`Layout::link_at`](super::Layout::link_at) to find. It
    /// looks no different unless a span covers it too. Layout refuses a range that a span could not have.
    pub fn with_link(mut self, range: Range<usize>, target: &str) -> Self {
        self.tags
            .push(Tag::new(range, LINK, Some(target.into()), Vec::new()));
        self
    }

    /// Sets a reading above a range of bytes, or to the right of it in a column, at half its size.
    /// The range wraps as one word, and is widened if the reading is longer. Layout refuses ranges
    /// that overlap, and a reading of over 1,024 bytes.
    ///
    /// ```
    /// use gridfit::Text;
    ///
    /// # let mut fonts = gridfit::Fonts::from(gridfit::Font::from_bytes(dejavu::sans::regular())?);
    /// let layout = fonts.layout(&Text::new("Ask Siobhán").with_ruby(4..12, "shi-VAWN"))?;
    /// let ruby = layout.lines()[0].runs().iter().find(|run| run.is_ruby()).unwrap();
    /// assert_eq!((ruby.size(), ruby.glyphs()[0].cluster), (8.0, 4));
    /// # Ok::<(), gridfit::Error>(())
    /// ```
    pub fn with_ruby(mut self, base: Range<usize>, reading: &str) -> Self {
        let reading = reading.into();
        self.rubies.push(Ruby { base, reading });
        self
    }

    /// Changes all [ruby](Self::with_ruby) from the style of its base, as with a colour, a font or
    /// a size of its own. Ruby has no background, underline or strikeout.
    pub fn with_ruby_style(mut self, style: Style) -> Self {
        self.ruby_style.get_or_insert_default().apply(&style);
        self
    }

    /// Styles all the text. Spans lie over this.
    pub fn with_style(mut self, style: Style) -> Self {
        self.style.apply(&style);
        self
    }

    /// Short for [`with_style`](Self::with_style) and [`Style::with_family`].
    pub fn with_family(self, family: &str) -> Self {
        self.with_style(Style::new().with_family(family))
    }

    /// Short for [`with_style`](Self::with_style) and [`Style::with_font`].
    pub fn with_font(self, font: &Font) -> Self {
        self.with_style(Style::new().with_font(font))
    }

    /// Short for [`with_style`](Self::with_style) and [`Style::with_size`].
    pub fn with_size(self, size: f32) -> Self {
        self.with_style(Style::new().with_size(size))
    }

    /// Short for [`with_style`](Self::with_style) and [`Style::with_color`].
    pub fn with_color(self, color: Color) -> Self {
        self.with_style(Style::new().with_color(color))
    }

    /// Short for [`with_style`](Self::with_style) and [`Style::with_options`].
    pub fn with_options(self, options: GlyphOptions) -> Self {
        self.with_style(Style::new().with_options(options))
    }

    /// Sets the display's physical pixels for each logical one, from 1/64 to 64. Glyphs are hinted
    /// and spaced at their physical size.
    pub fn with_scale_factor(mut self, scale_factor: f32) -> Self {
        self.scale_factor = scale_factor;
        self
    }

    /// Wraps lines, or columns, at a length in logical pixels. A word that is too long is broken,
    /// but every line gets at least one grapheme. `None`, the default, means no wrapping.
    ///
    /// Layout refuses a width that is not above 0 and at most 2²⁴, so give a floor to one that is
    /// computed, such as what a window leaves between its margins.
    ///
    /// ```
    /// use gridfit::Text;
    ///
    /// # let mut fonts = gridfit::Fonts::from(gridfit::Font::from_bytes(dejavu::sans::regular())?);
    /// let mut lines = |text| fonts.layout(&text).map(|layout| layout.lines().len());
    /// assert_eq!(lines(Text::new("one two").with_width(40.0))?, 2);
    /// assert_eq!(lines(Text::new("one two").with_width(None))?, 1);
    /// assert!(lines(Text::new("one two").with_width(0.0)).is_err());
    /// # Ok::<(), gridfit::Error>(())
    /// ```
    pub fn with_width(mut self, width: impl Into<Option<f32>>) -> Self {
        self.width = width.into();
        self
    }

    /// Aligns lines within the width or, with no width, within the longest line.
    pub fn with_align(mut self, align: Align) -> Self {
        self.align = align;
        self
    }

    /// Sets the way that paragraphs read.
    pub fn with_direction(mut self, direction: Direction) -> Self {
        self.direction = direction;
        self
    }

    /// Sets the height of lines as a multiple of their text's size. By default each line is as
    /// tall as the fonts on it ask.
    pub fn with_line_height(mut self, multiple: f32) -> Self {
        self.line_height = Some(multiple);
        self
    }

    /// Indents the first line of each paragraph, and its other lines, by logical pixels from the
    /// side where reading starts. A hanging indent is `with_indents(0.0, 20.0)`.
    pub fn with_indents(mut self, first: f32, others: f32) -> Self {
        self.indents = [first, others];
        self
    }

    /// Puts logical pixels between paragraphs, but none before the first or after the last.
    pub fn with_paragraph_spacing(mut self, pixels: f32) -> Self {
        self.paragraph_spacing = pixels;
        self
    }

    /// Lets lines end between the syllables of words whose style has a
    /// [language](Style::with_language) that has rules. It needs the `hyphenation` feature.
    ///
    /// ```
    /// use gridfit::{Style, Text};
    ///
    /// # let mut fonts = gridfit::Fonts::from(gridfit::Font::from_bytes(dejavu::sans::regular())?);
    /// let text = Text::new("Einstellungen").with_style(Style::new().with_language("de"));
    /// let layout = fonts.layout(&text.with_width(80.0).with_hyphenation(true))?;
    /// assert_eq!(&layout.text()[layout.lines()[1].range()], "lungen");
    /// assert!(Text::can_hyphenate("de-CH") && !Text::can_hyphenate("ja"));
    /// # Ok::<(), gridfit::Error>(())
    /// ```
    #[cfg(feature = "hyphenation")]
    pub fn with_hyphenation(mut self, hyphenates: bool) -> Self {
        self.hyphenates = hyphenates;
        self
    }

    /// Whether there are [hyphenation](Self::with_hyphenation) rules for a BCP 47 language tag.
    #[cfg(feature = "hyphenation")]
    pub fn can_hyphenate(language: &str) -> bool {
        hyphenation_rules(language).is_some()
    }

    /// Sets rising tab stops, in logical pixels from where a line with no indent starts. The last
    /// gap repeats, so one stop gives even spacing. By default there is one every eight spaces.
    pub fn with_tab_stops(mut self, stops: &[f32]) -> Self {
        self.tab_stops = stops.to_vec();
        self
    }

    /// Sets the text on a terminal's grid, with cells this many logical pixels wide. Each grapheme
    /// starts on a cell and takes one or two, whichever font draws it, and is scaled down if it is
    /// too wide. Box-drawing, block and Powerline characters are drawn to fill their cells.
    ///
    /// ```
    /// use gridfit::Text;
    ///
    /// # let mut fonts = gridfit::Fonts::from(gridfit::Font::from_bytes(dejavu::sans_mono::regular())?);
    /// let layout = fonts.layout(&Text::new("│a日│").with_cell_width(10.0))?;
    /// assert_eq!(layout.width(), 50.0);
    /// # Ok::<(), gridfit::Error>(())
    /// ```
    pub fn with_cell_width(mut self, width: impl Into<Option<f32>>) -> Self {
        self.cell = width.into();
        self
    }

    /// Cuts the text off after this many lines, with an ellipsis.
    pub fn with_max_lines(mut self, lines: usize) -> Self {
        self.max_lines = lines;
        self
    }

    /// Sets what marks a cut in place of `…`. It may be empty.
    pub fn with_ellipsis(mut self, ellipsis: &str) -> Self {
        self.ellipsis = Some(ellipsis.into());
        self
    }

    /// The whole physical pixels by which lines that take `depth` of them move down in their
    /// frame, or columns to the right.
    pub(super) fn inset(&self, depth: f32) -> f32 {
        self.frame.map_or(0.0, |Frame { across, share }| {
            let is_vertical = self.direction == Direction::Vertical;
            let share = if is_vertical { 1.0 - share } else { share };
            (share * (across * self.scale_factor - depth) + 1e-3).floor()
        })
    }

    /// A logical size that is safely above the least that layout takes.
    pub(super) fn smallest_size(&self) -> f32 {
        2.0 * SIZES.start() / self.scale_factor
    }

    /// The text at another size, with its spans in proportion.
    pub(super) fn resized(&self, size: f32) -> Self {
        let factor = size / self.style.size.unwrap_or(DEFAULT_SIZE);
        let mut text = self.clone();
        let spans = text.spans.iter_mut().map(|(_, style)| style);
        for style in spans
            .chain([&mut text.style])
            .chain(text.ruby_style.as_deref_mut())
        {
            style.scale(factor, self.smallest_size());
        }
        text.indents = self.indents.map(|indent| indent * factor);
        text.paragraph_spacing *= factor;
        text.cell = self
            .cell
            .map(|cell| (cell * factor).max(self.smallest_size()));
        text.with_size(size)
    }

    /// After layout has failed: the text without the unknown families of lenient markup, to try
    /// again with, or else the error, naming the tag that caused it if one did.
    pub(super) fn mended(
        &self,
        error: Error,
        find: impl Fn(&Style) -> Result<Font>,
    ) -> Result<Self> {
        if error.kind() != ErrorKind::FontNotFound || self.font_tags.is_empty() {
            return Err(error);
        }
        let mut text = self.clone();
        for FontTag { span, subject } in &self.font_tags {
            let style = &mut text.spans[*span].1;
            match (find(style), subject) {
                (Ok(_), _) => {}
                (Err(error), Some(subject)) => return Err(error.within(subject)),
                (Err(_), None) => style.typeface = None,
            }
        }
        Ok(text)
    }

    /// The physical pixels that an inline box takes along the line, before the baseline and after.
    pub(super) fn box_lengths(&self, place: usize) -> [f32; 3] {
        let lengths = (self.boxes[place].1).lengths(self.direction == Direction::Vertical);
        lengths.map(|length| length * self.scale_factor)
    }

    pub(super) fn physical_cell(&self) -> Option<f32> {
        self.cell.map(|cell| cell * self.scale_factor)
    }

    /// The width in physical pixels, if lines wrap.
    pub(super) fn physical_width(&self) -> Option<f32> {
        self.width.map(|width| width * self.scale_factor)
    }
}

#[cfg(feature = "hyphenation")]
pub(super) fn hyphenation_rules(tag: &str) -> Option<hypher::Lang> {
    let code: [u8; 2] = tag.split(['-', '_']).next()?.as_bytes().try_into().ok()?;
    hypher::Lang::from_iso(code.map(|letter| letter.to_ascii_lowercase()))
}

impl Default for Text {
    fn default() -> Self {
        Self::new("")
    }
}
