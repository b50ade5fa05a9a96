//! What `layout`, `render` and `atlas` are given: text, fonts and styles.

mod encoding;
mod fit;
mod markup;
mod style;

use std::{
    cell::RefCell,
    collections::HashMap,
    error::Error,
    fs::File,
    io::{self, Read},
    path::{Path, PathBuf},
};

use fit::FitArgs;
use gridfit::{Font, Fonts, Layout, Style, Text};
use markup::MarkupArgs;
pub use style::positive;
use style::{ParagraphArgs, Span, StyleArgs};

use crate::args::{FaceArgs, GlyphArgs};

/// The longest text that layout takes, in its widest encoding.
const MAX_FILE_BYTES: u64 = 16 << 20;

#[derive(clap::Args)]
pub struct TextArgs {
    /// The text
    text: Option<String>,
    /// Read the text from a file in UTF-8 or UTF-16, or from standard input with -
    #[arg(long, value_name = "FILE", conflicts_with = "text")]
    text_file: Option<PathBuf>,
    /// The encoding of a file that has no byte-order mark, such as windows-1252 or shift_jis
    #[arg(long, value_name = "NAME", requires = "text_file", value_parser = encoding::parse)]
    encoding: Option<&'static encoding_rs::Encoding>,
}

impl TextArgs {
    /// The text, if any was given. A file's last line ending does not start another line.
    pub fn read(&self) -> Result<Option<String>, Box<dyn Error>> {
        let Some(path) = &self.text_file else {
            return Ok(self.text.clone());
        };
        let text = read_file(path).map_err(|error| error.to_string());
        let text = text.and_then(|bytes| encoding::decode(&bytes, self.encoding));
        let text = text.map_err(|cause| format!("{}: {cause}", path.display()))?;
        let text = text.strip_suffix('\n').unwrap_or(&text);
        Ok(Some(text.strip_suffix('\r').unwrap_or(text).into()))
    }
}

fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    let source: Box<dyn Read> = match path.to_str() {
        Some("-") => Box::new(io::stdin()),
        _ => Box::new(File::open(path)?),
    };
    let mut bytes = Vec::new();
    if source.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)? as u64 > MAX_FILE_BYTES {
        return Err(io::Error::other(format!(
            "it is over {MAX_FILE_BYTES} bytes: split it"
        )));
    }
    Ok(bytes)
}

#[derive(clap::Args)]
pub struct FontArgs {
    /// A path or a family name; repeat it for fallbacks [default: the embedded DejaVu Sans]
    #[arg(long)]
    font: Vec<PathBuf>,
    /// Fall back only to the fonts given
    #[arg(long)]
    no_system_fonts: bool,
    #[command(flatten)]
    face: FaceArgs,
    /// By path and face. A file that is opened twice gives two fonts, which are not shaped as one.
    #[arg(skip)]
    opened: RefCell<HashMap<(PathBuf, u32), Font>>,
}

impl FontArgs {
    /// The first font, and a collection that starts with it. `--face` and `--var` are for it alone.
    pub fn open(&self, style: &Style) -> Result<(Font, Fonts), Box<dyn Error>> {
        let first = match self.font.first() {
            Some(path) if is_path(path) => self.face.vary(self.open_file(path, self.face.face)?)?,
            Some(name) => open_face(name, &self.face, style)?,
            None => without_file(Font::embedded(), &self.face)?,
        };
        let mut fonts = Fonts::from(first.clone()).with_system_fonts(!self.no_system_fonts);
        for name in self.font.iter().skip(1) {
            fonts.add(self.open_font(name, style)?);
        }
        if !self.no_system_fonts {
            fonts.add(Font::embedded());
        }
        Ok((first, fonts))
    }

    fn open_font(&self, name: &Path, style: &Style) -> gridfit::Result<Font> {
        if is_path(name) {
            self.open_file(name, 0)
        } else {
            find_family(name, style)
        }
    }

    fn open_file(&self, path: &Path, face: u32) -> gridfit::Result<Font> {
        let key = (path.canonicalize().unwrap_or_else(|_| path.into()), face);
        if let Some(font) = self.opened.borrow().get(&key) {
            return Ok(font.clone());
        }
        let font = Font::open_at(path, face)?;
        self.opened.borrow_mut().insert(key, font.clone());
        Ok(font)
    }
}

/// Opens a path, or the face of an installed family that is nearest to a style.
pub fn open_face(name: &Path, face: &FaceArgs, style: &Style) -> Result<Font, Box<dyn Error>> {
    if is_path(name) {
        Ok(face.open(name)?)
    } else {
        without_file(find_family(name, style)?, face)
    }
}

fn without_file(font: Font, face: &FaceArgs) -> Result<Font, Box<dyn Error>> {
    match face.face {
        0 => Ok(face.vary(font)?),
        index => Err(format!("--face {index} needs the path of a collection file").into()),
    }
}

fn is_path(name: &Path) -> bool {
    const EXTENSIONS: [&str; 7] = ["ttf", "otf", "ttc", "otc", "otb", "woff", "woff2"];
    let extension = name.extension().unwrap_or_default();
    name.is_file()
        || name.components().count() > 1
        || EXTENSIONS
            .iter()
            .any(|known| extension.eq_ignore_ascii_case(known))
}

fn find_family(name: &Path, style: &Style) -> gridfit::Result<Font> {
    let style = style.clone().with_family(&name.to_string_lossy());
    let installed = Fonts::empty().with_system_fonts(true).find(&style);
    installed.or_else(|_| Fonts::from(Font::embedded()).find(&style))
}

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
