//! The options that style text and shape its paragraphs.

use std::{ops::Range, path::PathBuf};

use clap::{Parser, ValueEnum};
use gridfit::{Align, Baseline, Color, Direction, Style, Text};

use crate::{
    args::GlyphArgs,
    numbers::{not_negative, positive, size},
};

#[derive(Clone, clap::Args)]
#[command(next_help_heading = "Style")]
pub struct StyleArgs {
    /// Pixels per em [default: 16]
    #[arg(long, value_name = "PX", value_parser = size, allow_negative_numbers = true)]
    pub size: Option<f32>,
    /// The colour of the text, as #rgb, #rgba, #rrggbb or #rrggbbaa [default: #000]
    #[arg(long)]
    color: Option<Color>,
    /// A colour to fill the line with behind the text
    #[arg(long, value_name = "COLOR")]
    highlight: Option<Color>,
    /// From 1 to 1000: 400 is regular and 700 bold
    #[arg(long, value_parser = positive)]
    weight: Option<f32>,
    /// The same as --weight 700
    #[arg(long, conflicts_with = "weight")]
    bold: bool,
    /// The width of the face, in percent of normal
    #[arg(long, value_name = "PERCENT", value_parser = positive)]
    stretch: Option<f32>,
    /// Use an italic or oblique face, or slant the upright one
    #[arg(long)]
    italic: bool,
    /// Draw a line under the text
    #[arg(long)]
    underline: bool,
    /// Draw a line through the text
    #[arg(long)]
    strikeout: bool,
    /// Make the text smaller and lower
    #[arg(long)]
    subscript: bool,
    /// Make the text smaller and higher
    #[arg(long, conflicts_with = "subscript")]
    superscript: bool,
    /// Room to add after each character
    #[arg(long, value_name = "PX", allow_negative_numbers = true)]
    letter_spacing: Option<f32>,
    /// A BCP 47 tag, such as sr or zh-Hant
    #[arg(long, value_name = "TAG")]
    pub language: Option<String>,
    /// OpenType features, such as tnum,-liga,salt=2
    #[arg(long, alias = "feature", value_delimiter = ',', value_parser = feature, allow_hyphen_values = true)]
    features: Vec<(String, u32)>,
}

fn feature(text: &str) -> Result<(String, u32), String> {
    let (tag, value) = match (text.split_once('='), text.strip_prefix('-')) {
        (Some((tag, value)), _) => (tag, value.parse().ok()),
        (None, Some(tag)) => (tag, Some(0)),
        (None, None) => (text.trim_start_matches('+'), Some(1)),
    };
    let value = value.filter(|_| tag.len() == 4);
    Ok((
        tag.into(),
        value.ok_or("write a tag of four characters, as in tnum, -liga or salt=2")?,
    ))
}

/// Applies a builder method if its value was given.
fn given<T, V>(subject: T, value: Option<V>, with: impl FnOnce(T, V) -> T) -> T {
    match value {
        Some(value) => with(subject, value),
        None => subject,
    }
}

impl StyleArgs {
    fn weight(&self) -> Option<f32> {
        self.weight.or(self.bold.then_some(700.0))
    }

    pub fn style(&self) -> Style {
        let baseline = self.subscript.then_some(Baseline::Subscript);
        let baseline = baseline.or(self.superscript.then_some(Baseline::Superscript));
        let mut style = given(Style::new(), self.size, Style::with_size);
        style = given(style, self.color, Style::with_color);
        style = given(style, self.highlight, Style::with_background);
        style = given(style, self.weight(), Style::with_weight);
        style = given(style, self.stretch, Style::with_stretch);
        style = given(style, self.italic.then_some(true), Style::with_italic);
        style = given(style, self.underline.then_some(true), Style::with_underline);
        style = given(style, self.strikeout.then_some(true), Style::with_strikeout);
        style = given(style, baseline, Style::with_baseline);
        style = given(style, self.letter_spacing, Style::with_letter_spacing);
        style = given(style, self.language.as_deref(), Style::with_language);
        self.features
            .iter()
            .fold(style, |style, (tag, value)| style.with_feature(tag, *value))
    }
}

/// A `--span`: the style options again, without their dashes, for a range of bytes.
#[derive(Clone, Parser)]
#[command(no_binary_name = true, disable_help_flag = true)]
pub struct Span {
    #[arg(value_parser = byte_range)]
    pub range: Range<usize>,
    #[arg(long)]
    pub font: Option<PathBuf>,
    #[command(flatten)]
    pub glyphs: Option<GlyphArgs>,
    #[command(flatten)]
    pub style: StyleArgs,
}

fn byte_range(text: &str) -> Result<Range<usize>, &'static str> {
    let range = || {
        let (start, end) = text.split_once("..")?;
        Some(start.parse().ok()?..end.parse().ok()?)
    };
    range().ok_or("start with a range of bytes, such as 0..5")
}

pub fn span(text: &str) -> Result<Span, String> {
    let mut parts = text.split(',').map(str::trim);
    let words = parts
        .next()
        .map(String::from)
        .into_iter()
        .chain(parts.map(|part| format!("--{part}")));
    Span::try_parse_from(words).map_err(|error| {
        let message = error.to_string();
        message
            .lines()
            .next()
            .unwrap_or_default()
            .trim_start_matches("error: ")
            .into()
    })
}

#[derive(Clone, Copy, ValueEnum)]
enum AlignArg {
    Start,
    End,
    Left,
    Right,
    #[value(alias = "centre")]
    Center,
    Justify,
}

#[derive(Clone, Copy, ValueEnum)]
enum DirectionArg {
    Auto,
    Ltr,
    Rtl,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Paragraphs")]
pub struct ParagraphArgs {
    /// Wrap lines, or columns, at this length
    #[arg(long, value_name = "PX", value_parser = positive, allow_negative_numbers = true)]
    pub width: Option<f32>,
    /// Where lines sit within the width
    #[arg(long, value_enum, default_value = "start")]
    align: AlignArg,
    /// The way that paragraphs read; auto follows the first letter of each
    #[arg(long, value_enum, default_value = "auto")]
    direction: DirectionArg,
    /// Set the text in columns, from right to left
    #[arg(long, conflicts_with = "direction")]
    pub vertical: bool,
    /// The height of lines as a multiple of the size [default: the font's]
    #[arg(long, value_name = "MULTIPLE", value_parser = positive)]
    line_height: Option<f32>,
    /// Indent the first line of each paragraph
    #[arg(long, value_name = "PX", default_value = "0", value_parser = not_negative, allow_negative_numbers = true)]
    indent: f32,
    /// Indent all but the first line of each paragraph
    #[arg(long, value_name = "PX", default_value = "0", value_parser = not_negative, allow_negative_numbers = true)]
    hanging_indent: f32,
    /// Room between paragraphs
    #[arg(long, value_name = "PX", default_value = "0", value_parser = not_negative, allow_negative_numbers = true)]
    paragraph_spacing: f32,
    /// Set the text on a terminal's grid: each grapheme takes one or two cells of this width
    #[arg(long, value_name = "PX", value_parser = positive, allow_negative_numbers = true)]
    cell: Option<f32>,
    /// Hyphenate by the rules of --language
    #[arg(long, requires = "languages")]
    pub hyphenate: bool,
    /// Tab stops, whose last gap repeats [default: every eight spaces]
    #[arg(long, value_name = "PX", value_delimiter = ',', value_parser = positive)]
    tab_stops: Vec<f32>,
    /// Cut the text off after this many lines
    #[arg(long, value_name = "N")]
    max_lines: Option<usize>,
    /// What marks the cut [default: …]
    #[arg(long, value_name = "TEXT", requires = "cut")]
    ellipsis: Option<String>,
    /// Physical pixels for each pixel that the other options count
    #[arg(long, value_name = "FACTOR", default_value = "1", value_parser = positive)]
    pub scale: f32,
}

impl ParagraphArgs {
    pub fn apply(&self, text: Text) -> Text {
        let align = match self.align {
            AlignArg::Start => Align::Start,
            AlignArg::End => Align::End,
            AlignArg::Left => Align::Left,
            AlignArg::Right => Align::Right,
            AlignArg::Center => Align::Center,
            AlignArg::Justify => Align::Justify,
        };
        let direction = match self.direction {
            _ if self.vertical => Direction::Vertical,
            DirectionArg::Auto => Direction::Auto,
            DirectionArg::Ltr => Direction::LeftToRight,
            DirectionArg::Rtl => Direction::RightToLeft,
        };
        let mut text = text.with_align(align).with_direction(direction);
        text = text
            .with_indents(self.indent, self.hanging_indent)
            .with_paragraph_spacing(self.paragraph_spacing)
            .with_cell_width(self.cell)
            .with_hyphenation(self.hyphenate)
            .with_tab_stops(&self.tab_stops)
            .with_scale_factor(self.scale);
        text = given(text, self.width, Text::with_width);
        text = given(text, self.line_height, Text::with_line_height);
        text = given(text, self.max_lines, Text::with_max_lines);
        given(text, self.ellipsis.as_deref(), Text::with_ellipsis)
    }
}
