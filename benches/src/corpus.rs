//! Where the fonts are: in the conformance checks' corpus, or else wherever this system has some.

use std::path::PathBuf;

use cosmic_text::fontdb;
use gridfit::Font;

const FONTS: &str = "GRIDFIT_FONTS";

pub fn exists() -> bool {
    std::env::var_os(FONTS).is_some()
}

pub fn setting(name: &str) -> String {
    std::env::var(name).unwrap_or_else(|_| panic!("{name} is not set: start with benches/run"))
}

/// The path of a conformance font, such as `DejaVuSans.ttf`, or of another in its package.
pub fn font_path(file_name: &str) -> PathBuf {
    let paths = setting(FONTS);
    let found = paths
        .lines()
        .map(|path| PathBuf::from(path).with_file_name(file_name))
        .find(|path| path.exists());
    found.unwrap_or_else(|| panic!("{file_name} is not in the corpus"))
}

/// The ideographs that a font has.
pub fn ideographs(font: &Font) -> impl Iterator<Item = char> {
    ('\u{4e00}'..='\u{9fff}').filter(|&character| font.glyph(character).is_some())
}

/// IPA Gothic, or without the corpus an installed font with 3,000 ideographs.
pub fn cjk_font() -> Option<&'static [u8]> {
    if exists() {
        return Some(std::fs::read(font_path("ipag.ttf")).expect("a font").leak());
    }
    let mut installed = fontdb::Database::new();
    installed.load_system_fonts();
    let found = installed.faces().find_map(|face| match &face.source {
        fontdb::Source::File(path) => {
            ideographs(&Font::open(path).ok()?).nth(3000)?;
            println!("\nThe ideographs are those of {}.", path.display());
            std::fs::read(path).ok()
        }
        _ => None,
    });
    if found.is_none() {
        println!("\nNo installed font has 3,000 ideographs, so their rows are left out.");
    }
    Some(found?.leak())
}
