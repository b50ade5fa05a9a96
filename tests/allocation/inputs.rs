//! Every kind of input, in any amount, with the work that a program would do with it.

use std::hint::black_box;

use gridfit::{
    Align, AtlasExport, BmFontFormat, Canvas, Color, Compositor, Direction, EditCommand, Editor,
    EditorOptions, Fit, Font, Fonts, GlyphId, GlyphOptions, Grapheme, Icon, InlineBox, Item,
    Layout, Markup, Motion, Movement, Rasterizer, ScaledFont, Style, Text, TextPath, TriangleMesh,
    Triangulator,
    path::{Path, math::point},
};

use crate::support::{Data, color, variations};

/// A name, an amount that takes some milliseconds, and the work for any amount.
pub type Input = (&'static str, usize, fn(usize));

const WORDS: &str = "Some words, ";

#[rustfmt::skip]
pub const INPUTS: &[Input] = &[
    ("markup: tags", 6000, |n| parse(&"<b>a</b><color=red>b</color>".repeat(n / 2))),
    ("markup: entities", 100_000, |n| parse(&"&lt;&#65;".repeat(n / 3))),
    ("markup: mistakes", 20_000, |n| parse(&"<x></b><b a=\"".repeat(n))),
    ("placeholders", 30_000, |n| fill(&"{v} ".repeat(n), "Bob")),
    ("placeholders: one value", 100_000, |n| fill("{v}", &"a\u{2067}\n".repeat(n / 2))),
    ("links", 3000, |n| hover(&marked_up(&"<link=a>go</link> ".repeat(n)))),
    ("links: one", 3000, |n| hover(&wrapped(words(n).with_link(0..n * WORDS.len(), "a")))),
    ("ruby", 2000, |n| _ = marked_up(&"<ruby=reading>base</ruby> ".repeat(n))),
    ("ruby: one base", 4000, |n| _ = wrapped(words(n).with_ruby(0..n * WORDS.len(), &"a".repeat(1024)))),
    ("inline boxes", 10_000, |n| _ = wrapped(repeated(n, |text| text.push_box(InlineBox::new(0, 9.0, 9.0))))),
    ("icons", 5000, |n| { let icon = icon(2); draw(&wrapped(repeated(n, |text| text.push_icon(&icon, Style::new())))) }),
    ("icons: different ones", 1000, |n| draw(&wrapped(repeated(n, |text| text.push_icon(&icon(2), Style::new()))))),
    ("icons: pixels", 300_000, |n| draw(&Layout::from_icon(&icon(n.isqrt()), 20.0, Color::WHITE, 1.0).unwrap())),
    ("icons: curves", 3000, |n| draw(&Layout::from_icon(&Icon::from_path(zigzag(n), n as f32, n as f32).unwrap(), 20.0, Color::WHITE, 1.0).unwrap())),
    ("icons: curves that cross", 2000, |n| draw(&Layout::from_icon(&Icon::from_path(fish_scales(n / 3), 1.0, 1.0).unwrap(), 20.0, Color::WHITE, 1.0).unwrap())),
    ("cells", 2000, |n| _ = wrapped(Text::new("│a日\t█😀".repeat(n)).with_cell_width(9.0))),
    ("columns", 3000, |n| _ = wrapped(words(n).with_direction(Direction::Vertical))),
    ("justifying and indents", 3000, |n| _ = wrapped(words(n).with_align(Align::Justify).with_indents(9.0, 20.0))),
    ("paragraphs", 5000, |n| _ = wrapped(Text::new("a\n".repeat(n)).with_paragraph_spacing(4.0))),
    ("soft hyphens", 3000, |n| _ = wrapped(Text::new("of\u{ad}fice".repeat(n)))),
    #[cfg(feature = "hyphenation")]
    ("hyphenation", 2000, |n| _ = wrapped(hyphenated("Einstellungen ".repeat(n)))),
    #[cfg(feature = "hyphenation")]
    ("hyphenation: one word", 2000, |n| _ = wrapped(hyphenated("Einstellungen".repeat(n)))),
    ("shaping once", 1000, |n| { let mut fonts = fonts(); fonts.shape(&words(n)).unwrap().layout(&mut fonts, 300.0).unwrap(); }),
    ("fitting", 500, |n| _ = fonts().fit(&words(n), Fit::new(300.0, n as f32)).unwrap()),
    ("fitting: cut off", 1000, |n| _ = fonts().fit(&Text::new("word".repeat(n)), Fit::new(300.0, 90.0).with_min_size(9.0)).unwrap()),
    ("effects", 300, |n| draw(&marked_up(&format!("<outline=1><glow=2><u>{}", WORDS.repeat(n))))),
    ("effects: one gradient", 1000, |n| draw(&marked_up(&format!("<gradient=red,blue>{}", WORDS.repeat(n))))),
    ("effects: gradients on a line", 1000, |n| draw(&one_line(&"<gradient=red,blue>a</gradient>".repeat(n)))),
    ("effects: underlines on a line", 1000, |n| draw(&one_line(&"<u><outline=1>a</outline></u>b".repeat(n)))),
    ("animated tags", 1000, |n| draw(&marked_up(&"<wave>a</wave> <rainbow>b</rainbow> ".repeat(n)))),
    ("reveal and animation", 300, |n| triangulate(Item::new(&wrapped(words(n))).with_reveal(9.5 * n as f32).with_animation(&rocking))),
    ("fading", 300, |n| triangulate(Item::new(&wrapped(words(n))).with_outline(1.0, Color::BLACK).with_tint(Color::rgba(9, 9, 9, 99)))),
    ("paths for text: pieces", 50_000, |n| _ = black_box(TextPath::new(&zigzag(n)).unwrap())),
    ("paths for text: letters", 300, |n| triangulate(Item::new(&one_line(&WORDS.repeat(n))).with_path(&TextPath::new(&zigzag(99)).unwrap(), 0.0))),
    ("paths and meshes", 30, |n| _ = TriangleMesh::fill(&wrapped(words(n)).to_path().unwrap(), 0.1).unwrap()),
    ("triangles: items", 5000, |n| { let label = wrapped(words(1)); _ = Triangulator::new().prepare([99, 99], vec![&label; n]).unwrap() }),
    ("editor: text", 200_000, |n| edit(&"Some words\n".repeat(n), [EditCommand::SelectAll, EditCommand::Cut, EditCommand::Undo])),
    ("editor: one paragraph", 1000, |n| edit(&WORDS.repeat(n), [EditCommand::Insert("a".into()), EditCommand::SelectAll])),
    ("editor: keys and undo", 200, |n| edit("", (0..n).map(|_| EditCommand::Insert("a\n".into())).chain((0..n).map(|_| EditCommand::Undo)))),
    ("editor: moves", 300, |n| edit(&"Some words\n".repeat(n), (0..n).map(|_| EditCommand::Select(Movement::Down)))),
    ("editor: pre-edit", 500, |n| edit("", [EditCommand::Preedit { text: WORDS.repeat(n), cursor: Some(0..n) }])),
    ("editor: no words", 6000, |n| edit(&"!".repeat(n), by_words())),
    ("editor: one word", 6000, |n| edit(&"a".repeat(n), by_words())),
    ("editor: Thai words", 600, |n| edit(&"ภาษาไทย".repeat(n), by_words())),
    ("editor: Japanese words", 600, |n| edit(&"日本語の言葉".repeat(n), by_words())),
    ("editor: marks", 6000, |n| edit(&"\u{301}".repeat(n), [EditCommand::Move(Movement::Right), EditCommand::Backspace])),
    ("editor: styles", 5000, style),
    ("editor: screen readers", 1000, |n| _ = Editor::new(&"Some words\n".repeat(n), EditorOptions::new()).accessible_text(&mut fonts(), ..).unwrap()),
    ("variations", 1000, vary),
    ("COLR layers", 1000, |n| picture(&color::layered(&vec![[color::LEFT_HALF, color::RED]; n]).open())),
    ("sbix pixels", 100_000, sbix),
    #[cfg(feature = "svg")]
    ("SVG shapes", 500, |n| picture(&color::svg(&format!("<g id='glyph1'>{}</g>", "<rect width='9' height='9'/>".repeat(n))).open())),
    #[cfg(feature = "svg")]
    ("SVG references", 300, |n| picture(&color::svg(&svg_references(n)).open())),
    #[cfg(feature = "svg")]
    ("SVG document", 10_000, |n| picture(&color::svg(&format!("{}<rect id='glyph1' width='9' height='9'/>", "<g id='a'/>".repeat(n))).open())),
    #[cfg(feature = "woff")]
    ("WOFF bytes", 3_000_000, |n| _ = Font::from_bytes(crate::support::woff::woff(&color::shapes().table(b"junk", vec![0; n]), |len| len)).unwrap()),
    ("XML export", 300, |n| _ = AtlasExport::new(&font(), &[12.0]).with_text("a").with_glyphs(&font(), (1..n as u32).map(GlyphId)).with_kerning(false).with_bmfont(BmFontFormat::Xml).build().unwrap()),
];

fn font() -> Font {
    static FONT: std::sync::OnceLock<Font> = std::sync::OnceLock::new();
    let open = || Font::from_bytes(dejavu::sans::regular()).unwrap();
    FONT.get_or_init(open).clone()
}

fn fonts() -> Fonts {
    Fonts::from(font())
}

fn words(count: usize) -> Text {
    Text::new(WORDS.repeat(count))
}

fn repeated(count: usize, mut push: impl FnMut(&mut Text)) -> Text {
    let mut text = Text::default();
    (0..count).for_each(|_| push(&mut text));
    text
}

fn wrapped(text: Text) -> Layout {
    fonts().layout(&text.with_width(300.0)).unwrap()
}

fn marked_up(source: &str) -> Layout {
    wrapped(Markup::new().parse(source).unwrap())
}

fn one_line(source: &str) -> Layout {
    fonts()
        .layout(&Markup::new().parse(source).unwrap())
        .unwrap()
}

#[cfg(feature = "hyphenation")]
fn hyphenated(string: String) -> Text {
    let german = Style::new().with_language("de");
    Text::new(string).with_style(german).with_hyphenation(true)
}

fn parse(source: &str) {
    black_box(&Markup::new().with_lenient(true).parse(source).unwrap());
}

fn fill(source: &str, value: &str) {
    black_box(&Markup::new().fill(source, &[("v", &value)]).unwrap());
}

fn hover(layout: &Layout) {
    let link = layout.link_at(3.0, 8.0).unwrap();
    black_box(layout.rects(link.range()));
    let underlined = Style::new().with_underline(true);
    black_box(layout.restyled(link.range(), &underlined).unwrap());
}

fn icon(side: usize) -> Icon {
    Icon::from_rgba(&vec![255; 4 * side * side], side as u32, side as u32).unwrap()
}

fn zigzag(pieces: usize) -> Path {
    let mut path = Path::builder();
    path.begin(point(0.0, 99.0));
    (0..pieces).for_each(|at| _ = path.line_to(point(at as f32, (at % 2) as f32)));
    path.close();
    path.build()
}

/// Triangles that fill a unit square, each overlapping the next, with no two corners level.
fn fish_scales(count: usize) -> Path {
    let (mut path, columns) = (Path::builder(), count.isqrt());
    let side = 1.0 / (columns + 2) as f32;
    for at in 0..count {
        let (x, y) = (
            (at % columns) as f32 * side,
            at as f32 / columns as f32 * side,
        );
        path.begin(point(x, y));
        path.line_to(point(x + 1.53 * side, y + 0.31 * side));
        path.line_to(point(x + 0.27 * side, y + 0.83 * side));
        path.close();
    }
    path.build()
}

fn rocking(grapheme: &Grapheme) -> Motion {
    Motion::new().with_rotation((grapheme.index % 3) as f32 / 9.0)
}

/// All of the item is in view.
fn triangulate(item: Item) {
    let mut triangulator = Triangulator::new();
    let triangles = triangulator.prepare([1 << 20; 2], [item]).unwrap();
    assert!(!triangles.vertices().is_empty());
}

fn draw(layout: &Layout) {
    let item = Item::new(layout).with_time(0.1);
    let mut canvas = Canvas::new(99, 20, Color::WHITE).unwrap();
    Compositor::new().draw(&mut canvas, [item]).unwrap();
    triangulate(item);
}

fn edit(text: &str, commands: impl IntoIterator<Item = EditCommand>) {
    let (mut editor, mut fonts) = (Editor::new(text, EditorOptions::new()), fonts());
    for command in commands {
        editor.apply(&mut fonts, command).unwrap();
        editor.view(&mut fonts).unwrap();
    }
}

fn by_words() -> [EditCommand; 4] {
    use Movement::{NextWord, PreviousWord, WordLeft, WordRight};
    [WordRight, WordLeft, NextWord, PreviousWord].map(EditCommand::Move)
}

fn style(count: usize) {
    let mut editor = Editor::new(&"word\n".repeat(count), EditorOptions::new());
    for at in 0..count {
        let color = Color::rgb(at as u8, 0, 0);
        editor.add_style(5 * at..5 * at + 4, Style::new().with_color(color));
    }
    editor.replace(0..0, "a");
    editor.view(&mut fonts()).unwrap();
}

fn vary(count: usize) {
    let font = variations::variable().character('a', crate::support::Glyph::rectangle(0, 0, 9, 9));
    let mut text = Text::default();
    (0..count).for_each(|at| text.push("a", Style::new().with_weight(100.0 + at as f32 / 16.0)));
    draw(&Fonts::from(font.open()).layout(&text).unwrap());
}

fn picture(font: &Font) {
    let scaled = ScaledFont::new(font, 16.0, GlyphOptions::new()).unwrap();
    assert!(
        Rasterizer::new()
            .image(&scaled, GlyphId(1))
            .unwrap()
            .width()
            > 0
    );
}

fn sbix(pixels: usize) {
    let side = pixels.isqrt() as u32;
    let data = Data::new().i16s([0, 0]).bytes("png ");
    let data = data.bytes(color::plain_png(side, [255; 4]));
    picture(&color::sbix([data, Data::new(), Data::new(), Data::new()]).open());
}

#[cfg(feature = "svg")]
fn svg_references(count: usize) -> String {
    let gradient =
        |at| format!("<linearGradient id='g{at}'><stop/><stop offset='1'/></linearGradient>");
    let shape = |at| format!("<rect width='9' height='9' fill='url(#g{at})'/>");
    let shapes = String::from_iter((0..count).map(shape));
    format!("<g id='glyph1'>{shapes}</g>") + &String::from_iter((0..count).map(gradient))
}
