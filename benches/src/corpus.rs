//! Where the fonts are.

use std::path::PathBuf;

pub fn setting(name: &str) -> String {
    std::env::var(name).unwrap_or_else(|_| panic!("{name} is not set: start with benches/run"))
}

/// The path of a conformance font, such as `DejaVuSans.ttf`, or of another in its package.
pub fn font_path(file_name: &str) -> PathBuf {
    let paths = setting("GRIDFIT_FONTS");
    let found = paths
        .lines()
        .map(|path| PathBuf::from(path).with_file_name(file_name))
        .find(|path| path.exists());
    found.unwrap_or_else(|| panic!("{file_name} is not in the corpus"))
}
