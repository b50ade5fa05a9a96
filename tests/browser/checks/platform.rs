//! The features that elsewhere use threads, a clock, files or a blocking wait.

use std::time::Duration;

use gridfit::{
    AtlasExport, Color, ErrorKind, Fit, Font, Fonts, GlyphId, GlyphOptions, Item, RenderOptions,
    ScaledFont, Style, Text,
};

use crate::{
    gpu::{Gpu, viewport},
    picture::Picture,
    samples::*,
    support::{FontBuilder, Glyph, woff},
};

pub async fn many_new_glyphs_need_no_threads(gpu: &Gpu) {
    let mut renderer = gpu.renderer(RenderOptions::new());
    let letters = String::from_iter(('\u{100}'..'\u{250}').chain('\u{400}'..'\u{460}'));
    let layouts = [lay_out(white_text(&letters, 13.0).with_width(370.0))];
    gpu.check("many new glyphs", &mut renderer, &column(&layouts))
        .await;
    assert!(renderer.stats().rasterized > 400);
}

pub async fn a_time_budget_needs_no_threads(gpu: &Gpu) {
    let (mut renderer, layout) = (gpu.renderer(RenderOptions::new()), white("Quiz سلام", 20.0));
    for (budget, zoom) in [(Duration::ZERO, 1.0), (Duration::from_micros(200), 5.0)] {
        renderer.set_time_budget(Some(budget));
        let items = [Item::new(&layout).with_zoom(zoom).at(8.0, 8.0)];
        let batches = (0..100).map(|_| renderer.prepare(viewport(), items).unwrap());
        let last = batches.enumerate().find(|(_, batch)| batch.is_final());
        let (earlier, batch) = last.expect("it never ends");
        assert!(earlier > 5 || !budget.is_zero());
        let expected = Picture::composite(renderer.options(), Color::BLACK, &items);
        let picture = gpu.show(&batch, Color::BLACK).await;
        picture.assert_near(&format!("{budget:?} a frame"), &expected, 2);
    }
}

pub async fn coverage_is_refused_and_does_not_wait(gpu: &Gpu) {
    let mut renderer = gpu.renderer(RenderOptions::new());
    let font = ScaledFont::new(&Font::embedded(), 100.0, GlyphOptions::new()).unwrap();
    let error = renderer.coverage(&font, GlyphId(36)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Gpu);
    gpu.check(
        "after coverage",
        &mut renderer,
        &column(&[white("A", 100.0)]),
    )
    .await;
}

pub async fn there_are_no_files_and_no_installed_fonts(gpu: &Gpu) {
    assert_eq!(Font::open("font.ttf").unwrap_err().kind(), ErrorKind::Io);
    let files = AtlasExport::new(&Font::embedded(), &[12.0])
        .with_text("a")
        .build()
        .unwrap();
    assert_eq!(files.write("atlas").unwrap_err().kind(), ErrorKind::Io);

    let mut installed = Fonts::empty().with_system_fonts(true);
    assert_eq!(
        installed.layout(&Text::new("a")).unwrap_err().kind(),
        ErrorKind::FontNotFound
    );
    let mut fonts = Fonts::new();
    let error = fonts
        .find(&Style::new().with_family("No Such Family"))
        .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::FontNotFound);
    // A bold face and these characters are looked for among the installed fonts.
    let text = white_text("Bold 漢字 🦀", 30.0).with_span(0..4, Style::new().with_weight(700.0));
    let layouts = [fonts.layout(&text).unwrap()];
    let glyphs = layouts[0].lines()[0]
        .runs()
        .iter()
        .flat_map(|run| run.glyphs());
    assert_eq!(glyphs.filter(|glyph| glyph.id == GlyphId(0)).count(), 3);
    gpu.check(
        "no fallback",
        &mut gpu.renderer(RenderOptions::new()),
        &column(&layouts),
    )
    .await;
}

pub async fn web_fonts_hyphenation_and_exports(gpu: &Gpu) {
    let bars =
        FontBuilder::new(1000).character('I', Glyph::rectangle(100, 0, 300, 700).advance(400));
    let mut layouts = Vec::from_iter(
        [woff::woff(&bars, |length| length), woff::woff2(&bars)].map(|file| {
            let font = Font::from_bytes(file.0).unwrap();
            Fonts::from(font).layout(&white_text("IIII", 30.0)).unwrap()
        }),
    );
    assert!(layouts.iter().all(|layout| layout.width() == 48.0));

    let english = Style::new().with_language("en");
    let text = white_text("An extraordinary hyphenation", 16.0).with_span(0..28, english);
    layouts.push(lay_out(
        text.clone().with_width(90.0).with_hyphenation(true),
    ));
    assert_eq!(&text.as_str()[layouts[2].lines()[0].range()], "An extraor");
    let fitted = Fonts::new().fit(&text, Fit::new(120.0, 14.0)).unwrap();
    assert!(fitted.size < 16.0);
    layouts.push(fitted.layout);
    gpu.check(
        "WOFF and hyphens",
        &mut gpu.renderer(RenderOptions::new()),
        &column(&layouts),
    )
    .await;

    let export = AtlasExport::new(&Font::embedded(), &[16.0])
        .with_text(PANGRAM)
        .build()
        .unwrap();
    let names = Vec::from_iter(export.iter().map(|(name, _)| name));
    assert_eq!(names, ["atlas-16-0.png", "atlas-16.fnt", "atlas.json"]);
    assert!(Font::embedded().report().to_json().contains("DejaVu Sans"));
}
