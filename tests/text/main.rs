//! Layout through the public interface, mostly in a font whose every glyph is 10 by 20 pixels.

#[path = "../support/mod.rs"]
mod support;

mod bidi;
mod engines;
mod fallback;
mod fit;
mod fonts;
mod grid;
mod hinted;
mod hostile;
#[cfg(feature = "hyphenation")]
mod hyphenation;
mod links;
mod markup;
mod paragraphs;
mod punctuation;
mod queries;
mod ruby;
mod seams;
mod spans;
mod vertical;

use gridfit::{Font, Fonts, Glyph, GlyphOptions, GlyphRun, Hinting, Layout, Text};
use support::FontBuilder;

const UNHINTED: GlyphOptions = GlyphOptions::new().with_hinting(Hinting::None);

/// A font with a half-em box for each character.
fn boxes(family: &str, characters: impl IntoIterator<Item = char>) -> FontBuilder {
    let glyph = || support::Glyph::rectangle(50, 0, 450, 700).advance(500);
    let font = FontBuilder::new(1000).family(family);
    characters
        .into_iter()
        .fold(font, |font, character| font.character(character, glyph()))
}

fn usual_boxes() -> FontBuilder {
    let others = "…\u{a0}אבגדהוזחט日本語。「」ภาษาไทยง่สนุก".chars();
    let mark = support::Glyph::rectangle(-300, 750, -200, 800).advance(0);
    boxes("Boxes", (' '..='~').chain(others)).character('\u{301}', mark)
}

fn dejavu() -> Font {
    Font::from_bytes(dejavu::sans::regular()).unwrap()
}

/// Unhinted text at 20 pixels.
fn text(string: &str) -> Text {
    Text::new(string).with_size(20.0).with_options(UNHINTED)
}

fn lay_out(text: Text) -> Layout {
    in_font(usual_boxes().open(), text)
}

fn in_font(font: Font, text: Text) -> Layout {
    Fonts::from(font).layout(&text).unwrap()
}

fn lines(layout: &Layout) -> Vec<&str> {
    layout
        .lines()
        .iter()
        .map(|line| &layout.text()[line.range()])
        .collect()
}

fn runs(layout: &Layout) -> Vec<&GlyphRun> {
    layout.lines().iter().flat_map(|line| line.runs()).collect()
}

fn glyphs(layout: &Layout) -> Vec<Glyph> {
    runs(layout)
        .into_iter()
        .flat_map(GlyphRun::glyphs)
        .copied()
        .collect()
}

fn xs(layout: &Layout) -> Vec<f32> {
    glyphs(layout).iter().map(|glyph| glyph.x).collect()
}

/// What each line shows from left to right, read back from its glyphs.
fn shown(layout: &Layout) -> Vec<String> {
    let read = |run: &GlyphRun| {
        let characters = run.font().characters();
        let read = |glyph: &Glyph| {
            characters
                .iter()
                .find(|(_, id)| *id == glyph.id)
                .map_or('?', |c| c.0)
        };
        run.glyphs().iter().map(read).collect::<String>()
    };
    layout
        .lines()
        .iter()
        .map(|line| line.runs().iter().map(read).collect())
        .collect()
}
