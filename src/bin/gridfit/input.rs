//! What `layout`, `render` and `atlas` are given: text, fonts and styles.

mod encoding;
mod style;

use std::{
    error::Error,
    fs::File,
    io::{self, Read},
    path::{Path, PathBuf},
};

use gridfit::{Font, Fonts, Text};
use style::{Look, ParagraphArgs, Span, StyleArgs};
pub use style::{REGULAR, positive};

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
}

impl FontArgs {
    /// The first font, and a collection that starts with it. `--face` and `--var` are for it alone.
    pub fn open(&self, look: Look) -> Result<(Font, Fonts), Box<dyn Error>> {
        let first = match self.font.first() {
            Some(name) => open_face(name, &self.face, look)?,
            None => self.face.vary(Font::embedded())?,
        };
        let mut fonts = Fonts::from(first.clone()).with_system_fonts(!self.no_system_fonts);
        for name in self.font.iter().skip(1) {
            fonts.add(open_font(name, look)?);
        }
        if !self.no_system_fonts {
            fonts.add(Font::embedded());
        }
        Ok((first, fonts))
    }
}

/// Opens a path or an installed family.
pub fn open_face(name: &Path, face: &FaceArgs, look: Look) -> gridfit::Result<Font> {
    if is_path(name) {
        face.open(name)
    } else {
        face.vary(find_family(name, look)?)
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

fn open_font(name: &Path, look: Look) -> gridfit::Result<Font> {
    if is_path(name) {
        Font::open(name)
    } else {
        find_family(name, look)
    }
}

fn find_family(name: &Path, (weight, stretch, italic): Look) -> gridfit::Result<Font> {
    let find = |fonts: Fonts| fonts.find(&name.to_string_lossy(), weight, stretch, italic);
    find(Fonts::from_iter([]).with_system_fonts(true)).or_else(|_| find(Font::embedded().into()))
}

/// Everything that decides a layout.
#[derive(clap::Args)]
pub struct LayoutArgs {
    #[command(flatten)]
    pub text: TextArgs,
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
}

impl LayoutArgs {
    pub fn fonts(&self) -> Result<(Font, Fonts), Box<dyn Error>> {
        self.fonts.open(self.style.look())
    }

    /// The text with all the options applied.
    pub fn styled(&self, text: Text) -> gridfit::Result<Text> {
        let text = self.paragraphs.apply(text).with_style(self.style.style());
        let text = text.with_options(self.glyphs.options());
        self.span.iter().try_fold(text, |text, span| {
            let mut style = span.style.style();
            if let Some(name) = &span.font {
                style = style.with_font(&open_font(name, span.style.look())?);
            }
            if let Some(glyphs) = &span.glyphs {
                style = style.with_options(glyphs.options());
            }
            Ok(text.with_span(span.range.clone(), style))
        })
    }
}
