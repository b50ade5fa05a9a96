//! What `layout`, `render` and `atlas` are given: text, fonts and styles.

mod encoding;
mod fit;
mod fonts;
mod markup;
mod style;
mod text;

use std::error::Error;

use fit::FitArgs;
use fonts::is_path;
pub use fonts::{FontArgs, open_face};
use gridfit::{Font, Fonts, Layout, Text};
use markup::MarkupArgs;
use style::{ParagraphArgs, Span, StyleArgs};
pub use text::TextArgs;

use crate::args::GlyphArgs;

/// Everything that decides a layout.
#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("cut").args(["max_lines", "fit"]).multiple(true))]
#[command(group = clap::ArgGroup::new("languages").args(["language", "span", "markup"]).multiple(true))]
pub struct LayoutArgs {
    #[command(flatten)]
    text: TextArgs,
    #[command(flatten)]
    fonts: FontArgs,
    #[command(flatten)]
    glyphs: GlyphArgs,
    #[command(flatten)]
    pub style: StyleArgs,
    /// Style a range of bytes, as in 0..5,bold,color=#c00,font=serif,hinting=full; repeatable
    #[arg(long, value_parser = style::span, help_heading = "Style")]
    span: Vec<Span>,
    #[command(flatten)]
    pub paragraphs: ParagraphArgs,
    #[command(flatten)]
    markup: MarkupArgs,
    #[command(flatten)]
    pub fitting: FitArgs,
}

impl LayoutArgs {
    pub fn fonts(&self) -> Result<(Font, Fonts), Box<dyn Error>> {
        self.fonts.open(&self.style.style())
    }

    /// The text, if any was given, with no styles but those of its markup.
    pub fn text(&self) -> Result<Option<Text>, Box<dyn Error>> {
        let source = self.text.read()?;
        source.map(|source| self.markup.read(source)).transpose()
    }

    pub fn lay_out(&self, fonts: &mut Fonts, text: Text) -> gridfit::Result<Layout> {
        let language = self
            .style
            .language
            .as_deref()
            .filter(|_| self.paragraphs.hyphenate);
        let text = self.styled(fonts, text)?;
        if let Some(language) = language.filter(|language| !Text::can_hyphenate(language)) {
            crate::warn(&format!(
                "warning: there are no hyphenation rules for {language:?}"
            ));
        }
        match self.fitting.fit() {
            Some(fit) => Ok(fonts.fit(&text, fit)?.layout),
            None => fonts.layout(&text),
        }
    }

    /// The text with all the options applied.
    fn styled(&self, fonts: &Fonts, text: Text) -> gridfit::Result<Text> {
        let text = self.paragraphs.apply(text).with_style(self.style.style());
        let text = text.with_options(self.glyphs.options());
        self.span.iter().try_fold(text, |text, span| {
            let mut style = span.style.style();
            if let Some(name) = &span.font {
                // A family that is already in use must not become a second font.
                let family = style.clone().with_family(&name.to_string_lossy());
                let known = (!is_path(name)).then(|| fonts.find(&family).ok()).flatten();
                let font = known.map_or_else(|| self.fonts.open_font(name, &style), Ok)?;
                style = style.with_font(&font);
            }
            if let Some(glyphs) = &span.glyphs {
                style = style.with_options(glyphs.options());
            }
            Ok(text.with_span(span.range.clone(), style))
        })
    }
}
