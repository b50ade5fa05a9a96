//! Benchmarks beside FreeType, swash, fontdue, cosmic-text and glyphon. Start them with `./run`.

mod corpus;
#[cfg(feature = "page")]
mod drop_in;
#[cfg(feature = "layout")]
mod editor;
#[cfg(feature = "page")]
mod frames;
mod freetype;
mod glyphs;
#[cfg(feature = "page")]
mod labels;
#[cfg(feature = "layout")]
mod layout;
mod measure;
#[cfg(feature = "page")]
mod page;
#[cfg(feature = "page")]
mod terminal;

const SUITES: &[(&str, fn())] = &[
    ("glyphs", glyphs::run),
    #[cfg(feature = "layout")]
    ("layout", layout::run),
    #[cfg(feature = "layout")]
    ("editor", editor::run),
    #[cfg(feature = "page")]
    ("page", page::run),
    #[cfg(feature = "page")]
    ("labels", labels::run),
    #[cfg(feature = "page")]
    ("terminal", terminal::run),
    #[cfg(feature = "page")]
    ("drop-in", drop_in::run),
];

fn main() {
    let asked = std::env::args().nth(1).unwrap_or_default();
    let Some((_, run)) = SUITES.iter().find(|(name, _)| *name == asked) else {
        let names: Vec<&str> = SUITES.iter().map(|(name, _)| *name).collect();
        eprintln!(
            "there is no suite {asked:?}: choose from {}",
            names.join(", ")
        );
        std::process::exit(2);
    };
    run();
}
