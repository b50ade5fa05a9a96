//! Fonts, by their paths or their families.

use std::{
    cell::RefCell,
    collections::HashMap,
    error::Error,
    path::{Path, PathBuf},
};

use gridfit::{Font, Fonts, Style};

use crate::args::FaceArgs;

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

    pub(super) fn open_font(&self, name: &Path, style: &Style) -> gridfit::Result<Font> {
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
        Ok(face.vary(Font::open_at(name, face.face)?)?)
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

pub(super) fn is_path(name: &Path) -> bool {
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
