//! Benchmarks beside FreeType, swash, fontdue, cosmic-text and glyphon. Start them with `./run`.

mod corpus;
mod freetype;
mod glyphs;
#[cfg(feature = "layout")]
mod layout;
mod measure;
#[cfg(feature = "page")]
mod page;

const SUITES: &[(&str, fn())] = &[
    ("glyphs", glyphs::run),
    #[cfg(feature = "layout")]
    ("layout", layout::run),
    #[cfg(feature = "page")]
    ("page", page::run),
];

fn main() {
    let asked: Vec<String> = std::env::args().skip(1).collect();
    let names: Vec<&str> = SUITES.iter().map(|(name, _)| *name).collect();
    if let Some(unknown) = asked.iter().find(|name| !names.contains(&name.as_str())) {
        eprintln!(
            "there is no suite {unknown:?}: choose from {}",
            names.join(", ")
        );
        std::process::exit(2);
    }
    for (name, run) in SUITES {
        if asked.is_empty() || asked.iter().any(|asked| asked == name) {
            run();
        }
    }
}
